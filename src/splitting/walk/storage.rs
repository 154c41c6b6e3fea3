//! The storage of a walk: a double-ended queue that is charged to the budget.
//!
//! Touching new memory is much of the time that a long word takes. So a step keeps its edge and the length of its
//! run in one machine word, and the few long runs stand in a queue of their own, in the same order.

use std::borrow::Borrow;
use std::collections::{VecDeque, vec_deque};
use std::fmt;
use std::marker::PhantomData;

use num_traits::Zero;

use super::direction;
use crate::circuit::Arithmetic;
use crate::limits::{BOX_OVERHEAD, Lease, known};
use crate::splitting::{EdgeName, Splitting};
use crate::{Circuit, Group, Integer, Result, Sign};

/// An element, and then a run along one edge.
#[derive(Clone, Copy, Debug)]
pub(crate) struct WalkStep<Local, Edge, Count = Integer> {
    pub local: Local,
    pub edge: Edge,
    /// Not zero. Its sign is the direction.
    pub count: Count,
}

/// A step, as it is read from a walk.
pub(crate) type StepIn<'a, Local, Edge> = WalkStep<&'a Local, Edge, &'a Integer>;

/// A step, as it is stored.
#[derive(Clone, Debug)]
struct Stored<Local> {
    local: Local,
    /// The number of the edge, above one byte for the count. The count ±[`LONG`] stands for one in the queue of
    /// long runs.
    run: usize,
}

const LONG: i8 = i8::MAX;

impl<Local, Edge, Count: Borrow<Integer>> WalkStep<Local, Edge, Count> {
    pub fn sign(&self) -> Sign {
        direction(self.count.borrow())
    }
}

impl<Local: Clone, Edge> StepIn<'_, Local, Edge> {
    pub fn cloned(self) -> WalkStep<Local, Edge> {
        WalkStep { local: self.local.clone(), edge: self.edge, count: self.count.clone() }
    }
}

impl<Local> Stored<Local> {
    #[inline(always)]
    fn new(local: Local, edge: impl EdgeName, count: i8) -> Self {
        Self { local, run: edge.number() << 8 | usize::from(count as u8) }
    }

    #[inline(always)]
    fn edge<Edge: EdgeName>(&self) -> Edge {
        Edge::numbered(self.run >> 8)
    }

    #[inline(always)]
    fn count(&self) -> i8 {
        self.run as i8
    }

    #[inline(always)]
    fn set_count(&mut self, count: i8) {
        self.run = self.run & !0xff | usize::from(count as u8);
    }

    fn is_long(&self) -> bool {
        self.count().abs() == LONG
    }

    #[inline]
    fn read<'a, Edge: EdgeName>(
        &'a self,
        long: impl FnOnce() -> Option<&'a Integer>,
    ) -> Option<StepIn<'a, Local, Edge>> {
        let count = if self.is_long() { long()? } else { Integer::tiny(self.count()) };
        Some(WalkStep { local: &self.local, edge: self.edge(), count })
    }

    #[inline]
    fn take<Edge: EdgeName>(self, long: impl FnOnce() -> Option<Integer>) -> Option<WalkStep<Local, Edge>> {
        let count = if self.is_long() { long()? } else { i64::from(self.count()).into() };
        Some(WalkStep { edge: self.edge(), local: self.local, count })
    }
}

/// A count as one byte, unless the run is long.
#[inline(always)]
fn short(count: Option<i64>) -> Option<i8> {
    count.filter(|count| count.unsigned_abs() < LONG as u64).map(|count| count as i8)
}

/// Moves all the items of one queue before or behind those of another.
fn transfer<T>(from: &mut VecDeque<T>, to: &mut VecDeque<T>, goes_first: bool) {
    while let Some(item) = if goes_first { from.pop_back() } else { from.pop_front() } {
        if goes_first { to.push_front(item) } else { to.push_back(item) }
    }
}

fn turn_round<T>(queue: &mut VecDeque<T>) {
    for place in 0..queue.len() / 2 {
        queue.swap(place, queue.len() - 1 - place);
    }
}

/// The counts of the long runs of a walk, and the lease on all its memory.
struct LongRuns {
    counts: VecDeque<Integer>,
    lease: Lease,
}

impl LongRuns {
    /// Keeps a count at the back if it is long, and returns the byte that stands for it.
    #[inline(always)]
    fn pack(&mut self, count: Integer) -> Result<i8> {
        short(count.as_inline()).map_or_else(|| self.push(count), Ok)
    }

    #[inline(never)]
    fn push(&mut self, count: Integer) -> Result<i8> {
        let mark = if count.sign().is_lt() { -LONG } else { LONG };
        self.reserve(1)?;
        self.counts.push_back(count);
        Ok(mark)
    }

    #[inline]
    fn reserve(&mut self, more: usize) -> Result<()> {
        let (length, capacity) = (self.counts.len(), self.counts.capacity());
        if length + more > capacity {
            let more = more.max(length / 2).max(4);
            self.lease.resize(self.lease.bytes() + (length + more - capacity) * size_of::<Integer>())?;
            self.counts.reserve_exact(more);
        }
        Ok(())
    }

    /// Adds to the count of the last step, which has this byte.
    #[inline(never)]
    fn add_to_last(&mut self, byte: i8, mut count: Integer, circuit: &Circuit) -> Result<i8> {
        let own = if byte.abs() == LONG { known(self.counts.pop_back())? } else { i64::from(byte).into() };
        circuit.add_to(&mut count, own)?;
        self.pack(count)
    }
}

/// Boxed, since walks nest and most inner ones have no steps.
#[derive(Clone)]
pub(super) struct Steps<Local, Edge>(Option<Box<Queue<Local>>>, PhantomData<Edge>);

struct Queue<Local> {
    steps: VecDeque<Stored<Local>>,
    long: LongRuns,
    /// So many steps from the front are known to hold coset representatives.
    normal: usize,
    /// What a step takes, with what its element keeps on the heap.
    step_bytes: usize,
}

impl<Local> Queue<Local> {
    fn bytes_for(&self, capacity: usize) -> usize {
        let long = self.long.counts.capacity() * size_of::<Integer>();
        size_of::<Self>() + 2 * BOX_OVERHEAD + capacity * self.step_bytes + long
    }

    #[inline(always)]
    fn reserve(&mut self, more: usize) -> Result<()> {
        if self.steps.capacity() - self.steps.len() >= more { Ok(()) } else { self.grow(more) }
    }

    /// Doubles while that is little for the budget, and then grows by an eighth, so that little of the
    /// budget is spent on spare room.
    #[inline(never)]
    fn grow(&mut self, more: usize) -> Result<()> {
        const FIRST_ROOM: usize = 8;
        const SMALL: usize = 4096;
        const PART_FOR_SPARE_ROOM: usize = 64;
        let length = self.steps.len();
        let more = more.max(match length {
            0..SMALL => length.max(FIRST_ROOM),
            _ => (self.long.lease.budget().max_memory() / PART_FOR_SPARE_ROOM / self.step_bytes)
                .clamp(length / 8, length),
        });
        self.long.lease.resize(self.bytes_for(length + more))?;
        if length == 0 {
            self.steps = VecDeque::with_capacity(more);
        } else {
            self.steps.reserve_exact(more);
        }
        Ok(())
    }
}

impl<Local: Clone> Clone for Queue<Local> {
    fn clone(&self) -> Self {
        let long = LongRuns { counts: self.long.counts.clone(), lease: self.long.lease.budget().lease() };
        let mut copy = Self { steps: self.steps.clone(), long, ..*self };
        copy.long.lease.force(copy.bytes_for(copy.steps.capacity()));
        copy
    }
}

impl<Local, Edge> Default for Steps<Local, Edge> {
    fn default() -> Self {
        Self(None, PhantomData)
    }
}

impl<Local: fmt::Debug, Edge: fmt::Debug> fmt::Debug for Steps<Local, Edge> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.0.iter().map(|queue| (&queue.steps, &queue.long.counts))).finish()
    }
}

struct Reader<'a, Local, Edge>(
    vec_deque::Iter<'a, Stored<Local>>,
    vec_deque::Iter<'a, Integer>,
    PhantomData<Edge>,
);

impl<'a, Local, Edge: EdgeName> Iterator for Reader<'a, Local, Edge> {
    type Item = StepIn<'a, Local, Edge>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.0.next()?.read(|| self.1.next())
    }
}

impl<Local, Edge: EdgeName> DoubleEndedIterator for Reader<'_, Local, Edge> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        self.0.next_back()?.read(|| self.1.next_back())
    }
}

impl<Local, Edge: EdgeName> Steps<Local, Edge> {
    /// The least that a step takes.
    pub const STEP_BYTES: usize = size_of::<Stored<Local>>();

    #[inline]
    pub fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |queue| queue.steps.len())
    }

    #[inline]
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = StepIn<'_, Local, Edge>> {
        match &self.0 {
            Some(queue) => Reader(queue.steps.iter(), queue.long.counts.iter(), PhantomData),
            None => Reader(Default::default(), Default::default(), PhantomData),
        }
    }

    pub fn front(&self) -> Option<StepIn<'_, Local, Edge>> {
        let queue = self.0.as_ref()?;
        queue.steps.front()?.read(|| queue.long.counts.front())
    }

    #[inline]
    pub fn back(&self) -> Option<StepIn<'_, Local, Edge>> {
        let queue = self.0.as_ref()?;
        queue.steps.back()?.read(|| queue.long.counts.back())
    }

    /// The edge of the last run, and its direction.
    #[inline(always)]
    pub fn heading(&self) -> Option<(Edge, Sign)> {
        let top = self.0.as_ref()?.steps.back()?;
        Some((top.edge(), Sign::minus_if(top.count() < 0)))
    }

    /// The first element, to be changed, and the count after it.
    pub fn front_mut(&mut self) -> Option<(&mut Local, &Integer)> {
        let queue = self.edit()?;
        let first = queue.steps.front_mut()?;
        let count = if first.is_long() { queue.long.counts.front()? } else { Integer::tiny(first.count()) };
        Some((&mut first.local, count))
    }

    #[inline(always)]
    pub fn push_back(&mut self, step: WalkStep<Local, Edge>, graph: &impl Splitting) -> Result<()> {
        let queue = match &mut self.0 {
            Some(queue) => queue,
            None => self.start(graph.vertices().element_bytes(), graph.circuit()),
        };
        queue.reserve(1)?;
        let count = queue.long.pack(step.count)?;
        queue.steps.push_back(Stored::new(step.local, step.edge, count));
        Ok(())
    }

    #[inline(never)]
    fn start(&mut self, element_bytes: usize, circuit: &Circuit) -> &mut Queue<Local> {
        let long = LongRuns { counts: VecDeque::new(), lease: circuit.budget().lease() };
        let step_bytes = Self::STEP_BYTES + element_bytes;
        self.0.insert(Box::new(Queue { steps: VecDeque::new(), long, normal: 0, step_bytes }))
    }

    /// Adds to the count of the last run. If that makes it zero, the step goes and its element is returned.
    #[inline(always)]
    pub fn add_to_last(&mut self, count: Integer, circuit: &Circuit) -> Result<Option<Local>> {
        let Some(queue) = &mut self.0 else { return Ok(None) };
        let Some(top) = queue.steps.back_mut() else { return Ok(None) };
        let sum = match short(count.as_inline().and_then(|count| count.checked_add(top.count().into()))) {
            Some(sum) if !top.is_long() => sum,
            _ => queue.long.add_to_last(top.count(), count, circuit)?,
        };
        if sum != 0 {
            top.set_count(sum);
            return Ok(None);
        }
        queue.normal = queue.normal.min(queue.steps.len() - 1);
        Ok(queue.steps.pop_back().map(|step| step.local))
    }

    /// Adds to the count of the first run. If that makes it zero, the step goes.
    pub fn add_to_first(&mut self, count: Integer, circuit: &Circuit) -> Result<()> {
        let Some(mut first) = self.pop_front() else { return Ok(()) };
        circuit.add_to(&mut first.count, count)?;
        let Some(queue) = self.0.as_mut().filter(|_| !first.count.is_zero()) else {
            self.0.take_if(|queue| queue.steps.is_empty());
            return Ok(());
        };
        let first = Stored::new(first.local, first.edge, queue.long.pack(first.count)?);
        queue.long.counts.rotate_right(first.is_long().into());
        queue.steps.push_front(first);
        Ok(())
    }

    #[inline]
    pub fn pop_front(&mut self) -> Option<WalkStep<Local, Edge>> {
        let queue = self.edit()?;
        queue.steps.pop_front()?.take(|| queue.long.counts.pop_front())
    }

    /// Concatenates, by moving the shorter into the longer.
    pub fn append(&mut self, other: Self) -> Result<()> {
        let Some(mut other) = other.0 else { return Ok(()) };
        let Some(own) = &mut self.0 else {
            self.0.insert(other).normal = 0;
            return Ok(());
        };
        let goes_first = own.steps.len() < other.steps.len();
        if goes_first {
            std::mem::swap(own, &mut other);
            own.normal = 0;
        }
        own.reserve(other.steps.len())?;
        own.long.reserve(other.long.counts.len())?;
        transfer(&mut other.steps, &mut own.steps, goes_first);
        transfer(&mut other.long.counts, &mut own.long.counts, goes_first);
        Ok(())
    }

    /// Turns round the order of the steps and the direction of each, and goes through the elements.
    pub fn reverse(&mut self, circuit: &Circuit) -> Result<impl Iterator<Item = &mut Local>> {
        if let Some(queue) = self.edit() {
            turn_round(&mut queue.steps);
            turn_round(&mut queue.long.counts);
            for step in &mut queue.steps {
                step.set_count(-step.count());
            }
            for count in &mut queue.long.counts {
                circuit.flip(count)?;
            }
        }
        let steps = self.0.as_mut().map(|queue| queue.steps.iter_mut()).unwrap_or_default();
        Ok(steps.map(|step| &mut step.local))
    }

    /// What a copy of the steps takes.
    pub fn bytes(&self) -> usize {
        self.0.as_ref().map_or(0, |queue| queue.bytes_for(queue.steps.len()))
    }

    /// Moves the steps that are not known to be normal before the others, and tells how many they are.
    pub fn rotate_abnormal_to_front(&mut self) -> usize {
        let Some(queue) = &mut self.0 else { return 0 };
        let steps = queue.steps.len() - std::mem::take(&mut queue.normal);
        if steps < queue.steps.len() {
            for _ in 0..steps {
                let Some(step) = queue.steps.pop_back() else { break };
                queue.long.counts.rotate_right(step.is_long().into());
                queue.steps.push_front(step);
            }
        }
        steps
    }

    pub fn mark_normal(&mut self) {
        if let Some(queue) = &mut self.0 {
            queue.normal = queue.steps.len();
        }
    }

    #[inline]
    fn edit(&mut self) -> Option<&mut Queue<Local>> {
        let queue = self.0.as_mut()?;
        queue.normal = 0;
        Some(queue)
    }
}

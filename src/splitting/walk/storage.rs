//! The storage of a walk: a double-ended queue that is charged to the budget.

use std::collections::VecDeque;
use std::fmt;

use super::direction;
use crate::limits::{BOX_OVERHEAD, Lease};
use crate::splitting::Splitting;
use crate::{Group, Integer, Result, Sign};

/// An element, and then a run along one edge.
#[derive(Clone, Debug)]
pub(crate) struct WalkStep<Local, Edge> {
    pub local: Local,
    pub edge: Edge,
    /// Not zero. Its sign is the direction.
    pub count: Integer,
}

impl<Local, Edge> WalkStep<Local, Edge> {
    pub fn sign(&self) -> Sign {
        direction(&self.count)
    }
}

/// Boxed, since walks nest and most inner ones have no steps.
#[derive(Clone)]
pub(super) struct Steps<Local, Edge>(Option<Box<Queue<Local, Edge>>>);

struct Queue<Local, Edge> {
    steps: VecDeque<WalkStep<Local, Edge>>,
    /// So many steps from the front are known to hold coset representatives.
    normal: usize,
    /// What a step takes, with what its element keeps on the heap.
    step_bytes: usize,
    lease: Lease,
}

impl<Local, Edge> Queue<Local, Edge> {
    fn bytes_for(&self, capacity: usize) -> usize {
        size_of::<Self>() + 2 * BOX_OVERHEAD + capacity * self.step_bytes
    }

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
            _ => (self.lease.budget().max_memory() / PART_FOR_SPARE_ROOM / self.step_bytes)
                .clamp(length / 8, length),
        });
        self.lease.resize(self.bytes_for(length + more))?;
        if length == 0 {
            self.steps = VecDeque::with_capacity(more);
        } else {
            self.steps.reserve_exact(more);
        }
        Ok(())
    }
}

impl<Local: Clone, Edge: Clone> Clone for Queue<Local, Edge> {
    fn clone(&self) -> Self {
        let (steps, mut lease) = (self.steps.clone(), self.lease.budget().lease());
        lease.force(self.bytes_for(steps.capacity()));
        Self { steps, normal: self.normal, step_bytes: self.step_bytes, lease }
    }
}

impl<Local, Edge> Default for Steps<Local, Edge> {
    fn default() -> Self {
        Self(None)
    }
}

impl<Local: fmt::Debug, Edge: fmt::Debug> fmt::Debug for Steps<Local, Edge> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

impl<Local, Edge> Steps<Local, Edge> {
    pub fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |queue| queue.steps.len())
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &WalkStep<Local, Edge>> {
        self.0.as_ref().map(|queue| queue.steps.iter()).unwrap_or_default()
    }

    pub fn front(&self) -> Option<&WalkStep<Local, Edge>> {
        self.0.as_ref()?.steps.front()
    }

    pub fn back(&self) -> Option<&WalkStep<Local, Edge>> {
        self.0.as_ref()?.steps.back()
    }

    /// The last step, to lengthen or shorten its run.
    pub fn back_mut(&mut self) -> Option<&mut WalkStep<Local, Edge>> {
        self.0.as_mut()?.steps.back_mut()
    }

    pub fn front_mut(&mut self) -> Option<&mut WalkStep<Local, Edge>> {
        self.edit()?.front_mut()
    }

    #[inline(always)]
    pub fn push_back(&mut self, step: WalkStep<Local, Edge>, graph: &impl Splitting) -> Result<()> {
        let new = || {
            let step_bytes = size_of::<WalkStep<Local, Edge>>() + graph.vertices().element_bytes();
            Box::new(Queue {
                steps: VecDeque::new(),
                normal: 0,
                step_bytes,
                lease: graph.circuit().budget().lease(),
            })
        };
        let queue = self.0.get_or_insert_with(new);
        queue.reserve(1)?;
        queue.steps.push_back(step);
        Ok(())
    }

    pub fn pop_back_if(
        &mut self,
        test: impl FnOnce(&WalkStep<Local, Edge>) -> bool,
    ) -> Option<WalkStep<Local, Edge>> {
        let queue = self.0.as_mut()?;
        if !test(queue.steps.back()?) {
            return None;
        }
        queue.normal = queue.normal.min(queue.steps.len() - 1);
        queue.steps.pop_back()
    }

    pub fn pop_front(&mut self) -> Option<WalkStep<Local, Edge>> {
        self.edit()?.pop_front()
    }

    pub fn release_if_empty(&mut self) {
        self.0.take_if(|queue| queue.steps.is_empty());
    }

    /// Concatenates, by moving the shorter into the longer.
    pub fn append(&mut self, other: Self) -> Result<()> {
        let Some(mut other) = other.0 else { return Ok(()) };
        match &mut self.0 {
            Some(queue) if queue.steps.len() >= other.steps.len() => {
                queue.reserve(other.steps.len())?;
                queue.steps.append(&mut other.steps);
            }
            _ => {
                other.reserve(self.len())?;
                other.normal = 0;
                let own = self.0.take().map(|queue| queue.steps).unwrap_or_default();
                own.into_iter().rev().for_each(|step| other.steps.push_front(step));
                self.0 = Some(other);
            }
        }
        Ok(())
    }

    /// Turns the order round, and goes through the steps in the new one.
    pub fn reverse(&mut self) -> impl Iterator<Item = &mut WalkStep<Local, Edge>> {
        let steps = self.edit().map(VecDeque::make_contiguous).unwrap_or_default();
        steps.reverse();
        steps.iter_mut()
    }

    /// What a copy of the steps takes.
    pub fn bytes(&self) -> usize {
        self.0.as_ref().map_or(0, |queue| queue.bytes_for(queue.steps.len()))
    }

    /// Moves the steps that are not known to be normal before the others, and tells how many they are.
    pub fn rotate_abnormal_to_front(&mut self) -> usize {
        let Some(queue) = &mut self.0 else { return 0 };
        queue.steps.rotate_left(queue.normal);
        queue.steps.len() - std::mem::take(&mut queue.normal)
    }

    pub fn mark_normal(&mut self) {
        if let Some(queue) = &mut self.0 {
            queue.normal = queue.steps.len();
        }
    }

    fn edit(&mut self) -> Option<&mut VecDeque<WalkStep<Local, Edge>>> {
        let queue = self.0.as_mut()?;
        queue.normal = 0;
        Some(&mut queue.steps)
    }
}

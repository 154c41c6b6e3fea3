//! Britton reduction, once for every construction: a stack over a walk in a graph of groups.
//!
//! A walk is g₀ e₁ g₁ ... eₙ gₙ, with edges eᵢ and each gᵢ in the group at the vertex reached. It
//! is *reduced* when it has no *pinch*: no e g e⁻¹ with g in the edge's subgroup. By Britton's lemma
//! a reduced closed walk with an edge in it is not the identity. [`Walk::travel`] is the only place
//! where a pinch is found and removed.
//!
//! An HNN extension is a loop and an amalgam is an edge. A run e e ... e with nothing between is
//! stored as one step, so a stable letter can have a tower for its exponent.

mod normal;
mod power;
mod runs;
mod storage;

use std::borrow::Cow;
use std::fmt::Debug;

use num_traits::Zero;

pub(super) use runs::overlap;
pub(crate) use storage::WalkStep;

use super::{EdgeName, Splitting};
use crate::circuit::Arithmetic;
use crate::splitting::Wrapper;
use crate::{Circuit, Group, Integer, Result, Sign};
use storage::{StepIn, Steps};

/// A walk in this splitting.
pub(crate) type WalkIn<S> = Walk<<S as Splitting>::Local, <S as Splitting>::Edge>;

/// A reduced walk. It need not end at the base vertex: the way home is implied.
#[derive(Clone, Debug)]
pub(crate) struct Walk<Local, Edge> {
    steps: Steps<Local, Edge>,
    /// gₙ.
    pub last: Local,
}

impl<Local: Clone + Debug, Edge: EdgeName> Walk<Local, Edge> {
    pub fn new(last: Local) -> Self {
        Self { steps: Steps::default(), last }
    }

    /// What a copy of the walk takes.
    pub fn bytes(&self) -> usize {
        self.steps.bytes()
    }

    /// Whether the walk has no edge.
    pub fn stays(&self) -> bool {
        self.steps.len() == 0
    }

    pub fn len(&self) -> usize {
        self.steps.len()
    }

    #[inline]
    pub fn steps(&self) -> impl DoubleEndedIterator<Item = StepIn<'_, Local, Edge>> {
        self.steps.iter()
    }

    /// The number of edges.
    pub fn length(&self, circuit: &Circuit) -> Result<Integer> {
        let mut length = Integer::zero();
        for step in self.steps() {
            circuit.add_to(&mut length, signed(circuit, step.sign(), step.count)?)?;
        }
        Ok(length)
    }

    /// Goes along one edge. Tells whether that closed a pinch, and so shortened the walk.
    #[inline]
    pub fn travel<S>(&mut self, graph: &S, edge: Edge, sign: Sign) -> Result<bool>
    where
        S: Splitting<Local = Local, Edge = Edge>,
    {
        if self.turns_back(edge, sign)
            && let Some(image) = graph.cross(edge, -sign, &mut self.last)?
        {
            self.retreat(graph, edge, i64::from(sign).into(), image)?;
            return Ok(true);
        }
        self.advance(graph, edge, i64::from(sign).into())?;
        Ok(false)
    }

    /// Goes along an edge `count` times. Tells whether every time closed a pinch.
    #[inline(always)]
    pub fn travel_run<S>(&mut self, graph: &S, edge: Edge, count: Integer) -> Result<bool>
    where
        S: Splitting<Local = Local, Edge = Edge>,
    {
        match count.as_inline() {
            Some(count @ (1 | -1)) => self.travel(graph, edge, Sign::minus_if(count < 0)),
            _ => self.travel_long_run(graph, edge, count),
        }
    }

    /// Whether this edge goes against the last run.
    #[inline(always)]
    pub fn turns_back(&self, edge: Edge, sign: Sign) -> bool {
        self.steps.heading() == Some((edge, -sign))
    }

    /// Adds a run that closes no pinch.
    #[inline(always)]
    fn advance<S: Splitting<Local = Local, Edge = Edge>>(
        &mut self,
        graph: &S,
        edge: Edge,
        count: Integer,
    ) -> Result<()> {
        let sign = direction(&count);
        if self.steps.heading() == Some((edge, sign)) && graph.vertices().is_identity(&self.last)? {
            return self.steps.add_to_last(count, graph.circuit()).map(drop);
        }
        let local = std::mem::replace(&mut self.last, graph.identity_beyond(edge, sign));
        self.steps.push_back(WalkStep { local, edge, count }, graph)
    }

    /// Undoes `count` edges of the last run, across which the last element became `image`.
    #[inline(always)]
    fn retreat<S: Splitting<Local = Local, Edge = Edge>>(
        &mut self,
        graph: &S,
        edge: Edge,
        count: Integer,
        mut image: Local,
    ) -> Result<()> {
        graph.observe(edge, &count, &self.last, &mut image)?;
        match self.steps.add_to_last(count, graph.circuit())? {
            Some(local) => {
                self.last = local;
                graph.vertices().multiply(&mut self.last, image)
            }
            None => {
                self.last = image;
                Ok(())
            }
        }
    }

    /// Goes to a vertex along the spanning tree.
    #[inline(always)]
    pub fn go_to<S: Splitting<Local = Local, Edge = Edge>>(
        &mut self,
        graph: &S,
        vertex: usize,
    ) -> Result<()> {
        while let Some((edge, sign)) = graph.way(graph.vertex_of(&self.last), vertex) {
            self.travel(graph, edge, sign)?;
        }
        Ok(())
    }

    /// Goes back to the base vertex.
    #[inline]
    pub fn close<S: Splitting<Local = Local, Edge = Edge>>(&mut self, graph: &S) -> Result<()> {
        self.go_to(graph, 0)
    }

    fn is_closed<S: Splitting<Local = Local, Edge = Edge>>(&self, graph: &S) -> bool {
        graph.vertex_of(&self.last) == 0
    }

    /// The edges on the way back to the base vertex.
    pub fn way_home<'a, S: Splitting<Local = Local, Edge = Edge>>(
        &self,
        graph: &'a S,
    ) -> impl Iterator<Item = (Edge, Sign)> + use<'a, S, Local, Edge> {
        let next = |&(edge, sign): &(Edge, Sign)| graph.way(graph.beyond(edge, sign), 0);
        std::iter::successors(graph.way(graph.vertex_of(&self.last), 0), next)
    }

    /// The same walk in another splitting, whose edges have the same numbers.
    pub fn carried_to<S: Splitting>(
        &self,
        graph: &S,
        mut carry: impl FnMut(&Local) -> S::Local,
    ) -> Result<WalkIn<S>> {
        let mut carried = Walk::new(carry(&self.last));
        for WalkStep { local, edge, count } in self.steps() {
            graph.circuit().budget().round()?;
            let edge = S::Edge::numbered(edge.number());
            carried.steps.push_back(WalkStep { local: carry(local), edge, count: count.clone() }, graph)?;
        }
        Ok(carried)
    }

    /// The product of two elements of the fundamental group.
    #[inline]
    pub fn multiply<S: Splitting<Local = Local, Edge = Edge>>(
        &mut self,
        graph: &S,
        other: Self,
    ) -> Result<()> {
        self.close(graph)?;
        self.join(graph, other)
    }

    /// Goes on along a walk that starts where this one ends. Only the seam can pinch, so the cost
    /// is what cancels there, plus the shorter of the two remainders.
    #[inline]
    pub fn join<S: Splitting<Local = Local, Edge = Edge>>(
        &mut self,
        graph: &S,
        mut other: Self,
    ) -> Result<()> {
        let budget = graph.circuit().budget();
        while let Some(WalkStep { local, edge, count }) = other.steps.pop_front() {
            budget.round()?;
            graph.vertices().multiply(&mut self.last, local)?;
            if !self.travel_run(graph, edge, count)? {
                self.last = other.last;
                return self.steps.append(other.steps);
            }
        }
        graph.vertices().multiply(&mut self.last, other.last)
    }

    pub fn invert<S: Splitting<Local = Local, Edge = Edge>>(&mut self, graph: &S) -> Result<()> {
        self.close(graph)?;
        self.reverse(graph)
    }

    /// The same walk from its end to its start.
    pub fn reverse<S: Splitting<Local = Local, Edge = Edge>>(&mut self, graph: &S) -> Result<()> {
        // Backwards, each element belongs to the step before its own.
        for local in self.steps.reverse(graph.circuit())? {
            graph.circuit().budget().round()?;
            std::mem::swap(local, &mut self.last);
            graph.vertices().invert(local)?;
        }
        graph.vertices().invert(&mut self.last)
    }

    #[inline]
    pub fn is_identity<S: Splitting<Local = Local, Edge = Edge>>(&self, graph: &S) -> Result<bool> {
        if self.stays() {
            return graph.vertices().is_identity(&self.last);
        }
        // Only a walk that the way home retraces step by step can vanish.
        let mut way = self.way_home(graph);
        if self.steps().rev().any(|step| way.next() != Some((step.edge, -step.sign()))) {
            return Ok(false);
        }
        let closed = self.closed(graph)?;
        Ok(closed.stays() && graph.vertices().is_identity(&closed.last)?)
    }

    /// This walk, back at the base vertex.
    pub fn closed<S: Splitting<Local = Local, Edge = Edge>>(&self, graph: &S) -> Result<Cow<'_, Self>> {
        let mut closed = Cow::Borrowed(self);
        if !self.is_closed(graph) {
            graph.circuit().budget().admit(self.bytes())?;
            closed.to_mut().close(graph)?;
        }
        Ok(closed)
    }

    /// Hands each element of the closed walk to `local`, and each run between them to `run`.
    pub fn visit<S: Splitting<Local = Local, Edge = Edge>, Out: ?Sized>(
        &self,
        graph: &S,
        out: &mut Out,
        mut local: impl FnMut(&Local, &mut Out) -> Result<()>,
        mut run: impl FnMut(Edge, &Integer, &mut Out) -> Result<()>,
    ) -> Result<()> {
        // The way home changes no more steps than it has edges, so only those are copied.
        let mut end = Cow::Borrowed(self);
        let mut start = self.steps().take(0);
        if !self.is_closed(graph) {
            let kept = self.len().saturating_sub(self.way_home(graph).count());
            let mut closed = Self::new(self.last.clone());
            for step in self.steps().skip(kept) {
                closed.steps.push_back(step.cloned(), graph)?;
            }
            closed.close(graph)?;
            (start, end) = (self.steps().take(kept), Cow::Owned(closed));
        }
        for step in start.chain(end.steps()) {
            graph.circuit().budget().round()?;
            local(step.local, out)?;
            run(step.edge, step.count, out)?;
        }
        local(&end.last, out)
    }

    /// g₀, to be changed by a factor on its left, and the run after it.
    pub fn front(&mut self) -> (&mut Local, Option<&Integer>) {
        match self.steps.front_mut() {
            Some((local, count)) => (local, Some(count)),
            None => (&mut self.last, None),
        }
    }

    /// Cuts off g₀ and `count` edges of the first run, and gives g₀.
    pub fn cut_front<S: Splitting<Local = Local, Edge = Edge>>(
        &mut self,
        graph: &S,
        count: &Integer,
    ) -> Result<Local> {
        let identity = match self.steps.front() {
            Some(first) => graph.identity_beyond(first.edge, direction(count)),
            None => graph.identity_at(0),
        };
        let local = std::mem::replace(self.front().0, identity);
        self.steps.add_to_first(graph.circuit().negate(count)?, graph.circuit())?;
        Ok(local)
    }
}

/// A walk can stand for an element as it is.
impl<Local: Clone + Debug, Edge: Clone + Debug> Wrapper<Self> for Walk<Local, Edge> {
    fn wrap(walk: Self) -> Self {
        walk
    }

    fn walk(&self) -> &Self {
        self
    }

    fn walk_mut(&mut self) -> &mut Self {
        self
    }

    fn into_walk(self) -> Self {
        self
    }
}

pub(crate) fn direction(count: &Integer) -> Sign {
    Sign::minus_if(count.sign().is_lt())
}

/// ±x.
fn signed(circuit: &Circuit, sign: Sign, x: &Integer) -> Result<Integer> {
    if sign == Sign::Plus { Ok(x.clone()) } else { circuit.negate(x) }
}

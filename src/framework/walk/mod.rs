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
mod steps;
mod subgroups;

use std::borrow::Cow;
use std::fmt::Debug;

use num_traits::Zero;

pub(crate) use normal::Transversals;
pub(crate) use steps::Step;
pub(crate) use subgroups::VertexSubgroups;

use crate::circuit::Arithmetic;
use crate::{Circuit, Integer, Order, Result, Sign};
use steps::Steps;

/// A graph of groups. `(edge, sign)` is an edge with a direction.
pub(crate) trait Graph {
    /// An element of the group at some vertex.
    type Local: Clone + Debug;
    type Edge: Copy + Eq + Debug;

    fn circuit(&self) -> &Circuit;

    /// The identity at the base vertex.
    fn identity(&self) -> Self::Local;

    /// The identity at the vertex that the edge leads to.
    fn identity_beyond(&self, _edge: Self::Edge, _sign: Sign) -> Self::Local {
        self.identity()
    }

    /// The next edge towards the base vertex, along the spanning tree.
    fn way_home(&self, _from: &Self::Local) -> Option<(Self::Edge, Sign)> {
        None
    }

    fn multiply(&self, g: &mut Self::Local, h: Self::Local) -> Result<()>;

    fn invert(&self, g: &mut Self::Local) -> Result<()>;

    fn is_identity(&self, g: &Self::Local) -> Result<bool>;

    fn power(&self, g: Self::Local, exponent: &Integer) -> Result<Self::Local>;

    fn order_of(&self, g: &Self::Local) -> Result<Order>;

    fn cyclically_reduce(&self, g: Self::Local) -> Result<(Self::Local, Self::Local)>;

    /// About how many bytes an element of a vertex group keeps on the heap.
    fn local_bytes(&self) -> usize;

    /// (n, eⁿ g e⁻ⁿ) for the directed loop e and some n from 1 to `most`, if there is a shortcut. Then
    /// g may be left arbitrary.
    fn cross_run(
        &self,
        _edge: Self::Edge,
        _sign: Sign,
        _g: &mut Self::Local,
        _most: &Integer,
    ) -> Result<Option<(Integer, Self::Local)>> {
        Ok(None)
    }

    /// c with e h = c e c⁻¹ for the loop e, if one is known.
    fn untwist(&self, _edge: Self::Edge, _h: &Self::Local) -> Result<Option<Self::Local>> {
        Ok(None)
    }

    /// e g e⁻¹ for the directed edge e, if g lies in its subgroup. Then g may be left arbitrary.
    fn cross(&self, edge: Self::Edge, sign: Sign, g: &mut Self::Local) -> Result<Option<Self::Local>>;
}

/// A reduced walk. It need not end at the base vertex: the way home is implied.
#[derive(Clone, Debug)]
pub(crate) struct Walk<Local, Edge> {
    steps: Steps<Local, Edge>,
    /// gₙ.
    pub last: Local,
}

impl<Local: Clone + Debug, Edge: Copy + Eq + Debug> Walk<Local, Edge> {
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

    pub fn steps(&self) -> impl DoubleEndedIterator<Item = &Step<Local, Edge>> {
        self.steps.iter()
    }

    /// The number of edges.
    pub fn length(&self, circuit: &Circuit) -> Result<Integer> {
        let mut length = Integer::zero();
        for step in self.steps() {
            circuit.add_to(&mut length, signed(circuit, step.sign(), &step.count)?)?;
        }
        Ok(length)
    }

    /// Goes along one edge. Tells whether that closed a pinch, and so shortened the walk.
    pub fn travel<G>(&mut self, graph: &G, edge: Edge, sign: Sign) -> Result<bool>
    where
        G: Graph<Local = Local, Edge = Edge>,
    {
        if self.turns_back(edge, sign)
            && let Some(image) = graph.cross(edge, -sign, &mut self.last)?
        {
            self.retreat(graph, i64::from(sign).into(), image)?;
            return Ok(true);
        }
        self.advance(graph, edge, i64::from(sign).into())?;
        Ok(false)
    }

    /// Goes along an edge `count` times. Tells whether every time closed a pinch.
    #[inline(always)]
    pub fn travel_run<G>(&mut self, graph: &G, edge: Edge, count: Integer) -> Result<bool>
    where
        G: Graph<Local = Local, Edge = Edge>,
    {
        match count.as_inline() {
            Some(count @ (1 | -1)) => self.travel(graph, edge, Sign::minus_if(count < 0)),
            _ => self.travel_long_run(graph, edge, count),
        }
    }

    fn turns_back(&self, edge: Edge, sign: Sign) -> bool {
        self.steps.back().is_some_and(|top| top.edge == edge && top.sign() != sign)
    }

    /// Adds a run that closes no pinch.
    #[inline(always)]
    fn advance<G: Graph<Local = Local, Edge = Edge>>(
        &mut self,
        graph: &G,
        edge: Edge,
        count: Integer,
    ) -> Result<()> {
        let sign = direction(&count);
        if let Some(top) = self.steps.back_mut().filter(|top| top.edge == edge && top.sign() == sign)
            && graph.is_identity(&self.last)?
        {
            return graph.circuit().add_to(&mut top.count, count);
        }
        let local = std::mem::replace(&mut self.last, graph.identity_beyond(edge, sign));
        self.steps.push_back(Step { local, edge, count }, graph)
    }

    /// Undoes `count` edges of the last run, across which the last element became `image`.
    #[inline(always)]
    fn retreat<G: Graph<Local = Local, Edge = Edge>>(
        &mut self,
        graph: &G,
        count: Integer,
        image: Local,
    ) -> Result<()> {
        if let Some(top) = self.steps.back_mut() {
            graph.circuit().add_to(&mut top.count, count)?;
        }
        match self.steps.pop_back_if(|top| top.count.is_zero()) {
            Some(step) => {
                self.last = step.local;
                graph.multiply(&mut self.last, image)
            }
            None => {
                self.last = image;
                Ok(())
            }
        }
    }

    /// Goes back to the base vertex.
    pub fn close<G: Graph<Local = Local, Edge = Edge>>(&mut self, graph: &G) -> Result<()> {
        while let Some((edge, sign)) = graph.way_home(&self.last) {
            self.travel(graph, edge, sign)?;
        }
        Ok(())
    }

    /// The number of edges on the way back to the base vertex.
    fn distance_home<G: Graph<Local = Local, Edge = Edge>>(&self, graph: &G) -> usize {
        let next = |&(edge, sign): &(Edge, Sign)| graph.way_home(&graph.identity_beyond(edge, sign));
        std::iter::successors(graph.way_home(&self.last), next).count()
    }

    /// The product of two elements of the fundamental group.
    pub fn multiply<G: Graph<Local = Local, Edge = Edge>>(&mut self, graph: &G, other: Self) -> Result<()> {
        self.close(graph)?;
        self.join(graph, other)
    }

    /// Goes on along a walk that starts where this one ends. Only the seam can pinch, so the cost
    /// is what cancels there, plus the shorter of the two remainders.
    pub fn join<G: Graph<Local = Local, Edge = Edge>>(&mut self, graph: &G, mut other: Self) -> Result<()> {
        let budget = graph.circuit().budget();
        while let Some(Step { local, edge, count }) = other.steps.pop_front() {
            budget.round()?;
            graph.multiply(&mut self.last, local)?;
            if !self.travel_run(graph, edge, count)? {
                self.last = other.last;
                return self.steps.append(other.steps);
            }
        }
        graph.multiply(&mut self.last, other.last)
    }

    pub fn invert<G: Graph<Local = Local, Edge = Edge>>(&mut self, graph: &G) -> Result<()> {
        self.close(graph)?;
        self.reverse(graph)
    }

    /// The same walk from its end to its start.
    pub fn reverse<G: Graph<Local = Local, Edge = Edge>>(&mut self, graph: &G) -> Result<()> {
        // Backwards, each element belongs to the step before its own.
        for step in self.steps.reverse() {
            graph.circuit().budget().round()?;
            std::mem::swap(&mut step.local, &mut self.last);
            graph.invert(&mut step.local)?;
            graph.circuit().flip(&mut step.count)?;
        }
        graph.invert(&mut self.last)
    }

    pub fn is_identity<G: Graph<Local = Local, Edge = Edge>>(&self, graph: &G) -> Result<bool> {
        if self.stays() {
            return graph.is_identity(&self.last);
        }
        // Only a walk that the way home retraces step by step can vanish.
        let mut way = graph.way_home(&self.last);
        for step in self.steps.iter().rev() {
            let Some((edge, sign)) = way.filter(|&way| way == (step.edge, -step.sign())) else {
                return Ok(false);
            };
            way = graph.way_home(&graph.identity_beyond(edge, sign));
        }
        let closed = self.closed(graph)?;
        Ok(closed.stays() && graph.is_identity(&closed.last)?)
    }

    /// This walk, back at the base vertex.
    pub fn closed<G: Graph<Local = Local, Edge = Edge>>(&self, graph: &G) -> Result<Cow<'_, Self>> {
        let mut closed = Cow::Borrowed(self);
        if graph.way_home(&self.last).is_some() {
            graph.circuit().budget().admit(self.steps.len() * size_of::<Step<Local, Edge>>())?;
            closed.to_mut().close(graph)?;
        }
        Ok(closed)
    }

    /// Hands each element of the closed walk to `local`, and each run between them to `run`.
    pub fn visit<G: Graph<Local = Local, Edge = Edge>, Out: ?Sized>(
        &self,
        graph: &G,
        out: &mut Out,
        mut local: impl FnMut(&Local, &mut Out) -> Result<()>,
        mut run: impl FnMut(Edge, &Integer, &mut Out) -> Result<()>,
    ) -> Result<()> {
        // The way home changes no more steps than it has edges, so only those are copied.
        let kept = self.len().saturating_sub(self.distance_home(graph));
        let mut end = Cow::Borrowed(self);
        let mut start = self.steps().take(0);
        if graph.way_home(&self.last).is_some() {
            let mut closed = Self::new(self.last.clone());
            for step in self.steps().skip(kept) {
                closed.steps.push_back(step.clone(), graph)?;
            }
            closed.close(graph)?;
            (start, end) = (self.steps().take(kept), Cow::Owned(closed));
        }
        for step in start.chain(end.steps()) {
            graph.circuit().budget().round()?;
            local(&step.local, out)?;
            run(step.edge, &step.count, out)?;
        }
        local(&end.last, out)
    }

    /// g₀, to be changed by a factor on its left, and the run after it.
    pub fn front(&mut self) -> (&mut Local, Option<&Integer>) {
        match self.steps.front_mut() {
            Some(step) => (&mut step.local, Some(&step.count)),
            None => (&mut self.last, None),
        }
    }

    /// Cuts off g₀ and `count` edges of the first run, and gives g₀.
    pub fn cut_front<G: Graph<Local = Local, Edge = Edge>>(
        &mut self,
        graph: &G,
        count: &Integer,
    ) -> Result<Local> {
        let Some(first) = self.steps.front_mut() else {
            return Ok(std::mem::replace(&mut self.last, graph.identity()));
        };
        let local = std::mem::replace(&mut first.local, graph.identity_beyond(first.edge, direction(count)));
        graph.circuit().add_to(&mut first.count, graph.circuit().negate(count)?)?;
        if first.count.is_zero() {
            self.steps.pop_front();
            self.steps.release_if_empty();
        }
        Ok(local)
    }
}

pub(crate) fn direction(count: &Integer) -> Sign {
    Sign::minus_if(count.sign().is_lt())
}

/// ±x.
fn signed(circuit: &Circuit, sign: Sign, x: &Integer) -> Result<Integer> {
    if sign == Sign::Plus { Ok(x.clone()) } else { circuit.negate(x) }
}

/// The methods of `Group` that are the same for every fundamental group. The group has a field
/// `graph`, its elements wrap a [`Walk`], and it supplies `append`.
macro_rules! fundamental_group {
    ($Element:ident) => {
        fn circuit(&self) -> &Circuit {
            self.graph.circuit()
        }

        fn identity(&self) -> Self::Element {
            $Element(Walk::new(self.graph.identity()))
        }

        fn generator(&self, index: usize) -> Result<Self::Element> {
            $crate::framework::letter(self, index, Sign::Plus)
        }

        fn multiply(&self, g: &mut Self::Element, h: Self::Element) -> Result<()> {
            g.0.multiply(&self.graph, h.0)
        }

        fn invert(&self, g: &mut Self::Element) -> Result<()> {
            g.0.invert(&self.graph)
        }

        fn is_identity(&self, g: &Self::Element) -> Result<bool> {
            g.0.is_identity(&self.graph)
        }

        fn power(&self, g: Self::Element, exponent: &Integer) -> Result<Self::Element> {
            g.0.power(&self.graph, exponent).map($Element)
        }

        fn order_of(&self, g: &Self::Element) -> Result<$crate::Order> {
            g.0.order(&self.graph)
        }

        fn cyclically_reduce(&self, g: Self::Element) -> Result<(Self::Element, Self::Element)> {
            let (conjugator, core) = g.0.conjugator_and_core(&self.graph)?;
            Ok(($Element(conjugator), $Element(core)))
        }

        fn conjugator(&self, g: &Self::Element, h: &Self::Element) -> Result<Option<Self::Element>> {
            let answer = $crate::framework::conjugator(&self.graph, &g.0, &h.0)?;
            $crate::framework::confirmed(self, g, h, answer.map($Element))
        }

        fn element_bytes(&self) -> usize {
            self.graph.local_bytes()
        }
    };
}

/// The method `Subgroups::subgroup` of such a group.
macro_rules! fundamental_subgroups {
    ($Element:ident) => {
        fn subgroup(&self, generators: &[Self::Element]) -> Result<$crate::Subgroup<Self::Element>> {
            let wrap = |subgroup: $crate::Subgroup<_>| {
                subgroup.transport(
                    |g: &Self::Element| Ok(std::borrow::Cow::Borrowed(&g.0)),
                    |walk| Ok($Element(walk)),
                )
            };
            let walks: Vec<_> = generators.iter().map(|g| g.0.clone()).collect();
            match Walk::elliptic_subgroup(&self.graph, &walks)? {
                Some(subgroup) => wrap(subgroup),
                None => {
                    $crate::framework::cyclic_subgroup(self, generators, |g| wrap(g.0.powers(&self.graph)?))
                }
            }
        }
    };
}
pub(crate) use {fundamental_group, fundamental_subgroups};

//! The subgroups of a fundamental group that its action on the Bass–Serre tree decides.
//!
//! A subgroup that fixes a vertex of the tree is conjugate into a vertex group, and that group is
//! asked. An element that fixes none translates along an axis, and lengths fix the exponent.

use std::borrow::Cow;
use std::fmt::Debug;

use num_traits::{ToPrimitive, Zero};

use super::{Transversals, Walk};
use crate::framework::{Exponent, Membership, Powers, Shareable, Subgroup};
use crate::{Circuit, Integer, Result, Word};

/// A graph of groups whose vertex groups can make subgroups.
pub(crate) trait VertexSubgroups:
    Transversals<Local: Shareable, Edge: Shareable + Ord> + Clone + Shareable
{
    /// The subgroup that some elements at one vertex generate. There is at least one.
    fn subgroup(&self, generators: &[Self::Local]) -> Result<Subgroup<Self::Local>>;

    /// A word for an element, in the generators of its vertex group.
    fn word(&self, g: &Self::Local) -> Result<Word>;
}

type Path<G> = Walk<<G as super::Graph>::Local, <G as super::Graph>::Edge>;

impl<Local: Clone + Debug + Shareable, Edge: Copy + Ord + Debug + Shareable> Walk<Local, Edge> {
    /// The subgroup that these elements generate, if they fix a common vertex and its group
    /// decides the subgroup.
    pub fn elliptic_subgroup<G: VertexSubgroups<Local = Local, Edge = Edge>>(
        graph: &G,
        generators: &[Self],
    ) -> Result<Option<Subgroup<Self>>> {
        // Going to the nearest fixed vertex of each generator in turn ends at a common one, if
        // there is any.
        let mut vertex = TreeVertex::new(graph, Self::new(graph.identity()))?;
        for g in generators {
            let mut core = vertex.conjugate_to_here(g)?.into_owned();
            let mut path = vertex.path;
            path.join(graph, core.reduce_cyclically(graph)?)?;
            if !core.stays() {
                return Ok(None);
            }
            vertex = TreeVertex::new(graph, path)?;
        }
        let mut locals = Vec::new();
        for g in generators {
            let seen = vertex.conjugate_to_here(g)?;
            if !seen.stays() {
                return Ok(None);
            }
            locals.push(seen.last.clone());
        }
        if locals.is_empty() {
            return Ok(None);
        }
        let subgroup = graph.subgroup(&locals)?;
        Ok(Some(Subgroup::new(generators.to_vec(), Elliptic { vertex, subgroup })))
    }

    /// The cyclic subgroup that this element generates.
    pub fn powers<G: VertexSubgroups<Local = Local, Edge = Edge>>(
        &self,
        graph: &G,
    ) -> Result<Subgroup<Self>> {
        if let Some(subgroup) = Self::elliptic_subgroup(graph, std::slice::from_ref(self))? {
            return Ok(subgroup);
        }
        let mut core = self.closed(graph)?.into_owned();
        let vertex = TreeVertex::new(graph, core.reduce_cyclically(graph)?)?;
        let (stride, is_run) = (core.length(graph.circuit())?, core.is_commuting_run(graph)?);
        Ok(Subgroup::cyclic(self.clone(), Axis { vertex, core, stride, is_run }))
    }
}

/// A vertex of the tree, as a path c from the base vertex.
struct TreeVertex<G: VertexSubgroups> {
    graph: G,
    path: Path<G>,
    way_back: Path<G>,
    /// The number of edges in the path, or `usize::MAX` if that is larger.
    distance: usize,
    is_base: bool,
}

impl<G: VertexSubgroups> TreeVertex<G> {
    fn new(graph: &G, path: Path<G>) -> Result<Self> {
        let mut way_back = path.clone();
        way_back.reverse(graph)?;
        let distance = path.length(graph.circuit())?.to_usize().unwrap_or(usize::MAX);
        let is_base = path.stays() && graph.is_identity(&path.last)?;
        Ok(Self { graph: graph.clone(), path, way_back, distance, is_base })
    }

    /// c⁻¹ g c.
    fn conjugate_to_here<'a>(&self, g: &'a Path<G>) -> Result<Cow<'a, Path<G>>> {
        if self.is_base {
            return g.closed(&self.graph);
        }
        let mut seen = self.way_back.clone();
        seen.join(&self.graph, self.reach(g)?)?;
        Ok(Cow::Owned(seen))
    }

    /// The path g c.
    fn reach(&self, g: &Path<G>) -> Result<Path<G>> {
        let mut path = g.closed(&self.graph)?.into_owned();
        path.join(&self.graph, self.path.clone()).map(|()| path)
    }

    /// The element x c⁻¹, for a path x that ends where c does.
    fn leave(&self, mut path: Path<G>) -> Result<Path<G>> {
        path.join(&self.graph, self.way_back.clone()).map(|()| path)
    }
}

/// c H c⁻¹ for a subgroup H of a vertex group.
struct Elliptic<G: VertexSubgroups> {
    vertex: TreeVertex<G>,
    subgroup: Subgroup<G::Local>,
}

impl<G: VertexSubgroups> Elliptic<G> {
    /// Asks about c⁻¹ g c, if that lies in the vertex group.
    fn ask<T>(&self, g: &Path<G>, question: impl Fn(&G::Local) -> Result<Option<T>>) -> Result<Option<T>> {
        // A long walk is turned down without being copied.
        let excess = g.len().saturating_sub(self.vertex.distance.saturating_mul(2));
        if excess > 0 && excess > g.distance_home(&self.vertex.graph) {
            return Ok(None);
        }
        let seen = self.vertex.conjugate_to_here(g)?;
        if seen.stays() { question(&seen.last) } else { Ok(None) }
    }
}

impl<G: VertexSubgroups> Membership<Path<G>> for Elliptic<G> {
    fn express(&self, g: &Path<G>) -> Result<Option<Word>> {
        self.ask(g, |g| self.subgroup.express(g))
    }

    fn relators(&self) -> Result<Vec<Word>> {
        self.subgroup.relators()
    }

    /// In the normal form of g c, an element of H changes only the last element.
    fn representative(&self, g: &Path<G>) -> Result<Path<G>> {
        let graph = &self.vertex.graph;
        if !self.vertex.is_base && self.contains(g)? {
            return Ok(Walk::new(graph.identity()));
        }
        let mut path = self.vertex.reach(g)?;
        path.normalize_steps(graph)?;
        path.last = self.subgroup.representative(&path.last)?;
        self.vertex.leave(path)
    }

    fn contains(&self, g: &Path<G>) -> Result<bool> {
        Ok(self.ask(g, |g| Ok(self.subgroup.contains(g)?.then_some(())))?.is_some())
    }

    fn logarithm(&self, g: &Path<G>) -> Result<Option<Exponent>> {
        self.ask(g, |g| self.subgroup.logarithm(g))
    }

    fn has_long_powers(&self) -> bool {
        self.subgroup.has_long_powers()
    }
}

/// ⟨c w c⁻¹⟩ for a cyclically reduced core w with edges in it.
struct Axis<G: VertexSubgroups> {
    vertex: TreeVertex<G>,
    core: Path<G>,
    /// The number of edges in w. Its n-th power has |n| times as many.
    stride: Integer,
    /// Whether every power of w is a single step.
    is_run: bool,
}

impl<G: VertexSubgroups> Axis<G> {
    /// x wⁿ, and its length.
    fn moved(&self, x: &Path<G>, n: &Integer) -> Result<(Integer, Path<G>)> {
        let (graph, mut moved) = (&self.vertex.graph, x.clone());
        if !n.is_zero() {
            moved.join(graph, self.core.clone().power_of_core(graph, n)?)?;
        }
        Ok((moved.length(graph.circuit())?, moved))
    }

    fn commutes(&self, x: &Path<G>) -> Result<bool> {
        let (graph, mut inverse) = (&self.vertex.graph, x.clone());
        inverse.reverse(graph)?;
        let mut conjugate = self.moved(x, &1.into())?.1;
        conjugate.join(graph, inverse)?;
        let commutator = self.moved(&conjugate, &(-1).into())?.1;
        Ok(commutator.stays() && graph.is_identity(&commutator.last)?)
    }

    /// An n such that x wⁿ or x w^(n+1) is shortest. The length of x wⁿ is d + |n · stride − p| for
    /// some d and p, so two lengths on either side of p give p.
    fn nearest(&self, x: &Path<G>) -> Result<Integer> {
        let circuit = self.circuit();
        let here = x.length(circuit)?;
        let mut reach = if self.is_run { circuit.add(&here, &1.into())? } else { 1.into() };
        loop {
            let span = circuit.multiply(&reach, &self.stride)?;
            let behind = self.moved(x, &circuit.negate(&reach)?)?.0;
            let difference = circuit.subtract(&behind, &self.moved(x, &reach)?.0)?;
            let p = circuit.divide(&difference, &2.into())?;
            if p < span && circuit.negate(&p)? < span {
                let rounded = circuit.subtract(&p, &circuit.remainder(&p, &self.stride)?)?;
                return circuit.divide(&rounded, &self.stride);
            }
            reach = circuit.add(&reach, &reach)?;
        }
    }

    /// Text for an element that depends on nothing else, by which to choose between two.
    fn label(&self, g: &Path<G>) -> Result<impl Ord + use<G>> {
        let (graph, mut g, mut steps) = (&self.vertex.graph, g.clone(), Vec::new());
        g.normalize(graph)?;
        for step in g.steps() {
            steps.push((graph.word(&step.local)?, step.edge, step.count.clone()));
        }
        Ok((steps, graph.word(&g.last)?))
    }
}

impl<G: VertexSubgroups> Powers<Path<G>> for Axis<G> {
    fn circuit(&self) -> &Circuit {
        self.vertex.graph.circuit()
    }

    fn logarithm(&self, g: &Path<G>) -> Result<Option<Exponent>> {
        /// Before a longer power is written out, it is worth asking whether x commutes with w.
        const SHORT: i64 = 64;
        let (graph, circuit, x) = (&self.vertex.graph, self.circuit(), self.vertex.conjugate_to_here(g)?);
        if let Some(run) = self.core.steps().next().filter(|_| self.core.len() == 1) {
            let direction = x.steps().next_back().map(|step| (run.edge, step.sign()));
            if x.steps().rev().any(|step| Some((step.edge, step.sign())) != direction) {
                return Ok(None);
            }
        }
        let Some(size) = Exponent::quotient(x.length(circuit)?, &self.stride, circuit)? else {
            return Ok(None);
        };
        let size = size.into_integer(circuit)?;
        if !self.is_run && size > SHORT.into() && !self.commutes(&x)? {
            return Ok(None);
        }
        for n in [circuit.negate(&size)?, size] {
            let rest = self.moved(&x, &n)?.1;
            if rest.stays() && graph.is_identity(&rest.last)? {
                return Ok(Some(circuit.negate(&n)?.into()));
            }
        }
        Ok(None)
    }

    /// The g uⁿ for which the path g uⁿ c is shortest. There are at most two.
    fn representative(&self, g: &Path<G>) -> Result<Path<G>> {
        if self.logarithm(g)?.is_some() {
            return Ok(Walk::new(self.vertex.graph.identity()));
        }
        let x = self.vertex.reach(g)?;
        let (length, first) = self.moved(&x, &self.nearest(&x)?)?;
        let (other_length, second) = self.moved(&first, &1.into())?;
        let (first, second) = (self.vertex.leave(first)?, self.vertex.leave(second)?);
        let first_wins =
            length < other_length || (length == other_length && self.label(&first)? < self.label(&second)?);
        Ok(if first_wins { first } else { second })
    }

    fn are_long(&self) -> bool {
        !self.is_run
    }
}

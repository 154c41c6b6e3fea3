//! The subgroups of a fundamental group that its action on the Bass–Serre tree decides.
//!
//! A subgroup that fixes a vertex of the tree is conjugate into a vertex group, and that group is
//! asked. An element that fixes none translates along an axis, and lengths fix the exponent.

mod euclid;

use std::borrow::Cow;

use num_traits::{ToPrimitive, Zero};

use super::Transversals;
use crate::group::{Exponent, Powers, cyclic_subgroup, substitute, with_principal};
use crate::limits::or_else;
use crate::splitting::{Walk, WalkIn, Wrapper};
use crate::{Circuit, Group, Integer, Membership, Result, Shareable, Spell, Subgroup, Subgroups, Word};

/// The bounds under which a splitting has subgroups.
pub(crate) trait Shared:
    Transversals<Local: Shareable, Vertices: Subgroups> + Clone + Shareable
{
}

impl<S: Transversals<Local: Shareable, Vertices: Subgroups> + Clone + Shareable> Shared for S {}

/// The subgroup that some elements generate, in a group whose elements are the walks of a splitting.
pub(crate) fn subgroup_in<S: Shared, G>(
    group: &G,
    graph: &S,
    generators: &[G::Element],
) -> Result<Subgroup<G::Element>>
where
    G: Group<Element: Wrapper<WalkIn<S>> + Shareable> + Clone + Shareable,
{
    if let Some(subgroup) = elliptic(graph, generators)? {
        return Ok(subgroup);
    }
    or_else(cyclic_subgroup(group, generators, |g| powers(graph, g)), || {
        let Some(principal) = euclid::least_translation(graph, generators)? else { return Ok(None) };
        let cyclic = powers(graph, &substitute(group, generators, &principal)?)?;
        with_principal(generators, principal, cyclic, group.circuit())
    })
}

/// The subgroup that these elements generate, if they fix a common vertex. Its group must decide it.
fn elliptic<S: Shared, E: Wrapper<WalkIn<S>> + Shareable>(
    graph: &S,
    generators: &[E],
) -> Result<Option<Subgroup<E>>> {
    // Going to the nearest fixed vertex of each generator in turn ends at a common one, if there is any.
    let mut vertex = TreeVertex::new(graph, Walk::new(graph.identity_at(0)))?;
    for g in generators {
        let mut core = vertex.conjugate_to_here(g.walk())?.into_owned();
        let mut path = vertex.path;
        path.join(graph, core.reduce_cyclically(graph)?)?;
        if !core.stays() {
            return Ok(None);
        }
        vertex = TreeVertex::new(graph, path)?;
    }
    let mut locals = Vec::new();
    for g in generators {
        let seen = vertex.conjugate_to_here(g.walk())?;
        if !seen.stays() {
            return Ok(None);
        }
        locals.push(seen.last.clone());
    }
    if locals.is_empty() {
        return Ok(None);
    }
    let subgroup = graph.vertices().subgroup(&locals)?;
    Ok(Some(Subgroup::new(generators.to_vec(), Elliptic { vertex, subgroup })))
}

/// The cyclic subgroup that an element generates.
pub(crate) fn powers<S: Shared, E: Wrapper<WalkIn<S>> + Shareable>(graph: &S, g: &E) -> Result<Subgroup<E>> {
    if let Some(subgroup) = elliptic(graph, std::slice::from_ref(g))? {
        return Ok(subgroup);
    }
    let mut core = g.walk().closed(graph)?.into_owned();
    let vertex = TreeVertex::new(graph, core.reduce_cyclically(graph)?)?;
    let (stride, is_run) = (core.length(graph.circuit())?, core.is_commuting_run(graph)?);
    Ok(Subgroup::cyclic(g.clone(), Axis { vertex, core, stride, is_run }))
}

/// A vertex of the tree, as a path c from the base vertex.
struct TreeVertex<S: Shared> {
    graph: S,
    path: WalkIn<S>,
    way_back: WalkIn<S>,
    /// The number of edges in the path, or `usize::MAX` if that is larger.
    distance: usize,
    is_base: bool,
}

impl<S: Shared> TreeVertex<S> {
    fn new(graph: &S, path: WalkIn<S>) -> Result<Self> {
        let mut way_back = path.clone();
        way_back.reverse(graph)?;
        let distance = path.length(graph.circuit())?.to_usize().unwrap_or(usize::MAX);
        let is_base = path.stays() && graph.vertices().is_identity(&path.last)?;
        Ok(Self { graph: graph.clone(), path, way_back, distance, is_base })
    }

    /// c⁻¹ g c.
    fn conjugate_to_here<'a>(&self, g: &'a WalkIn<S>) -> Result<Cow<'a, WalkIn<S>>> {
        if self.is_base {
            return g.closed(&self.graph);
        }
        let mut seen = self.way_back.clone();
        seen.join(&self.graph, self.reach(g)?)?;
        Ok(Cow::Owned(seen))
    }

    /// The path g c.
    fn reach(&self, g: &WalkIn<S>) -> Result<WalkIn<S>> {
        let mut path = g.closed(&self.graph)?.into_owned();
        path.join(&self.graph, self.path.clone()).map(|()| path)
    }

    /// The element x c⁻¹, for a path x that ends where c does.
    fn leave(&self, mut path: WalkIn<S>) -> Result<WalkIn<S>> {
        path.join(&self.graph, self.way_back.clone()).map(|()| path)
    }
}

/// c H c⁻¹ for a subgroup H of a vertex group.
struct Elliptic<S: Shared> {
    vertex: TreeVertex<S>,
    subgroup: Subgroup<S::Local>,
}

impl<S: Shared> Elliptic<S> {
    /// Returns c⁻¹ g c, if that lies in the vertex group.
    fn seen_here<'a>(&self, g: &'a WalkIn<S>) -> Result<Option<Cow<'a, WalkIn<S>>>> {
        // A long walk is turned down without being copied.
        let excess = g.len().saturating_sub(self.vertex.distance.saturating_mul(2));
        if excess > 0 && excess > g.way_home(&self.vertex.graph).count() {
            return Ok(None);
        }
        Ok(Some(self.vertex.conjugate_to_here(g)?).filter(|seen| seen.stays()))
    }
}

impl<S: Shared, E: Wrapper<WalkIn<S>>> Membership<E> for Elliptic<S> {
    fn express(&self, g: &E) -> Result<Option<Word>> {
        self.seen_here(g.walk())?.map_or(Ok(None), |seen| self.subgroup.express(&seen.last))
    }

    fn relators(&self) -> Result<Vec<Word>> {
        self.subgroup.relators()
    }

    /// In the normal form of g c, an element of H changes only the last element.
    fn representative(&self, g: &E) -> Result<E> {
        let graph = &self.vertex.graph;
        if !self.vertex.is_base && self.contains(g)? {
            return Ok(E::wrap(Walk::new(graph.identity_at(0))));
        }
        let mut path = self.vertex.reach(g.walk())?;
        path.normalize_steps(graph)?;
        path.last = self.subgroup.representative(&path.last)?;
        self.vertex.leave(path).map(E::wrap)
    }

    fn contains(&self, g: &E) -> Result<bool> {
        self.seen_here(g.walk())?.map_or(Ok(false), |seen| self.subgroup.contains(&seen.last))
    }

    fn __logarithm(&self, g: &E) -> Result<Option<Exponent>> {
        self.seen_here(g.walk())?.map_or(Ok(None), |seen| self.subgroup.logarithm(&seen.last))
    }
}

/// ⟨c w c⁻¹⟩ for a cyclically reduced core w with edges in it.
struct Axis<S: Shared> {
    vertex: TreeVertex<S>,
    core: WalkIn<S>,
    /// The number of edges in w. Its n-th power has |n| times as many.
    stride: Integer,
    /// Whether every power of w is a single step.
    is_run: bool,
}

impl<S: Shared> Axis<S> {
    /// x wⁿ, and its length.
    fn moved(&self, x: &WalkIn<S>, n: &Integer) -> Result<(Integer, WalkIn<S>)> {
        let (graph, mut moved) = (&self.vertex.graph, x.clone());
        if !n.is_zero() {
            moved.join(graph, self.core.clone().power_of_core(graph, n)?)?;
        }
        Ok((moved.length(graph.circuit())?, moved))
    }

    fn commutes(&self, x: &WalkIn<S>) -> Result<bool> {
        let (graph, mut inverse) = (&self.vertex.graph, x.clone());
        inverse.reverse(graph)?;
        let mut conjugate = self.moved(x, &1.into())?.1;
        conjugate.join(graph, inverse)?;
        let commutator = self.moved(&conjugate, &(-1).into())?.1;
        Ok(commutator.stays() && graph.vertices().is_identity(&commutator.last)?)
    }

    /// An n such that x wⁿ or x w^(n+1) is shortest. The length of x wⁿ is d + |n · stride − p| for
    /// some d and p, so two lengths on either side of p give p.
    fn nearest(&self, x: &WalkIn<S>) -> Result<Integer> {
        let circuit = self.vertex.graph.circuit();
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
    fn label(&self, g: &WalkIn<S>) -> Result<impl Ord + use<S>> {
        let (graph, mut g, mut steps) = (&self.vertex.graph, g.clone(), Vec::new());
        g.normalize(graph)?;
        for step in g.steps() {
            steps.push((graph.vertices().word(&step.local)?, step.edge, step.count.clone()));
        }
        Ok((steps, graph.vertices().word(&g.last)?))
    }
}

impl<S: Shared, E: Wrapper<WalkIn<S>>> Powers<E> for Axis<S> {
    fn circuit(&self) -> &Circuit {
        self.vertex.graph.circuit()
    }

    fn logarithm(&self, g: &E) -> Result<Option<Exponent>> {
        /// Before a longer power is written out, it is worth asking whether x commutes with w.
        const SHORT: i64 = 64;
        let (graph, circuit, x) =
            (&self.vertex.graph, self.vertex.graph.circuit(), self.vertex.conjugate_to_here(g.walk())?);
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
            if rest.stays() && graph.vertices().is_identity(&rest.last)? {
                return Ok(Some(circuit.negate(&n)?.into()));
            }
        }
        Ok(None)
    }

    /// The g uⁿ for which the path g uⁿ c is shortest. There are at most two.
    fn representative(&self, g: &E) -> Result<E> {
        if self.logarithm(g)?.is_some() {
            return Ok(E::wrap(Walk::new(self.vertex.graph.identity_at(0))));
        }
        let x = self.vertex.reach(g.walk())?;
        let (length, first) = self.moved(&x, &self.nearest(&x)?)?;
        let (other_length, second) = self.moved(&first, &1.into())?;
        let (first, second) = (self.vertex.leave(first)?, self.vertex.leave(second)?);
        let first_wins =
            length < other_length || (length == other_length && self.label(&first)? < self.label(&second)?);
        Ok(E::wrap(if first_wins { first } else { second }))
    }
}

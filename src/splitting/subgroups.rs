//! The subgroups of a fundamental group that its action on the Bass–Serre tree decides.
//!
//! A subgroup that fixes a vertex of the tree is conjugate into a vertex group, and that group is
//! asked. An element that fixes none translates along an axis, and lengths fix the exponent. Other
//! subgroups are left to the methods on words: retracts, folding and heights.

use std::borrow::Cow;
use std::sync::Arc;

use num_traits::{ToPrimitive, Zero};

use super::Transversals;
use super::folding::{Spelling, SplitOnWords, folded};
use crate::group::{
    Exponent, KernelIndex, OnWords, Powers, by_height, cyclic_subgroup, or_further, retract, unknown_index,
};
use crate::limits::{TryVec, attempt};
use crate::splitting::{Fundamental, Presented, Walk, WalkIn, Wrapper};
use crate::{
    Circuit, Error, Group, Integer, Membership, Order, Result, Shareable, Sign, Spell, Subgroup, Subgroups,
    Word,
};

/// The bounds under which a splitting has subgroups.
pub(crate) trait Shared:
    Transversals<Local: Shareable, Vertices: Subgroups> + Clone + Shareable
{
}

impl<S: Transversals<Local: Shareable, Vertices: Subgroups> + Clone + Shareable> Shared for S {}

/// The subgroup that some elements generate, in a group whose elements are the walks of a splitting.
pub(crate) fn subgroup_in<S, G>(
    group: &G,
    graph: &S,
    generators: &[G::Element],
) -> Result<Subgroup<G::Element>>
where
    S: Presented<Element: Shareable> + Shared,
    G: Group<Element: Wrapper<WalkIn<S>> + Shareable> + Clone + Shareable,
{
    let on_tree = elliptic(graph, generators).and_then(|elliptic| match elliptic {
        Some(subgroup) => Ok(subgroup),
        None => cyclic_subgroup(group, generators, |g| powers(graph, g)),
    });
    let (whole, generators) = (Arc::new(Fundamental(graph.clone())), generators.to_vec());
    let on_words = move |method: MethodOnWords| {
        let (there, back) = (whole.clone(), whole.clone());
        let spell = move |g: &G::Element| there.word(&Wrapper::wrap(g.walk().clone()));
        let words = generators.iter().map(&spell).try_vec()?;
        method(whole.clone(), Arc::new(Spelling(whole.clone())), &words)?.transport(
            move |g: &G::Element| spell(g).map(Cow::Owned),
            move |word| Ok(Wrapper::wrap(back.evaluate(&word)?.into_walk())),
        )
    };
    match on_tree {
        Ok(subgroup) => {
            Ok(subgroup.with_reserve(move || on_words(|_, splitting, words| folded(splitting, words))))
        }
        missing => or_further(missing, || attempt(on_words(further_subgroup))),
    }
}

type MethodOnWords = fn(Arc<dyn OnWords>, Arc<dyn SplitOnWords>, &[Word]) -> Result<Subgroup<Word>>;

/// Tries folding, and then heights and retracts. Those two also serve where folding meets a limit, since they
/// need not write out the powers of a stable letter.
fn further_subgroup(
    group: Arc<dyn OnWords>,
    splitting: Arc<dyn SplitOnWords>,
    generators: &[Word],
) -> Result<Subgroup<Word>> {
    let error = match folded(splitting.clone(), generators) {
        Err(error) if error.is_no_method() || error.is_too_large() => error,
        outcome => return outcome,
    };
    if let Some(subgroup) = retract(group.clone(), &[], generators)? {
        return Ok(subgroup);
    }
    let (circuit, mut preferred) = (group.exponent_circuit(), None);
    for letter in (0..splitting.edge_count()).filter_map(|edge| splitting.stable_letter(edge)) {
        if generators
            .iter()
            .try_fold(false, |any, g| Ok::<_, Error>(any || !g.exponent_sum(letter, circuit)?.is_zero()))?
        {
            let rises =
                (0..group.generator_count()).map(|generator| u8::from(generator == letter).into()).collect();
            preferred = Some((rises, Some(index_in_base(splitting))));
            break;
        }
    }
    by_height(group, generators, preferred)?.ok_or(error)
}

/// If the splitting is a semidirect product of its one vertex group and Z, that group is the kernel of the height.
fn index_in_base(splitting: Arc<dyn SplitOnWords>) -> KernelIndex {
    Box::new(move |generators| {
        let index = |words: &[Word]| splitting.subgroup_at(0, &[words, &[Word::default()]].concat())?.index();
        for end in [(0, Sign::Plus), (0, Sign::Minus)] {
            let is_loop = splitting.edge_count() == 1 && splitting.beyond(end) == 0;
            if !is_loop || index(&splitting.end_generators(end)?)? != Order::Finite(1.into()) {
                return Err(unknown_index());
            }
        }
        let in_base = |word: &Word| splitting.walk(0, word, false).map(|walk| walk.last);
        index(&generators.iter().map(in_base).try_vec()?)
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
    let subgroup = graph.vertices().subgroup(&locals)?.decided()?;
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
            steps.push((graph.vertices().word(step.local)?, step.edge, step.count.clone()));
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

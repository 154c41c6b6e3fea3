//! Conjugacy in a graph of groups: Collins' lemma, once for every construction.
//!
//! Both elements are cyclically reduced first. If edges are left, they are conjugate exactly when a
//! rotation of one is conjugate to the other by an element of an edge group. If none is left, they
//! are conjugate exactly when a chain of conjugations at vertices and crossings of edges joins them.
//! `docs/conjugacy.md` has the arguments and the costs.
//!
//! - [`Conjugacy`]: what is asked of the graph, beyond reduction.
//! - [`conjugator`]: the answer for two walks.
//! - [`DoubleCoset`]: what a vertex group says about a syllable between two cyclic edge groups.

mod carry;
mod cycle;
mod double_coset;
mod edges;
mod elliptic;
mod graphs;
mod rotation;
mod sliding;
mod tokens;

pub use double_coset::DoubleCoset;
pub(crate) use rotation::{Run, free_conjugator, merge_runs, rotations};

use super::{Graph, Group, Walk, Word};
use crate::{Error, Limit, Result, Sign};
use cycle::Cycle;
use edges::{EdgeGroup, EdgeGroups};
use elliptic::Conjugate;

type Path<G> = Walk<<G as Graph>::Local, <G as Graph>::Edge>;

/// An edge with a direction. It also stands for the subgroup at the vertex that it leads to, whose
/// elements [`Graph::cross`] accepts.
pub(crate) type End<G> = (<G as Graph>::Edge, Sign);

/// A graph of groups that shows its edge groups, and passes questions on to its vertex groups. The
/// methods that [`Group`] has too mean the same as there.
pub(crate) trait Conjugacy: Graph {
    /// A number that tells this edge from the others.
    fn number(edge: Self::Edge) -> usize;

    /// The ends at the vertex of g.
    fn ends_at(&self, g: &Self::Local) -> Vec<End<Self>>;

    /// Generators of an end, in the order in which they are matched with those of the other end.
    fn end_generators(&self, end: End<Self>) -> Result<Vec<Self::Local>>;

    /// The edge, if the graph is a single loop.
    fn only_loop(&self) -> Option<Self::Edge>;

    /// See [`Hnn::descent`](crate::Hnn::descent).
    fn descent(&self) -> Option<Sign> {
        None
    }

    /// See [`Hnn::keeps_apart`](crate::Hnn::keeps_apart).
    fn keeps_apart(&self, _g: &Self::Local, _h: &Self::Local) -> Result<bool> {
        Ok(false)
    }

    /// The answer is also `None` for elements at different vertices.
    fn conjugator(&self, g: &Self::Local, h: &Self::Local) -> Result<Option<Self::Local>>;

    fn conjugate_into(&self, g: &Self::Local, u: &[Self::Local]) -> Result<Option<Self::Local>>;

    fn double_coset(&self, u: &Self::Local, g: &Self::Local, v: &Self::Local) -> Result<DoubleCoset>;

    fn label(&self, g: &Self::Local) -> Result<Word>;
}

/// Returns the error for a pair that nothing settles.
pub(crate) fn undecided() -> Error {
    Error::no_method("there is no method for the conjugacy of these elements in this group")
}

/// Whether another method is worth trying after this error.
pub(crate) fn is_inconclusive(error: &Error) -> bool {
    error.is_no_method() || error.limit() == Some(Limit::Memory)
}

/// Passes an answer on. With debug assertions, its conjugator is multiplied out first.
pub(crate) fn confirmed<G: Group>(
    group: &G,
    g: &G::Element,
    h: &G::Element,
    answer: Option<G::Element>,
) -> Result<Option<G::Element>> {
    if cfg!(debug_assertions)
        && let Some(c) = &answer
        && !group.equal(&group.conjugate(g, c)?, h)?
    {
        return Err(Error::Internal("a conjugator does not conjugate"));
    }
    Ok(answer)
}

/// Some c with c g c⁻¹ = h in the fundamental group, or `None` if there is none.
pub(crate) fn conjugator<G: Conjugacy>(graph: &G, g: &Path<G>, h: &Path<G>) -> Result<Option<Path<G>>> {
    graph.circuit().budget().admit(g.bytes() + h.bytes())?;
    let (mut g, mut h) = (g.closed(graph)?.into_owned(), h.closed(graph)?.into_owned());
    let (to_g, to_h) = (g.reduce_cyclically(graph)?, h.reduce_cyclically(graph)?);
    let mut edges = EdgeGroups::new(graph);
    match (g.stays(), h.stays()) {
        (true, true) => elliptic::conjugator(
            &mut edges,
            Conjugate { path: to_g, element: g.last },
            Conjugate { path: to_h, element: h.last },
        ),
        (false, false) => {
            let (mut g, mut h) = (Cycle::new(graph, to_g, g)?, Cycle::new(graph, to_h, h)?);
            let Some(meeting) = align(&mut edges, &mut g, &mut h)? else { return Ok(None) };
            let (to_g, to_h) = (g.into_path(graph, meeting.in_g)?, h.into_path(graph, meeting.in_h)?);
            bridge(graph, to_h, meeting.conjugator, to_g).map(Some)
        }
        _ => Ok(None),
    }
}

/// The steps at which two cycles start, so that an element of an edge group conjugates g to h.
struct Meeting<Local> {
    in_g: usize,
    in_h: usize,
    conjugator: Local,
}

/// Applies Collins' lemma to two cycles. Their runs may be cut up, and the meeting counts the new
/// steps.
fn align<G: Conjugacy>(
    edges: &mut EdgeGroups<G>,
    g: &mut Cycle<G>,
    h: &mut Cycle<G>,
) -> Result<Option<Meeting<G::Local>>> {
    let graph = edges.graph;
    if !g.has_the_edges_of(graph, h)? {
        return Ok(None);
    }
    let (mut all_finite, mut all_cyclic) = (true, true);
    for step in &g.steps {
        let group = edges.list((step.edge, step.sign()))?;
        all_finite &= matches!(group, EdgeGroup::Finite(_));
        all_cyclic &= group.generator().is_some();
    }
    // A plain rotation is found without writing out any run.
    let has_long_runs = g.has_long_runs();
    if has_long_runs && let Some(meeting) = carry::guess(graph, g, h)? {
        return Ok(Some(meeting));
    }
    let outcome = match (all_finite, all_cyclic) {
        (true, _) => carry::over_finite_edges(edges, g, h),
        (_, true) => tokens::over_cyclic_edges(edges, g, h),
        _ => Err(undecided()),
    };
    match outcome {
        Err(error) if is_inconclusive(&error) && !has_long_runs => {
            carry::guess(graph, g, h)?.map(Some).ok_or(error)
        }
        outcome => outcome,
    }
}

/// The closed walk `there · middle · back⁻¹`, for two paths to the vertex of `middle`.
fn bridge<G: Graph>(graph: &G, mut there: Path<G>, middle: G::Local, mut back: Path<G>) -> Result<Path<G>> {
    graph.multiply(&mut there.last, middle)?;
    back.reverse(graph)?;
    there.join(graph, back).map(|()| there)
}

fn inverse<G: Graph>(graph: &G, g: &G::Local) -> Result<G::Local> {
    let mut inverse = g.clone();
    graph.invert(&mut inverse).map(|()| inverse)
}

/// Returns g⁻¹ h.
fn quotient<G: Graph>(graph: &G, g: &G::Local, h: &G::Local) -> Result<G::Local> {
    let mut quotient = inverse(graph, g)?;
    graph.multiply(&mut quotient, h.clone()).map(|()| quotient)
}

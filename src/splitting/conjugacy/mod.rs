//! Conjugacy in a graph of groups: Collins' lemma, once for every construction.
//!
//! Both elements are cyclically reduced first. If edges are left, they are conjugate exactly when a
//! rotation of one is conjugate to the other by an element of an edge group. If none is left, they
//! are conjugate exactly when a chain of conjugations at vertices and crossings of edges joins them.
//! `docs/conjugacy.md` has the arguments and the costs.
//!
//! The algorithm works on the [`Erased`] splitting. Of the vertex groups it asks what [`VertexGroup`] offers.

mod beads;
mod carry;
mod cycle;
mod edges;
mod elliptic;
mod sliding;

use super::Splitting;
use super::erased::{Erased, Handle, Stored};
use crate::group::undecided;
use crate::limits::question;
use crate::splitting::WalkIn;
use crate::splitting::erased::End;
use crate::{Group, Result};
use cycle::Cycle;
use edges::{EdgeGroup, EdgeGroups};
use elliptic::Conjugate;

/// Some c with c g c⁻¹ = h in the fundamental group, or `None` if there is none.
pub(crate) fn conjugator<S: Splitting>(
    splitting: &S,
    g: &WalkIn<S>,
    h: &WalkIn<S>,
) -> Result<Option<WalkIn<S>>> {
    question(splitting.circuit().budget(), || {
        let store = Stored::new(splitting);
        let erased = Erased(&store);
        let found = collins(&erased, store.import(g)?, store.import(h)?)?;
        found.map(|c| store.export(&c)).transpose()
    })
}

/// The elements of an end, if it is finite.
pub(super) fn finite_end<S: Splitting>(splitting: &S, end: End) -> Result<Option<Vec<S::Local>>> {
    let store = Stored::new(splitting);
    let erased = Erased(&store);
    let mut edges = EdgeGroups::new(&erased);
    let EdgeGroup::Finite(elements) = edges.list(end)? else { return Ok(None) };
    Ok(Some(elements.iter().map(|g| store.element(g)).collect()))
}

fn collins<'a>(
    graph: &'a Erased<'a>,
    mut g: WalkIn<Erased<'a>>,
    mut h: WalkIn<Erased<'a>>,
) -> Result<Option<WalkIn<Erased<'a>>>> {
    g.close(graph)?;
    h.close(graph)?;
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
fn align<'a>(
    edges: &mut EdgeGroups<'a>,
    g: &mut Cycle<'a>,
    h: &mut Cycle<'a>,
) -> Result<Option<Meeting<Handle<'a>>>> {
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
        (_, true) => beads::over_cyclic_edges(edges, g, h),
        _ => Err(undecided()),
    };
    match outcome {
        Err(error) if error.is_inconclusive() && !has_long_runs => {
            carry::guess(graph, g, h)?.map(Some).ok_or(error)
        }
        outcome => outcome,
    }
}

/// The closed walk `there · middle · back⁻¹`, for two paths to the vertex of `middle`.
fn bridge<'a>(
    graph: &Erased<'a>,
    mut there: WalkIn<Erased<'a>>,
    middle: Handle<'a>,
    mut back: WalkIn<Erased<'a>>,
) -> Result<WalkIn<Erased<'a>>> {
    graph.multiply(&mut there.last, middle)?;
    back.reverse(graph)?;
    there.join(graph, back).map(|()| there)
}

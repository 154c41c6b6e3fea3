//! Cycles whose edge groups are all infinite cyclic or trivial.
//!
//! Each syllable is u^k d v^l for the chosen element d of its double coset. Powers pass through the
//! edges, so the cycle is a sequence of *beads* u^c d e, where the *link* c is k plus the l before
//! it. Conjugating by elements of edge groups keeps each d, and changes the links only by *slides*:
//! if u^p d = d v^q, then p may be taken from the link before d, and q added to the next.

use num_traits::Zero;

use super::cycle::{Cut, Cycle};
use super::edges::EdgeGroups;
use super::{Meeting, sliding};
use crate::group::DoubleCoset;
use crate::limits::Lease;
use crate::splitting::Splitting;
use crate::splitting::erased::{End, Handle};
use crate::word::{Run, merge_runs, rotations};
use crate::{Circuit, Group, Integer, Result};

pub(super) struct Bead {
    /// The edges before and after the syllable.
    edges: [End; 2],
    pub coset: DoubleCoset,
    pub link: Integer,
    /// The step of the cycle that it stands for.
    pub step: usize,
}

impl Bead {
    pub fn looks_like(&self, other: &Self) -> bool {
        self.edges == other.edges && self.coset.name == other.coset.name
    }

    fn equals(&self, other: &Self) -> bool {
        self.link == other.link && self.looks_like(other)
    }
}

/// Only rigid beads come in runs of more than one.
pub(super) type Beads = Vec<Run<Bead>>;

/// Decides such cycles, if the vertex groups know their double cosets.
pub(super) fn over_cyclic_edges<'a>(
    edges: &mut EdgeGroups<'a>,
    g: &mut Cycle<'a>,
    h: &mut Cycle<'a>,
) -> Result<Option<Meeting<Handle<'a>>>> {
    let graph = edges.graph;
    let circuit = edges.graph.circuit();
    let mut lease = circuit.budget().lease();
    let (of_g, of_h) = (beads(edges, g, &mut lease)?, beads(edges, h, &mut lease)?);
    let found = match (first_rigid(&of_g), first_rigid(&of_h)) {
        (Some(_), Some(_)) => match_rigid(of_g, of_h, circuit)?,
        (None, None) => sliding::meeting(&of_g, &of_h, circuit)?,
        _ => None,
    };
    let Some(Meeting { in_g, in_h, conjugator: exponent }) = found else { return Ok(None) };
    let conjugator = graph.power(edges.generator(h.arrival(in_h))?, &exponent)?;
    Ok(Some(Meeting { in_g, in_h, conjugator }))
}

fn beads<'a>(edges: &mut EdgeGroups<'a>, cycle: &mut Cycle<'a>, lease: &mut Lease) -> Result<Beads> {
    let graph = edges.graph;
    let circuit = edges.graph.circuit();
    // Within a run every syllable is the identity. From the second on they have the same link too.
    cycle.cut_runs(graph, |(edge, sign)| {
        let inside = double_coset(edges, (edge, sign), &graph.identity_beyond(edge, sign), (edge, sign))?;
        Ok(if inside.is_rigid() { Cut::Front } else { Cut::Fully })
    })?;
    lease.resize(lease.bytes() + cycle.steps.len() * size_of::<Run<Bead>>())?;
    let mut beads = Vec::with_capacity(cycle.steps.len());
    for (index, step) in cycle.steps.iter().enumerate() {
        circuit.budget().round()?;
        let before = cycle.arrival(index);
        let after = (step.edge, step.sign());
        let coset = double_coset(edges, before, &step.local, after)?;
        lease.resize(lease.bytes() + coset.name.heap_bytes())?;
        let symbol = Bead { edges: [before, after], coset, link: Integer::zero(), step: index };
        beads.push(Run { symbol, count: step.count.abs() });
    }
    for index in 0..beads.len() {
        circuit.budget().round()?;
        let before = &beads[(index + beads.len() - 1) % beads.len()].symbol;
        beads[index].symbol.link = circuit.add(&before.coset.right, &beads[index].symbol.coset.left)?;
    }
    Ok(beads)
}

/// The double coset of a syllable between two edges. Nothing slides through a trivial edge group.
fn double_coset<'a>(
    edges: &mut EdgeGroups<'a>,
    before: End,
    x: &Handle<'a>,
    after: End,
) -> Result<DoubleCoset> {
    let u = edges.generator(before)?;
    let v = edges.generator((after.0, -after.1))?;
    let mut coset = edges.graph.store()?.double_coset(&u, x, &v)?;
    for (generator, exponent) in [(u, &mut coset.left), (v, &mut coset.right)] {
        if edges.graph.is_identity(&generator)? {
            (*exponent, coset.slide) = Default::default();
        }
    }
    Ok(coset)
}

fn first_rigid(beads: &Beads) -> Option<usize> {
    beads.iter().position(|run| run.symbol.coset.is_rigid())
}

/// No slide passes a rigid bead. So after one, each link is reduced modulo its p and the excess
/// is slid on, which leaves a cyclic sequence that depends on the conjugacy class alone.
fn make_canonical(beads: &mut Beads, circuit: &Circuit) -> Result<()> {
    let start = first_rigid(beads).unwrap_or_default();
    let length = beads.len();
    for index in (start..length).chain(0..start) {
        circuit.budget().round()?;
        let Bead { coset, link, .. } = &mut beads[index].symbol;
        if coset.is_rigid() {
            continue;
        }
        let (p, q) = &coset.slide;
        let rest = circuit.remainder(link, p)?;
        let passed = circuit.multiply(&circuit.divide(&circuit.subtract(link, &rest)?, p)?, q)?;
        *link = rest;
        let next = &mut beads[(index + 1) % length].symbol.link;
        *next = circuit.add(next, &passed)?;
    }
    merge_runs(beads, circuit, |x, y| x.coset.is_rigid() && x.equals(y))
}

/// Finds where two cycles with a rigid bead meet, and the exponent of their conjugator.
fn match_rigid(mut g: Beads, mut h: Beads, circuit: &Circuit) -> Result<Option<Meeting<Integer>>> {
    make_canonical(&mut g, circuit)?;
    make_canonical(&mut h, circuit)?;
    let found =
        rotations(&g, &h, circuit.budget(), |x, y| Ok(x.count == y.count && x.symbol.equals(&y.symbol)))?;
    let (Some(rotation), Some(rigid)) = (found.first(), first_rigid(&h)) else { return Ok(None) };
    // From the d of a rigid bead on, the two cycles are the same element.
    let x = &g[(rotation + rigid) % g.len()].symbol;
    let y = &h[rigid].symbol;
    let conjugator = circuit.subtract(&y.coset.left, &x.coset.left)?;
    Ok(Some(Meeting { in_g: x.step, in_h: y.step, conjugator }))
}

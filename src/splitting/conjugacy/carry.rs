//! Trying an element of an edge group as the conjugator, by carrying it once round two cycles.
//!
//! If a x e = y e a′ for the steps x e of one cycle and y e of the other, then a′ is carried to the
//! next step. The element a conjugates one cycle to the other if it comes back as itself.

use super::Meeting;
use super::cycle::{Cut, Cycle, up_to_symmetry};
use super::edges::EdgeGroups;
use crate::splitting::erased::{End, Erased, Handle};
use crate::splitting::{Splitting, Walk, WalkStep};
use crate::word::rotations;
use crate::{Group, Result};

/// Solves a x e = y e a′ for a′, if that lies in the edge group.
fn carry<'a>(
    graph: &Erased<'a>,
    a: Handle<'a>,
    x: &WalkStep<Handle<'a>, usize>,
    y: &WalkStep<Handle<'a>, usize>,
) -> Result<Option<Handle<'a>>> {
    if x.edge != y.edge || x.count != y.count {
        return Ok(None);
    }
    let mut between = graph.inverse(&y.local)?;
    graph.multiply(&mut between, a)?;
    graph.multiply(&mut between, x.local.clone())?;
    if matches!(x.count.as_inline(), Some(1 | -1)) {
        return graph.cross(x.edge, -x.sign(), &mut between);
    }
    let mut walk = Walk::new(graph.identity_beyond(x.edge, x.sign()));
    walk.travel_run(graph, x.edge, graph.circuit().negate(&x.count)?)?;
    walk.last = between;
    Ok(walk.travel_run(graph, x.edge, x.count.clone())?.then_some(walk.last))
}

/// Whether a conjugates g to h, each from the given step on. They have equally many steps, and
/// `work` counts those that are compared.
fn goes_round<'a>(
    graph: &Erased<'a>,
    a: &Handle<'a>,
    (g, in_g): (&Cycle<'a>, usize),
    (h, in_h): (&Cycle<'a>, usize),
    work: &mut usize,
) -> Result<bool> {
    let length = g.steps.len();
    let mut carried = a.clone();
    for step in 0..length {
        *work += 1;
        match carry(graph, carried, &g.steps[(in_g + step) % length], &h.steps[(in_h + step) % length])? {
            Some(next) => carried = next,
            None => return Ok(false),
        }
    }
    graph.equal(a, &carried)
}

/// Decides cycles whose edge groups are all finite, and have been listed.
pub(super) fn over_finite_edges<'a>(
    edges: &EdgeGroups<'a>,
    g: &mut Cycle<'a>,
    h: &mut Cycle<'a>,
) -> Result<Option<Meeting<Handle<'a>>>> {
    let (graph, mut work) = (edges.graph, 0);
    let cut = |end| Ok(if edges.elements(end)?.len() == 1 { Cut::Not } else { Cut::Fully });
    g.cut_runs(graph, cut)?;
    h.cut_runs(graph, cut)?;
    let (g, h) = (&*g, &*h);

    // Only a rotation that matches the double cosets of the syllables can succeed.
    type Syllable<'s, 'a> = (End, &'s WalkStep<Handle<'a>, usize>);
    graph.circuit().budget().admit(2 * g.steps.len() * size_of::<Syllable>())?;
    let [of_g, of_h]: [Vec<Syllable>; 2] =
        [g, h].map(|cycle| (0..cycle.steps.len()).map(|i| (cycle.arrival(i), &cycle.steps[i])).collect());
    let alike = rotations(&of_g, &of_h, graph.circuit().budget(), |x, y| {
        if x.0 == y.0 {
            for a in edges.elements(x.0)? {
                if carry(graph, a.clone(), x.1, y.1)?.is_some() {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    })?;

    let mut find = |g: &Cycle<'a>, rotation: usize, h: &Cycle<'a>| -> Result<Option<Handle<'a>>> {
        for a in edges.elements(h.arrival(0))? {
            if goes_round(graph, a, (g, rotation), (h, 0), &mut work)? {
                return Ok(Some(a.clone()));
            }
        }
        Ok(None)
    };
    let is_symmetry = |period| Ok(find(g, period, g)?.is_some() || find(h, period, h)?.is_some());
    for rotation in up_to_symmetry(alike, is_symmetry)? {
        if let Some(conjugator) = find(g, rotation, h)? {
            return Ok(Some(Meeting { in_g: rotation, in_h: 0, conjugator }));
        }
    }
    Ok(None)
}

/// Looks for a plain rotation, within linear work. `None` proves nothing.
///
/// Two rotations of a word are reduced alike, except near the places where they start. So the
/// identity is tried as the conjugator at a few places round the cycle.
pub(super) fn guess<'a>(
    graph: &Erased<'a>,
    g: &Cycle<'a>,
    h: &Cycle<'a>,
) -> Result<Option<Meeting<Handle<'a>>>> {
    const PLACES: usize = 8;
    /// At each place, the search ends after this many rounds of the cycle and this many further steps.
    const ROUNDS: usize = 4;
    const SPARE_STEPS: usize = 4096;
    let length = g.steps.len();
    if h.steps.len() != length {
        return Ok(None);
    }
    for in_h in (0..length).step_by(length.div_ceil(PLACES)) {
        let (arrival, mut work) = (h.arrival(in_h), 0);
        let conjugator = graph.identity_beyond(arrival.0, arrival.1);
        for in_g in (0..length).filter(|&in_g| g.arrival(in_g) == arrival) {
            match goes_round(graph, &conjugator, (g, in_g), (h, in_h), &mut work) {
                Ok(true) => return Ok(Some(Meeting { in_g, in_h, conjugator })),
                Err(error) if !error.is_inconclusive() => return Err(error),
                _ if work > ROUNDS * length + SPARE_STEPS => break,
                _ => {}
            }
        }
    }
    Ok(None)
}

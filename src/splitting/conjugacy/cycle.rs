//! Cyclically reduced walks with edges, as cyclic sequences of steps.

use num_traits::ToPrimitive;

use crate::limits::Lease;
use crate::splitting::erased::{End, Erased, Handle};
use crate::splitting::{Splitting, WalkIn, WalkStep};
use crate::word::{Run, merge_runs, rotations};
use crate::{Group, Integer, Result};

/// The element `path · x₀ e₀ x₁ e₁ ... · path⁻¹`, where each eᵢ is a power of one edge, a *run*, and no
/// rotation has a pinch.
pub(super) struct Cycle<'a> {
    path: WalkIn<Erased<'a>>,
    /// There is at least one. Until runs are [cut](Self::cut_runs), none goes on in the next step.
    pub steps: Vec<WalkStep<Handle<'a>, usize>>,
    lease: Lease,
}

/// How a run is cut up. The steps that it gains have the identity for their element.
#[derive(Clone, Copy)]
pub(super) enum Cut {
    Not,
    /// The run is cut into its first edge, its second, and the rest.
    Front,
    /// The run is cut into single edges.
    Fully,
}

impl<'a> Cycle<'a> {
    /// The element `path · core · path⁻¹`, for a cyclically reduced core with edges.
    pub fn new(graph: &Erased<'a>, mut path: WalkIn<Erased<'a>>, core: WalkIn<Erased<'a>>) -> Result<Self> {
        let circuit = graph.circuit();
        let mut lease = graph.circuit().budget().lease();
        lease.resize(core.len() * Self::step_bytes(graph))?;
        let mut steps: Vec<_> = core.steps().map(|step| step.cloned()).collect();
        // The last element joins the first.
        graph.multiply(&mut path.last, graph.inverse(&core.last)?)?;
        let first = std::mem::replace(&mut steps[0].local, core.last);
        graph.multiply(&mut steps[0].local, first)?;
        if let [first, .., last] = &mut steps[..]
            && (first.edge, first.sign()) == (last.edge, last.sign())
            && graph.is_identity(&first.local)?
        {
            last.count = circuit.add(&last.count, &first.count)?;
            path.travel_run(graph, first.edge, first.count.clone())?;
            steps.remove(0);
        }
        Ok(Self { path, steps, lease })
    }

    fn step_bytes(graph: &Erased<'a>) -> usize {
        size_of::<WalkStep<Handle<'a>, usize>>() + graph.element_bytes()
    }

    /// The edge by which the cycle comes to the element of this step.
    pub fn arrival(&self, step: usize) -> End {
        let before = &self.steps[step.checked_sub(1).unwrap_or(self.steps.len() - 1)];
        (before.edge, before.sign())
    }

    /// Whether the two go along the same edges in the same cyclic order, as conjugates do.
    pub fn has_the_edges_of(&self, graph: &Erased<'a>, other: &Self) -> Result<bool> {
        let circuit = graph.circuit();
        let mut patterns = [Vec::new(), Vec::new()];
        circuit.budget().admit((self.steps.len() + other.steps.len()) * size_of::<Run<End>>())?;
        for (pattern, cycle) in patterns.iter_mut().zip([self, other]) {
            for step in &cycle.steps {
                pattern.push(Run { symbol: (step.edge, step.sign()), count: step.count.clone() });
            }
            merge_runs(pattern, circuit, |x, y| x == y)?;
        }
        let same = |x: &Run<End>, y: &Run<End>| Ok(x.symbol == y.symbol && x.count == y.count);
        Ok(!rotations(&patterns[0], &patterns[1], circuit.budget(), same)?.is_empty())
    }

    /// Whether writing out the runs would make the cycle many times longer.
    pub fn has_long_runs(&self) -> bool {
        const MANY_TIMES: usize = 16;
        let length = self.steps.iter().map(|step| size(&step.count)).fold(0, usize::saturating_add);
        length / MANY_TIMES > self.steps.len()
    }

    /// Cuts each run of several edges as `choose` says. After an error the cycle is as it was.
    pub fn cut_runs(&mut self, graph: &Erased<'a>, mut choose: impl FnMut(End) -> Result<Cut>) -> Result<()> {
        let circuit = graph.circuit();
        let mut pieces = Vec::new();
        for step in &self.steps {
            let size = size(&step.count);
            pieces.push(match if size == 1 { Cut::Not } else { choose((step.edge, step.sign()))? } {
                Cut::Not => 1,
                Cut::Front => size.min(3),
                Cut::Fully => size,
            });
        }
        let total = pieces.iter().copied().fold(0, usize::saturating_add);
        let mut lease = circuit.budget().lease();
        if total == self.steps.len() {
            return Ok(());
        }
        lease.resize(total.saturating_mul(Self::step_bytes(graph)))?;
        let mut steps = Vec::with_capacity(total);
        for (step, pieces) in self.steps.iter().zip(pieces) {
            let edge = step.edge;
            let unit = i64::from(step.sign());
            let mut local = step.local.clone();
            for _ in 1..pieces {
                circuit.budget().round()?;
                steps.push(WalkStep { local, edge, count: unit.into() });
                local = graph.identity_beyond(edge, step.sign());
            }
            let count = circuit.subtract(&step.count, &(unit * (pieces as i64 - 1)).into())?;
            steps.push(WalkStep { local, edge, count });
        }
        (self.steps, self.lease) = (steps, lease);
        Ok(())
    }

    /// The path from the base vertex to the start of this step.
    pub fn into_path(mut self, graph: &Erased<'a>, step: usize) -> Result<WalkIn<Erased<'a>>> {
        for WalkStep { local, edge, count } in self.steps.into_iter().take(step) {
            graph.circuit().budget().round()?;
            graph.multiply(&mut self.path.last, local)?;
            self.path.travel_run(graph, edge, count)?;
        }
        Ok(self.path)
    }
}

/// The number of edges in a run, or `usize::MAX` if that is larger.
fn size(count: &Integer) -> usize {
    count.to_isize().map_or(usize::MAX, isize::unsigned_abs)
}

/// The rotations that are worth trying, out of those under which two cycles look alike. They are a
/// period apart. If turning one of the cycles by the period only conjugates it by an element of an
/// edge group, which `is_symmetry` tells, then they all succeed or fail together.
pub(super) fn up_to_symmetry(
    mut rotations: Vec<usize>,
    is_symmetry: impl FnOnce(usize) -> Result<bool>,
) -> Result<Vec<usize>> {
    if rotations.len() > 3 && is_symmetry(rotations[1] - rotations[0])? {
        rotations.truncate(1);
    }
    Ok(rotations)
}

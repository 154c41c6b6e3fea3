//! Runs along a loop that are too long to take one edge at a time.

use std::fmt::Debug;

use num_traits::{ToPrimitive, Zero};

use super::{Steps, Walk, direction, signed};
use crate::circuit::Arithmetic;
use crate::splitting::{EdgeName, Splitting};
use crate::{Circuit, Error, Group, Integer, Result};

/// After so many single crossings of a run, the element is followed as far again, to see whether it
/// comes back to itself.
const PERIOD_CHECKS: [usize; 2] = [64, 4096];
/// After so many, the rest of the run counts as if it were written out.
const MOST_SINGLE_CROSSINGS: usize = 1 << 17;
/// About the steps of one crossing.
const CROSSING_STEPS: usize = 64;

impl<Local: Clone + Debug, Edge: EdgeName> Walk<Local, Edge> {
    #[inline(never)]
    pub(super) fn travel_long_run<S>(&mut self, graph: &S, edge: Edge, mut count: Integer) -> Result<bool>
    where
        S: Splitting<Local = Local, Edge = Edge>,
    {
        let (circuit, sign) = (graph.circuit(), direction(&count));
        let mut crossings = 0;
        while !count.is_zero() {
            let Some(top) = self.steps.back().filter(|_| self.turns_back(edge, sign)) else {
                self.advance(graph, edge, count)?;
                return Ok(false);
            };
            crossings += 1;
            if !is_short::<S>(&count)
                && let ahead = overlap(circuit, &count, top.count)?
                && let Some((crossed, image)) = self.cross_at_once(graph, edge, &ahead, crossings)?
            {
                circuit.add_to(&mut count, circuit.negate(&crossed)?)?;
                self.retreat(graph, edge, crossed, image)?;
                continue;
            }
            circuit.add_to(&mut count, i64::from(-sign).into())?;
            if !self.travel(graph, edge, sign)? {
                self.travel_run(graph, edge, count)?;
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// A part of the run `ahead` that the last element crosses at once, and what it becomes. The
    /// element is at its `crossings`-th attempt on this run. After `Some` it is arbitrary.
    #[inline]
    pub(super) fn cross_at_once<S: Splitting<Local = Local, Edge = Edge>>(
        &mut self,
        graph: &S,
        edge: Edge,
        ahead: &Integer,
        crossings: usize,
    ) -> Result<Option<(Integer, Local)>> {
        let (circuit, sign) = (graph.circuit(), direction(ahead));
        circuit.budget().spend(CROSSING_STEPS)?;
        if graph.vertices().is_identity(&self.last)? {
            return Ok(Some((ahead.clone(), graph.identity_beyond(edge, sign))));
        }
        if is_short::<S>(ahead) {
            return Ok(None);
        }
        let most = signed(circuit, sign, ahead)?;
        if PERIOD_CHECKS.contains(&crossings)
            && most > (2 * crossings).into()
            && let Some(period) = self.period(graph, edge, ahead, crossings)?
        {
            let rounds = circuit.subtract(&most, &circuit.residue(&most, period)?.into())?;
            return Ok(Some((signed(circuit, sign, &rounds)?, self.last.clone())));
        }
        let shortcut = graph.cross_run(edge, -sign, &mut self.last, &most)?;
        let is_single = shortcut.as_ref().is_none_or(|shortcut| shortcut.0.as_inline() == Some(1));
        if is_single && crossings >= MOST_SINGLE_CROSSINGS {
            Self::admit(circuit, ahead, 1)?;
        }
        let Some((crossed, image)) = shortcut else { return Ok(None) };
        if crossed.sign().is_le() || circuit.compare(&crossed, &most)?.is_gt() {
            return Err(Error::Contract("`cross_run` must cross at least one edge, and at most `most`"));
        }
        Ok(Some((signed(circuit, sign, &crossed)?, image)))
    }

    /// The number of edges after which the last element is itself again, if it is at most `most`.
    fn period<S: Splitting<Local = Local, Edge = Edge>>(
        &self,
        graph: &S,
        edge: Edge,
        ahead: &Integer,
        most: usize,
    ) -> Result<Option<u64>> {
        let (mut image, mut inverse) = (self.last.clone(), self.last.clone());
        graph.vertices().invert(&mut inverse)?;
        for period in 1..=most {
            graph.circuit().budget().round()?;
            let Some(next) = graph.cross(edge, -direction(ahead), &mut image)? else { return Ok(None) };
            let mut quotient = next.clone();
            graph.vertices().multiply(&mut quotient, inverse.clone())?;
            if graph.vertices().is_identity(&quotient)? {
                return Ok(Some(period as u64));
            }
            image = next;
        }
        Ok(None)
    }

    /// Refuses unless |times| · `steps` steps would fit the budget.
    pub(super) fn admit(circuit: &Circuit, times: &Integer, steps: usize) -> Result<()> {
        let times = times.to_i64().and_then(|times| times.unsigned_abs().try_into().ok());
        circuit.budget().spend(times.unwrap_or(usize::MAX))?;
        circuit
            .budget()
            .admit(times.unwrap_or(usize::MAX).saturating_mul(steps * Steps::<Local, Edge>::STEP_BYTES))
    }
}

fn is_short<S: Splitting>(run: &Integer) -> bool {
    run.as_inline().is_some_and(|count| count.unsigned_abs() <= S::SHORT_RUN)
}

/// The part of `run` that a run in the opposite direction can cancel.
#[inline]
pub fn overlap(circuit: &Circuit, run: &Integer, opposite: &Integer) -> Result<Integer> {
    let longer = circuit.add(run, opposite)?.sign() == run.sign();
    if longer { circuit.negate(opposite) } else { Ok(run.clone()) }
}

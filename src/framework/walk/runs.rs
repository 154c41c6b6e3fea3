//! Runs along a loop that are too long to take one edge at a time.

use std::fmt::Debug;

use num_traits::{ToPrimitive, Zero};

use super::{Graph, Step, Walk, direction};
use crate::circuit::Arithmetic;
use crate::{Circuit, Integer, Result};

/// An element crosses this many edges of a run between two looks at what lies ahead.
pub const FREE_CROSSINGS: usize = 64;

impl<Local: Clone + Debug, Edge: Copy + Eq + Debug> Walk<Local, Edge> {
    #[inline(never)]
    pub(super) fn travel_long_run<G>(&mut self, graph: &G, edge: Edge, mut count: Integer) -> Result<bool>
    where
        G: Graph<Local = Local, Edge = Edge>,
    {
        let (circuit, sign) = (graph.circuit(), direction(&count));
        let mut crossings = 0;
        while !count.is_zero() {
            let Some(top) = self.steps.back().filter(|_| self.turns_back(edge, sign)) else {
                self.advance(graph, edge, count)?;
                return Ok(false);
            };
            if graph.is_identity(&self.last)? {
                // The identity crosses the whole overlap of the two runs at once.
                let overlap = overlap(circuit, &count, &top.count)?;
                circuit.add_to(&mut count, circuit.negate(&overlap)?)?;
                self.retreat(graph, overlap, graph.identity_beyond(edge, sign))?;
                continue;
            }
            crossings += 1;
            if crossings % FREE_CROSSINGS == 0 {
                let overlap = overlap(circuit, &count, &top.count)?;
                if let Some(rounds) = self.skip_rounds(graph, edge, &overlap, crossings)? {
                    circuit.add_to(&mut count, circuit.negate(&rounds)?)?;
                    self.retreat(graph, rounds, self.last.clone())?;
                }
            }
            circuit.add_to(&mut count, i64::from(-sign).into())?;
            if !self.travel(graph, edge, sign)? {
                self.travel_run(graph, edge, count)?;
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Called now and then while the last element crosses a long run, with the edges still ahead.
    ///
    /// If it soon comes back to itself, as in Z², this gives a part of the run that can be skipped
    /// whole, short of its end. Otherwise the run counts as if it were written out.
    pub(super) fn skip_rounds<G: Graph<Local = Local, Edge = Edge>>(
        &self,
        graph: &G,
        edge: Edge,
        ahead: &Integer,
        crossings: usize,
    ) -> Result<Option<Integer>> {
        let (circuit, sign) = (graph.circuit(), direction(ahead));
        if crossings > FREE_CROSSINGS {
            // The first look found no period.
            return Self::admit(circuit, ahead, 1).map(|()| None);
        }
        let (mut image, mut inverse) = (self.last.clone(), self.last.clone());
        graph.invert(&mut inverse)?;
        for period in 1..=FREE_CROSSINGS as u64 {
            let Some(next) = graph.cross(edge, -sign, &mut image)? else { return Ok(None) };
            let mut quotient = next.clone();
            graph.multiply(&mut quotient, inverse.clone())?;
            if graph.is_identity(&quotient)? {
                let left = circuit.residue(&circuit.multiply(ahead, &i64::from(sign).into())?, period)?;
                let left = if left == 0 { period } else { left } as i64;
                return circuit.subtract(ahead, &(i64::from(sign) * left).into()).map(Some);
            }
            image = next;
        }
        Self::admit(circuit, ahead, 1).map(|()| None)
    }

    /// Refuses unless |times| · `steps` steps would fit the budget.
    pub(super) fn admit(circuit: &Circuit, times: &Integer, steps: usize) -> Result<()> {
        let times = times.to_i64().and_then(|times| times.unsigned_abs().try_into().ok());
        circuit.budget().check()?;
        circuit
            .budget()
            .admit(times.unwrap_or(usize::MAX).saturating_mul(steps * size_of::<Step<Local, Edge>>()))
    }
}

/// The part of `run` that a run in the opposite direction can cancel.
pub fn overlap(circuit: &Circuit, run: &Integer, opposite: &Integer) -> Result<Integer> {
    let longer = circuit.add(run, opposite)?.sign() == run.sign();
    if longer { circuit.negate(opposite) } else { Ok(run.clone()) }
}

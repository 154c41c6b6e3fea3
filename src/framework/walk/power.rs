//! Powers, through the cyclically reduced core: (c w c⁻¹)ⁿ = c wⁿ c⁻¹.

use std::fmt::Debug;

use num_traits::{ToPrimitive, Zero};

use super::{Graph, Walk, overlap};
use crate::{Integer, Result};

impl<Local: Clone + Debug, Edge: Copy + Eq + Debug> Walk<Local, Edge> {
    /// Any exponent will do if the core is an element of a vertex group that takes it, or a run.
    /// Otherwise the core is repeated, after a check that so many copies fit.
    pub fn power<G: Graph<Local = Local, Edge = Edge>>(
        mut self,
        graph: &G,
        exponent: &Integer,
    ) -> Result<Self> {
        if exponent.is_zero() {
            return Ok(Self::new(graph.identity()));
        }
        let circuit = graph.circuit();
        self.close(graph)?;
        if self.stays() {
            return graph.power(self.last, exponent).map(Self::new);
        }
        let mut times = exponent.clone();
        if exponent.sign().is_lt() {
            self.invert(graph)?;
            times = circuit.negate(exponent)?;
        }
        if times.as_inline() == Some(1) {
            return Ok(self);
        }

        let mut power = self.reduce_cyclically(graph)?;
        let mut way_back = power.clone();
        way_back.reverse(graph)?;
        let is_run = self.steps.len() == 1 && graph.is_identity(&self.last)?;
        if self.stays() {
            graph.multiply(&mut power.last, graph.power(self.last, &times)?)?;
        } else if let Some(run) = self.steps.back().filter(|_| is_run) {
            power.travel_run(graph, run.edge, circuit.multiply(&run.count, &times)?)?;
        } else {
            Self::admit(circuit, &times, self.steps.len())?;
            for _ in 0..times.to_u64().unwrap_or(u64::MAX) {
                circuit.budget().check()?;
                power.join(graph, self.clone())?;
            }
        }
        power.join(graph, way_back)?;
        Ok(power)
    }

    /// Turns a closed walk c w c⁻¹ into its core w, and gives c. A core of one step starts with
    /// the identity.
    fn reduce_cyclically<G: Graph<Local = Local, Edge = Edge>>(&mut self, graph: &G) -> Result<Self> {
        let mut conjugator = Self::new(graph.identity());
        while let Some((first, last)) = self.steps.front().zip(self.steps.back())
            && first.edge == last.edge
            && first.sign() != last.sign()
        {
            graph.circuit().budget().check_round(self.steps.len() / 2)?;
            // Move the start of the walk to its end, where it may close a pinch.
            let (edge, count) = (first.edge, overlap(graph.circuit(), &first.count, &last.count)?);
            let local = self.cut_front(graph, &count)?;
            graph.multiply(&mut conjugator.last, local.clone())?;
            conjugator.travel_run(graph, edge, count.clone())?;
            graph.multiply(&mut self.last, local)?;
            if !self.travel_run(graph, edge, count)? {
                break;
            }
        }
        if self.steps.len() == 1
            && let Some(only) = self.steps.front_mut()
        {
            let identity = graph.identity_beyond(only.edge, only.sign());
            let local = std::mem::replace(&mut only.local, identity);
            graph.multiply(&mut conjugator.last, local.clone())?;
            graph.multiply(&mut self.last, local)?;
        }
        Ok(conjugator)
    }
}

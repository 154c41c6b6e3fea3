//! Powers, through the cyclically reduced core: (c w c⁻¹)ⁿ = c wⁿ c⁻¹.

use std::fmt::Debug;

use num_traits::{ToPrimitive, Zero};

use super::runs::overlap;
use super::{Graph, Walk, direction};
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
        if let Some((edge, count)) =
            self.steps.front().filter(|_| self.steps.len() == 1).map(|only| (only.edge, only.count.clone()))
        {
            let local = self.cut_front(graph, &count)?;
            graph.multiply(&mut conjugator.last, local.clone())?;
            let mut twist = std::mem::replace(&mut self.last, graph.identity_beyond(edge, direction(&count)));
            graph.multiply(&mut twist, local)?;
            self.travel_run(graph, edge, count.clone())?;
            match untwist(graph, edge, &count, &twist)? {
                Some(inner) => graph.multiply(&mut conjugator.last, inner)?,
                None => self.last = twist,
            }
        }
        Ok(conjugator)
    }
}

/// c with e^count h = c e^count c⁻¹, if the count is ±1 and the graph knows one.
fn untwist<G: Graph>(graph: &G, edge: G::Edge, count: &Integer, h: &G::Local) -> Result<Option<G::Local>> {
    match count.to_i64() {
        Some(1) => graph.untwist(edge, h),
        // If e h⁻¹ = c e c⁻¹, then e⁻¹ h = (h⁻¹ c) e⁻¹ (h⁻¹ c)⁻¹.
        Some(-1) => {
            let mut inverse = h.clone();
            graph.invert(&mut inverse)?;
            graph
                .untwist(edge, &inverse)?
                .map(|c| graph.multiply(&mut inverse, c).map(|()| inverse))
                .transpose()
        }
        _ => Ok(None),
    }
}

//! Cyclic reduction, and what follows from it: powers and orders.

use std::fmt::Debug;

use num_traits::{ToPrimitive, Zero};

use super::runs::overlap;
use super::{Graph, Walk, direction};
use crate::{Integer, Order, Result};

impl<Local: Clone + Debug, Edge: Copy + Eq + Debug> Walk<Local, Edge> {
    /// (c w c⁻¹)ⁿ = c wⁿ c⁻¹.
    pub fn power<G: Graph<Local = Local, Edge = Edge>>(
        mut self,
        graph: &G,
        exponent: &Integer,
    ) -> Result<Self> {
        match exponent.as_inline() {
            Some(0) => return Ok(Self::new(graph.identity())),
            Some(1) => return Ok(self),
            Some(-1) => return self.invert(graph).map(|()| self),
            _ => self.close(graph)?,
        }
        if self.stays() {
            return self.power_of_core(graph, exponent);
        }
        let mut power = self.reduce_cyclically(graph)?;
        let mut way_back = power.clone();
        way_back.reverse(graph)?;
        power.join(graph, self.power_of_core(graph, exponent)?)?;
        power.join(graph, way_back)?;
        Ok(power)
    }

    /// A non-zero power of a cyclically reduced walk. Any exponent will do for an element of a
    /// vertex group that takes it, or for a run. Otherwise the walk is repeated, after a check
    /// that so many copies fit.
    pub(super) fn power_of_core<G: Graph<Local = Local, Edge = Edge>>(
        mut self,
        graph: &G,
        exponent: &Integer,
    ) -> Result<Self> {
        let circuit = graph.circuit();
        if self.stays() || self.is_commuting_run(graph)? {
            if let Some(run) = self.steps.front_mut() {
                run.count = circuit.multiply(&run.count, exponent)?;
            }
            self.last = graph.power(self.last, exponent)?;
            return Ok(self);
        }
        if exponent.sign().is_lt() {
            self.reverse(graph)?;
        }
        Self::admit(circuit, exponent, self.steps.len())?;
        let mut power = self.clone();
        for _ in 1..exponent.to_i64().map_or(u64::MAX, i64::unsigned_abs) {
            circuit.budget().check()?;
            power.join(graph, self.clone())?;
        }
        Ok(power)
    }

    /// Whether this is eᵏ h, for an element h that commutes with the loop e.
    pub(super) fn is_commuting_run<G: Graph<Local = Local, Edge = Edge>>(&self, graph: &G) -> Result<bool> {
        let Some(run) = self.steps.front().filter(|_| self.len() == 1) else { return Ok(false) };
        if !graph.is_identity(&run.local)? {
            return Ok(false);
        }
        if graph.is_identity(&self.last)? {
            return Ok(true);
        }
        let Some(mut quotient) = graph.cross(run.edge, run.sign(), &mut self.last.clone())? else {
            return Ok(false);
        };
        graph.invert(&mut quotient)?;
        graph.multiply(&mut quotient, self.last.clone())?;
        graph.is_identity(&quotient)
    }

    /// An element of finite order is conjugate into a vertex group.
    pub fn order<G: Graph<Local = Local, Edge = Edge>>(&self, graph: &G) -> Result<Order> {
        let mut core = self.closed(graph)?.into_owned();
        core.reduce_cyclically(graph)?;
        if core.stays() { graph.order_of(&core.last) } else { Ok(Order::Infinite) }
    }

    /// Elements c and w with this one equal to c w c⁻¹, where w is cyclically reduced, within its
    /// vertex group too.
    pub fn conjugator_and_core<G: Graph<Local = Local, Edge = Edge>>(
        mut self,
        graph: &G,
    ) -> Result<(Self, Self)> {
        self.close(graph)?;
        let mut conjugator = self.reduce_cyclically(graph)?;
        if self.stays() {
            let (inner, core) = graph.cyclically_reduce(self.last)?;
            graph.multiply(&mut conjugator.last, inner)?;
            self.last = core;
        }
        // The core starts where the conjugator ends, which the spanning tree joins to the base.
        let mut core = Self::new(graph.identity());
        if let Some(step) = conjugator.steps.back() {
            core.last = graph.identity_beyond(step.edge, step.sign());
            core.close(graph)?;
            core.reverse(graph)?;
        }
        core.join(graph, self)?;
        Ok((conjugator, core))
    }

    /// Turns a closed walk c w c⁻¹ into its core w, and gives c. A core of one step starts with
    /// the identity.
    pub fn reduce_cyclically<G: Graph<Local = Local, Edge = Edge>>(&mut self, graph: &G) -> Result<Self> {
        let start = self.steps.front().map(|first| graph.identity_beyond(first.edge, -first.sign()));
        let mut conjugator = Self::new(match start {
            Some(identity) => identity,
            None => graph.power(self.last.clone(), &Integer::zero())?,
        });
        while let Some((first, last)) = self.steps.front().zip(self.steps.back())
            && first.edge == last.edge
            && first.sign() != last.sign()
        {
            graph.circuit().budget().round()?;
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

//! Cyclic reduction, and what follows from it: powers and orders.

use std::fmt::Debug;

use num_traits::ToPrimitive;

use super::runs::overlap;
use super::{Walk, direction, signed};
use crate::limits::steps;
use crate::splitting::{EdgeName, Splitting};
use crate::{Group, Integer, Order, Result};

impl<Local: Clone + Debug, Edge: EdgeName> Walk<Local, Edge> {
    /// (c w c⁻¹)ⁿ = c wⁿ c⁻¹.
    pub fn power<S: Splitting<Local = Local, Edge = Edge>>(
        mut self,
        graph: &S,
        exponent: &Integer,
    ) -> Result<Self> {
        match exponent.as_inline() {
            Some(0) => return Ok(Self::new(graph.identity_at(0))),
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
    pub fn power_of_core<S: Splitting<Local = Local, Edge = Edge>>(
        mut self,
        graph: &S,
        exponent: &Integer,
    ) -> Result<Self> {
        /// Before more copies than this are written out, it is worth trying to make one run of the walk.
        const MANY_COPIES: u64 = 4096;
        let circuit = graph.circuit();
        let copies = exponent.to_i64().map_or(u64::MAX, i64::unsigned_abs);
        if copies > MANY_COPIES
            && let Some(run) = self.as_one_run(graph)?
            && run.is_commuting_run(graph)?
        {
            self = run;
        }
        if self.stays() || self.is_commuting_run(graph)? {
            if let Some(mut run) = self.steps.pop_front() {
                run.count = circuit.multiply(&run.count, exponent)?;
                self.steps.push_back(run, graph)?;
            }
            self.last = graph.vertices().power(self.last, exponent)?;
            return Ok(self);
        }
        if exponent.sign().is_lt() {
            self.reverse(graph)?;
        }
        Self::admit(circuit, exponent, self.steps.len())?;
        let mut power = self.clone();
        for _ in 1..copies {
            circuit.budget().check()?;
            power.join(graph, self.clone())?;
        }
        Ok(power)
    }

    /// A walk of several steps along one loop e as eᵏ h, if its elements all cross to its end. They may
    /// grow on the way, and then it is given up.
    fn as_one_run<S: Splitting<Local = Local, Edge = Edge>>(&self, graph: &S) -> Result<Option<Self>> {
        const STEPS_PER_STEP: u64 = 100_000;
        let Some(first) = self.steps.front().filter(|_| self.len() > 1) else { return Ok(None) };
        let (edge, sign) = (first.edge, first.sign());
        if self.steps().any(|step| (step.edge, step.sign()) != (edge, sign)) {
            return Ok(None);
        }
        let count = signed(graph.circuit(), sign, &self.length(graph.circuit())?)?;
        let mut rest = Self::new(graph.identity_beyond(edge, sign));
        rest.travel_run(graph, edge, graph.circuit().negate(&count)?)?;
        let joined = steps::within(STEPS_PER_STEP * self.len() as u64, || rest.join(graph, self.clone()))?;
        if joined.is_none() || !rest.stays() {
            return Ok(None);
        }
        let mut run = Self::new(graph.identity_beyond(edge, sign));
        run.travel_run(graph, edge, count)?;
        run.last = rest.last;
        Ok(Some(run))
    }

    /// Whether this is eᵏ h, for an element h that commutes with the loop e.
    pub fn is_commuting_run<S: Splitting<Local = Local, Edge = Edge>>(&self, graph: &S) -> Result<bool> {
        let Some(run) = self.steps.front().filter(|_| self.len() == 1) else { return Ok(false) };
        if !graph.vertices().is_identity(run.local)? {
            return Ok(false);
        }
        if graph.vertices().is_identity(&self.last)? {
            return Ok(true);
        }
        let Some(mut quotient) = graph.cross(run.edge, run.sign(), &mut self.last.clone())? else {
            return Ok(false);
        };
        graph.vertices().invert(&mut quotient)?;
        graph.vertices().multiply(&mut quotient, self.last.clone())?;
        graph.vertices().is_identity(&quotient)
    }

    /// An element of finite order is conjugate into a vertex group.
    pub fn order<S: Splitting<Local = Local, Edge = Edge>>(&self, graph: &S) -> Result<Order> {
        let mut core = self.closed(graph)?.into_owned();
        core.reduce_cyclically(graph)?;
        if core.stays() { graph.vertices().order_of(&core.last) } else { Ok(Order::Infinite) }
    }

    /// Elements c and w with this one equal to c w c⁻¹, where w is cyclically reduced, within its
    /// vertex group too.
    pub fn conjugator_and_core<S: Splitting<Local = Local, Edge = Edge>>(
        mut self,
        graph: &S,
    ) -> Result<(Self, Self)> {
        self.close(graph)?;
        let mut conjugator = self.reduce_cyclically(graph)?;
        if self.stays() {
            let (inner, core) = graph.vertices().cyclically_reduce(self.last)?;
            graph.vertices().multiply(&mut conjugator.last, inner)?;
            self.last = core;
        }
        // The core starts where the conjugator ends, which the spanning tree joins to the base.
        let mut core = Self::new(graph.identity_at(0));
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
    pub fn reduce_cyclically<S: Splitting<Local = Local, Edge = Edge>>(&mut self, graph: &S) -> Result<Self> {
        let start = self.steps.front().map_or(&self.last, |first| first.local);
        let mut conjugator = Self::new(graph.identity_at(graph.vertex_of(start)));
        while let Some((first, last)) = self.steps.front().zip(self.steps.back())
            && first.edge == last.edge
            && first.sign() != last.sign()
        {
            graph.circuit().budget().round()?;
            // Move the start of the walk to its end, where it may close a pinch.
            let (edge, count) = (first.edge, overlap(graph.circuit(), first.count, last.count)?);
            let local = self.cut_front(graph, &count)?;
            graph.vertices().multiply(&mut conjugator.last, local.clone())?;
            conjugator.travel_run(graph, edge, count.clone())?;
            graph.vertices().multiply(&mut self.last, local)?;
            if !self.travel_run(graph, edge, count)? {
                break;
            }
        }
        if let Some((edge, count)) =
            self.steps.front().filter(|_| self.steps.len() == 1).map(|only| (only.edge, only.count.clone()))
        {
            let local = self.cut_front(graph, &count)?;
            graph.vertices().multiply(&mut conjugator.last, local.clone())?;
            let mut twist = std::mem::replace(&mut self.last, graph.identity_beyond(edge, direction(&count)));
            graph.vertices().multiply(&mut twist, local)?;
            self.travel_run(graph, edge, count.clone())?;
            match untwist(graph, edge, &count, &twist)? {
                Some(inner) => graph.vertices().multiply(&mut conjugator.last, inner)?,
                None => self.last = twist,
            }
        }
        Ok(conjugator)
    }
}

/// c with e^count h = c e^count c⁻¹, if the count is ±1 and the graph knows one.
fn untwist<S: Splitting>(
    graph: &S,
    edge: S::Edge,
    count: &Integer,
    h: &S::Local,
) -> Result<Option<S::Local>> {
    match count.to_i64() {
        Some(1) => graph.untwist(edge, h),
        // If e h⁻¹ = c e c⁻¹, then e⁻¹ h = (h⁻¹ c) e⁻¹ (h⁻¹ c)⁻¹.
        Some(-1) => {
            let mut inverse = h.clone();
            graph.vertices().invert(&mut inverse)?;
            graph
                .untwist(edge, &inverse)?
                .map(|c| graph.vertices().multiply(&mut inverse, c).map(|()| inverse))
                .transpose()
        }
        _ => Ok(None),
    }
}

//! Normal forms: push edge-group elements rightwards, leaving coset representatives behind.

use std::fmt::Debug;

use num_traits::Zero;

use super::{Graph, Step, Walk, direction};
use crate::circuit::Arithmetic;
use crate::{Error, Result, Sign};

/// A graph of groups with normal forms at its vertices and coset representatives at its edges.
pub(crate) trait Transversals: Graph {
    /// The chosen element of g H, where H is what [`Graph::cross`] accepts for this edge and sign.
    fn representative(&self, edge: Self::Edge, sign: Sign, g: &Self::Local) -> Result<Self::Local>;

    fn normalize(&self, g: &mut Self::Local) -> Result<()>;
}

impl<Local: Clone + Debug, Edge: Copy + Eq + Debug> Walk<Local, Edge> {
    /// One representative for each edge. Steps that were normal before are not looked at again.
    pub fn normalize<G: Transversals<Local = Local, Edge = Edge>>(&mut self, graph: &G) -> Result<()> {
        self.close(graph)?;
        self.normalize_steps(graph)?;
        graph.normalize(&mut self.last)
    }

    /// The same for a path that may end anywhere, but without its last element.
    pub fn normalize_steps<G: Transversals<Local = Local, Edge = Edge>>(&mut self, graph: &G) -> Result<()> {
        let _taken_out = graph.circuit().budget().hold(self.steps.abnormal_bytes())?;
        let (circuit, mut steps) = (graph.circuit(), self.steps.split_off_abnormal());
        let Some(first) = steps.front_mut() else { return Ok(()) };
        // The front step holds the final element until its turn comes.
        std::mem::swap(&mut first.local, &mut self.last);
        while let Some(Step { local: last, edge, mut count }) = steps.pop_front() {
            circuit.budget().check_round(steps.len())?;
            let sign = direction(&count);
            for crossings in 1.. {
                self.push_through(graph, edge, sign)?;
                circuit.add_to(&mut count, i64::from(-sign).into())?;
                if !count.is_zero()
                    && let Some((crossed, image)) = self.cross_at_once(graph, edge, &count, crossings)?
                {
                    circuit.add_to(&mut count, circuit.negate(&crossed)?)?;
                    self.last = graph.identity_beyond(edge, sign);
                    self.advance(graph, edge, crossed)?;
                    self.last = image;
                }
                if count.is_zero() {
                    break;
                }
            }
            let next = match steps.front_mut() {
                Some(next) => std::mem::replace(&mut next.local, last),
                None => last,
            };
            graph.multiply(&mut self.last, next)?;
        }
        self.steps.mark_normal();
        Ok(())
    }

    /// Rewrites the end g e of the walk as r e h, where r is the representative of g.
    fn push_through<G: Transversals<Local = Local, Edge = Edge>>(
        &mut self,
        graph: &G,
        edge: Edge,
        sign: Sign,
    ) -> Result<()> {
        let mut representative = graph.representative(edge, -sign, &self.last)?;
        graph.normalize(&mut representative)?;
        let mut rest = representative.clone();
        graph.invert(&mut rest)?;
        graph.multiply(&mut rest, std::mem::replace(&mut self.last, representative))?;
        let carried = graph.cross(edge, -sign, &mut rest)?;
        let carried = carried.ok_or(Error::Contract("a coset representative lies outside its coset"))?;
        self.advance(graph, edge, i64::from(sign).into())?;
        self.last = carried;
        Ok(())
    }
}

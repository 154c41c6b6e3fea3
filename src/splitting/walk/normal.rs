//! Normal forms: push edge-group elements rightwards, leaving coset representatives behind.

use std::fmt::Debug;

use num_traits::Zero;

use super::{Walk, WalkStep, direction};
use crate::circuit::Arithmetic;
use crate::splitting::{EdgeName, Transversals};
use crate::{Error, Group, NormalForms, Result, Sign};

impl<Local: Clone + Debug, Edge: EdgeName> Walk<Local, Edge> {
    /// One representative for each edge. Steps that were normal before are not looked at again.
    pub fn normalize<S: Transversals<Local = Local, Edge = Edge, Vertices: NormalForms>>(
        &mut self,
        graph: &S,
    ) -> Result<()> {
        self.close(graph)?;
        self.normalize_steps(graph)?;
        graph.vertices().normalize(&mut self.last)
    }

    /// The same for a path that may end anywhere, but without its last element.
    pub fn normalize_steps<S: Transversals<Local = Local, Edge = Edge, Vertices: NormalForms>>(
        &mut self,
        graph: &S,
    ) -> Result<()> {
        // The queue is read at its front and written at its back, so that it needs no second one.
        let (circuit, mut unread) = (graph.circuit(), self.steps.rotate_abnormal_to_front());
        let mut end = None;
        while unread > 0
            && let Some(WalkStep { local, edge, mut count }) = self.steps.pop_front()
        {
            unread -= 1;
            circuit.budget().round()?;
            match end {
                None => end = Some(std::mem::replace(&mut self.last, local)),
                Some(_) => graph.vertices().multiply(&mut self.last, local)?,
            }
            let sign = direction(&count);
            for crossings in 1.. {
                let carried = self.leave_representative(graph, edge, sign)?;
                if self.len() > unread {
                    self.advance(graph, edge, i64::from(sign).into())?;
                    self.last = carried;
                } else {
                    let local = std::mem::replace(&mut self.last, carried);
                    self.steps.push_back(WalkStep { local, edge, count: i64::from(sign).into() }, graph)?;
                }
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
        }
        self.steps.mark_normal();
        end.map_or(Ok(()), |end| graph.vertices().multiply(&mut self.last, end))
    }

    /// Rewrites g e as r e h, where g is the last element. It leaves the representative r, and gives h.
    fn leave_representative<S: Transversals<Local = Local, Edge = Edge, Vertices: NormalForms>>(
        &mut self,
        graph: &S,
        edge: Edge,
        sign: Sign,
    ) -> Result<Local> {
        if let Some(carried) = graph.split(edge, -sign, &mut self.last)? {
            return graph.vertices().normalize(&mut self.last).map(|()| carried);
        }
        let mut representative = graph.representative(edge, -sign, &self.last)?;
        graph.vertices().normalize(&mut representative)?;
        let mut rest = representative.clone();
        graph.vertices().invert(&mut rest)?;
        graph.vertices().multiply(&mut rest, std::mem::replace(&mut self.last, representative))?;
        let carried = graph.cross(edge, -sign, &mut rest)?;
        carried.ok_or(Error::Contract("a coset representative lies outside its coset"))
    }
}

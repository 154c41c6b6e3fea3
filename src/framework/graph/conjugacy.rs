//! A graph with any number of vertices, as conjugacy sees it.

use super::layout::{EdgeGroup, Layout, Local};
use crate::framework::conjugacy::{Conjugacy, DoubleCoset, End};
use crate::{Group, Result, Sign, Word};

impl<G: Group, Glue: EdgeGroup<G::Element>> Conjugacy for Layout<G, Glue> {
    fn number(edge: usize) -> usize {
        edge
    }

    fn ends_at(&self, g: &Self::Local) -> Vec<End<Self>> {
        let ends = (0..self.edges.len()).flat_map(|edge| [(edge, Sign::Plus), (edge, Sign::Minus)]);
        ends.filter(|&(edge, sign)| self.edges[edge].beyond(sign) == g.vertex).collect()
    }

    fn end_generators(&self, (edge, sign): End<Self>) -> Result<Vec<Self::Local>> {
        let Some(end) = self.end(edge, sign)? else { return Ok(Vec::new()) };
        let vertex = self.edges[edge].beyond(sign);
        Ok(end.generators().iter().map(|u| Local::new(vertex, u.clone())).collect())
    }

    fn only_loop(&self) -> Option<usize> {
        (self.vertices.len() == 1 && self.edges.len() == 1).then_some(0)
    }

    fn conjugator(&self, g: &Self::Local, h: &Self::Local) -> Result<Option<Self::Local>> {
        if g.vertex != h.vertex {
            return Ok(None);
        }
        let found = self.vertex(g.vertex)?.conjugator(&*self.settled(g)?, &*self.settled(h)?)?;
        Ok(found.map(|c| Local::new(g.vertex, c)))
    }

    fn conjugate_into(&self, g: &Self::Local, u: &[Self::Local]) -> Result<Option<Self::Local>> {
        let generators = u.iter().map(|u| Ok(self.settled(u)?.into_owned())).collect::<Result<Vec<_>>>()?;
        let found = self.vertex(g.vertex)?.conjugate_into(&*self.settled(g)?, &generators)?;
        Ok(found.map(|c| Local::new(g.vertex, c)))
    }

    fn double_coset(&self, u: &Self::Local, g: &Self::Local, v: &Self::Local) -> Result<DoubleCoset> {
        self.vertex(g.vertex)?.double_coset(&*self.settled(u)?, &*self.settled(g)?, &*self.settled(v)?)
    }

    fn label(&self, g: &Self::Local) -> Result<Word> {
        self.vertex(g.vertex)?.label(&*self.settled(g)?)
    }
}

//! Higman's group and its paths as splittings, for explanations.

use super::Halves;
use super::path::Path;
use crate::group::{PlacedWord, Trace};
use crate::splitting::{Explained, Home, direction};
use crate::{AmalgamatedProduct, Error, Group, Hnn, Integer, Integers, Result, Sign, Spell, Word};

impl<Z: Integers> Halves<Z> {
    /// The index in the right half of a generator that it has.
    pub(super) fn to_right_half(&self, generator: usize) -> usize {
        (generator + 2) % self.f
    }

    /// The generator of the whole that one of the right half is.
    pub(super) fn in_whole(&self, own: usize) -> usize {
        (own + self.f - 2) % self.f
    }
}

/// A shared generator is read in whichever half the word is in.
impl<Z: Integers> Explained for Halves<Z> {
    fn home(&self, generator: usize, at: usize) -> Result<Home<usize>> {
        if generator >= self.f {
            return Err(Error::UnknownGenerator(generator));
        }
        let is_right = generator == self.f - 1 || (at == 1 && self.to_right_half(generator) < 3);
        Ok(Home::Vertex(is_right.into()))
    }

    fn retrace_at(&self, vertex: usize, word: PlacedWord, trace: &mut Trace) -> Result<PlacedWord> {
        if vertex == 0 {
            return self.left.__retrace(word, trace);
        }
        let own = word.renamed(|generator| self.to_right_half(generator));
        let rest =
            trace.in_part(&|own| self.in_whole(own), true, |trace| self.right.__retrace(own, trace))?;
        Ok(rest.renamed(|own| self.in_whole(own)))
    }

    fn cross(&self, _: usize, count: &Integer, word: &Word) -> Result<Option<(Integer, Word)>> {
        let image = if direction(count) == Sign::Plus {
            let Some(g) = self.to_right(&mut self.left.evaluate(word)?)? else { return Ok(None) };
            self.right.word(&g)?.renamed(|own| self.in_whole(own))
        } else {
            let own = word.clone().renamed(|generator| self.to_right_half(generator));
            let Some(g) = self.to_left(&mut self.right.evaluate(&own)?)? else { return Ok(None) };
            self.left.word(&g)?
        };
        Ok(Some((count.clone(), image)))
    }
}

/// A generator is read at the nearer of the two vertices that have it.
impl<Z: Integers> Explained for Path<Z> {
    fn home(&self, generator: usize, at: usize) -> Result<Home<usize>> {
        Ok(Home::Vertex(if generator <= at { generator } else { generator - 1 }))
    }

    fn retrace_at(&self, vertex: usize, word: PlacedWord, trace: &mut Trace) -> Result<PlacedWord> {
        trace.at_offset(vertex, word, |word, trace| self.edges().base().__retrace(word, trace))
    }

    fn cross(&self, edge: usize, count: &Integer, word: &Word) -> Result<Option<(Integer, Word)>> {
        let (vertex_group, sign) = (self.edges().base(), direction(count));
        let own = word.clone().renamed(|generator| generator - self.beyond(edge, -sign));
        let Some(image) = self.edges().cross(-sign, &mut vertex_group.evaluate(&own)?)? else {
            return Ok(None);
        };
        Ok(Some((count.clone(), vertex_group.word(&image)?.offset(self.beyond(edge, sign)))))
    }
}

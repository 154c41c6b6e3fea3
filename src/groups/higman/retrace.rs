//! Higman's group and its paths as splittings, for explanations.

use super::Halves;
use super::path::Path;
use crate::framework::{Factors, PlacedWord, Trace, WordSplitting, direction};
use crate::{Error, Group, Hnn, Integer, Integers, Result, Spell, Word};

impl<Z: Integers> Halves<Z> {
    fn factors(&self) -> Factors<'_, Self> {
        Factors { product: self, left_count: self.f - 1 }
    }
}

/// A shared generator is read in whichever factor the word is in.
impl<Z: Integers> WordSplitting for Halves<Z> {
    fn locate(&self, generator: usize, at: usize) -> Result<(usize, usize)> {
        if generator >= self.f {
            return Err(Error::UnknownGenerator(generator));
        }
        let on_right = (generator + 2) % self.f;
        let is_right = generator == self.f - 1 || (at == 1 && on_right < 3);
        Ok(if is_right { (1, on_right) } else { (0, generator) })
    }

    fn generator(&self, vertex: usize, local: usize) -> usize {
        (vertex * (self.f - 2) + local) % self.f
    }

    fn retrace_at(&self, vertex: usize, word: PlacedWord, trace: &mut Trace) -> Result<PlacedWord> {
        self.factors().retrace_at(vertex, word, trace)
    }

    fn cross(
        &self,
        vertex: usize,
        edge: usize,
        count: &Integer,
        word: &Word,
    ) -> Result<Option<(Integer, Word)>> {
        self.factors().cross(vertex, edge, count, word)
    }
}

/// A generator is read at the nearer of the two vertices that have it.
impl<Z: Integers> WordSplitting for Path<Z> {
    fn locate(&self, generator: usize, at: usize) -> Result<(usize, usize)> {
        Ok(if generator <= at { (generator, 0) } else { (generator - 1, 1) })
    }

    fn generator(&self, vertex: usize, local: usize) -> usize {
        vertex + local
    }

    fn retrace_at(&self, _: usize, word: PlacedWord, trace: &mut Trace) -> Result<PlacedWord> {
        self.edges().base().retrace(word, trace)
    }

    fn cross(&self, _: usize, _: usize, count: &Integer, word: &Word) -> Result<Option<(Integer, Word)>> {
        let vertex_group = self.edges().base();
        let image = self.edges().cross(-direction(count), &mut vertex_group.evaluate(word)?)?;
        image.map(|image| Ok((count.clone(), vertex_group.word(&image)?))).transpose()
    }
}

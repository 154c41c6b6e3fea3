//! An amalgamated product as a [`WordSplitting`]: vertex 0 is the left factor, and 1 the right.

use super::{PlacedWord, Trace, WordSplitting};
use crate::{AmalgamatedProduct, Group, Integer, Result, Spell, Word};

/// The factors of a product, in which the left one's generators come first.
pub(crate) struct Factors<'a, A> {
    pub product: &'a A,
    pub left_count: usize,
}

impl<A: AmalgamatedProduct<Left: Spell, Right: Spell>> WordSplitting for Factors<'_, A> {
    fn locate(&self, generator: usize, _: usize) -> Result<(usize, usize)> {
        Ok(generator.checked_sub(self.left_count).map_or((0, generator), |local| (1, local)))
    }

    fn generator(&self, vertex: usize, local: usize) -> usize {
        vertex * self.left_count + local
    }

    fn retrace_at(&self, vertex: usize, word: PlacedWord, trace: &mut Trace) -> Result<PlacedWord> {
        match vertex {
            0 => self.product.left().retrace(word, trace),
            _ => self.product.right().retrace(word, trace),
        }
    }

    fn cross(
        &self,
        vertex: usize,
        _: usize,
        count: &Integer,
        word: &Word,
    ) -> Result<Option<(Integer, Word)>> {
        let left = self.product.left();
        let right = self.product.right();
        let image = match vertex {
            0 => self.product.to_right(&mut left.evaluate(word)?)?.map(|g| right.word(&g)),
            _ => self.product.to_left(&mut right.evaluate(word)?)?.map(|g| left.word(&g)),
        };
        Ok(image.transpose()?.map(|image| (count.clone(), image)))
    }
}

//! Words over a group's generators.

use num_traits::Zero;

use crate::Integer;

/// A freely reduced word: a sequence of *syllables* (generator, exponent).
///
/// Generators are indices into [`Group::generators`](crate::Group::generators). `==` compares
/// words, not the elements that they stand for.
///
/// ```
/// use britton::Word;
///
/// let word = Word::from([(0, 2), (1, 1), (1, -1), (0, 1), (1, -4)]);
/// assert_eq!(word, Word::from([(0, 3), (1, -4)]));
/// assert_eq!(word.inverse().display(&["a", "b"]).to_string(), "b^4*a^-3");
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Word(Vec<(usize, Integer)>);

impl Word {
    /// The syllables. No exponent is zero, and no two neighbours have the same generator.
    pub fn syllables(&self) -> &[(usize, Integer)] {
        &self.0
    }

    /// Appends a power of a generator, and cancels what it can.
    #[inline]
    pub fn push(&mut self, generator: usize, exponent: impl Into<Integer>) {
        let exponent = exponent.into();
        if self.0.last().is_some_and(|last| last.0 == generator) {
            self.merge(exponent);
        } else if !exponent.is_zero() {
            self.0.push((generator, exponent));
        }
    }

    #[inline(never)]
    fn merge(&mut self, exponent: Integer) {
        self.0.pop_if(|last| {
            last.1 += exponent;
            last.1.is_zero()
        });
    }

    /// The word backwards, with every exponent negated.
    #[must_use]
    pub fn inverse(&self) -> Self {
        Self(self.0.iter().rev().map(|(generator, exponent)| (*generator, -exponent)).collect())
    }

    /// This word followed by another.
    #[must_use]
    pub fn then(mut self, other: &Self) -> Self {
        self.extend(other.0.iter().cloned());
        self
    }

    /// The same word in a group that has `offset` other generators first.
    pub(crate) fn offset(mut self, offset: usize) -> Self {
        self.0.iter_mut().for_each(|syllable| syllable.0 += offset);
        self
    }

    pub(crate) fn clear(&mut self) {
        self.0.clear();
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }
}

impl<Exponent: Into<Integer>> Extend<(usize, Exponent)> for Word {
    fn extend<I: IntoIterator<Item = (usize, Exponent)>>(&mut self, syllables: I) {
        syllables.into_iter().for_each(|(generator, exponent)| self.push(generator, exponent));
    }
}

impl<Exponent: Into<Integer>> FromIterator<(usize, Exponent)> for Word {
    fn from_iter<I: IntoIterator<Item = (usize, Exponent)>>(syllables: I) -> Self {
        let mut word = Self::default();
        word.extend(syllables);
        word
    }
}

impl<const N: usize> From<[(usize, i64); N]> for Word {
    fn from(syllables: [(usize, i64); N]) -> Self {
        syllables.into_iter().collect()
    }
}

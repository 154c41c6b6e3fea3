//! Words that are short enough to stay off the heap.
//!
//! A long word in a splitting has a factor for every few letters. If each had memory of its own,
//! allocating and touching that would take most of the time.

use arrayvec::ArrayVec;

use crate::Integer;

/// With their count, so many syllables fill 32 bytes.
const MOST_SYLLABLES: usize = 13;

/// A freely reduced word of a few syllables, each a small generator and a small exponent.
#[derive(Clone, Debug, Default)]
pub struct ShortWord(ArrayVec<(u8, i8), MOST_SYLLABLES>);

impl ShortWord {
    /// The number of syllables.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn syllables(&self) -> impl DoubleEndedIterator<Item = (usize, i64)> {
        self.0.iter().map(|&(generator, exponent)| (generator.into(), exponent.into()))
    }

    /// The syllables, as those of a [`Word`](crate::Word) are given.
    pub fn integer_syllables(&self) -> impl DoubleEndedIterator<Item = (usize, &Integer)> {
        self.0.iter().map(|&(generator, exponent)| (generator.into(), Integer::tiny(exponent)))
    }

    /// Appends a power of a generator, if the word stays short. Otherwise the word stays as it is.
    #[inline]
    pub fn try_push(&mut self, generator: usize, exponent: i64) -> bool {
        let (Ok(generator), Some(exponent)) = (u8::try_from(generator), tiny(exponent)) else { return false };
        match self.0.last_mut() {
            Some((last, own)) if *last == generator => match tiny(i64::from(*own) + i64::from(exponent)) {
                Some(0) => self.0.truncate(self.0.len() - 1),
                Some(sum) => *own = sum,
                None => return false,
            },
            _ => return exponent == 0 || self.0.try_push((generator, exponent)).is_ok(),
        }
        true
    }

    pub fn invert(&mut self) {
        self.0.reverse();
        for (_, exponent) in &mut self.0 {
            *exponent = -*exponent;
        }
    }
}

/// The exponent, if both it and its negative fit a byte.
fn tiny(exponent: i64) -> Option<i8> {
    (exponent.unsigned_abs() <= i8::MAX as u64).then_some(exponent as i8)
}

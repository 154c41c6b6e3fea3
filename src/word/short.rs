//! Words that are short enough to stay off the heap.
//!
//! A long word in a splitting has a factor for every few letters. If each had memory of its own,
//! allocating and touching that would take most of the time.

use crate::Integer;

/// With their count and the tag of an enum, so many syllables fill 16 bytes.
const MOST_SYLLABLES: usize = 14;
/// A syllable is one byte: its exponent, above so many bits for its generator.
const GENERATOR_BITS: u32 = 4;
const GENERATORS: usize = 1 << GENERATOR_BITS;
/// The greatest size of an exponent.
pub const MOST_EXPONENT: usize = (i8::MAX >> GENERATOR_BITS) as usize;

/// A freely reduced word of a few syllables, each a small generator and a small exponent.
#[derive(Clone, Debug, Default)]
pub struct ShortWord {
    syllables: [i8; MOST_SYLLABLES],
    len: u8,
}

fn pack(generator: usize, exponent: i64) -> Option<i8> {
    let fits = generator < GENERATORS && exponent.unsigned_abs() <= MOST_EXPONENT as u64;
    fits.then_some((exponent as i8) << GENERATOR_BITS | generator as i8)
}

fn unpack(syllable: i8) -> (usize, i64) {
    (syllable as usize % GENERATORS, (syllable >> GENERATOR_BITS).into())
}

impl ShortWord {
    /// The number of syllables.
    pub fn len(&self) -> usize {
        self.len.into()
    }

    pub fn syllables(&self) -> impl DoubleEndedIterator<Item = (usize, i64)> {
        self.syllables[..self.len()].iter().map(|&syllable| unpack(syllable))
    }

    /// The syllables, as those of a [`Word`](crate::Word) are given.
    pub fn integer_syllables(&self) -> impl DoubleEndedIterator<Item = (usize, &Integer)> {
        self.syllables().map(|(generator, exponent)| (generator, Integer::tiny(exponent as i8)))
    }

    /// Appends a power of a generator, if the word stays short. Otherwise the word stays as it is.
    #[inline(always)]
    pub fn try_push(&mut self, generator: usize, mut exponent: i64) -> bool {
        let mut place = self.len();
        if let Some((last, own)) = self.syllables().next_back()
            && last == generator
        {
            place -= 1;
            exponent = exponent.saturating_add(own);
        }
        match (self.syllables.get_mut(place), pack(generator, exponent)) {
            (Some(slot), Some(syllable)) => *slot = syllable,
            _ => return false,
        }
        self.len = place as u8 + u8::from(exponent != 0);
        true
    }

    pub fn invert(&mut self) {
        let mut inverse = Self::default();
        for (generator, exponent) in self.syllables().rev() {
            inverse.try_push(generator, -exponent);
        }
        *self = inverse;
    }
}

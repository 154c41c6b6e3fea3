//! Words in the free group F that the two halves of Higman's group share.
//!
//! Nearly all of them have only a few syllables, and one is made at almost every change of side. So
//! the last few syllables are kept out of the heap.

use arrayvec::ArrayVec;
use num_traits::Zero;

use crate::groups::{Free, FreeElement};
use crate::{Group, Integers, Result};

#[derive(Clone, Debug)]
pub struct Prefix<Int> {
    word: FreeElement,
    /// The syllables after the word, freely reduced. They may still cancel against the word.
    tail: ArrayVec<(bool, Int), 6>,
}

impl<Int> Prefix<Int> {
    /// Whether nothing is written here. A prefix that is not blank may still cancel.
    pub fn is_blank(&self) -> bool {
        !self.is_long() && self.tail.is_empty()
    }

    pub fn is_long(&self) -> bool {
        !self.word.is_empty()
    }
}

/// F, with the letters `false` and `true`.
#[derive(Clone, Debug)]
pub struct Ends<Z> {
    free: Free,
    integers: Z,
}

impl<Z: Integers> Ends<Z> {
    pub fn new(integers: Z) -> Result<Self> {
        Ok(Self { free: Free::new(2, integers.exponents().clone())?, integers })
    }

    pub fn empty(&self) -> Prefix<Z::Int> {
        Prefix { word: FreeElement::default(), tail: ArrayVec::new() }
    }

    pub fn free_group(&self) -> &Free {
        &self.free
    }

    /// The prefix that is this element.
    pub fn prefix(&self, word: FreeElement) -> Prefix<Z::Int> {
        Prefix { word, tail: ArrayVec::new() }
    }

    /// Appends a syllable.
    #[inline(always)]
    pub fn push(&self, prefix: &mut Prefix<Z::Int>, letter: bool, exponent: Z::Int) -> Result<()> {
        if exponent.is_zero() {
            return Ok(());
        }
        if let Some((_, last)) = prefix.tail.last_mut().filter(|last| last.0 == letter) {
            self.integers.add_to(last, exponent)?;
            if last.is_zero() {
                prefix.tail.pop();
            }
            return Ok(());
        }
        if prefix.tail.is_full() {
            self.word(prefix)?;
        }
        prefix.tail.push((letter, exponent));
        Ok(())
    }

    /// Moves the tail into the word, which is then the whole prefix, reduced.
    #[inline(never)]
    pub fn word<'a>(&self, prefix: &'a mut Prefix<Z::Int>) -> Result<&'a mut FreeElement> {
        let word = &mut prefix.word;
        for (letter, exponent) in prefix.tail.drain(..) {
            self.free.push(word, letter.into(), self.integers.hand_out(exponent)?)?;
        }
        Ok(word)
    }

    /// Appends `other`, and empties it. It costs what cancels, plus the shorter of the two.
    pub fn multiply(&self, prefix: &mut Prefix<Z::Int>, other: &mut Prefix<Z::Int>) -> Result<()> {
        self.free.multiply(self.word(prefix)?, std::mem::replace(self.word(other)?, self.free.identity()))
    }

    #[inline]
    pub fn invert(&self, prefix: &mut Prefix<Z::Int>) -> Result<()> {
        if prefix.is_long() {
            return self.free.invert(self.word(prefix)?);
        }
        prefix.tail.reverse();
        prefix.tail.iter_mut().try_for_each(|syllable| self.integers.flip(&mut syllable.1))
    }

    /// Hands out the syllables from the left, and leaves the prefix arbitrary.
    pub fn drain(
        &self,
        prefix: &mut Prefix<Z::Int>,
        mut out: impl FnMut(bool, Z::Int) -> Result<()>,
    ) -> Result<()> {
        if prefix.is_long() {
            for (letter, exponent) in prefix.word.syllables() {
                self.free.circuit().budget().round()?;
                out(letter == 1, self.integers.take_in(exponent)?)?;
            }
        }
        prefix.tail.iter_mut().try_for_each(|(letter, exponent)| out(*letter, std::mem::take(exponent)))
    }
}

//! The defining relation, applied where it stands in the word as it is. If y is the generator after x
//! and k is positive, then yᵏ xᵐ yⁿ = x^(m qᵏ) y^(k + n), which has a syllable less.
//!
//! Britton reduction would find these pinches too, but only after going to the copy of BS(1,q) that has
//! both letters and back. Here each takes a few operations on machine words.

use arrayvec::ArrayVec;

/// So many syllables are shortened at a time.
pub const STRETCH: usize = 256;

/// A word in H_f(1,q), to which the relation is applied as it is written.
pub struct Shortened {
    word: ArrayVec<(usize, i64), STRETCH>,
    f: usize,
    q: i64,
}

impl Shortened {
    pub fn new(f: usize, q: u64) -> Self {
        Self { word: ArrayVec::new(), f, q: q as i64 }
    }

    /// A word for the same element as these at most [`STRETCH`] syllables, and no longer. If there is an
    /// unknown generator, which must not cancel unseen, it is the word itself.
    pub fn of<'a>(&'a mut self, syllables: &'a [(usize, i64)]) -> &'a [(usize, i64)] {
        self.word.clear();
        for &(generator, exponent) in syllables {
            if generator >= self.f {
                return syllables;
            }
            self.append(generator, exponent);
        }
        &self.word
    }

    #[inline(always)]
    fn append(&mut self, y: usize, n: i64) {
        match self.word[..] {
            [.., (before, k @ 1..), (x, m)] if before == y && (x + 1 == y || x + 1 == y + self.f) => {
                self.apply_relation([x, y], [k, m, n]);
            }
            _ => self.push(y, n),
        }
    }

    /// Appends yⁿ to a word that ends in yᵏ xᵐ. Each nested call has a shorter word.
    #[inline]
    fn apply_relation(&mut self, [x, y]: [usize; 2], [k, m, n]: [i64; 3]) {
        // If yⁿ cancels only a part of yᵏ, the rest stays where it is.
        let moved = if n < 0 { k.min(n.saturating_neg()) } else { k };
        let factor = u32::try_from(moved).ok().and_then(|moved| self.q.checked_pow(moved));
        let (Some(image), Some(rest)) =
            (factor.and_then(|factor| factor.checked_mul(m)), n.checked_add(moved))
        else {
            return self.push(y, n);
        };
        self.word.truncate(self.word.len() - 2);
        self.push(y, k - moved);
        self.append(x, image);
        if rest != 0 {
            self.append(y, rest);
        }
    }

    /// Appends a syllable, and merges it with the last one if their sum fits a machine word.
    #[inline]
    fn push(&mut self, generator: usize, mut exponent: i64) {
        if let Some(&(last, own)) = self.word.last()
            && last == generator
            && let Some(sum) = own.checked_add(exponent)
        {
            self.word.pop();
            exponent = sum;
        }
        if exponent != 0 {
            self.word.push((generator, exponent));
        }
    }
}

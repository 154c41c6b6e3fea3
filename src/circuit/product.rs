//! General products. Unlike sums and shifts they can outgrow any memory, so each asks the budget first.

use num_bigint::BigInt;

use super::arena::{DigitTerm, TERM_BYTES};
use super::{Arithmetic, Circuit, Integer};
use crate::{Result, Sign};

impl Circuit {
    /// Returns a · b. A factor ±q^e is a shift, and another machine integer takes one pass over the
    /// digits. Otherwise each dense stretch of digits in a is multiplied by each in b, as big integers.
    ///
    /// # Errors
    /// Fails only if a [limit](crate::Limit) is reached.
    pub fn multiply(&self, a: &Integer, b: &Integer) -> Result<Integer> {
        if let Some(product) = a.as_inline().zip(b.as_inline()).and_then(|(a, b)| a.checked_mul(b)) {
            return Ok(product.into());
        }
        let (sparser, denser) = if a.weight() < b.weight() { (a, b) } else { (b, a) };
        for (factor, other) in [(sparser, denser), (denser, sparser)] {
            if let Some((word, shift)) = self.as_shifted_word(factor)? {
                let mut product = self.times_word(other, word)?;
                self.scale(&mut product, Sign::Plus, &shift)?;
                return Ok(product);
            }
        }
        let (a, b) = (self.stretches(a)?, self.stretches(b)?);
        self.budget().admit(a.len().saturating_mul(b.len()).saturating_mul(TERM_BYTES))?;
        let mut product = Integer::default();
        for (left, left_at) in &a {
            self.check()?;
            for (right, right_at) in &b {
                let part = self.integer(&self.bigs().multiply(left, right)?)?;
                self.add_scaled(&mut product, part, &self.add(left_at, right_at)?)?;
            }
        }
        Ok(product)
    }

    /// Multiplies x by a factor, or divides it exactly. For a factor ±q^j that is done in place.
    #[inline]
    pub(crate) fn scaled(&self, x: Integer, sign: Sign, factor: &Integer) -> Result<Integer> {
        if factor.as_inline() == Some(1) { Ok(x) } else { self.scaled_properly(x, sign, factor) }
    }

    #[inline]
    fn scaled_properly(&self, mut x: Integer, sign: Sign, factor: &Integer) -> Result<Integer> {
        if x.as_inline().is_none()
            && let Some((unit @ (1 | -1), shift)) = self.as_shifted_word(factor)?
            && self.scale(&mut x, sign, &shift)?
        {
            if unit < 0 {
                self.flip(&mut x)?;
            }
            return Ok(x);
        }
        if sign == Sign::Plus { self.multiply(&x, factor) } else { self.divide(&x, factor) }
    }

    /// Writes x as `word · q^shift`, where q does not divide a non-zero word, if that is quick to see.
    #[inline]
    pub(super) fn as_shifted_word(&self, x: &Integer) -> Result<Option<(i64, Integer)>> {
        if let Some(word) = x.as_inline().filter(|&word| word != 0)
            && let shift = self.radix().valuation(word)
            && let Some(power) = self.radix().power(shift)
        {
            return Ok(Some((word / power, shift.into())));
        }
        if x.weight() > i64::BITS as usize {
            return Ok(None);
        }
        let (unit, shift) = self.strip(x)?;
        Ok(unit.as_inline().map(|word| (word, shift)))
    }

    pub(super) fn times_word(&self, x: &Integer, factor: i64) -> Result<Integer> {
        if let Some(product) = x.as_inline().and_then(|x| x.checked_mul(factor)) {
            return Ok(product.into());
        }
        match factor {
            0 => Ok(Integer::default()),
            1 => self.import(x),
            -1 => self.negate(x),
            _ => {
                let x = self.own(x)?;
                self.make(|locked| {
                    let x = locked.operand(&x)?;
                    locked.arena.times_word(&x, factor)
                })
            }
        }
    }

    /// Writes x as `unit · q^shift`, where q does not divide the unit.
    pub(super) fn strip(&self, x: &Integer) -> Result<(Integer, Integer)> {
        let x = self.own(x)?;
        let shift = self.valuation(&x)?;
        Ok((self.shift_right(&x, &shift)?, shift))
    }

    /// Writes x as a sum of `big integer · q^exponent`, top first, cut where many digits in a row are
    /// zero.
    pub(crate) fn stretches(&self, x: &Integer) -> Result<Vec<(BigInt, Integer)>> {
        if let Some(small) = x.as_inline() {
            return Ok(vec![(small.into(), Integer::default())]);
        }
        let widest = 512 / i64::from(self.base().ilog2());
        let x = self.own(x)?;
        let pieces = self.make_many(|locked| {
            let x = locked.operand(&x)?;
            let mut pieces = Vec::new();
            let mut bytes = 0;
            let close = |upper: &DigitTerm, lower: &DigitTerm| {
                upper.power.node == lower.power.node && upper.power.offset - lower.power.offset <= widest
            };
            for piece in locked.arena.digits(&x)?.chunk_by(close) {
                let bottom = piece[piece.len() - 1].power;
                let exponent = locked.arena.logarithm(bottom)?;
                bytes += exponent.high.bytes() + size_of_val(piece);
                self.budget().admit(bytes)?;
                let digits = piece.iter().map(|term| (term.digit, term.power.offset.abs_diff(bottom.offset)));
                pieces.push((digits.collect::<Vec<_>>(), exponent));
            }
            Ok(pieces)
        })?;
        pieces.into_iter().map(|(digits, exponent)| Ok((self.bigs().sum(&digits)?, exponent))).collect()
    }
}

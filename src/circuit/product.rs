//! General products and powers. Unlike sums and shifts they can outgrow any memory, so each
//! estimates its result first.

use num_bigint::BigInt;
use num_traits::{ToPrimitive, Zero};

use super::arena::{TERM_BYTES, Term};
use super::{Arithmetic, Circuit, Integer};
use crate::{Error, Limit, Result, Sign};

impl Circuit {
    /// a · b. A factor ±q^e is a shift, and another machine integer takes one pass over the digits.
    /// Otherwise each dense stretch of digits in a is multiplied by each in b, as big integers.
    ///
    /// # Errors
    /// A limit.
    pub fn multiply(&self, a: &Integer, b: &Integer) -> Result<Integer> {
        if let Some(product) = a.as_inline().zip(b.as_inline()).and_then(|(a, b)| a.checked_mul(b)) {
            return Ok(product.into());
        }
        let (light, heavy) = if a.weight() < b.weight() { (a, b) } else { (b, a) };
        for (factor, other) in [(light, heavy), (heavy, light)] {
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
            self.budget().check()?;
            for (right, right_at) in &b {
                let part = self.integer(&self.bigs().multiply(left, right)?)?;
                self.add_scaled(&mut product, part, &self.add(left_at, right_at)?)?;
            }
        }
        Ok(product)
    }

    /// x as `word · q^shift`, where q does not divide a non-zero word, if that is quick to see.
    pub(super) fn as_shifted_word(&self, x: &Integer) -> Result<Option<(i64, Integer)>> {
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
                self.make(|desk| {
                    let x = desk.operand(&x)?;
                    desk.arena.times_word(&x, factor)
                })
            }
        }
    }

    /// base^exponent. Any exponent will do for a power of q, or a root of one.
    ///
    /// # Errors
    /// [`Error::NegativeExponent`] or [`Error::DivisionByZero`] for a negative exponent, unless
    /// the base is ±1. A limit, before the memory is taken, for a result with too many digits.
    pub fn power(&self, base: &Integer, exponent: &Integer) -> Result<Integer> {
        if exponent.is_zero() {
            return Ok(1.into());
        }
        let negative = exponent.sign().is_lt();
        if base.is_zero() {
            return if negative { Err(Error::DivisionByZero) } else { Ok(0.into()) };
        }
        let (unit, shift) = self.strip(base)?;
        let mut power = match unit.to_i64() {
            _ if negative && !shift.is_zero() => return Err(Error::NegativeExponent),
            Some(-1) if self.residue(exponent, 2)? == 1 => Integer::from(-1),
            Some(1 | -1) => Integer::from(1),
            _ if negative => return Err(Error::NegativeExponent),
            _ => self.power_of_unit(&unit, exponent)?,
        };
        self.scale(&mut power, Sign::Plus, &self.multiply(&shift, exponent)?)?;
        Ok(power)
    }

    /// A positive power of a base that q does not divide.
    fn power_of_unit(&self, base: &Integer, exponent: &Integer) -> Result<Integer> {
        if let Some((degree, shift)) = base.to_i64().and_then(|base| self.as_root(base.unsigned_abs())) {
            // base^(2 · degree) = q^(2 · shift), whatever the sign.
            let rest = self.residue(exponent, 2 * degree)?;
            let whole = self.divide(&self.subtract(exponent, &rest.into())?, &degree.into())?;
            let power = self.integer(&self.bigs().power(&self.to_bigint(base)?, rest)?)?;
            return self.shift_left(&power, &self.multiply(&whole, &shift.into())?);
        }
        let count = exponent.to_u64().ok_or(Limit::Memory)?;
        // The n-th power of a sum has n + 1 coefficients of about n bits each, unless they overlap.
        let short = base.to_short_bigint(count as f64 / 2.0 + 64.0);
        let growth = short.as_ref().map_or(count as f64 / 2.0, |base| base.bits() as f64 - 0.5);
        let digits = count as f64 * growth / (self.base() as f64).log2();
        self.budget().admit((digits / 2.0 * TERM_BYTES as f64) as usize)?;
        if let Some(base) = short {
            return self.integer(&self.bigs().power(&base, count)?);
        }
        let (mut power, mut earlier) = (base.clone(), base.weight());
        for factors in 2..=count {
            power = self.multiply(&power, base)?;
            if factors.is_power_of_two() {
                // The weight grows like a polynomial in the exponent: project it from the last doubling.
                let ratio = power.weight() as f64 / std::mem::replace(&mut earlier, power.weight()) as f64;
                let weight = earlier as f64 * ratio.powf((count as f64 / factors as f64).log2());
                self.budget().admit(if factors >= 8 { (weight * TERM_BYTES as f64) as usize } else { 0 })?;
            }
        }
        Ok(power)
    }

    /// The least (degree, shift) for which value^degree = q^shift.
    fn as_root(&self, value: u64) -> Option<(u64, u64)> {
        // Euclid's algorithm on the exponents finds the number that both are powers of.
        let (mut a, mut b) = (value, self.base());
        while a != b {
            (a, b) = (a.min(b), a.max(b));
            b = (a > 1 && b % a == 0).then(|| b / a)?;
        }
        Some((self.base().ilog(a).into(), value.ilog(a).into()))
    }

    /// Writes x as `unit · q^shift`, where q does not divide the unit.
    pub(super) fn strip(&self, x: &Integer) -> Result<(Integer, Integer)> {
        let x = self.own(x)?;
        let shift = self.valuation(&x)?;
        Ok((self.shift_right(&x, &shift)?, shift))
    }

    /// x as a sum of `big integer · q^exponent`, top first, cut where many digits in a row are zero.
    pub(super) fn stretches(&self, x: &Integer) -> Result<Vec<(BigInt, Integer)>> {
        if let Some(small) = x.as_inline() {
            return Ok(vec![(small.into(), Integer::default())]);
        }
        let widest = 512 / i64::from(self.base().ilog2());
        let x = self.own(x)?;
        let pieces = self.make_many(|desk| {
            let (x, mut pieces, mut bytes) = (desk.operand(&x)?, Vec::new(), 0);
            let close = |upper: &Term, lower: &Term| {
                upper.power.node == lower.power.node && upper.power.offset - lower.power.offset <= widest
            };
            for piece in desk.arena.digits(&x)?.chunk_by(close) {
                let bottom = piece[piece.len() - 1].power;
                let exponent = desk.arena.logarithm(bottom)?;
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

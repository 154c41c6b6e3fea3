//! General products and powers. Unlike sums and shifts they can outgrow any memory, so each
//! estimates its result first.

use num_bigint::BigInt;
use num_traits::{ToPrimitive, Zero};

use super::arena::TERM_BYTES;
use super::{Arithmetic, Circuit, Integer};
use crate::{Error, Limit, Result, Sign};

impl Circuit {
    /// a · b. The weight of the result, and the cost, can be the product of the weights.
    ///
    /// # Errors
    /// A limit.
    pub fn multiply(&self, a: &Integer, b: &Integer) -> Result<Integer> {
        if let Some(product) = a.as_inline().zip(b.as_inline()).and_then(|(a, b)| a.checked_mul(b)) {
            return Ok(product.into());
        }
        let (a, b) = (self.own(a)?, self.own(b)?);
        let ((a, a_shift), (b, b_shift)) = (self.strip(&a)?, self.strip(&b)?);
        let (light, heavy) = if a.weight() < b.weight() { (a, b) } else { (b, a) };
        let pairs = (light.weight() + 1) as f64 * (heavy.weight() + 1) as f64;
        let mut product = Integer::default();
        if let Some(a) = light.to_short_bigint(64.0 * pairs)
            && let Some(b) = heavy.to_short_bigint(64.0 * pairs)
        {
            product = self.integer(&self.bigs().multiply(&a, &b)?)?;
        } else {
            self.budget().admit((pairs / 2.0) as usize * TERM_BYTES)?;
            let (light, heavy) = (self.terms(&light)?, self.terms(&heavy)?);
            for (digit, exponent) in light {
                let mut row = Integer::default();
                for (other, at) in &heavy {
                    self.add_scaled(&mut row, self.integer(&(BigInt::from(digit) * other))?, at)?;
                }
                self.add_scaled(&mut product, row, &exponent)?;
            }
        }
        self.scale(&mut product, Sign::Plus, &self.add(&a_shift, &b_shift)?)?;
        Ok(product)
    }

    /// base^exponent. Any exponent will do for a power of q, or a root of one.
    ///
    /// # Errors
    /// [`Error::NegativeExponent`] or [`Error::DivisionByZero`] for a negative exponent, unless
    /// the base is ±1. A limit, before the memory is taken, for a result with too many digits.
    pub fn power(&self, base: &Integer, exponent: &Integer) -> Result<Integer> {
        match (base.to_i64(), exponent.sign()) {
            (_, std::cmp::Ordering::Equal) | (Some(1), _) => return Ok(1.into()),
            (Some(-1), _) => return Ok(if self.residue(exponent, 2)? == 0 { 1 } else { -1 }.into()),
            (Some(0), sign) => return if sign.is_lt() { Err(Error::DivisionByZero) } else { Ok(0.into()) },
            (_, sign) if sign.is_lt() => return Err(Error::NegativeExponent),
            _ => {}
        }
        let (unit, shift) = self.strip(base)?;
        let mut power = match unit.to_i64() {
            Some(1 | -1) => self.power(&unit, exponent)?,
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
        (1..count).try_fold(base.clone(), |power, _| self.multiply(&power, base))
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
        let shift = self.valuation(x)?;
        Ok((self.shift_right(x, &shift)?, shift))
    }

    /// The compact marking of x as (digit, exponent), top first.
    pub(super) fn terms(&self, x: &Integer) -> Result<Vec<(i64, Integer)>> {
        if x.is_zero() {
            return Ok(Vec::new());
        }
        let x = self.own(x)?;
        self.make_many(|desk| {
            let x = desk.operand(&x)?;
            let mut bytes = 0;
            let mut terms = Vec::new();
            for term in desk.arena.digits(&x)? {
                let exponent = desk.arena.logarithm(term.power)?;
                bytes += exponent.high.bytes();
                self.budget().admit(bytes)?;
                terms.push((term.digit, exponent));
            }
            Ok(terms)
        })
    }
}

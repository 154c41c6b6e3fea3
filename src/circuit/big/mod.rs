//! Big-integer arithmetic that asks the budget first.

mod euclid;
mod long;

use num_bigint::BigInt;
use num_traits::{ToPrimitive, Zero};

use super::Circuit;
use super::arena::Metering;
use crate::{Budget, Error, Result};

/// Work on a number with fewer bits than this is never refused.
const SMALL_BITS: u64 = 4096;
/// Computing a number takes room for so many copies of it.
const WORKING_COPIES: f64 = 4.0;
/// So many decimal digits fit a machine word.
const WORD_DIGITS: usize = 18;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Bigs<'a> {
    base: u64,
    budget: &'a Budget,
    metering: Metering,
}

impl Circuit {
    pub(crate) fn bigs(&self) -> Bigs<'_> {
        Bigs { base: self.base(), budget: self.budget(), metering: self.metering }
    }
}

impl Bigs<'_> {
    /// The same budget, with another base.
    pub fn in_base(self, base: u64) -> Self {
        Self { base, ..self }
    }

    /// Refuses unless a number of so many bits fits, with room to compute it. Small ones always do.
    pub fn admit(self, bits: f64) -> Result<()> {
        if bits < SMALL_BITS as f64 {
            return Ok(());
        }
        self.budget.admit((WORKING_COPIES * bits / 8.0) as usize)?;
        self.metering.spend((bits / 8.0) as usize, self.budget)
    }

    /// a / b, if the division is exact.
    pub fn divide(self, a: &BigInt, b: &BigInt) -> Result<Option<BigInt>> {
        if b.is_zero() {
            return Err(Error::DivisionByZero);
        }
        if let (Some(a), Some(b)) = (a.to_i32().map(i64::from), b.to_i64()) {
            return Ok((a % b == 0).then(|| (a / b).into()));
        }
        let (quotient, rest) = self.div_rem(a, b)?;
        Ok(rest.is_zero().then_some(quotient))
    }

    /// a modulo b, with the sign of b.
    pub fn remainder(self, a: &BigInt, b: &BigInt) -> Result<BigInt> {
        let rest = self.div_rem(a, b)?.1;
        Ok(if rest.sign() == -b.sign() { rest + b } else { rest })
    }

    pub fn power(self, base: &BigInt, exponent: u64) -> Result<BigInt> {
        self.admit(base.bits().saturating_sub(1) as f64 * exponent as f64)?;
        let mut power = BigInt::from(1);
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            power = self.multiply(&power, &power)?;
            if exponent >> bit & 1 == 1 {
                power = self.multiply(&power, base)?;
            }
        }
        Ok(power)
    }

    /// x · q^exponent.
    pub fn shift(self, x: BigInt, exponent: u64) -> Result<BigInt> {
        self.admit(x.bits() as f64 + exponent as f64 * (self.base as f64).log2())?;
        if self.base.is_power_of_two() {
            return Ok(x << (exponent * u64::from(self.base.ilog2())));
        }
        self.multiply(&x, &self.power(&self.base.into(), exponent)?)
    }

    /// Σ digit · q^exponent over (digit, exponent), top first. Halving keeps it subquadratic.
    pub fn sum(self, terms: &[(i64, u64)]) -> Result<BigInt> {
        let Some(&(_, bottom)) = terms.last() else { return Ok(BigInt::ZERO) };
        self.shift(self.sum_over_bottom(terms)?, bottom)
    }

    fn sum_over_bottom(self, terms: &[(i64, u64)]) -> Result<BigInt> {
        if let [(digit, _)] = terms {
            return Ok((*digit).into());
        }
        let (upper, lower) = terms.split_at(terms.len() / 2);
        let gap = upper[upper.len() - 1].1 - lower[lower.len() - 1].1;
        Ok(self.shift(self.sum_over_bottom(upper)?, gap)? + self.sum_over_bottom(lower)?)
    }

    /// Writes x as Σ word · q^exponent, handing out (word, exponent + `above`) from the bottom.
    pub fn split(self, x: &BigInt, above: i64, out: &mut impl FnMut(i64, i64) -> Result<()>) -> Result<()> {
        if let Ok(word) = i64::try_from(x) {
            return out(word, above);
        }
        let half = ((x.bits() as f64 / (self.base as f64).log2() / 2.0) as u64).max(1);
        let (upper, lower) = if self.base.is_power_of_two() {
            let bits = half * u64::from(self.base.ilog2());
            let upper = BigInt::from_biguint(x.sign(), x.magnitude() >> bits);
            let lower = x - (&upper << bits);
            (upper, lower)
        } else {
            self.div_rem(x, &self.shift(1.into(), half)?)?
        };
        self.split(&lower, above, out)?;
        self.split(&upper, above + half as i64, out)
    }

    /// The value of ASCII digits.
    pub fn decimal(self, digits: &[u8]) -> Result<BigInt> {
        if digits.len() <= WORD_DIGITS {
            return Ok(digits.iter().fold(0, |value, digit| value * 10 + i64::from(digit - b'0')).into());
        }
        let (upper, lower) = digits.split_at(digits.len() / 2);
        let scale = self.power(&10.into(), lower.len() as u64)?;
        Ok(self.multiply(&self.decimal(upper)?, &scale)? + self.decimal(lower)?)
    }
}

//! Powers. Those of q are shifts. Any other can outgrow all memory, so its size is judged before
//! the work starts.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_traits::{ToPrimitive, Zero};

use super::arena::TERM_BYTES;
use super::{Arithmetic, Circuit, Integer};
use crate::{Error, Result, Sign};

/// A sum of `coefficient · q^exponent`, by exponent. Coefficients may overlap, and may be zero.
type Polynomial = BTreeMap<Integer, BigInt>;

/// What an entry of a [`Polynomial`] takes, without the digits of its coefficient.
const ENTRY_BYTES: usize = 128;
/// A power with fewer bits than this is computed as a big integer, with no further thought.
const SHORT_BITS: f64 = 65536.0;
/// A power with fewer bits than this is never refused on an estimate of its digits. It takes a second
/// or so to compute it and count them.
const ESTIMATED_BITS: f64 = (1 << 23) as f64;
/// Updating an entry of a polynomial takes about as long as this many bits of a dense power.
const ENTRY_COST: f64 = 16.0;

impl Circuit {
    /// base^exponent. Any exponent will do for a power of q, or a root of one.
    ///
    /// # Errors
    /// [`Error::NegativeExponent`] or [`Error::DivisionByZero`] for a negative exponent, unless
    /// the base is ±1. A limit for a result with too many digits, at once if it has far too many.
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
        let count = exponent.to_u64().ok_or_else(|| self.budget().refuse(usize::MAX))?;
        if count == 1 {
            return Ok(base.clone());
        }
        let stretches = self.stretches(base)?;
        let (top, top_at) = &stretches[0];
        let base_bits = top.bits() as f64 + top_at.to_f64().unwrap_or(f64::INFINITY) * self.digit_bits();
        let dense_bits = base_bits * count as f64;
        if dense_bits > ESTIMATED_BITS {
            let fewest = self.estimate_digits(base, base_bits, count)?;
            self.budget().admit((fewest * TERM_BYTES as f64) as usize)?;
        }
        if dense_bits > SHORT_BITS && stretches.len() > 1 {
            // The sparse way is given up once it has taken as long as the dense way would.
            let mut allowance = dense_bits / ENTRY_COST;
            if self.bigs().admit(dense_bits).is_err() {
                self.budget()
                    .admit((self.fewest_entries(&stretches, count)? * ENTRY_BYTES as f64) as usize)?;
                allowance = f64::INFINITY;
            }
            if let Some(power) = self.sparse_power(&stretches, count, allowance)? {
                return Ok(power);
            }
        }
        self.integer(&self.bigs().power(&self.to_bigint(base)?, count)?)
    }

    fn digit_bits(&self) -> f64 {
        (self.base() as f64).log2()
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

    /// A low estimate of the non-zero digits of the n-th power of a base that q does not divide.
    ///
    /// The binomial coefficients have more than n²/2 bits in all, and they either lie apart or fill
    /// the whole length of the power. Also, the power has n times the digits of the base. At least half
    /// of such digits are non-zero in every known case, and the estimate counts on a quarter.
    ///
    /// That is no theorem: even for 3ⁿ in base 2, the proven bounds grow more slowly than log n.
    fn estimate_digits(&self, base: &Integer, base_bits: f64, count: u64) -> Result<f64> {
        // In a composite base a power may end in zeros: fewer than one for each factor.
        const SAMPLE: u64 = 64;
        let bits_per_factor = match base.to_i128() {
            Some(short) => {
                let (sample, _) = self.strip(&self.integer(&self.bigs().power(&short.into(), SAMPLE)?)?)?;
                (self.to_bigint(&sample)?.bits() as f64 - self.digit_bits()) / SAMPLE as f64
            }
            None => base_bits - 1.0 - self.digit_bits(),
        };
        let base_digits = self.read(|locked| {
            let base = locked.operand(base)?;
            Ok(locked.arena.digits(&base)?.len())
        })?;
        let count = count as f64;
        let filled = count * bits_per_factor.min(count / 2.0) / self.digit_bits();
        Ok(filled.max(count * base_digits.saturating_sub(2) as f64) / 4.0)
    }

    /// A lower bound for the entries of the n-th power of a polynomial with a constant term.
    ///
    /// If each of r exponents is more than n times the one before, then their sums of at most n terms
    /// are all different, and there are (n + r choose r) of them.
    fn fewest_entries(&self, stretches: &[(BigInt, Integer)], count: u64) -> Result<f64> {
        let (mut entries, mut chosen, mut reach) = (1.0, 0.0, Integer::default());
        for (_, exponent) in stretches.iter().rev() {
            if self.compare(exponent, &reach)?.is_gt() {
                chosen += 1.0;
                entries *= (count as f64 + chosen) / chosen;
                reach = self.multiply(exponent, &self.integer(&count.into())?)?;
            }
        }
        Ok(entries)
    }

    /// The n-th power of a sum of stretches, as Σ (n choose i) · head^(n − i) · tail^i. It is `None` if
    /// that takes more than `allowance` updates of an entry.
    fn sparse_power(
        &self,
        stretches: &[(BigInt, Integer)],
        count: u64,
        mut allowance: f64,
    ) -> Result<Option<Integer>> {
        let ((head, head_at), tail) = (&stretches[0], &stretches[1..]);
        let mut factor = self.bigs().power(head, count)?;
        let mut factor_at = self.multiply(head_at, &self.integer(&count.into())?)?;
        let mut tail_power = Polynomial::from([(Integer::default(), BigInt::from(1))]);
        let (mut sum, mut sum_bytes) = (Polynomial::new(), 0);
        let mut lease = self.budget().lease();
        for taken in 0..=count {
            allowance -= tail_power.len() as f64 * stretches.len() as f64;
            if allowance < 0.0 {
                return Ok(None);
            }
            let (mut next, mut next_bytes) = (Polynomial::new(), 0);
            for (exponent, coefficient) in &tail_power {
                sum_bytes += self.accumulate(&mut sum, (coefficient, exponent), (&factor, &factor_at))?;
                for (value, at) in if taken < count { tail } else { &[] } {
                    next_bytes += self.accumulate(&mut next, (coefficient, exponent), (value, at))?;
                }
                // The power of the tail that is being read is no larger than the sum.
                lease.resize(2 * sum_bytes + next_bytes)?;
            }
            tail_power = next;
            factor = self.bigs().div_rem(&(factor * (count - taken)), &(head * (BigInt::from(taken) + 1)))?.0;
            factor_at = self.subtract(&factor_at, head_at)?;
        }
        lease.resize(sum_bytes)?;
        let mut power = Integer::default();
        for (exponent, coefficient) in sum {
            self.add_scaled(&mut power, self.integer(&coefficient)?, &exponent)?;
        }
        Ok(Some(power))
    }

    /// Adds the product of two monomials to a polynomial, and tells by how many bytes that grew.
    fn accumulate(
        &self,
        sum: &mut Polynomial,
        left: (&BigInt, &Integer),
        right: (&BigInt, &Integer),
    ) -> Result<usize> {
        self.check()?;
        let entries = sum.len();
        let coefficient = sum.entry(self.add(left.1, right.1)?).or_default();
        let bits = coefficient.bits();
        *coefficient += self.bigs().multiply(left.0, right.0)?;
        let longer = coefficient.bits().saturating_sub(bits) / 8;
        Ok(longer as usize + (sum.len() - entries) * ENTRY_BYTES)
    }
}

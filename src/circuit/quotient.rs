//! Exact division.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

use super::arena::TERM_BYTES;
use super::{Arithmetic, Circuit, Integer};
use crate::{Budget, Error, Result};

/// Operands are divided as big integers if they have at most so many bits, and so many more for each
/// of their non-zero digits.
const SHORT_BITS: f64 = 4096.0;
const BITS_FOR_A_DIGIT: f64 = 64.0;
/// A step of a long division finds at least so many bits of the quotient.
const STEP_BITS: i64 = 48;
/// The density of a quotient is judged from so many of its digits, and so many more for each non-zero
/// digit of the operands.
const SAMPLE_DIGITS: usize = 8192;
const SAMPLE_FOR_A_DIGIT: usize = 16;

impl Circuit {
    /// a / b, exactly. Dividing by ±q^e is a shift, and by another machine integer one pass over a.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`] or [`Error::Inexact`]. A limit if the quotient has too many
    /// digits, as (τ(9) − 1) / 3 has; exactness is then known only for divisors up to 2^64.
    pub fn divide(&self, a: &Integer, b: &Integer) -> Result<Integer> {
        if b.is_zero() {
            return Err(Error::DivisionByZero);
        }
        if a.is_zero() {
            return Ok(Integer::default());
        }
        if let Some((a, b)) = a.as_inline().zip(b.as_inline())
            && let Some(quotient) = a.checked_div(b)
        {
            return if a % b == 0 { Ok(quotient.into()) } else { Err(Error::Inexact) };
        }
        if let Some((word, shift)) = self.as_shifted_word(b)?
            && let Some(quotient) = self.over_word(&self.shift_right(a, &shift)?, word)?
        {
            return Ok(quotient);
        }
        let ((a, a_shift), (b, b_shift)) = (self.strip(a)?, self.strip(b)?);
        let mut shift = self.subtract(&a_shift, &b_shift)?;
        if shift.sign().is_lt() {
            return Err(Error::Inexact);
        }
        let short =
            |x: &Integer| x.to_short_bigint(SHORT_BITS + BITS_FOR_A_DIGIT * (a.weight() + b.weight()) as f64);
        let (Some(dividend), Some(divisor)) = (short(&a), short(&b)) else {
            return self.long_division(&self.shift_left(&a, &shift)?, &b);
        };
        // In a composite base the divisor may need some factors q, but no more than it has bits.
        let lent = shift.to_u64().map_or(divisor.bits(), |shift| shift.min(divisor.bits()));
        self.add_to(&mut shift, Integer::inline(-(lent as i64)))?;
        let quotient = self.bigs().divide(&self.bigs().shift(dividend, lent)?, &divisor)?;
        self.shift_left(&self.integer(&quotient.ok_or(Error::Inexact)?)?, &shift)
    }

    /// x / divisor, unless the quotient has a long dense stretch where x has a gap.
    fn over_word(&self, x: &Integer, divisor: i64) -> Result<Option<Integer>> {
        if divisor.unsigned_abs() == 1 {
            return self.times_word(x, divisor).map(Some);
        }
        let x = self.own(x)?;
        let mut quotients = self.make_many(|locked| {
            let x = locked.operand(&x)?;
            Ok(locked.arena.over_word(&x, divisor)?.into_iter().map(|quotient| ((), quotient)).collect())
        })?;
        Ok(quotients.pop().map(|((), quotient)| quotient))
    }

    /// Schoolbook division from the top, which skips the gaps of a sparse dividend.
    fn long_division(&self, a: &Integer, b: &Integer) -> Result<Integer> {
        if let Some(modulus) = b.to_i128().and_then(|b| b.unsigned_abs().to_u64())
            && self.residue(a, modulus)? != 0
        {
            return Err(Error::Inexact);
        }
        // A step finds `width` digits of the quotient, from three times as many of each operand.
        let weight = a.weight() + b.weight();
        let width = 2 + (STEP_BITS + 2 * weight as i64) / i64::from(self.base().ilog2());
        let (divisor_head, divisor_at) = self.head(b, 3 * width)?;
        let mut dividend = self.stretches(a)?;
        dividend.reverse();
        let (mut quotient, mut rest) = (Integer::default(), Integer::default());
        // Since the dividend last gave a stretch: the steps, and the exponent and weight before them.
        let (mut steps, mut since) = (0_usize, (Integer::default(), 0));
        let mut stalled = false;
        while !(rest.is_zero() && dividend.is_empty()) {
            self.check()?;
            let (head, at) = self.head(&rest, 3 * width)?;
            let reaches = |(value, exponent): &mut (BigInt, Integer)| &*exponent + value.bits() as i64 >= at;
            if let Some((value, exponent)) =
                dividend.pop_if(|next| stalled || rest.is_zero() || reaches(next))
            {
                self.add_scaled(&mut rest, self.integer(&value)?, &exponent)?;
                (steps, since, stalled) = (0, (exponent, quotient.weight()), false);
                continue;
            } else if stalled {
                return Err(Error::Inexact);
            }
            steps += 1;
            if steps.is_power_of_two()
                && steps * width as usize > SAMPLE_DIGITS + SAMPLE_FOR_A_DIGIT * weight
                && at < since.0
            {
                let goal = dividend.last().map_or(&divisor_at, |next| &next.1);
                let gained = quotient.weight().saturating_sub(since.1);
                self.admit_stretch(gained, &self.subtract(&since.0, &at)?, &self.subtract(&at, goal)?)?;
            }

            // rest / b is close to (head / divisor_head) · q^gap. Round that at q^0 or above.
            let gap = self.subtract(&at, &divisor_at)?;
            let places = gap.clone().clamp((-2).into(), width.into()).to_i64().unwrap_or(width);
            let numerator = self.bigs().shift(head, (places + 2) as u64)?;
            let denominator = self.bigs().shift(divisor_head.clone(), 2)?;
            // A multiple of b has a ratio near 1 or above. One near 1/2 could round back and forth for ever.
            if numerator.abs() * 4_u8 < denominator.abs() * 3_u8 {
                // Too little is left for another digit, unless the dividend has more to give.
                stalled = true;
                continue;
            }
            // This rounds the ratio to the nearest integer.
            let half = numerator.signum() * denominator.abs();
            let estimate = self.bigs().div_rem(&(numerator * 2_u8 + half), &(denominator * 2_u8))?.0;
            let (estimate, exponent) = (self.integer(&estimate)?, self.subtract(&gap, &places.into())?);
            self.add_scaled(&mut rest, self.negate(&self.multiply(&estimate, b)?)?, &exponent)?;
            self.add_scaled(&mut quotient, estimate, &exponent)?;
        }
        Ok(quotient)
    }

    /// Refuses if so many terms got `done` digits far, and the `left` digits cannot fit at that rate.
    fn admit_stretch(&self, terms: usize, done: &Integer, left: &Integer) -> Result<()> {
        let exceeds = |bytes: usize| -> Result<bool> {
            let rounds = bytes / TERM_BYTES / terms.max(1);
            let reach = self.multiply(done, &self.integer(&rounds.into())?)?;
            Ok(self.compare(left, &reach)?.is_gt())
        };
        if !exceeds(self.budget().max_memory())? {
            return Ok(());
        }
        let is_hopeless = exceeds(Budget::BEYOND_ANY_MACHINE)?;
        Err(self.budget().refuse(if is_hopeless { usize::MAX } else { self.budget().max_memory() }))
    }

    /// The top digits of x: (head, at) with x close to `head · q^at`, where `at` lies `width`
    /// below the top.
    fn head(&self, x: &Integer, width: i64) -> Result<(BigInt, Integer)> {
        let stretches = self.stretches(x)?;
        let Some((top, top_at)) = stretches.first() else { return Ok(Default::default()) };
        let length = |value: &BigInt| (value.bits() as f64 / (self.base() as f64).log2()) as i64;
        let (at, mut head) = (self.add(top_at, &(length(top) - width).into())?, BigInt::ZERO);
        for (value, exponent) in &stretches {
            head += match self.subtract(exponent, &at)?.to_i64().filter(|&above| above >= -length(value)) {
                Some(above @ 0..) => self.bigs().shift(value.clone(), above as u64)?,
                Some(above) => {
                    self.bigs().div_rem(value, &self.bigs().shift(1.into(), above.unsigned_abs())?)?.0
                }
                None => break,
            };
        }
        Ok((head, at))
    }
}

//! Exact division, and remainders modulo a machine word.

use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::{Signed, ToPrimitive, Zero};

use super::arena::TERM_BYTES;
use super::listing::Reference;
use super::{Arithmetic, Circuit, Integer};
use crate::{Error, Limit, Result};

/// Moduli up to this are factored by trial division.
const MAX_MODULUS: u64 = 1 << 48;

impl Circuit {
    /// a / b, exactly.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`] or [`Error::Inexact`]. A limit if the quotient has too many
    /// digits, as (τ(9) − 1) / 3 has; exactness is then known only for divisors up to 2^48.
    pub fn divide(&self, a: &Integer, b: &Integer) -> Result<Integer> {
        if b.is_zero() {
            return Err(Error::DivisionByZero);
        }
        if a.is_zero() {
            return Ok(Integer::default());
        }
        let ((a, a_shift), (b, b_shift)) = (self.strip(a)?, self.strip(b)?);
        let mut shift = self.subtract(&a_shift, &b_shift)?;
        if shift.sign().is_lt() {
            return Err(Error::Inexact);
        }
        let short = |x: &Integer| x.to_short_bigint(4096.0 + 64.0 * (a.weight() + b.weight()) as f64);
        let (Some(dividend), Some(divisor)) = (short(&a), short(&b)) else {
            return self.long_division(&self.shift_left(&a, &shift)?, &b);
        };
        // In a composite base the divisor may need some factors q, but no more than it has bits.
        let lent = shift.to_u64().map_or(divisor.bits(), |shift| shift.min(divisor.bits()));
        self.add_to(&mut shift, Integer::inline(-(lent as i64)))?;
        let quotient = self.bigs().divide(&self.bigs().shift(dividend, lent)?, &divisor)?;
        self.shift_left(&self.integer(&quotient.ok_or(Error::Inexact)?)?, &shift)
    }

    /// Schoolbook division from the top, which skips the gaps of a sparse dividend.
    fn long_division(&self, a: &Integer, b: &Integer) -> Result<Integer> {
        if let Some(modulus) = b.to_i64().map(i64::unsigned_abs).filter(|&m| m <= MAX_MODULUS)
            && self.residue(a, modulus)? != 0
        {
            return Err(Error::Inexact);
        }
        // A step finds `width` digits of the quotient, from three times as many of each operand.
        let weight = a.weight() + b.weight();
        let width = 2 + (48 + 2 * weight as i64) / i64::from(self.base().ilog2());
        let (divisor_head, divisor_at) = self.head(b, 3 * width)?;
        let mut dividend = self.stretches(a)?;
        dividend.reverse();
        let (mut quotient, mut rest) = (Integer::default(), Integer::default());
        // Since the dividend last gave a stretch: the steps, and the exponent and weight before them.
        let (mut steps, mut since) = (0_usize, (Integer::default(), 0));
        let mut stalled = false;
        while !(rest.is_zero() && dividend.is_empty()) {
            self.budget().check()?;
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
            if steps.is_power_of_two() && steps * width as usize > 8192 + 16 * weight && at < since.0 {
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
            let estimate = (numerator * 2_u8 + &denominator).div_floor(&(denominator * 2));
            let (estimate, exponent) = (self.integer(&estimate)?, self.subtract(&gap, &places.into())?);
            self.add_scaled(&mut rest, self.negate(&self.multiply(&estimate, b)?)?, &exponent)?;
            self.add_scaled(&mut quotient, estimate, &exponent)?;
        }
        Ok(quotient)
    }

    /// Refuses if so many terms got `done` digits far, and the `left` digits cannot fit at that rate.
    fn admit_stretch(&self, terms: usize, done: &Integer, left: &Integer) -> Result<()> {
        let rounds = self.budget().max_memory() / TERM_BYTES / terms.max(1);
        let reach = self.multiply(done, &self.integer(&rounds.into())?)?;
        if self.compare(left, &reach)?.is_gt() { Err(Limit::Memory.into()) } else { Ok(()) }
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
                Some(above) => value / self.bigs().shift(1.into(), above.unsigned_abs())?,
                None => break,
            };
        }
        Ok((head, at))
    }

    /// x modulo a machine word, in `0..modulus`. Linear in the nodes that x uses, times the square
    /// of the modulus's length.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`] for the modulus 0, or a limit. For a modulus above 2^48, x must
    /// fit a big integer.
    pub fn residue(&self, x: &Integer, modulus: u64) -> Result<u64> {
        if modulus == 0 {
            return Err(Error::DivisionByZero);
        }
        if x.as_inline().is_some() || modulus > MAX_MODULUS {
            let residue = self.to_bigint(x)?.mod_floor(&modulus.into());
            return residue.abs().to_u64().ok_or(Limit::Size.into());
        }
        // Exponents matter modulo φ(m), theirs modulo φ(φ(m)), and so on down to 1.
        let moduli: Vec<u64> =
            std::iter::successors(Some(modulus), |&m| (m > 1).then(|| totient(m))).collect();
        let home = x.home().unwrap_or_else(|| self.clone()).standard();
        let listing = home.listing([x])?;
        let mut residues = vec![0; listing.markings.len()];
        let shifted = |residues: &[u64], value: Reference, modulus: u64| {
            (i128::from(residues[value.marking]) + i128::from(value.offset)).rem_euclid(modulus.into()) as u64
        };
        for pair in moduli.windows(2).rev() {
            self.budget().check()?;
            let (modulus, period) = (pair[0], pair[1]);
            let term = |&(digit, exponent): &(i64, Reference)| {
                // From the 64th on, the powers of q repeat with this period. The base need not be
                // coprime to the modulus.
                let exponent = match exponent.marking {
                    0 => exponent.offset as u64,
                    _ => shifted(&residues, exponent, period) + 64 * period,
                };
                i128::from(digit) * i128::from(power_modulo(home.base(), exponent, modulus))
                    % i128::from(modulus)
            };
            let sum = |terms: &Vec<_>| terms.iter().map(term).sum::<i128>().rem_euclid(modulus.into()) as u64;
            residues = listing.markings.iter().map(sum).collect();
        }
        Ok(shifted(&residues, listing.roots[0], modulus))
    }
}

fn power_modulo(base: u64, exponent: u64, modulus: u64) -> u64 {
    let times = |a: u64, b: u64| (u128::from(a) * u128::from(b) % u128::from(modulus)) as u64;
    (0..u64::BITS - exponent.leading_zeros()).rev().fold(1 % modulus, |power, bit| {
        times(times(power, power), if exponent >> bit & 1 == 1 { base } else { 1 })
    })
}

/// Euler's φ.
fn totient(mut n: u64) -> u64 {
    let (mut totient, mut prime) = (n, 2);
    while n > 1 {
        if prime * prime > n {
            prime = n;
        }
        if n.is_multiple_of(prime) {
            totient -= totient / prime;
            while n.is_multiple_of(prime) {
                n /= prime;
            }
        }
        prime += 1;
    }
    totient
}

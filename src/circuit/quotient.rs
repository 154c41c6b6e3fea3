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
        let width = 2 + 48 / i64::from(self.base().ilog2());
        let (divisor_head, divisor_at) = self.head(b, 3 * width)?;
        let mut dividend = self.terms(a)?;
        dividend.reverse();
        let (mut quotient, mut rest) = (Integer::default(), Integer::default());
        // The step and the exponent at which the last digit of the dividend came down.
        let mut fed = (0, Integer::default());
        for step in 0_usize.. {
            self.budget().check()?;
            let (head, at) = self.head(&rest, 3 * width)?;
            if let Some((digit, exponent)) = dividend.pop_if(|next| rest.is_zero() || next.1 >= at) {
                self.add_scaled(&mut rest, digit.into(), &exponent)?;
                fed = (step, exponent);
                continue;
            }
            if rest.is_zero() {
                break;
            }
            if step - fed.0 >= 256 && (step - fed.0).is_power_of_two() {
                let goal = dividend.last().map_or(&divisor_at, |next| &next.1);
                self.admit_stretch(step - fed.0, &self.subtract(&fed.1, &at)?, &self.subtract(&at, goal)?)?;
            }

            // rest / b is close to (head / divisor_head) · q^gap. Round that at q^0 or above.
            let gap = self.subtract(&at, &divisor_at)?;
            let places = gap.clone().clamp((-2).into(), width.into()).to_i64().unwrap_or(width);
            let numerator = self.bigs().shift(head, (places + 2) as u64)?;
            let denominator = self.bigs().shift(divisor_head.clone(), 2)?;
            // A multiple of b has a ratio near 1 or above. One near 1/2 could round back and forth for ever.
            if numerator.abs() * 4_u8 < denominator.abs() * 3_u8 {
                // Too little is left for another digit, unless the dividend has more to give.
                let (digit, exponent) = dividend.pop().ok_or(Error::Inexact)?;
                self.add_scaled(&mut rest, digit.into(), &exponent)?;
                continue;
            }
            let estimate = (numerator * 2_u8 + &denominator).div_floor(&(denominator * 2));
            let (estimate, exponent) = (self.integer(&estimate)?, self.subtract(&gap, &places.into())?);
            self.add_scaled(&mut rest, self.negate(&self.multiply(&estimate, b)?)?, &exponent)?;
            self.add_scaled(&mut quotient, estimate, &exponent)?;
        }
        Ok(quotient)
    }

    /// Refuses if `steps` got `done` digits far, and the `left` digits cannot fit at that rate.
    fn admit_stretch(&self, steps: usize, done: &Integer, left: &Integer) -> Result<()> {
        let rounds = self.budget().max_memory() / TERM_BYTES / steps;
        let reach = self.multiply(done, &self.integer(&rounds.into())?)?;
        if self.compare(left, &reach)?.is_gt() { Err(Limit::Memory.into()) } else { Ok(()) }
    }

    /// The top digits of x: (head, at) with x close to `head · q^at`, where `at` lies `width`
    /// below the top.
    fn head(&self, x: &Integer, width: i64) -> Result<(BigInt, Integer)> {
        let terms = self.terms(x)?;
        let Some((_, top)) = terms.first() else { return Ok(Default::default()) };
        let at = self.subtract(top, &width.into())?;
        let mut head = Vec::new();
        for (digit, exponent) in &terms {
            let Some(above) = self.subtract(exponent, &at)?.to_u64() else { break };
            head.push((*digit, above));
        }
        Ok((self.bigs().sum(&head)?, at))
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

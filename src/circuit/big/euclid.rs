//! Euclid's algorithm, with a look at the budget after each division. It takes quadratic time, like
//! num-bigint's `gcd` and `modinv`, which cannot be interrupted.

use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::{One, Signed, Zero};

use super::{Bigs, SMALL_BITS};
use crate::Result;

impl Bigs<'_> {
    /// The greatest common divisor, which is not negative.
    pub fn gcd(self, a: &BigInt, b: &BigInt) -> Result<BigInt> {
        if a.bits().max(b.bits()) < SMALL_BITS {
            return Ok(a.gcd(b));
        }
        let (mut a, mut b) = (a.abs(), b.abs());
        while !b.is_zero() {
            let rest = self.div_rem(&a, &b)?.1;
            (a, b) = (b, rest);
        }
        Ok(a)
    }

    /// The greatest common divisor d, and an x with x · a ≡ d modulo b. If d = 1, that is the inverse
    /// of a.
    pub fn bezout(self, a: &BigInt, b: &BigInt) -> Result<(BigInt, BigInt)> {
        // Each remainder is its factor times a, modulo b.
        let (mut earlier, mut later) = (a.clone(), b.clone());
        let (mut earlier_factor, mut later_factor) = (BigInt::one(), BigInt::ZERO);
        while !later.is_zero() {
            let (quotient, rest) = self.div_rem(&earlier, &later)?;
            let factor = earlier_factor - self.multiply(&quotient, &later_factor)?;
            (earlier, later) = (later, rest);
            (earlier_factor, later_factor) = (later_factor, factor);
        }
        Ok(if earlier.is_negative() { (-earlier, -earlier_factor) } else { (earlier, earlier_factor) })
    }
}

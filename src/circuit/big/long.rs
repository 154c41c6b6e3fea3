//! Products and quotients of big integers, cut into pieces so that they can be interrupted.
//!
//! One call of num-bigint runs to its end, so none is given more than a few milliseconds of work.

use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::{Signed, Zero};

use super::{Bigs, SMALL_BITS};
use crate::{Error, Result};

/// A product of two numbers of so many bits is left to num-bigint, and so is any cheaper one.
const PIECE_BITS: u64 = 1 << 19;
/// A quotient is estimated from so many more bits of the divisor than it has itself.
const GUARD_BITS: u64 = 64;

/// Whether numbers of these lengths are multiplied in one piece. A short factor takes a single pass.
fn is_one_piece(bits: u64, other_bits: u64) -> bool {
    bits.min(other_bits) <= 2 * GUARD_BITS || bits.saturating_mul(other_bits) <= PIECE_BITS * PIECE_BITS
}

/// The upper and the lower part of x = upper · 2^bits + lower, where 0 ≤ lower < 2^bits.
fn cut(x: &BigInt, bits: u64) -> (BigInt, BigInt) {
    let upper = x >> bits;
    let lower = x - (&upper << bits);
    (upper, lower)
}

/// The coefficients, lowest first, of a quadratic polynomial with the value x at 2^bits.
fn as_quadratic(x: &BigInt, bits: u64) -> [BigInt; 3] {
    let (upper, low) = cut(x, bits);
    let (high, middle) = cut(&upper, bits);
    [low, middle, high]
}

fn value_at([low, middle, high]: &[BigInt; 3], point: i8) -> BigInt {
    (high * point + middle) * point + low
}

impl Bigs<'_> {
    pub fn multiply(self, a: &BigInt, b: &BigInt) -> Result<BigInt> {
        self.admit((a.bits() + b.bits()) as f64)?;
        if is_one_piece(a.bits(), b.bits()) {
            return Ok(a * b);
        }
        let (short, long) = if a.bits() < b.bits() { (a, b) } else { (b, a) };
        if 2 * short.bits() > long.bits() {
            return self.toom_cook(a, b, long.bits().div_ceil(3));
        }
        let half = long.bits() / 2;
        let (upper, lower) = cut(long, half);
        Ok((self.multiply(&upper, short)? << half) + self.multiply(&lower, short)?)
    }

    /// Takes both factors as quadratic polynomials at 2^bits, and finds the coefficients c₀, ..., c₄
    /// of their product from its values at 0, 1, −1, 2 and ∞.
    fn toom_cook(self, a: &BigInt, b: &BigInt, bits: u64) -> Result<BigInt> {
        let (a, b) = (as_quadratic(a, bits), as_quadratic(b, bits));
        let product_at = |point| self.multiply(&value_at(&a, point), &value_at(&b, point));
        let (at_one, at_minus_one, at_two) = (product_at(1)?, product_at(-1)?, product_at(2)?);
        let (c0, c4) = (self.multiply(&a[0], &b[0])?, self.multiply(&a[2], &b[2])?);
        drop((a, b));
        let c1_plus_c3 = (&at_one - at_minus_one) >> 1_u8;
        let c2 = at_one - &c1_plus_c3 - &c0 - &c4;
        let c1_plus_4_c3 = (at_two - &c0 - (&c2 << 2_u8) - (&c4 << 4_u8)) >> 1_u8;
        let c3 = (c1_plus_4_c3 - &c1_plus_c3) / 3_u8;
        let c1 = c1_plus_c3 - &c3;
        Ok([c3, c2, c1, c0].into_iter().fold(c4, |sum, coefficient| (sum << bits) + coefficient))
    }

    /// The quotient, rounded towards zero, and the remainder, which has the sign of a.
    pub fn div_rem(self, a: &BigInt, b: &BigInt) -> Result<(BigInt, BigInt)> {
        if b.is_zero() {
            return Err(Error::DivisionByZero);
        }
        self.admit(a.bits() as f64)?;
        let quotient_bits = a.bits().saturating_sub(b.bits());
        // num-bigint divides long numbers of about one length as if the quotient were long too.
        let has_long_divisor = b.bits() > quotient_bits + GUARD_BITS;
        let most_bits = if has_long_divisor { SMALL_BITS } else { 2 * PIECE_BITS };
        if a.bits() <= most_bits || b.bits() <= 2 * GUARD_BITS {
            return Ok(a.div_rem(b));
        }
        if a.is_negative() || b.is_negative() {
            let (quotient, rest) = self.div_rem(&a.abs(), &b.abs())?;
            let quotient = if a.sign() == b.sign() { quotient } else { -quotient };
            return Ok((quotient, if a.is_negative() { -rest } else { rest }));
        }
        if has_long_divisor {
            // The top of the divisor gives a quotient that is right, or too large by one.
            let dropped = b.bits() - quotient_bits - GUARD_BITS;
            let quotient = self.div_rem(&(a >> dropped), &(b >> dropped))?.0;
            let rest = a - self.multiply(&quotient, b)?;
            return Ok(if rest.is_negative() { (quotient - 1_u8, rest + b) } else { (quotient, rest) });
        }
        let half = quotient_bits / 2;
        let (upper, lower) = cut(a, half);
        let (upper_quotient, carried) = self.div_rem(&upper, b)?;
        let (lower_quotient, rest) = self.div_rem(&((carried << half) + lower), b)?;
        Ok(((upper_quotient << half) + lower_quotient, rest))
    }
}

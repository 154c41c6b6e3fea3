//! Conversions to and from machine integers and big integers.

use num_bigint::BigInt;
use num_traits::{FromPrimitive, ToPrimitive};

use super::arena::{Arena, DigitTerm, Power};
use super::operators::or_panic;
use super::{Arithmetic, Circuit, Integer};
use crate::{Error, Limit, Result};

/// A few more than any machine integer has, since the size is only estimated.
const MOST_BITS: f64 = 132.0;

impl Arena {
    /// The exponent of a power, if it lies in `0..2^63`.
    pub(super) fn small_exponent(&self, power: Power) -> Option<u64> {
        self.exponent_within(power, 8)
    }

    /// The recursion takes a logarithm at each level, so `levels` runs out only on exponents that
    /// are far too large.
    fn exponent_within(&self, power: Power, levels: u32) -> Option<u64> {
        let mut sum = i128::from(power.offset);
        for DigitTerm { power, digit } in &self.nodes[power.node].successors {
            let exponent = self.exponent_within(*power, levels.checked_sub(1)?)?.try_into().ok()?;
            let term = i128::from(self.radix.base).checked_pow(exponent)?.checked_mul((*digit).into())?;
            sum = sum.checked_add(term)?;
        }
        i64::try_from(sum).ok()?.try_into().ok()
    }
}

impl Circuit {
    /// Converts a big integer to an integer of this circuit.
    ///
    /// # Errors
    /// Fails only if a [limit](crate::Limit) is reached.
    pub fn integer(&self, value: &BigInt) -> Result<Integer> {
        let mut integer = Integer::default();
        self.bigs().split(value, 0, &mut |word, exponent| {
            self.add_scaled(&mut integer, word.into(), &exponent.into())
        })?;
        Ok(integer)
    }

    /// Converts an integer of any circuit to a big integer.
    ///
    /// # Errors
    /// Fails with [`Limit::Memory`], before anything is taken, if its bits do not fit this circuit's
    /// budget.
    pub fn to_bigint(&self, x: &Integer) -> Result<BigInt> {
        let Some(home) = x.home() else { return Ok(x.low.into()) };
        let terms = x.small_terms().ok_or_else(|| self.budget().refuse(usize::MAX))?;
        self.bigs().admit(home.bits_of(&terms))?;
        Ok(self.bigs().in_base(home.base()).sum(&terms)? + x.low)
    }

    /// About how many bits a sum of terms has.
    pub(super) fn bits_of(&self, terms: &[(i64, u64)]) -> f64 {
        let bits = |&(digit, exponent): &(i64, u64)| {
            (digit.abs() as f64).log2() + exponent as f64 * (self.base() as f64).log2()
        };
        terms.first().map_or(0.0, bits)
    }
}

impl Integer {
    /// The compact high part as (digit, exponent), top first, if the exponents are machine words.
    pub(super) fn small_terms(&self) -> Option<Vec<(i64, u64)>> {
        let Some(home) = self.home() else { return Some(Vec::new()) };
        or_panic(home.unmetered().read(|locked| {
            let high = locked.operand(self)?.high;
            let terms = locked.arena.terms(&high)?;
            let terms = locked.arena.compact(terms)?;
            let small = |term: &DigitTerm| Some((term.digit, locked.arena.small_exponent(term.power)?));
            Ok(terms.iter().map(small).collect())
        }))
    }

    /// The value, if it has no more than about so many bits.
    pub(crate) fn to_short_bigint(&self, bits: f64) -> Option<BigInt> {
        let Some(home) = self.home() else { return Some(self.low.into()) };
        let terms = self.small_terms().filter(|terms| home.bits_of(terms) <= bits)?;
        Some(home.untimed().bigs().sum(&terms).ok()? + self.low)
    }
}

impl ToPrimitive for Integer {
    #[inline]
    fn to_i64(&self) -> Option<i64> {
        self.as_inline().or_else(|| self.to_i128()?.to_i64())
    }

    fn to_u64(&self) -> Option<u64> {
        self.to_i128()?.to_u64()
    }

    fn to_i128(&self) -> Option<i128> {
        self.as_inline().map(i128::from).or_else(|| self.to_short_bigint(MOST_BITS)?.to_i128())
    }

    fn to_u128(&self) -> Option<u128> {
        self.to_short_bigint(MOST_BITS)?.to_u128()
    }

    /// The result is infinite where the value is beyond `f64`.
    fn to_f64(&self) -> Option<f64> {
        let beyond = f64::INFINITY.copysign(self.sign() as i8 as f64);
        self.to_short_bigint(1030.0).map_or(Some(beyond), |value| value.to_f64())
    }
}

impl FromPrimitive for Integer {
    fn from_i64(value: i64) -> Option<Self> {
        Some(value.into())
    }

    fn from_u64(value: u64) -> Option<Self> {
        Some(value.into())
    }

    fn from_i128(value: i128) -> Option<Self> {
        Some(value.into())
    }

    fn from_u128(value: u128) -> Option<Self> {
        Some(value.into())
    }

    fn from_f64(value: f64) -> Option<Self> {
        BigInt::from_f64(value).map(Self::from)
    }
}

/// The result lies in a circuit of base 2.
impl From<BigInt> for Integer {
    fn from(value: BigInt) -> Self {
        or_panic(Circuit::global().unmetered().integer(&value))
    }
}

/// Fails with [`Limit::Memory`] where the bits do not fit the budget of the value's circuit.
impl TryFrom<&Integer> for BigInt {
    type Error = Error;

    fn try_from(x: &Integer) -> Result<Self> {
        x.home().as_ref().unwrap_or(Circuit::global()).untimed().to_bigint(x)
    }
}

macro_rules! machine_integers {
    ($($machine:ty),*) => {$(
        impl From<$machine> for Integer {
            #[inline]
            fn from(value: $machine) -> Self {
                value.to_i64().map_or_else(|| BigInt::from(value).into(), Self::inline)
            }
        }

        /// Fails with [`Limit::Size`] where the value is out of range.
        impl TryFrom<&Integer> for $machine {
            type Error = Error;

            fn try_from(x: &Integer) -> Result<Self> {
                let value = x.to_short_bigint(MOST_BITS).and_then(|value| value.try_into().ok());
                value.ok_or(Limit::Size.into())
            }
        }
    )*};
}

machine_integers!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);

//! What the groups over Z\[1/q\] need of their integers, and the same on plain big integers.

use std::cmp::Ordering;
use std::fmt::Debug;

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

use super::big::Bigs;
use super::{Circuit, Integer};
use crate::{Error, Result, Sign};

/// The kind of integers that a group computes with. It is normally a [`Circuit`], and [`BigIntegers`]
/// serves to cross-check small cases. The trait is sealed.
pub trait Integers: Arithmetic<Self::Int> + Clone + Debug {
    /// The type of one number: [`Integer`] or [`BigInt`].
    type Int: Clone + Debug + Default + Zero + From<i64>;
}

impl Integers for Circuit {
    type Int = Integer;
}

impl Integers for BigIntegers {
    type Int = BigInt;
}

/// The operations behind [`Integers`], in base q. After an error an edited value is arbitrary.
pub trait Arithmetic<Int> {
    /// The circuit for the exponents in words.
    fn exponents(&self) -> &Circuit;

    /// Converts the exponent of a word to this kind of integer.
    fn take_in(&self, x: &Integer) -> Result<Int>;

    /// Converts this kind of integer to the exponent of a word.
    fn hand_out(&self, x: Int) -> Result<Integer>;

    /// How x compares with zero.
    fn signum(&self, x: &Int) -> Ordering;

    /// If x is too large to be changed cheaply, the number of digits that a cheap integer has.
    fn cheap_digits(&self, x: &Int) -> Option<u64> {
        let _ = x;
        None
    }

    /// Adds y to x.
    fn add_to(&self, x: &mut Int, y: Int) -> Result<()>;

    /// Adds y · q^exponent to x, for an exponent of at least 0.
    fn add_scaled(&self, x: &mut Int, mut y: Int, exponent: &Int) -> Result<()> {
        self.scale(&mut y, Sign::Plus, exponent)?;
        self.add_to(x, y)
    }

    /// Negates x.
    fn flip(&self, x: &mut Int) -> Result<()>;

    /// Multiplies x by q^±exponent, if the result is an integer. Otherwise x stays, and the answer is
    /// `false`.
    fn scale(&self, x: &mut Int, sign: Sign, exponent: &Int) -> Result<bool>;

    /// Whether x + y = 0.
    fn cancels(&self, x: &Int, y: &Int) -> Result<bool>;

    /// How often q divides x, and 0 for zero.
    fn valuation(&self, x: &Int) -> Result<Int>;

    /// Replaces x by its remainder in `[−q^exponent / 2, q^exponent / 2)`, for an exponent of at least
    /// 0.
    fn reduce_modulo(&self, x: &mut Int, exponent: &Int) -> Result<()>;

    /// Returns x · y.
    fn times(&self, x: &Int, y: &Int) -> Result<Int>;

    /// Returns x / y, or [`Error::Inexact`].
    fn over(&self, x: &Int, y: &Int) -> Result<Int>;
}

/// Plain [`BigInt`]s in place of a power circuit, to cross-check a group on small cases.
///
/// Each single number is held to the budget; their total is not.
///
/// ```
/// use britton::groups::Baumslag;
/// use britton::{BigIntegers, Circuit, Group, HnnExtension, Parse};
///
/// let group = HnnExtension::new(Baumslag::new(BigIntegers::new(Circuit::default())));
/// assert!(group.is_identity(&group.parse("b a^5 B T^5")?)?);
/// assert!(group.parse("t^tower(5) a T^tower(5) a").unwrap_err().limit().is_some());
/// # Ok::<(), britton::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct BigIntegers {
    circuit: Circuit,
}

impl BigIntegers {
    /// Makes big integers with the base and the budget of a circuit. The circuit itself only carries
    /// the exponents of words.
    pub fn new(circuit: Circuit) -> Self {
        Self { circuit }
    }

    fn bigs(&self) -> Bigs<'_> {
        self.circuit.bigs()
    }

    /// q^exponent, unless that is surely more than twice |x|.
    fn power_near(&self, x: &BigInt, exponent: &BigInt) -> Result<Option<BigInt>> {
        let exponent = exponent.magnitude().to_u64().filter(|&exponent| exponent <= x.bits());
        exponent.map(|exponent| self.bigs().shift(1.into(), exponent)).transpose()
    }
}

impl Arithmetic<BigInt> for BigIntegers {
    fn exponents(&self) -> &Circuit {
        &self.circuit
    }

    fn take_in(&self, x: &Integer) -> Result<BigInt> {
        self.circuit.to_bigint(x)
    }

    fn hand_out(&self, x: BigInt) -> Result<Integer> {
        self.circuit.integer(&x)
    }

    fn signum(&self, x: &BigInt) -> Ordering {
        x.sign().cmp(&num_bigint::Sign::NoSign)
    }

    fn add_to(&self, x: &mut BigInt, y: BigInt) -> Result<()> {
        *x += y;
        Ok(())
    }

    fn flip(&self, x: &mut BigInt) -> Result<()> {
        *x = -std::mem::take(x);
        Ok(())
    }

    fn scale(&self, x: &mut BigInt, sign: Sign, exponent: &BigInt) -> Result<bool> {
        if x.is_zero() || exponent.is_zero() {
            return Ok(true);
        }
        if sign == Sign::minus_if(exponent.is_negative()) {
            let exponent = exponent.magnitude().to_u64().unwrap_or(u64::MAX);
            *x = self.bigs().shift(std::mem::take(x), exponent)?;
            return Ok(true);
        }
        let quotient =
            self.power_near(x, exponent)?.map(|power| self.bigs().div_rem(x, &power)).transpose()?;
        Ok(quotient.filter(|(_, rest)| rest.is_zero()).map(|(quotient, _)| *x = quotient).is_some())
    }

    fn cancels(&self, x: &BigInt, y: &BigInt) -> Result<bool> {
        Ok(x.sign() == -y.sign() && x.magnitude() == y.magnitude())
    }

    fn valuation(&self, x: &BigInt) -> Result<BigInt> {
        let mut x = x.clone();
        let mut count = BigInt::ZERO;
        let mut step = BigInt::from(1);
        while !x.is_zero() && !step.is_zero() {
            if self.scale(&mut x, Sign::Minus, &step)? {
                count += &step;
                step <<= 1;
            } else {
                step >>= 1;
            }
        }
        Ok(count)
    }

    fn reduce_modulo(&self, x: &mut BigInt, exponent: &BigInt) -> Result<()> {
        if let Some(modulus) = self.power_near(x, exponent)? {
            let half: BigInt = &modulus / 2;
            *x = self.bigs().remainder(&(&*x + &half), &modulus)? - half;
        }
        Ok(())
    }

    fn times(&self, x: &BigInt, y: &BigInt) -> Result<BigInt> {
        self.bigs().multiply(x, y)
    }

    fn over(&self, x: &BigInt, y: &BigInt) -> Result<BigInt> {
        self.bigs().divide(x, y)?.ok_or(Error::Inexact)
    }
}

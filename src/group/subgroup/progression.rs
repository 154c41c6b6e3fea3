//! Arithmetic progressions of exponents.

use num_traits::Zero;

use crate::group::divide_modulo;
use crate::{Circuit, Error, Integer, Result};

/// The integers `first + k · period`, for all integers k. With the period 0 that is a single one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Progression {
    /// One of the integers.
    pub first: Integer,
    /// The distance between two neighbours. It is not negative.
    pub period: Integer,
}

impl Progression {
    /// Makes the progression. The sign of the period does not matter.
    pub fn new(first: Integer, period: &Integer) -> Self {
        Self { first, period: period.abs() }
    }

    /// Returns the progression of all integers.
    pub fn all() -> Self {
        Self::new(0.into(), &1.into())
    }

    /// Returns the n for which a + n b is a multiple of the modulus, or `None` if there are none. The modulus
    /// may be 0.
    ///
    /// ```
    /// use britton::{Circuit, Progression};
    ///
    /// let solutions = Progression::solving(&2.into(), &4.into(), &6.into(), &Circuit::default())?.unwrap();
    /// assert_eq!((solutions.first, solutions.period), (1.into(), 3.into()));
    /// # Ok::<(), britton::Error>(())
    /// ```
    ///
    /// # Errors
    /// A limit.
    pub fn solving(a: &Integer, b: &Integer, modulus: &Integer, circuit: &Circuit) -> Result<Option<Self>> {
        if modulus.is_zero() {
            if b.is_zero() {
                return Ok(a.is_zero().then(Self::all));
            }
            return match circuit.divide(&circuit.negate(a)?, b) {
                Err(Error::Inexact) => Ok(None),
                n => Ok(Some(Self::new(n?, &0.into()))),
            };
        }
        let residue = |x: &Integer| circuit.to_bigint(&circuit.remainder(x, modulus)?);
        let (bigs, a, b, modulus) =
            (circuit.bigs(), residue(a)?, residue(b)?, circuit.to_bigint(&modulus.abs())?);
        let common = bigs.gcd(&b, &modulus)?;
        let Some(a) = bigs.divide(&a, &common)? else { return Ok(None) };
        let (b, period) = (bigs.div_rem(&b, &common)?.0, bigs.div_rem(&modulus, &common)?.0);
        let first = divide_modulo(&-a, &b, &period, circuit)?;
        Ok(Some(Self { first: circuit.integer(&first)?, period: circuit.integer(&period)? }))
    }

    /// Those of its integers n for which a + n b is a multiple of the modulus.
    pub(crate) fn narrowed(
        &self,
        (a, b): (&Integer, &Integer),
        modulus: &Integer,
        circuit: &Circuit,
    ) -> Result<Option<Self>> {
        let offset = circuit.add(a, &circuit.multiply(&self.first, b)?)?;
        let Some(k) = Self::solving(&offset, &circuit.multiply(&self.period, b)?, modulus, circuit)? else {
            return Ok(None);
        };
        let first = circuit.add(&self.first, &circuit.multiply(&k.first, &self.period)?)?;
        Ok(Some(Self { first, period: circuit.multiply(&k.period, &self.period)? }))
    }
}

//! Remainders. They are known in many cases where the quotient is far too dense to write down.

use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::{Arithmetic, Circuit, Integer, modular};
use crate::{Error, Result};

impl Circuit {
    /// x modulo `modulus`, in `0..|modulus|`.
    ///
    /// Any x will do where the modulus is a machine integer times a power of q, however large that
    /// power is. The cost is then that of a few sums and a [`residue`](Self::residue).
    ///
    /// ```
    /// use britton::Circuit;
    ///
    /// let circuit = Circuit::default();
    /// let (giant, smaller) = (circuit.tower(9)?, circuit.tower(8)?);
    /// assert_eq!(circuit.remainder(&giant, &1000.into())?, 736.into());
    /// assert_eq!(circuit.remainder(&(giant - 1), &smaller)?, smaller - 1);
    /// # Ok::<(), britton::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::DivisionByZero`], or a limit. For any other modulus, both numbers must fit big
    /// integers, unless x is the smaller in absolute value.
    pub fn remainder(&self, x: &Integer, modulus: &Integer) -> Result<Integer> {
        if let Some(modulus) = modulus.as_inline() {
            // The residue is below 2^63.
            return Ok(Integer::inline(self.residue(x, modulus.unsigned_abs())? as i64));
        }
        let modulus = if modulus.sign().is_lt() { self.negate(modulus)? } else { self.import(modulus)? };
        let (unit, shift) = self.strip(&modulus)?;

        // Write x = upper · q^shift + lower, with 0 ≤ lower < q^shift. Only `upper` meets the unit.
        let mut lower = self.import(x)?;
        self.reduce_modulo(&mut lower, &shift)?;
        if lower.sign().is_lt() {
            self.add_scaled(&mut lower, 1.into(), &shift)?;
        }
        if unit.as_inline() != Some(1) {
            let upper = self.shift_right(&self.subtract(x, &lower)?, &shift)?;
            self.add_scaled(&mut lower, self.remainder_by_unit(&upper, &unit)?, &shift)?;
        }
        Ok(lower)
    }

    /// A power modulo `modulus`, in `0..|modulus|`. A negative exponent gives a power of the inverse.
    ///
    /// The exponent may be a tower if the modulus fits a machine word, or if the power itself fits the
    /// circuit.
    ///
    /// ```
    /// use britton::Circuit;
    ///
    /// let circuit = Circuit::default();
    /// assert_eq!(circuit.power_modulo(&3.into(), &circuit.tower(9)?, &1000.into())?, 121.into());
    /// # Ok::<(), britton::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::DivisionByZero`]; [`Error::Invalid`] if an inverse is wanted and there is none; or a limit.
    pub fn power_modulo(&self, base: &Integer, exponent: &Integer, modulus: &Integer) -> Result<Integer> {
        match self.big_power_modulo(base, exponent, modulus) {
            Err(error) if error.is_too_large() && !exponent.sign().is_lt() => {
                self.remainder(&self.power(base, exponent)?, modulus)
            }
            power => self.integer(&power?),
        }
    }

    fn big_power_modulo(&self, base: &Integer, exponent: &Integer, modulus: &Integer) -> Result<BigInt> {
        let (bigs, mut base) = (self.bigs(), self.to_bigint(&self.remainder(base, modulus)?)?);
        let modulus = self.to_bigint(modulus)?.abs();
        if exponent.sign().is_lt() {
            let (common, inverse) = bigs.bezout(&base, &modulus)?;
            if !common.is_one() {
                return Err(Error::invalid("the base has no inverse for this modulus"));
            }
            base = inverse;
        }
        let count = match modulus.to_u64() {
            // From the 64th on, the powers of any number repeat with the period φ.
            Some(small) if exponent.to_i64().is_none() => {
                let period = modular::totient(small);
                BigInt::from(period) * u64::BITS + self.residue(&exponent.abs(), period)?
            }
            _ => self.to_bigint(exponent)?.abs(),
        };
        let mut power = bigs.remainder(&BigInt::one(), &modulus)?;
        for bit in (0..count.bits()).rev() {
            self.budget().round()?;
            power = bigs.remainder(&bigs.multiply(&power, &power)?, &modulus)?;
            if count.bit(bit) {
                power = bigs.remainder(&bigs.multiply(&power, &base)?, &modulus)?;
            }
        }
        Ok(power)
    }

    /// x modulo a positive number that q does not divide.
    fn remainder_by_unit(&self, x: &Integer, modulus: &Integer) -> Result<Integer> {
        if let Some(modulus) = modulus.to_u64() {
            return self.integer(&self.residue(x, modulus)?.into());
        }
        let near = if x.sign().is_lt() { self.add(x, modulus)? } else { x.clone() };
        if near.is_zero() || (near.sign().is_gt() && self.compare(&near, modulus)?.is_lt()) {
            return Ok(near);
        }
        self.integer(&self.bigs().remainder(&self.to_bigint(x)?, &self.to_bigint(modulus)?)?)
    }

    /// x modulo a machine word, in `0..modulus`, for x in any circuit.
    ///
    /// It is O(1) for a small x, and where the modulus divides a power of q that fits a machine
    /// word. Otherwise it takes a modular power for each digit of x. The residues of the exponents
    /// are remembered from one call to the next.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`] for the modulus 0, or a limit.
    #[inline]
    pub fn residue(&self, x: &Integer, modulus: u64) -> Result<u64> {
        if modulus == 0 {
            return Err(Error::DivisionByZero);
        }
        if x.as_inline().is_some() || (self.owns(x) && self.radix().divides_span(modulus)) {
            return Ok(modular::reduce(x.low, modulus));
        }
        let home = self.home_of(x).standard();
        let x = home.own(x)?;
        home.read(|locked| {
            let x = locked.operand(&x)?;
            locked.arena.residue(&x, modulus)
        })
    }
}

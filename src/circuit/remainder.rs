//! Remainders. They are known in many cases where the quotient is far too dense to write down.

use num_traits::{ToPrimitive, Zero};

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

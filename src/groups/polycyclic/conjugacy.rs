//! Conjugacy along a central series.
//!
//! Let g and h agree before the generator x, and let C be the elements that commute with g that far. The exponent of
//! x in g⁻¹ c⁻¹ g c is a homomorphism from C to a cyclic group. If its image makes up the difference between g and h,
//! they are made to agree at x too, and its kernel is the next C.

use num_traits::Zero;

use super::collect::{Collected, Series};
use crate::Result;
use crate::limits::TryVec;

impl Series {
    /// Some c with c g c⁻¹ = h.
    pub(super) fn conjugator(&self, g: &Collected, h: &Collected) -> Result<Option<Collected>> {
        let (mut g, mut conjugator) = (g.clone(), Collected::default());
        // Generators of C, each of which normalises the subgroup of the earlier ones.
        let letters = (0..self.levels.len()).rev().map(|x| self.evaluate(&[(x, 1.into())]));
        let mut centraliser = letters.try_vec()?;
        for x in 0..self.levels.len() {
            let inverse = self.power(&g, &(-1).into())?;
            let excess = |other: &Collected| {
                let mut quotient = inverse.clone();
                self.multiply(&mut quotient, &other.0).map(|()| quotient.exponent(x))
            };
            // Euclid's algorithm leaves one element of least value, and moves all others into the kernel.
            let (mut pivot, mut step) = (Collected::default(), self.relative_order(x));
            for c in centraliser.iter_mut().filter(|c| !self.commute_letterwise(c, &g)) {
                let mut value = excess(&self.conjugate(&g, c)?)?;
                while !value.is_zero() {
                    if !step.is_zero() {
                        let (times, rest) = self.divide(&value, &step)?;
                        self.append_power(c, &pivot, &-times)?;
                        value = rest;
                    }
                    if !value.is_zero() {
                        std::mem::swap(c, &mut pivot);
                        std::mem::swap(&mut value, &mut step);
                    }
                }
            }
            let wanted = excess(h)?;
            if wanted.is_zero() {
                continue;
            }
            if step.is_zero() || !self.circuit.remainder(&wanted, &step)?.is_zero() {
                return Ok(None);
            }
            let c = self.power(&pivot, &self.circuit.divide(&wanted, &step)?)?;
            g = self.conjugate(&g, &c)?;
            self.multiply(&mut conjugator, &c.0)?;
        }
        self.power(&conjugator, &(-1).into()).map(Some)
    }
}

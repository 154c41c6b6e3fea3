//! An edge between cyclic groups: x^m on one side is y^n on the other.

use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::{Signed, Zero};

use super::cyclic::{balanced, power_word};
use super::{Cyclic, CyclicElement};
use crate::{Group, Result, Word};

/// One end of the edge: the subgroup ⟨x^m⟩ of a cyclic group.
#[derive(Clone, Debug)]
pub(super) struct End {
    pub group: Cyclic,
    /// m.
    pub exponent: BigInt,
    /// The d ≥ 0 for which ⟨x^m⟩ = ⟨x^d⟩, and the k for which x^d = (x^m)^k.
    index: BigInt,
    unit: BigInt,
}

impl End {
    pub fn new(group: Cyclic, exponent: BigInt) -> Self {
        let index = exponent.gcd(group.order());
        let unit = match group.order() {
            order if order.is_zero() => exponent.signum(),
            order => (&exponent / &index).modinv(&(order / &index)).unwrap_or_default(),
        };
        Self { group, exponent, index, unit }
    }

    /// The order of x^m, or 0. The two ends of an edge must agree in it.
    pub fn order(&self) -> BigInt {
        if self.index.is_zero() { 1.into() } else { self.group.order() / &self.index }
    }

    /// y^(n k), if g = x^(m k).
    pub fn cross_to(&self, other: &Self, g: &CyclicElement) -> Result<Option<CyclicElement>> {
        let bigs = self.group.circuit().bigs();
        let multiple = match g.exponent() {
            exponent if exponent.is_zero() => return Ok(Some(other.group.identity())),
            _ if self.index.is_zero() => None,
            exponent => bigs.divide(exponent, &self.index)?,
        };
        let image =
            |multiple| other.group.element(bigs.multiply(&multiple, &(&self.unit * &other.exponent))?);
        multiple.map(image).transpose()
    }

    /// For a loop t x^m t⁻¹ = xⁿ from this end to the other: x^(n k), if h = x^((m − n) k).
    pub fn untwist(&self, other: &Self, h: &CyclicElement) -> Result<Option<CyclicElement>> {
        let twists = Self::new(self.group.clone(), &self.exponent - &other.exponent);
        twists.cross_to(other, h)
    }

    /// The element of g ⟨x^m⟩ with the least exponent.
    pub fn representative(&self, g: &CyclicElement) -> Result<CyclicElement> {
        self.group.element(balanced(g.exponent().clone(), &self.index))
    }

    /// x^m, where x has this index among the generators.
    pub fn word(&self, generator: usize) -> Result<Word> {
        power_word(generator, &self.exponent, self.group.circuit())
    }
}

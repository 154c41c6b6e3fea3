//! BS(m,n): the HNN extension of Z in which t a^m t⁻¹ = aⁿ.

use num_bigint::BigInt;
use num_traits::Zero;

use super::gluing::End;
use super::{Cyclic, CyclicElement};
use crate::{Circuit, Error, Hnn, HnnCosets, Result, Sign, Word};

/// BS(m,n) = ⟨a, t | t a^m t⁻¹ = aⁿ⟩, on big integers. For m = 1 and n ≥ 2,
/// [`Semidirect`](super::Semidirect) is faster and takes towers.
///
/// ```
/// use britton::groups::BaumslagSolitar;
/// use britton::{Circuit, Group, HnnExtension, Parse};
///
/// let group = HnnExtension::new(BaumslagSolitar::new(2, 3, Circuit::default())?);
/// assert!(group.is_identity(&group.parse("[t a^2 T, a]")?)?);
/// assert!(!group.is_identity(&group.parse("[t a T, a]")?)?);
/// # Ok::<(), britton::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct BaumslagSolitar {
    inner: End,
    outer: End,
}

impl BaumslagSolitar {
    /// The data of the group.
    ///
    /// # Errors
    /// [`Error::Invalid`] if m or n is zero.
    pub fn new(m: impl Into<BigInt>, n: impl Into<BigInt>, circuit: Circuit) -> Result<Self> {
        let (m, n, base) = (m.into(), n.into(), Cyclic::new(0, circuit));
        if m.is_zero() || n.is_zero() {
            return Err(Error::invalid("bs(m,n) needs m and n that are not zero"));
        }
        Ok(Self { inner: End::new(base.clone(), m), outer: End::new(base, n) })
    }

    fn end(&self, sign: Sign) -> &End {
        if sign == Sign::Plus { &self.inner } else { &self.outer }
    }
}

impl Hnn for BaumslagSolitar {
    type Base = Cyclic;

    fn base(&self) -> &Cyclic {
        &self.inner.group
    }

    fn stable_letter(&self) -> &str {
        "t"
    }

    fn edge_generators(&self) -> Result<Vec<(Word, Word)>> {
        Ok(vec![(self.inner.word(0)?, self.outer.word(0)?)])
    }

    fn cross(&self, sign: Sign, g: &mut CyclicElement) -> Result<Option<CyclicElement>> {
        self.end(sign).cross_to(self.end(-sign), g)
    }

    fn untwist(&self, h: &CyclicElement) -> Result<Option<CyclicElement>> {
        self.inner.untwist(&self.outer, h)
    }
}

impl HnnCosets for BaumslagSolitar {
    fn representative(&self, sign: Sign, g: &CyclicElement) -> Result<CyclicElement> {
        self.end(sign).representative(g)
    }
}

//! BS(m,n): the HNN extension of Z in which t a^m t⁻¹ = aⁿ.

use num_bigint::BigInt;
use num_traits::Zero;

use super::cyclic::power_word;
use super::{Cyclic, CyclicElement};
use crate::{Circuit, Error, Hnn, HnnCosets, Integer, MatchedHnn, Result, Sign, Word};

/// The Baumslag–Solitar group BS(m,n) = ⟨a, t | t a^m t⁻¹ = aⁿ⟩, with big integers for the exponents of
/// a. Wrap it in an [`HnnExtension`](crate::HnnExtension) to get the group.
///
/// For m = 1 and n ≥ 2, [`Semidirect`](super::Semidirect) is faster and allows towers as exponents.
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
pub struct BaumslagSolitar(MatchedHnn<Cyclic>);

impl BaumslagSolitar {
    /// Defines BS(m,n), with its budget taken from this circuit.
    ///
    /// # Errors
    /// Fails with [`Error::Invalid`] if m or n is zero, or if a limit is reached.
    pub fn new(m: impl Into<BigInt>, n: impl Into<BigInt>, circuit: Circuit) -> Result<Self> {
        let (m, n) = (m.into(), n.into());
        if m.is_zero() || n.is_zero() {
            return Err(Error::invalid("bs(m,n) needs m and n that are not zero"));
        }
        let pairs = vec![(power_word(0, &m, &circuit)?, power_word(0, &n, &circuit)?)];
        MatchedHnn::new(Cyclic::new(0, circuit), "t", pairs).map(Self)
    }
}

impl Hnn for BaumslagSolitar {
    type Base = Cyclic;

    fn base(&self) -> &Cyclic {
        self.0.base()
    }

    fn stable_letter(&self) -> &str {
        self.0.stable_letter()
    }

    fn edge_generators(&self) -> Result<Vec<(Word, Word)>> {
        self.0.edge_generators()
    }

    fn cross(&self, sign: Sign, g: &mut CyclicElement) -> Result<Option<CyclicElement>> {
        self.0.cross(sign, g)
    }

    fn cross_run(
        &self,
        sign: Sign,
        g: &mut CyclicElement,
        most: &Integer,
    ) -> Result<Option<(Integer, CyclicElement)>> {
        self.0.cross_run(sign, g, most)
    }

    fn untwist(&self, h: &CyclicElement) -> Result<Option<CyclicElement>> {
        self.0.untwist(h)
    }
}

impl HnnCosets for BaumslagSolitar {
    fn representative(&self, sign: Sign, g: &CyclicElement) -> Result<CyclicElement> {
        self.0.representative(sign, g)
    }
}

//! Amalgams of two cyclic groups: torus knot groups and SL(2,Z).

use num_bigint::BigInt;
use num_traits::Zero;

use super::cyclic::power_word;
use super::{Cyclic, CyclicElement};
use crate::splitting::Gluing;
use crate::{AmalgamCosets, AmalgamatedProduct, Circuit, Error, Group, MatchedAmalgam, Result, Word};

/// Cyclic groups ⟨x⟩ and ⟨y⟩, amalgamated along x^m = yⁿ.
///
/// ```
/// use britton::groups::CyclicAmalgam;
/// use britton::{Amalgam, Circuit, Group, Parse};
///
/// let group = Amalgam::new(CyclicAmalgam::sl2z(Circuit::default()));
/// assert!(group.is_identity(&group.parse("s^2 u^3")?)?);
/// # Ok::<(), britton::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct CyclicAmalgam(MatchedAmalgam<Cyclic, Cyclic>);

impl CyclicAmalgam {
    /// The data of the product.
    ///
    /// # Errors
    /// [`Error::Invalid`] unless x^m and yⁿ have the same order; or a limit.
    pub fn new(left: Cyclic, m: impl Into<BigInt>, right: Cyclic, n: impl Into<BigInt>) -> Result<Self> {
        let (m, n) = (m.into(), n.into());
        if left.order_of_power(&m)? != right.order_of_power(&n)? {
            return Err(Error::invalid("the two powers that are identified have different orders"));
        }
        let words = (power_word(0, &m, left.circuit())?, power_word(0, &n, right.circuit())?);
        let gluing = Gluing::trusted(left.powers_of(&m)?, right.powers_of(&n)?);
        Ok(Self(MatchedAmalgam::glued(left, right, vec![words], gluing)))
    }

    /// ⟨a, b | a^p = b^q⟩.
    ///
    /// # Errors
    /// [`Error::Invalid`] if p or q is zero.
    pub fn torus_knot(p: impl Into<BigInt>, q: impl Into<BigInt>, circuit: Circuit) -> Result<Self> {
        let (p, q) = (p.into(), q.into());
        if p.is_zero() || q.is_zero() {
            return Err(Error::invalid("torus(p,q) needs p and q that are not zero"));
        }
        Self::new(Cyclic::new(0, circuit.clone()), p, Cyclic::new(0, circuit).named("b"), q)
    }

    /// SL(2,Z) = ⟨s, u | s⁴, u⁶, s² = u³⟩.
    pub fn sl2z(circuit: Circuit) -> Self {
        let (s, u) = (Cyclic::new(4, circuit.clone()).named("s"), Cyclic::new(6, circuit).named("u"));
        let gluing = Gluing::trusted(s.powers_of_divisor(2), u.powers_of_divisor(3));
        Self(MatchedAmalgam::glued(s, u, vec![(Word::from([(0, 2)]), Word::from([(0, 3)]))], gluing))
    }
}

impl AmalgamatedProduct for CyclicAmalgam {
    type Left = Cyclic;
    type Right = Cyclic;

    fn left(&self) -> &Cyclic {
        self.0.left()
    }

    fn right(&self) -> &Cyclic {
        self.0.right()
    }

    fn edge_generators(&self) -> Result<Vec<(Word, Word)>> {
        self.0.edge_generators()
    }

    fn to_right(&self, g: &mut CyclicElement) -> Result<Option<CyclicElement>> {
        self.0.to_right(g)
    }

    fn to_left(&self, g: &mut CyclicElement) -> Result<Option<CyclicElement>> {
        self.0.to_left(g)
    }
}

impl AmalgamCosets for CyclicAmalgam {
    fn left_representative(&self, g: &CyclicElement) -> Result<CyclicElement> {
        self.0.left_representative(g)
    }

    fn right_representative(&self, g: &CyclicElement) -> Result<CyclicElement> {
        self.0.right_representative(g)
    }
}

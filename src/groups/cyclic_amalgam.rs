//! Amalgams of two cyclic groups: torus knot groups and SL(2,Z).

use num_bigint::BigInt;
use num_traits::Zero;

use super::gluing::End;
use super::{Cyclic, CyclicElement};
use crate::{AmalgamCosets, AmalgamatedProduct, Circuit, Error, Result, Word};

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
pub struct CyclicAmalgam {
    left: End,
    right: End,
}

impl CyclicAmalgam {
    /// The data of the product.
    ///
    /// # Errors
    /// [`Error::Invalid`] unless x^m and yⁿ have the same order.
    pub fn new(left: Cyclic, m: impl Into<BigInt>, right: Cyclic, n: impl Into<BigInt>) -> Result<Self> {
        let (left, right) = (End::new(left, m.into()), End::new(right, n.into()));
        if left.order() != right.order() {
            return Err(Error::invalid("the two powers that are identified have different orders"));
        }
        Ok(Self { left, right })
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
        Self { left: End::new(s, 2.into()), right: End::new(u, 3.into()) }
    }
}

impl AmalgamatedProduct for CyclicAmalgam {
    type Left = Cyclic;
    type Right = Cyclic;

    fn left(&self) -> &Cyclic {
        &self.left.group
    }

    fn right(&self) -> &Cyclic {
        &self.right.group
    }

    fn edge_generators(&self) -> Result<Vec<(Word, Word)>> {
        Ok(vec![(self.left.word(0)?, self.right.word(0)?)])
    }

    fn to_right(&self, g: &mut CyclicElement) -> Result<Option<CyclicElement>> {
        self.left.cross_to(&self.right, g)
    }

    fn to_left(&self, g: &mut CyclicElement) -> Result<Option<CyclicElement>> {
        self.right.cross_to(&self.left, g)
    }
}

impl AmalgamCosets for CyclicAmalgam {
    fn left_representative(&self, g: &CyclicElement) -> Result<CyclicElement> {
        self.left.representative(g)
    }

    fn right_representative(&self, g: &CyclicElement) -> Result<CyclicElement> {
        self.right.representative(g)
    }
}

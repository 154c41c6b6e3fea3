//! Free and cyclic groups, and the amalgams of two cyclic groups that have names.

use std::fmt;

use num_bigint::BigInt;
use num_traits::Zero;

use crate::any::{Size, Sketch};
use crate::group::{admit_generators, numbered};
use crate::groups::{Cyclic, CyclicAmalgam, Free};
use crate::presentation::cyclic_graph::CyclicGraph;
use crate::presentation::shape::{Family, Shape, strings};
use crate::{Amalgam, AnyGroup, Circuit, Result, Word};

/// The free group of this rank.
pub(crate) struct FreeFamily(pub usize);

impl Shape for FreeFamily {
    fn names(&self) -> Vec<String> {
        numbered("x", self.0)
    }

    fn group(&self, circuit: Circuit) -> Result<AnyGroup> {
        AnyGroup::part(Free::new(self.0, circuit)?)
    }

    fn size(&self, _: &Circuit) -> Result<Size> {
        Ok(if self.0 == 0 { Size::trivial() } else { Size::Infinite })
    }
}

impl Family for FreeFamily {
    fn relators(&self, circuit: &Circuit) -> Result<Vec<Word>> {
        admit_generators(self.0, circuit).map(|()| Vec::new())
    }
}

impl fmt::Display for FreeFamily {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "free({})", self.0)
    }
}

/// The cyclic group of this order, with 0 for Z.
pub(crate) struct CyclicFamily(pub BigInt);

impl Shape for CyclicFamily {
    fn names(&self) -> Vec<String> {
        strings(["a"])
    }

    fn group(&self, circuit: Circuit) -> Result<AnyGroup> {
        if self.0.is_zero() {
            FreeFamily(1).group(circuit)
        } else {
            AnyGroup::part(Cyclic::new(self.0.clone(), circuit))
        }
    }

    fn size(&self, _: &Circuit) -> Result<Size> {
        Ok(if self.0.is_zero() { Size::Infinite } else { Size::Finite(self.0.clone()) })
    }
}

impl Family for CyclicFamily {
    fn relators(&self, circuit: &Circuit) -> Result<Vec<Word>> {
        Ok(vec![Word::new([(0, circuit.integer(&self.0)?)])])
    }
}

impl fmt::Display for CyclicFamily {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "cyclic({})", self.0)
    }
}

/// ⟨a, b | a^p = b^q⟩, for these p and q.
pub(crate) struct TorusKnot(pub BigInt, pub BigInt);

/// Cyclic groups of these orders, with x^m = yⁿ.
fn segment(orders: [u8; 2], m: BigInt, n: BigInt) -> CyclicGraph {
    CyclicGraph {
        orders: orders.map(BigInt::from).into(),
        stable: Vec::new(),
        forest: vec![[(1, n), (0, m)]],
    }
}

impl Shape for TorusKnot {
    fn names(&self) -> Vec<String> {
        strings(["a", "b"])
    }

    fn group(&self, circuit: Circuit) -> Result<AnyGroup> {
        AnyGroup::part(Amalgam::new(CyclicAmalgam::torus_knot(self.0.clone(), self.1.clone(), circuit)?))
    }

    fn size(&self, _: &Circuit) -> Result<Size> {
        Ok(Size::Infinite)
    }

    fn sketch(&self, names: &[String]) -> Sketch {
        segment([0, 0], self.0.clone(), self.1.clone()).sketch(names)
    }
}

impl Family for TorusKnot {
    fn relators(&self, circuit: &Circuit) -> Result<Vec<Word>> {
        Ok(vec![Word::new([(0, circuit.integer(&self.0)?), (1, circuit.integer(&-&self.1)?)])])
    }
}

impl fmt::Display for TorusKnot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "torus({},{})", self.0, self.1)
    }
}

/// The two modular groups.
pub(crate) enum Modular {
    /// SL(2,Z).
    Special,
    /// PSL(2,Z).
    Projective,
}

impl Shape for Modular {
    fn names(&self) -> Vec<String> {
        strings(["s", "u"])
    }

    fn group(&self, circuit: Circuit) -> Result<AnyGroup> {
        let relators = self.relators(&circuit)?;
        let definition = match self {
            Self::Special => CyclicAmalgam::sl2z(circuit),
            Self::Projective => {
                CyclicAmalgam::new(Cyclic::new(2, circuit.clone()), 2, Cyclic::new(3, circuit), 3)?
            }
        };
        Ok(AnyGroup::part(Amalgam::new(definition))?.stating(relators))
    }

    fn size(&self, _: &Circuit) -> Result<Size> {
        Ok(Size::Infinite)
    }

    fn sketch(&self, names: &[String]) -> Sketch {
        match self {
            Self::Special => segment([4, 6], 2.into(), 3.into()).sketch(names),
            Self::Projective => segment([2, 3], 0.into(), 0.into()).sketch(names),
        }
    }
}

impl Family for Modular {
    fn relators(&self, _: &Circuit) -> Result<Vec<Word>> {
        Ok(match self {
            Self::Special => vec![Word::from([(0, 4)]), Word::from([(1, 6)]), Word::from([(0, 2), (1, -3)])],
            Self::Projective => vec![Word::from([(0, 2)]), Word::from([(1, 3)])],
        })
    }
}

impl fmt::Display for Modular {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if matches!(self, Self::Special) { "sl2z" } else { "psl2z" })
    }
}

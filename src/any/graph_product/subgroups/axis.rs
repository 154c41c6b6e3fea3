//! The cyclic subgroup of a core w that is one long factor. The powers of w are reduced as they stand, and the
//! number of pieces in g wⁿ is a convex function of n.

use super::super::GraphProduct;
use super::super::piles::Piles;
use crate::any::Size;
use crate::group::{Exponent, Powers, unknown_index};
use crate::{Circuit, Group, Integer, Order, Result, Subgroup};

struct Axis {
    group: GraphProduct,
    core: Piles,
    inverse: Piles,
}

pub(super) fn subgroup(group: &GraphProduct, core: &Piles) -> Result<Subgroup<Piles>> {
    let axis = Axis { group: group.clone(), core: core.clone(), inverse: group.inverse(core)? };
    Ok(Subgroup::cyclic(core.clone(), axis))
}

impl Axis {
    /// The shortest g wⁿ with the least n, and that n.
    fn shortest(&self, g: &Piles) -> Result<(Piles, i64)> {
        let (group, mut g, mut n) = (&self.group, self.group.copy(g)?, 0);
        // Forwards until g no longer shrinks, and then backwards until it grows.
        for (step, sign, slack) in [(&self.core, 1, 0), (&self.inverse, -1, 1)] {
            let mut before = usize::MAX - slack;
            while g.len() < std::mem::replace(&mut before, g.len()) + slack {
                group.multiply(&mut g, step.clone())?;
                n += sign;
            }
        }
        group.multiply(&mut g, self.core.clone())?;
        Ok((g, n + 1))
    }
}

impl Powers<Piles> for Axis {
    fn circuit(&self) -> &Circuit {
        self.group.circuit()
    }

    fn logarithm(&self, g: &Piles) -> Result<Option<Exponent>> {
        let (rest, n) = self.shortest(g)?;
        Ok((rest.len() == 0).then(|| Integer::from(-n).into()))
    }

    fn representative(&self, g: &Piles) -> Result<Piles> {
        Ok(self.shortest(g)?.0)
    }

    /// Of the groups that are no direct product, only the infinite dihedral one is virtually cyclic.
    fn index(&self) -> Result<Order> {
        let sizes: Vec<&Size> = self.group.vertices().iter().map(|vertex| &vertex.size).collect();
        let two = Size::Finite(2.into());
        if sizes == [&two, &two] {
            Ok(Order::Finite(self.core.len().into()))
        } else if sizes.len() == 2 && sizes.iter().all(|&size| *size == two || *size == Size::Unknown) {
            Err(unknown_index())
        } else {
            Ok(Order::Infinite)
        }
    }
}

//! A cyclic subgroup ⟨u⟩ of a group with a cover, where u has a height other than 0.
//!
//! The height of g tells which power of u it could be, so one word problem decides it. Magnus' method would write
//! out words of exponential length.

use std::sync::Arc;

use num_traits::Zero;

use super::cover::Cover;
use super::words::WordGroup;
use crate::group::{Exponent, Powers};
use crate::groups::free::LongWord;
use crate::{Circuit, Group, Integer, Result, Subgroup};

struct Climber {
    group: WordGroup,
    cover: Arc<Cover>,
    u: LongWord,
    rise: Integer,
}

/// The subgroup ⟨u⟩, if this method decides it.
pub(super) fn subgroup(group: &WordGroup, u: &LongWord) -> Result<Option<Subgroup<LongWord>>> {
    let Some(cover) = group.cover.clone() else { return Ok(None) };
    let rise = cover.rise(&group.spelled(u)?)?;
    let climbs = !rise.is_zero();
    Ok(climbs
        .then(|| Subgroup::cyclic(u.clone(), Climber { group: group.clone(), cover, u: u.clone(), rise })))
}

impl Climber {
    /// The n for which g u⁻ⁿ is nearest to height 0, and the height that is left.
    fn climb(&self, g: &LongWord) -> Result<(Integer, Integer)> {
        let (circuit, height) = (self.circuit(), self.cover.rise(&self.group.spelled(g)?)?);
        let rest = circuit.balanced_remainder(&height, &self.rise)?;
        Ok((circuit.divide(&circuit.subtract(&height, &rest)?, &self.rise)?, rest))
    }

    /// g u⁻ⁿ.
    fn lowered(&self, g: &LongWord, n: &Integer) -> Result<LongWord> {
        self.group.product(g, &self.group.power(self.u.clone(), &self.circuit().negate(n)?)?)
    }
}

impl Powers<LongWord> for Climber {
    fn circuit(&self) -> &Circuit {
        self.group.circuit()
    }

    fn logarithm(&self, g: &LongWord) -> Result<Option<Exponent>> {
        let (n, rest) = self.climb(g)?;
        Ok((rest.is_zero() && self.group.is_identity(&self.lowered(g, &n)?)?).then(|| n.into()))
    }

    fn representative(&self, g: &LongWord) -> Result<LongWord> {
        self.lowered(g, &self.climb(g)?.0)
    }
}

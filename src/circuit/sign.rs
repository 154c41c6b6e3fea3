//! The two signs.

use std::ops::{Mul, Neg};

/// A sign, +1 or −1. It is the exponent of a stable letter, or the direction in which an edge is
/// crossed.
///
/// There are two signs and there will be no more, so a `match` needs no other arm.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sign {
    /// The sign +1, as of the stable letter s.
    Plus,
    /// The sign −1, as of its inverse s⁻¹.
    Minus,
}

impl Sign {
    #[inline]
    pub(crate) fn minus_if(negative: bool) -> Self {
        if negative { Self::Minus } else { Self::Plus }
    }
}

impl Neg for Sign {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self::minus_if(self == Self::Plus)
    }
}

impl Mul for Sign {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::minus_if(self != other)
    }
}

impl From<Sign> for i64 {
    #[inline]
    fn from(sign: Sign) -> i64 {
        match sign {
            Sign::Plus => 1,
            Sign::Minus => -1,
        }
    }
}

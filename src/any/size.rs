//! The order of a group, as it follows from the orders of its parts.

use num_bigint::BigInt;
use num_traits::{One, Zero};

use crate::{Circuit, Error, Order, Result};

/// What the structure of a group tells about its order. Few people ask for it, so it is not put on a
/// circuit until someone does.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum Size {
    Finite(BigInt),
    Infinite,
    #[default]
    Unknown,
}

impl Size {
    pub fn trivial() -> Self {
        Self::Finite(BigInt::one())
    }

    /// The size of the direct product of cyclic groups of these orders, with 0 for Z.
    pub fn of_abelian(orders: &[BigInt], circuit: &Circuit) -> Result<Self> {
        if orders.iter().any(Zero::is_zero) {
            return Ok(Self::Infinite);
        }
        let mut product = BigInt::one();
        for order in orders {
            product = circuit.bigs().multiply(&product, order)?;
        }
        Ok(Self::Finite(product))
    }

    /// The size of a free product, which is infinite unless a factor is trivial.
    pub fn free_product(self, other: Self) -> Self {
        match (self, other) {
            (Self::Finite(order), size) | (size, Self::Finite(order)) if order.is_one() => size,
            (Self::Infinite, _) | (_, Self::Infinite) | (Self::Finite(_), Self::Finite(_)) => Self::Infinite,
            _ => Self::Unknown,
        }
    }

    /// The size of a direct product.
    pub fn direct_product(self, other: &Self) -> Self {
        match (self, other) {
            (Self::Finite(order), Self::Finite(factor)) => Self::Finite(order * factor),
            (Self::Infinite, _) | (_, Self::Infinite) => Self::Infinite,
            _ => Self::Unknown,
        }
    }

    /// The order, or [`Error::NoMethod`] if it is unknown.
    pub fn order(&self, circuit: &Circuit) -> Result<Order> {
        match self {
            Self::Finite(order) => circuit.integer(order).map(Order::Finite),
            Self::Infinite => Ok(Order::Infinite),
            Self::Unknown => Err(Error::no_method("there is no method for the order of this group")),
        }
    }
}

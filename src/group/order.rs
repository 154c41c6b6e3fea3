//! The order of an element.

use std::fmt;

use crate::{Circuit, Integer, Result, Word};

/// The order of an element or of a group. It prints as a number, or as `infinite`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Order {
    /// The order is this positive integer.
    Finite(Integer),
    /// No positive power is the identity.
    Infinite,
}

impl Order {
    /// The order of an element of a torsion-free group.
    pub(crate) fn torsion_free(is_identity: bool) -> Self {
        if is_identity { Self::Finite(1.into()) } else { Self::Infinite }
    }

    /// An order that is given as a number, with 0 for an infinite one.
    pub(crate) fn of(number: Integer) -> Self {
        if number.sign().is_eq() { Self::Infinite } else { Self::Finite(number.abs()) }
    }

    /// This order times a positive number.
    pub(crate) fn times(&self, factor: &Integer, circuit: &Circuit) -> Result<Self> {
        match self {
            Self::Finite(own) => circuit.multiply(own, factor).map(Self::Finite),
            Self::Infinite => Ok(Self::Infinite),
        }
    }

    /// The relators of a cyclic group of this order.
    pub(crate) fn relators(self) -> Vec<Word> {
        match self {
            Self::Finite(order) => vec![Word::new([(0, order)])],
            Self::Infinite => Vec::new(),
        }
    }
}

impl fmt::Display for Order {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Finite(order) => order.fmt(f),
            Self::Infinite => f.pad("infinite"),
        }
    }
}

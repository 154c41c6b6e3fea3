//! The invariants of a finitely generated abelian group.

use std::fmt;

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::elimination::diagonal;
use crate::limits::TryVec;
use crate::{Circuit, Integer, Result, Word};

/// The invariants that determine a finitely generated abelian group, as
/// [`Presentation::abelian_invariants`](crate::Presentation::abelian_invariants) gives them. They print as
/// `Z/2 x Z/6 x Z^2`, and as `1` for the trivial group.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct AbelianInvariants {
    /// The invariant factors of the torsion subgroup. Each is at least 2, and divides the next.
    pub torsion: Vec<Integer>,
    /// The number of factors Z.
    pub free_rank: usize,
}

impl AbelianInvariants {
    /// The invariants of the abelian group with so many generators and these relators.
    pub(crate) fn new(rank: usize, relators: &[Word], circuit: &Circuit) -> Result<Self> {
        relators.iter().try_for_each(|relator| relator.check_generators(rank))?;
        let orders = diagonal(relators, circuit)?;
        let free_rank = rank - orders.len();
        let mut factors = Vec::new();
        for order in orders {
            multiply_by_cyclic(&mut factors, order, circuit)?;
        }
        let torsion = factors.iter().rev().map(|factor| circuit.integer(factor)).try_vec()?;
        Ok(Self { torsion, free_rank })
    }
}

/// Multiplies a finite abelian group, given by its invariant factors from the largest down, by a cyclic
/// group of this order. It rests on Z/m × Z/n = Z/lcm(m,n) × Z/gcd(m,n).
fn multiply_by_cyclic(factors: &mut Vec<BigInt>, mut order: BigInt, circuit: &Circuit) -> Result<()> {
    let bigs = circuit.bigs();
    while !order.is_one() {
        circuit.budget().round()?;
        // The multiples of the order stay as they are. They come first, so bisection passes them.
        let (mut first, mut end) = (0, factors.len());
        while first < end {
            let middle = first.midpoint(end);
            if bigs.remainder(&factors[middle], &order)?.is_zero() {
                first = middle + 1;
            } else {
                end = middle;
            }
        }
        let Some(factor) = factors.get_mut(first) else {
            factors.push(order);
            break;
        };
        let common = bigs.gcd(&bigs.remainder(factor, &order)?, &order)?;
        *factor = bigs.multiply(factor, &bigs.div_rem(&order, &common)?.0)?;
        order = common;
    }
    Ok(())
}

impl fmt::Display for AbelianInvariants {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut separator = "";
        for order in &self.torsion {
            let order = order.to_string();
            if order.bytes().all(|byte| byte.is_ascii_digit()) {
                write!(f, "{separator}Z/{order}")?;
            } else {
                write!(f, "{separator}Z/({order})")?;
            }
            separator = " x ";
        }
        match self.free_rank {
            0 if self.torsion.is_empty() => f.write_str("1"),
            0 => Ok(()),
            1 => write!(f, "{separator}Z"),
            rank => write!(f, "{separator}Z^{rank}"),
        }
    }
}

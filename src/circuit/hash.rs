//! Hashes that agree with `==`, whatever the circuits and their bases.
//!
//! An integer hashes as its residue modulo a fixed prime. Tall towers all have the same residue, so
//! a value whose bits no machine could hold hashes as its node instead. Such a value is never
//! converted, and so it is found equal only to values of its own base.

use std::hash::{Hash, Hasher};

use super::operators::or_panic;
use super::{Circuit, Integer, modular};
use crate::Result;

/// The modulus is the largest prime below 2^64.
const PRIME: u64 = u64::MAX - 58;

impl Circuit {
    fn fingerprint(&self, x: &Integer) -> Result<u64> {
        let x = self.own(x)?;
        self.read(|locked| {
            // The high part becomes the exponent of a node, which its marking remembers.
            let power = locked.exponential(&x)?;
            let arena = &mut *locked.arena;
            let node = &arena.nodes[power.node];
            let high = match node.successors.first() {
                Some(top) if arena.small_exponent(top.power).is_none() => node.fingerprint % PRIME,
                _ => arena.residue_of_exponent(power.node, PRIME)?,
            };
            Ok(modular::add(high, modular::reduce(power.offset, PRIME), PRIME))
        })
    }
}

impl Integer {
    /// Whether the values lie in different bases, and their residues prove them unequal. They may be
    /// too large to be compared in any other way.
    pub(super) fn differs_across_bases(&self, other: &Self) -> bool {
        let (Some(left), Some(right)) = (&self.high, &other.high) else { return false };
        if left.address == right.address {
            return false;
        }
        let base = |x: &Self| x.home().map(|home| home.base());
        let residue = |x: &Self| or_panic(Circuit::global().unmetered().residue(x, PRIME));
        base(self) != base(other) && residue(self) != residue(other)
    }
}

impl Hash for Integer {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(match self.home() {
            None => modular::reduce(self.low, PRIME),
            Some(home) => or_panic(home.unmetered().standard().fingerprint(self)),
        });
    }
}

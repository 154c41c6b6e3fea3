//! Conjugacy in a finite group, by listing a class.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::Table;
use crate::{Budget, Result};

impl Table {
    /// Some c with c g c⁻¹ = h. It takes a few products for each generator and each conjugate of g.
    pub(super) fn conjugator(&self, g: u32, h: u32, budget: &Budget) -> Result<Option<u32>> {
        /// About what a conjugate takes in the list and in the map.
        const BYTES: usize = 32;
        // For each conjugate x, the c with c x c⁻¹ = h.
        let mut conjugators = FxHashMap::from_iter([(h, 0)]);
        let mut class = vec![h];
        let mut next = 0;
        let mut lease = budget.lease();
        while let Some(&x) = class.get(next).filter(|_| !conjugators.contains_key(&g)) {
            budget.round()?;
            lease.resize(class.len() * BYTES)?;
            let c = conjugators[&x];
            let inverse = self.inverse(x);
            for generator in 0..self.rank {
                // y⁻¹ x y = (x⁻¹ y)⁻¹ y.
                let conjugate =
                    self.times_power(self.inverse(self.times_power(inverse, generator, 1)), generator, 1);
                if let Entry::Vacant(entry) = conjugators.entry(conjugate) {
                    entry.insert(self.times_power(c, generator, 1));
                    class.push(conjugate);
                }
            }
            next += 1;
        }
        Ok(conjugators.get(&g).copied())
    }
}

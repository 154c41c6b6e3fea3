//! The subgroups of a finite group, by listing their elements and their cosets.

use super::{Finite, FiniteElement};
use crate::limits::Lease;
use crate::word::SortStably;
use crate::{Group, Membership, Order, Result, Subgroup, Subgroups, Word};

const UNSEEN: u32 = u32::MAX;

/// Every subgroup is decided. Making one takes a product for each element of the group and each
/// generator.
impl Subgroups for Finite {
    fn subgroup(&self, generators: &[FiniteElement]) -> Result<Subgroup<FiniteElement>> {
        let table = &self.table;
        let budget = self.circuit.budget();
        let mut lease = budget.lease();
        lease.resize(table.size * (2 * size_of::<u32>() + size_of::<Arrival>()))?;
        // To divide by the inverse of a generator is to multiply by it.
        let mut divisors = Vec::new();
        for &g in generators {
            divisors.extend([table.inverse(self.number(g)?), g.0]);
        }
        let mut representatives = vec![UNSEEN; table.size];
        let mut arrivals = vec![Arrival::default(); table.size];
        let mut members = Vec::new();
        for first in 0..table.size as u32 {
            if representatives[first as usize] != UNSEEN {
                continue;
            }
            representatives[first as usize] = first;
            let (mut coset, mut next) = (vec![first], 0);
            while let Some(&g) = coset.get(next) {
                budget.round()?;
                for (column, &divisor) in divisors.iter().enumerate() {
                    let product = table.quotient(g, divisor);
                    if representatives[product as usize] == UNSEEN {
                        representatives[product as usize] = first;
                        arrivals[product as usize] = Arrival { before: g, column: column as u32 };
                        coset.push(product);
                    }
                }
                next += 1;
            }
            if first == 0 {
                members = coset;
            }
        }
        let group = self.clone();
        let given = generators.iter().map(|g| g.0).collect();
        let listed = Listed { group, generators: given, members, representatives, arrivals, _lease: lease };
        Ok(Subgroup::new(generators.to_vec(), listed))
    }
}

/// How an element was reached within its coset: from which element, and by which letter.
#[derive(Clone, Copy, Default)]
struct Arrival {
    before: u32,
    column: u32,
}

struct Listed {
    group: Finite,
    generators: Vec<u32>,
    members: Vec<u32>,
    /// For each element of the group, the first one of its coset.
    representatives: Vec<u32>,
    arrivals: Vec<Arrival>,
    _lease: Lease,
}

impl Listed {
    /// A shortest word for a member, in the subgroup's generators.
    fn word(&self, mut g: u32) -> Word {
        let mut inverse = Word::default();
        while g != 0 {
            let Arrival { before, column } = self.arrivals[g as usize];
            inverse.push(column as usize / 2, [-1, 1][column as usize % 2]);
            g = before;
        }
        inverse.inverse()
    }
}

impl Membership<FiniteElement> for Listed {
    fn contains(&self, g: &FiniteElement) -> Result<bool> {
        Ok(self.representative(g)?.0 == 0)
    }

    fn express(&self, g: &FiniteElement) -> Result<Option<Word>> {
        Ok(self.contains(g)?.then(|| self.word(g.0)))
    }

    /// Each edge of the Cayley graph that is not in the tree of shortest words closes a relator.
    fn relators(&self) -> Result<Vec<Word>> {
        let budget = self.group.circuit().budget();
        let mut relators = Vec::new();
        let mut bytes = 0;
        for &g in &self.members {
            budget.round()?;
            for (index, &generator) in self.generators.iter().enumerate() {
                let product = self.group.table.product(g, generator);
                let joins = |from, to: u32, column| {
                    let arrival = self.arrivals[to as usize];
                    to != 0 && (arrival.before, arrival.column as usize) == (from, column)
                };
                if !joins(g, product, 2 * index) && !joins(product, g, 2 * index + 1) {
                    let relator = self.word(g).then(&Word::letter(index)).then(&self.word(product).inverse());
                    bytes += relator.bytes() + size_of::<Word>();
                    budget.admit(bytes)?;
                    relators.push(relator.cyclically_reduced().1);
                }
            }
        }
        relators.sort_stably();
        relators.dedup();
        Ok(relators)
    }

    fn index(&self) -> Result<Order> {
        Ok(Order::Finite((self.group.size() / self.members.len()).into()))
    }

    fn representative(&self, g: &FiniteElement) -> Result<FiniteElement> {
        Ok(FiniteElement(self.representatives[self.group.number(*g)? as usize]))
    }
}

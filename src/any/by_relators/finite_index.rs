//! The subgroups of finite index, in any group that states its relators.

use crate::group::cosets::{Cosets, has_infinite_abelian_quotient};
use crate::group::{SubgroupGraph, stated_relators};
use crate::limits::steps;
use crate::{AnyElement, AnyGroup, Group, Membership, Order, Progression, Result, Spell, Subgroup, Word};

/// The steps for spelling the generators of a subgroup, and the most syllables that each may have, at the
/// default setting.
const SPELLING_STEPS: u64 = 20_000_000;
const MOST_SYLLABLES: usize = 100_000;
/// About what an edge of the Schreier graph takes, beside its label.
const EDGE_BYTES: usize = 64;

struct FiniteIndex {
    group: AnyGroup,
    cosets: Cosets,
}

/// The subgroup, if its cosets can be enumerated.
pub(super) fn subgroup(group: &AnyGroup, generators: &[AnyElement]) -> Result<Option<Subgroup<AnyElement>>> {
    let enumerate = || {
        let (rank, relators, circuit) = (group.0.names.len(), stated_relators(group)?, group.circuit());
        let Some(words) = short_words(group, generators)? else { return Ok(None) };
        if has_infinite_abelian_quotient(rank, &relators, &words, circuit)? {
            return Ok(None);
        }
        Cosets::enumerate(rank, relators, words, circuit)
    };
    let cosets = match enumerate() {
        Err(error) if error.is_no_method() || error.is_too_large() => None,
        outcome => outcome?,
    };
    Ok(cosets.map(|cosets| Subgroup::new(generators.to_vec(), FiniteIndex { group: group.clone(), cosets })))
}

/// Returns words for some elements, unless they are far too long for an enumeration.
pub(super) fn short_words(group: &AnyGroup, elements: &[AnyElement]) -> Result<Option<Vec<Word>>> {
    let factor = group.circuit().budget().search();
    let most = MOST_SYLLABLES.saturating_mul(factor as usize);
    let word = |g| group.abbreviated(g)?.written_out(most, group.circuit());
    Ok(steps::within(SPELLING_STEPS * u64::from(factor), || elements.iter().map(word).collect())?.flatten())
}

impl FiniteIndex {
    /// Returns the number of the coset H g.
    fn coset(&self, g: &AnyElement) -> Result<u32> {
        self.cosets.action.of(&self.group.abbreviated(g)?)?.image(0)
    }
}

impl Membership<AnyElement> for FiniteIndex {
    fn contains(&self, g: &AnyElement) -> Result<bool> {
        Ok(self.coset(g)? == 0)
    }

    fn express(&self, g: &AnyElement) -> Result<Option<Word>> {
        if self.contains(g)? { self.cosets.express(&self.group.word(g)?).map(Some) } else { Ok(None) }
    }

    fn relators(&self) -> Result<Vec<Word>> {
        self.cosets.relators()
    }

    /// A word w leads from H g⁻¹ to H exactly if w lies in g H.
    fn representative(&self, g: &AnyElement) -> Result<AnyElement> {
        self.group.evaluate(&self.cosets.action.way_home(self.coset(&self.group.inverse(g)?)?)?)
    }

    fn index(&self) -> Result<Order> {
        Ok(Order::Finite(self.cosets.action.degree().into()))
    }

    /// The cosets H g uⁿ form one cycle of u, which passes H at most once.
    fn exponents(&self, g: &AnyElement, u: &AnyElement) -> Result<Option<Progression>> {
        let (start, word) = (self.coset(g)?, self.group.abbreviated(u)?);
        let u = self.cosets.action.of(&word)?;
        let (mut coset, mut first, mut period) = (start, None, 0_u32);
        while period == 0 || coset != start {
            if coset == 0 {
                first = Some(period);
            }
            (coset, period) = (u.image(coset)?, period + 1);
        }
        Ok(first.map(|first| Progression::new(first.into(), &period.into())))
    }

    /// The Schreier graph, on the standard generators.
    fn __graph(&self) -> Result<SubgroupGraph<AnyElement>> {
        let (action, rank, budget) = (&self.cosets.action, self.group.rank(), self.group.circuit().budget());
        budget.admit((action.degree() * rank).saturating_mul(EDGE_BYTES + self.group.element_bytes()))?;
        let mut graph = SubgroupGraph::with_vertices(action.degree());
        for coset in 0..action.degree() {
            for generator in 0..rank {
                budget.round()?;
                let target = action.successor(coset as u32, generator) as usize;
                graph.add_edge(coset, target, self.group.generator(generator)?);
            }
        }
        Ok(graph)
    }
}

//! The coset enumeration of Todd and Coxeter, which decides a subgroup of finite index from a presentation.
//!
//! - [`CosetTable`] holds the cosets of a subgroup that is given by words. [`hlt`] and [`felsch`] are two ways
//!   to complete it.
//! - [`Cosets`] is the outcome. Its [`Action`] tells where a word leads, and its [`Values`] write members in the
//!   generators of the subgroup.
//! - [`index_in_presentation`] gives the index alone.
//! - [`SchreierGraph`] holds a few cosets with their values written out, so that words are rewritten quickly.

mod action;
pub(crate) mod felsch;
pub(crate) mod hlt;
mod schreier;
mod table;
mod values;

use std::sync::OnceLock;

pub(crate) use action::Action;
pub(crate) use schreier::SchreierGraph;
pub(crate) use table::{CosetTable, Terms, column, root_length};

use crate::group::AbelianInvariants;
use crate::limits::{cached, steps};
use crate::word::SortStably;
use crate::{Circuit, Order, Result, Word};
use values::{History, Values};

/// The steps for each of the two strategies, and the cosets that it may hold at once, at the default setting.
const STEPS: i64 = 4_000_000;
const MOST_COSETS: usize = 100_000;
/// The steps for the abelianisation, at the default setting.
const ABELIAN_STEPS: u64 = 50_000_000;

/// The cosets of a subgroup H of finite index.
pub(crate) struct Cosets {
    pub action: Action,
    relators: Vec<Word>,
    generators: Vec<Word>,
    history: History,
    values: OnceLock<Values>,
}

/// Returns the index of the subgroup that some words generate in the group with this presentation. It is
/// infinite if the abelianisation shows that, and `None` if an enumeration of bounded length does not end.
pub(crate) fn index_in_presentation(
    rank: usize,
    relators: &[Word],
    generators: &[Word],
    circuit: &Circuit,
) -> Result<Option<Order>> {
    if has_infinite_abelian_quotient(rank, relators, generators, circuit)? {
        return Ok(Some(Order::Infinite));
    }
    let table = complete_table(rank, relators, generators, false, circuit)?;
    Ok(table.map(|table| Order::Finite(table.live.into())))
}

/// Tells whether the abelianisation modulo the subgroup is known to be infinite. Then so is the index.
pub(crate) fn has_infinite_abelian_quotient(
    rank: usize,
    relators: &[Word],
    generators: &[Word],
    circuit: &Circuit,
) -> Result<bool> {
    if relators.len() + generators.len() < rank {
        return Ok(true);
    }
    let most = ABELIAN_STEPS * u64::from(circuit.budget().search());
    match steps::within(most, || AbelianInvariants::new(rank, &[relators, generators].concat(), circuit)) {
        Err(error) if error.is_too_large() => Ok(false),
        invariants => Ok(invariants?.is_some_and(|invariants| invariants.free_rank > 0)),
    }
}

/// Felsch's strategy comes first, because it loses fewer cosets, and that keeps the values short.
fn complete_table(
    rank: usize,
    relators: &[Word],
    generators: &[Word],
    keeps_moves: bool,
    circuit: &Circuit,
) -> Result<Option<CosetTable>> {
    relators.iter().chain(generators).try_for_each(|word| word.check_generators(rank))?;
    let (budget, factor) = (circuit.budget(), circuit.budget().search());
    let most_cosets = MOST_COSETS.saturating_mul(factor as usize);
    let terms = Terms { most_cosets, steps: STEPS * i64::from(factor), keeps_moves };
    // Tracing each word once may define a whole row for each of its letters.
    let letters = relators.iter().chain(generators).map(Word::letter_count).fold(0, usize::saturating_add);
    if letters.saturating_mul(2 * rank) as u64 > terms.steps as u64 {
        return Ok(None);
    }
    for complete in [felsch::complete, hlt::complete] {
        let Some((mut table, traced)) = CosetTable::new(rank, relators, generators, terms, budget)? else {
            break;
        };
        if complete(&mut table, &traced)? {
            table.compact(0);
            return Ok(Some(table));
        }
    }
    Ok(None)
}

impl Cosets {
    /// Enumerates the cosets of the subgroup that some words generate. There is no result if that takes more
    /// than a fixed number of steps, which [`Budget::set_search`](crate::Budget::set_search) raises.
    pub fn enumerate(
        rank: usize,
        relators: Vec<Word>,
        generators: Vec<Word>,
        circuit: &Circuit,
    ) -> Result<Option<Self>> {
        let Some(table) = complete_table(rank, &relators, &generators, true, circuit)? else {
            return Ok(None);
        };
        let action = Action::new(&table, rank, circuit)?;
        let history = History::new(table)?;
        Ok(Some(Self { action, relators, generators, history, values: OnceLock::new() }))
    }

    fn values(&self) -> Result<&Values> {
        cached(&self.values, || self.history.values(self.generators.len(), self.action.circuit()))
    }

    /// Writes a member of H in the generators of H.
    pub fn express(&self, member: &Word) -> Result<Word> {
        match self.generators.iter().position(|generator| generator == member) {
            _ if member.is_empty() => Ok(Word::default()),
            Some(index) => Ok(Word::letter(index)),
            None => self.values()?.along(0, member, &self.action),
        }
    }

    /// Returns the cosets with the value of each edge written out, in the generators of H.
    pub fn schreier_graph(&self) -> Result<SchreierGraph> {
        let (action, rank) = (&self.action, self.action.generators.len());
        let mut targets = vec![0; action.degree() * 2 * rank];
        let mut values = Vec::new();
        for coset in 0..action.degree() as u32 {
            for generator in 0..rank {
                let target = action.successor(coset, generator);
                targets[coset as usize * 2 * rank + column(generator, false)] = target;
                targets[target as usize * 2 * rank + column(generator, true)] = coset;
                values.push(self.values()?.along(coset, &Word::letter(generator), action)?);
            }
        }
        SchreierGraph::new(rank, targets).on_generators(self.generators.clone(), values, action.circuit())
    }

    /// Returns defining relators of H in its generators, by the method of Reidemeister and Schreier.
    ///
    /// Each relator of the group, read from each coset, gives one. Modulo those, the values define a
    /// homomorphism that is inverse to evaluation on one side. It is onto once each generator is set equal to
    /// the value of its own word.
    pub fn relators(&self) -> Result<Vec<Word>> {
        let values = self.values()?;
        let mut lease = self.action.circuit().budget().lease();
        let mut relators = Vec::new();
        let mut add = |relator: Word| {
            relators.extend((!relator.is_empty()).then(|| relator.cyclically_reduced().1));
            lease.resize(lease.bytes() + relator.bytes() + size_of::<Word>())
        };
        for (index, generator) in self.generators.iter().enumerate() {
            add(values.along(0, generator, &self.action)?.then(&Word::letter(index).inverse()))?;
        }
        for coset in 0..self.action.degree() as u32 {
            for relator in &self.relators {
                add(values.along(coset, relator, &self.action)?)?;
            }
        }
        relators.sort_stably();
        relators.dedup();
        Ok(relators)
    }
}

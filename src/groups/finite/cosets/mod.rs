//! Finite groups from presentations, by the coset enumeration of Todd and Coxeter.
//!
//! - [`enumerate`] finds the group, by one [`Strategy`].
//! - [`cyclic`] makes the group from the cosets of a cyclic subgroup.

mod cyclic;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;
use std::sync::Arc;

use super::{Finite, Table};
use crate::group::cosets::{CosetTable, Terms, felsch, hlt};
use crate::word::SortStably;
use crate::{Circuit, Result, Word};

/// The cyclic subgroups of so many generators are tried, each with an equal share of the steps.
const CYCLIC_SUBGROUPS: usize = 2;

/// How a group is enumerated. The result is the same: its elements are numbered by their shortest words.
#[derive(Clone, Copy, Debug)]
pub enum Strategy {
    /// The elements are enumerated as the cosets of the trivial subgroup. This suits a large group with an
    /// easy presentation.
    Elements,
    /// The cosets of the subgroup that one generator generates are enumerated, by Felsch's strategy. This
    /// suits a hard presentation of a small group.
    CyclicSubgroup,
}

/// Returns the group, if the enumeration ends within so many cosets at once and so many steps. What is
/// left of the steps is handed back.
pub fn enumerate(
    rank: usize,
    relators: &[Word],
    strategy: Strategy,
    most_cosets: usize,
    steps_left: &mut i64,
    circuit: &Circuit,
) -> Result<Option<Finite>> {
    let table = match strategy {
        Strategy::Elements => by_elements(rank, relators, most_cosets, steps_left, circuit)?,
        Strategy::CyclicSubgroup => by_cyclic_subgroup(rank, relators, most_cosets, steps_left, circuit)?,
    };
    let Some(table) = table else { return Ok(None) };
    Ok(Some(Finite { table: Arc::new(table), relators: Some(relators.into()), circuit: circuit.clone() }))
}

fn by_elements(
    rank: usize,
    relators: &[Word],
    most_cosets: usize,
    steps_left: &mut i64,
    circuit: &Circuit,
) -> Result<Option<Table>> {
    let terms = Terms { most_cosets, steps: *steps_left, keeps_moves: false };
    let start = CosetTable::new(rank, relators, &[], terms, circuit.budget())?;
    let Some((mut cosets, traced)) = start else { return Ok(None) };
    let is_complete = hlt::complete(&mut cosets, &traced)?;
    *steps_left = cosets.steps_left;
    if !is_complete {
        return Ok(None);
    }
    Table::new(rank, cosets.rows(), |coset, letter| cosets.image(coset, letter), circuit).map(Some)
}

fn by_cyclic_subgroup(
    rank: usize,
    relators: &[Word],
    most_cosets: usize,
    steps_left: &mut i64,
    circuit: &Circuit,
) -> Result<Option<Table>> {
    // A generator that is known to have a small order would leave many cosets.
    let mut order_bounds = vec![usize::MAX; rank];
    for relator in relators {
        if let [(generator, _)] = relator.syllables() {
            order_bounds[*generator] = order_bounds[*generator].min(relator.letter_count());
        }
    }
    let mut generators: Vec<usize> = (0..rank).collect();
    generators.sort_stably_by(|&generator| Reverse(order_bounds[generator]));

    let share = *steps_left / CYCLIC_SUBGROUPS as i64;
    let terms = Terms { most_cosets, steps: share, keeps_moves: false };
    for generator in generators.into_iter().take(CYCLIC_SUBGROUPS) {
        let subgroup = [Word::letter(generator)];
        let start = CosetTable::new(rank, relators, &subgroup, terms, circuit.budget())?;
        let Some((mut cosets, traced)) = start else { return Ok(None) };
        let mut table = None;
        if felsch::complete(&mut cosets, &traced)? {
            table = cyclic::cayley_graph(&mut cosets, rank, relators, &subgroup[0], circuit)?;
        }
        *steps_left -= share - cosets.steps_left;
        if table.is_some() {
            return Ok(table);
        }
    }
    Ok(None)
}

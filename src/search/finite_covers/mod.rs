//! The search for a subgroup of finite index whose group can be found. Then the whole group is a [`FiniteCover`].
//!
//! - [`Search::by_low_index`] tries the subgroups of one index after another.
//! - [`Search::by_descent`] goes on from the first of those to its own subgroups, and so reaches higher indices.
//! - [`omission`] leaves out one generator after another, as in a finite Coxeter group.
//! - [`powers`] presents a subgroup so that its torsion stays in sight.
//! - [`torsion_free`] passes on to a surface group or a lattice, in which words are solved far faster.

mod omission;
mod powers;
mod torsion_free;

use super::confirm;
use super::methods::{Outcome, Search};
use crate::any::{FiniteCover, Size, list};
use crate::group::cosets::SchreierGraph;
use crate::group::quotients::{MOST_INDEX, Wanted, coset_tables};
use crate::limits::steps;
use crate::presentation::{Found, Problem, Reliance};
use crate::{AnyGroup, Result, Word};
use powers::{Powers, length_of_roots};

/// So many subgroups of each index are tried, at the default setting.
const MOST_SUBGROUPS: usize = 12;
/// The search for one index, and the trial of one subgroup, may each take one part in so many of the steps left.
const SHARES: i64 = 6;
/// With fewer steps than this, nothing is worth starting.
const LEAST_STEPS: i64 = 200_000;
/// The steps for putting a group together, once its subgroup is found.
const BUILDING_STEPS: i64 = 20_000_000;

/// A subgroup, with a presentation on the generators of its graph.
struct Candidate {
    graph: SchreierGraph,
    problem: Problem,
}

impl Search {
    pub fn by_low_index(&mut self, problem: &Problem) -> Result<Outcome> {
        let method = |search: &mut Self, problem: &Problem| search.try_subgroups(problem, false);
        self.on_shortest(problem, length_of_roots, method).map(Outcome::from)
    }

    pub fn by_descent(&mut self, problem: &Problem) -> Result<Outcome> {
        self.descend(problem).map(Outcome::from)
    }

    fn descend(&mut self, problem: &Problem) -> Result<Option<Found>> {
        self.on_shortest(problem, length_of_roots, |search, problem| search.try_subgroups(problem, true))
    }

    /// Tries the subgroups by rising index. A descent stops at the first index that has any.
    fn try_subgroups(&mut self, problem: &Problem, descends: bool) -> Result<Option<Found>> {
        let Some(powers) = Powers::new(problem, &self.circuit())? else { return Ok(None) };
        let most = MOST_SUBGROUPS * (1 + self.lease.budget().search().ilog2() as usize);
        let (mut general, mut last_index) = (None, MOST_INDEX);
        for index in 2..=MOST_INDEX {
            if self.steps_left < LEAST_STEPS || index > last_index {
                break;
            }
            let mut shortest: Option<Candidate> = None;
            for graph in self.subgroups(&powers, Wanted { index, most, is_torsion_free: false })? {
                let share = self.steps_left / SHARES;
                let Some(subgroup) = self.on_trial(share, |search| search.presented(graph, &powers))? else {
                    continue;
                };
                match self.on_trial(share, |search| search.solve(&subgroup.problem))? {
                    Some(part) if part.reliance != Reliance::General => {
                        return self.covered_at_best(problem, &subgroup, &part);
                    }
                    // A general method is slow, so a few more subgroups are worth a look.
                    Some(part) if general.is_none() => {
                        (general, last_index) = (Some((subgroup, part)), 2 * index)
                    }
                    _ => {
                        let length = subgroup.problem.length();
                        shortest =
                            shortest.filter(|other| other.problem.length() <= length).or(Some(subgroup));
                    }
                }
            }
            if descends && let (None, Some(subgroup)) = (&general, shortest) {
                let below = |search: &mut Self| {
                    search.names.extend_from_slice(&subgroup.problem.names);
                    search.descend(&subgroup.problem)
                };
                let part = self.on_trial(i64::MAX, below)?;
                return part.map_or(Ok(None), |part| self.covered(problem, &subgroup, &part));
            }
        }
        general.map_or(Ok(None), |(subgroup, part)| self.covered_at_best(problem, &subgroup, &part))
    }

    /// Searches for some subgroups of one index, within a share of the steps.
    fn subgroups(&mut self, powers: &Powers, wanted: Wanted) -> Result<Vec<SchreierGraph>> {
        let mut share = self.steps_left / SHARES;
        self.steps_left -= share;
        let tables = coset_tables(powers.rank, &powers.relators, wanted, &mut share, &self.circuits.main)?;
        self.steps_left += share;
        let graph =
            |table: Vec<u8>| SchreierGraph::new(powers.rank, table.into_iter().map(u32::from).collect());
        Ok(tables.into_iter().map(graph).collect())
    }

    /// Does some work within so many of the steps that are left. What proves too large is a failure like any other.
    fn on_trial<T>(
        &mut self,
        most: i64,
        work: impl FnOnce(&mut Self) -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        let most = most.min(self.steps_left);
        if most <= 0 {
            return Ok(None);
        }
        let (spare, depth, names, start) =
            (self.steps_left - most, self.depth, self.names.len(), steps::taken());
        self.steps_left = most;
        let outcome = steps::within((most as u64).saturating_mul(2), || work(self));
        // Not all work is charged to the search, and not all of it is counted by the thread.
        self.steps_left = spare + self.steps_left.min(most - (steps::taken() - start) as i64 / 2);
        self.depth = depth;
        self.names.truncate(names);
        match outcome {
            Err(error) if error.is_too_large() || error.is_no_method() => Ok(None),
            outcome => outcome.map(Option::flatten),
        }
    }

    /// Puts a group together from a subgroup that has been found, unless that is too large.
    fn covered(&mut self, problem: &Problem, subgroup: &Candidate, part: &Found) -> Result<Option<Found>> {
        let most = BUILDING_STEPS.saturating_mul(self.lease.budget().search().into());
        let spare = std::mem::replace(&mut self.steps_left, most);
        let found = self.on_trial(most, |search| search.build_cover(problem, subgroup, part));
        self.steps_left += spare - most;
        found
    }

    fn build_cover(&self, problem: &Problem, subgroup: &Candidate, part: &Found) -> Result<Option<Found>> {
        confirm(&part.group, &subgroup.problem.relators)?;
        let (Problem { names, relators }, circuit) = (problem, self.circuit());
        let (graph, index) = (subgroup.graph.clone(), subgroup.graph.index());
        let Some(group) = FiniteCover::new(names, relators, graph, part.group.clone(), &circuit)? else {
            return Ok(None);
        };
        let (size, kind) = match &part.account.size {
            Size::Finite(order) => {
                (Size::Finite(order * index), format!("finite group of order {}", order * index))
            }
            size => (size.clone(), "group with a finite cover".into()),
        };
        let mut found = Found::new(AnyGroup::part(group)?, &kind, size, names, &circuit);
        found.account.steps[0].text = describe(problem, subgroup);
        found.reliance = Reliance::Split;
        found.include(part);
        found.weight = found.weight.saturating_mul(index);
        Ok(Some(found))
    }
}

fn describe(problem: &Problem, subgroup: &Candidate) -> String {
    let meaning = |(name, word): (&String, &Word)| match problem.show(word) {
        text if text == *name => text,
        text => format!("{name} = {text}"),
    };
    let meanings: Vec<String> =
        subgroup.problem.names.iter().zip(&subgroup.graph.generators).map(meaning).collect();
    let generators = if meanings.is_empty() { "1".into() } else { list(&meanings) };
    format!("finite cover by the subgroup of index {} on {generators}, which is", subgroup.graph.index())
}

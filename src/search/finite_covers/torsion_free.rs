//! A better subgroup inside one that has been found.
//!
//! The first subgroup that splits has most often torsion, and its splitting nests. A little further down lies the
//! group of a surface, or a lattice, in which a letter costs a small fraction of that. A lattice also takes
//! towers as exponents.

use num_integer::Integer as _;
use num_traits::ToPrimitive;

use super::powers::Powers;
use super::{Candidate, LEAST_STEPS};
use crate::Result;
use crate::any::Size;
use crate::group::quotients::{MOST_INDEX, Wanted};
use crate::presentation::{Found, Problem, Reliance};
use crate::search::methods::{Search, back_to};
use crate::search::simplify::{Moves, simplify};

/// The steps for the whole look, whatever the round has left.
const STEPS: i64 = 12_000_000;
/// The highest index in the whole group. A question of conjugacy lifts its elements to every coset.
const HIGHEST_INDEX: usize = 512;
/// So many subgroups of each index are tried, and so many indices.
const MOST_SUBGROUPS: usize = 8;
const MOST_INDICES: usize = 4;

impl Search {
    /// Puts a group together from a subgroup that has been found, or from a better one inside it.
    pub(super) fn covered_at_best(
        &mut self,
        problem: &Problem,
        subgroup: &Candidate,
        part: &Found,
    ) -> Result<Option<Found>> {
        if part.account.size == Size::Infinite {
            let spare = std::mem::replace(&mut self.steps_left, STEPS);
            let better = self.on_trial(STEPS, |search| search.torsion_free(subgroup))?;
            self.steps_left = spare;
            if let Some((subgroup, part)) = better
                && let Some(found) = self.covered(problem, &subgroup, &part)?
            {
                return Ok(Some(found));
            }
        }
        self.covered(problem, subgroup, part)
    }

    /// Looks for a surface group or a lattice strictly inside a subgroup that is neither.
    fn torsion_free(&mut self, outer: &Candidate) -> Result<Option<(Candidate, Found)>> {
        let circuit = self.circuit();
        let Some(powers) = Powers::new(&outer.problem, &circuit)? else { return Ok(None) };
        // The index is a multiple of the order of each root.
        let mut period = 1;
        for (_, exponent) in &powers.roots {
            let Some(order) = exponent.to_usize().filter(|_| period <= MOST_INDEX) else { return Ok(None) };
            period = period.lcm(&order.min(MOST_INDEX + 1));
        }
        if period == 1 && self.surface_or_lattice(&outer.problem)?.is_some() {
            return Ok(None);
        }
        let highest = MOST_INDEX.min(HIGHEST_INDEX / outer.graph.index());
        for index in (period.max(2)..=highest).step_by(period).take(MOST_INDICES) {
            if self.steps_left < LEAST_STEPS {
                break;
            }
            for graph in
                self.subgroups(&powers, Wanted { index, most: MOST_SUBGROUPS, is_torsion_free: true })?
            {
                let Some(inner) = self.presented(graph, &powers)? else { break };
                if let Some(part) = self.surface_or_lattice(&inner.problem)? {
                    let graph = outer.graph.then(&inner.graph, &circuit)?;
                    return Ok(Some((Candidate { graph, ..inner }, part)));
                }
            }
        }
        Ok(None)
    }

    /// The group of a presentation, if it is abelian, or splits and has at most one relator. The group of the Klein
    /// bottle is passed over, since it has a lattice inside.
    fn surface_or_lattice(&mut self, problem: &Problem) -> Result<Option<Found>> {
        if problem.relators.len() <= 1 && (problem.rank(), problem.relators.len()) != (2, 1) {
            return Ok(self.solve(problem)?.filter(|found| found.reliance != Reliance::General));
        }
        let (moves, taken) =
            (Moves { shortens: true, eliminates: true }, [&self.names[..], &problem.names].concat());
        match simplify(problem, moves, &taken, &mut self.steps_left, &self.circuits.main)?.pop() {
            Some(stage) => {
                self.abelian(&stage.problem)?.map(|found| back_to(problem, stage, found)).transpose()
            }
            None => self.abelian(problem),
        }
    }
}

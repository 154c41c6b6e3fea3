//! The subgroup on all generators but one. In a finite Coxeter group its index can be in the hundreds, which is
//! beyond a search, but its cosets are quickly enumerated and its presentation is at hand.

use super::Candidate;
use super::powers::Powers;
use crate::group::OnWords;
use crate::group::cosets::Cosets;
use crate::presentation::{Found, Problem};
use crate::search::methods::{Outcome, Search};
use crate::word::SortStably;
use crate::{Result, Word};

/// So many generators are left out in turn, and the cosets of the others get so many steps each.
const MOST_OMISSIONS: usize = 3;
const ENUMERATION_STEPS: i64 = 1_000_000;
/// A subgroup with more cosets than this is not used.
const MOST_COSETS: usize = 2000;
/// A subgroup whose own relators do not suffice is tried so often, each time with another.
const MOST_REPAIRS: usize = 4;

impl Search {
    pub fn by_omission(&mut self, problem: &Problem) -> Result<Outcome> {
        self.omit_a_generator(problem).map(Outcome::from)
    }

    /// Looks for a subgroup of finite index on all generators but one. The generators with the shortest relators,
    /// like the ends of a Coxeter diagram, tend to leave the fewest cosets.
    fn omit_a_generator(&mut self, problem: &Problem) -> Result<Option<Found>> {
        let (rank, circuit) = (problem.rank(), self.circuit());
        let Some(powers) = Powers::new(problem, &circuit)? else { return Ok(None) };
        let relators = &powers.relators;
        if rank < 3 || self.maps_onto_z(problem)? {
            return Ok(None);
        }
        let mut omissions: Vec<usize> = (0..rank).rev().collect();
        omissions.sort_by_cached_key(|&x| {
            relators.iter().filter(|relator| relator.mentions(x)).map(Word::len).sum::<usize>()
        });
        let most = ENUMERATION_STEPS.saturating_mul(circuit.budget().search().into());
        for omitted in omissions.into_iter().take(MOST_OMISSIONS) {
            let kept: Vec<usize> = (0..rank).filter(|&x| x != omitted).collect();
            let generators = kept.iter().copied().map(Word::letter).collect();
            let enumerate = |_: &mut Self| Cosets::enumerate(rank, relators.clone(), generators, &circuit);
            let Some(cosets) = self.on_trial(most, enumerate)? else { continue };
            if cosets.action.degree() <= MOST_COSETS {
                return self.on_trial(i64::MAX, |search| {
                    let subgroup =
                        Candidate { graph: cosets.schreier_graph()?, problem: problem.restricted(&kept) };
                    search.cover_with_repairs(problem, &powers, subgroup)
                });
            }
        }
        Ok(None)
    }

    /// The group of a presentation, from a subgroup of which only some relators are known. They suffice if those of
    /// Reidemeister and Schreier follow from them. Otherwise the shortest that does not is added.
    fn cover_with_repairs(
        &mut self,
        problem: &Problem,
        powers: &Powers,
        mut subgroup: Candidate,
    ) -> Result<Option<Found>> {
        let (graph, circuit) = (&subgroup.graph, self.circuit());
        let mut needed = Vec::new();
        for (number, generator) in graph.generators.iter().enumerate() {
            needed.push(graph.along(0, generator, &circuit)?.0.then(&Word::from([(number, -1)])));
        }
        for (lift, exponent) in powers.lifted(graph, &circuit)? {
            needed.push(lift.power(&exponent, &circuit)?);
        }
        let mut needed = Problem { names: Vec::new(), relators: needed }.tidied().relators;
        needed.sort_stably_by(Word::letter_count);
        'repairs: for _ in 0..MOST_REPAIRS {
            let found = match self.omit_a_generator(&subgroup.problem)? {
                None => self.solve(&subgroup.problem)?,
                found => found,
            };
            let Some(found) = found else { break };
            for relator in &needed {
                if !found.group.is_trivial(relator)? {
                    subgroup.problem.relators.push(relator.clone());
                    continue 'repairs;
                }
            }
            return self.covered(problem, &subgroup, &found);
        }
        Ok(None)
    }
}

//! From a candidate for a splitting to its group: the vertex groups are searched for, and the edge is checked.

use super::glue::{CheckedEdge, glue};
use super::methods::{Outcome, PROBLEM_STEPS, SUBGROUP_SYLLABLE_STEPS, SYLLABLE_STEPS, Search};
use super::splittings::{Candidate, extensions, splittings};
use crate::any::MOST_DEPTH;
use crate::group::with_basic_methods;
use crate::limits::{attempt, steps};
use crate::presentation::{Found, Problem, Reliance, restrict};
use crate::splitting::{BrokenRelation, Gluing};
use crate::{Error, Result, Step, Word};

/// A splitting whose edge is no isomorphism is tried again so often, with the relation that follows.
const MOST_REPAIRS: usize = 8;

impl Search {
    /// The group of the first splitting that can be built.
    pub fn split(&mut self, problem: &Problem) -> Result<Option<Found>> {
        if self.steps_left < 0 {
            return Ok(None);
        }
        let mut general = None;
        for splitting in splittings(problem, &mut self.steps_left) {
            // Once there is a general answer, only an extension of a free group can be better.
            if general.is_some()
                && (splitting.stable_letter.is_none() || splitting.pairs.len() < problem.relators.len())
            {
                continue;
            }
            match self.build(problem, &splitting) {
                Err(error) if error.is_no_method() => {}
                Ok(Some(found)) if found.reliance == Reliance::General => general = general.or(Some(found)),
                Ok(None) if self.steps_left >= 0 => {}
                Ok(None) => break,
                outcome => return outcome,
            }
        }
        Ok(general)
    }

    /// Tries only the stable letters of the presentation as it stands.
    pub fn by_stable_letter(&mut self, problem: &Problem) -> Result<Outcome> {
        for splitting in extensions(problem) {
            if self.steps_left >= 0
                && let Some(Some(found)) = attempt(self.build(problem, &splitting))?
            {
                return Ok(Some(found).into());
            }
        }
        Ok(Outcome::TryNext)
    }

    /// The group of a splitting, if its vertex groups are found and its edge is an isomorphism.
    pub fn build(&mut self, problem: &Problem, splitting: &Candidate) -> Result<Option<Found>> {
        match self.build_from(problem, splitting, |search, part, _| search.solve_part(part)) {
            Err(error) if error.is_no_method() && self.goes_further => {
                self.build_from(problem, splitting, Self::split_around)?.map(Some).ok_or(error)
            }
            outcome => outcome,
        }
    }

    /// The group of a part, as an extension by a letter that its edge does not involve. Then the edge lies in a
    /// vertex group, as it does where several stable letters extend one base.
    fn split_around(&mut self, part: &Problem, edge: &[&Word]) -> Result<Option<Found>> {
        let is_apart = |splitting: &Candidate| {
            splitting.stable_letter.is_some_and(|letter| edge.iter().all(|word| !word.mentions(letter)))
        };
        match extensions(part).into_iter().find(is_apart) {
            Some(splitting) if self.steps_left >= 0 && self.depth + 8 <= MOST_DEPTH => {
                self.depth += 1;
                let found = self.build(part, &splitting);
                self.depth -= 1;
                found
            }
            _ => Ok(None),
        }
    }

    /// Builds a splitting from the vertex groups that `solve` finds for each part and the words of its edge.
    fn build_from(
        &mut self,
        problem: &Problem,
        splitting: &Candidate,
        solve: fn(&mut Self, &Problem, &[&Word]) -> Result<Option<Found>>,
    ) -> Result<Option<Found>> {
        let circuit = self.circuit();
        let last = splitting.vertices.len() - 1;
        let mut parts: Vec<Problem> =
            splitting.vertices.iter().map(|generators| problem.restricted(generators)).collect();
        let local = |(u, v): &(Word, Word)| {
            restrict(u, &splitting.vertices[0]).zip(restrict(v, &splitting.vertices[last]))
        };
        let pairs: Vec<_> = splitting
            .pairs
            .iter()
            .map(local)
            .collect::<Option<_>>()
            .ok_or(Error::Internal("an edge leaves its vertex"))?;
        let mut repairs = Vec::new();
        while repairs.len() <= MOST_REPAIRS {
            self.steps_left -= SYLLABLE_STEPS * problem.size() as i64;
            let (mut vertices, mut groups) = (Vec::new(), Vec::new());
            for (vertex, part) in parts.iter().enumerate() {
                let ends = pairs.iter().flat_map(|(u, v)| [(0, u), (last, v)]);
                let edge: Vec<&Word> = ends.filter(|end| end.0 == vertex).map(|end| end.1).collect();
                let Some(found) = solve(self, part, &edge)? else { return Ok(None) };
                let letters = pairs.iter().map(|(u, v)| u.len() + v.len()).sum::<usize>();
                self.steps_left -= (PROBLEM_STEPS as usize
                    + found.weight * pairs.len()
                    + SUBGROUP_SYLLABLE_STEPS * letters) as i64;
                groups.push(found.group.clone().stating(part.relators.clone()).with_magnus_subgroups());
                vertices.push(found);
            }
            let check = || match Gluing::try_new(&groups[0], &groups[last], &pairs)? {
                Ok(gluing) => {
                    let edge = CheckedEdge { groups: groups.clone(), gluing, pairs: pairs.clone() };
                    glue(problem, splitting, edge, &vertices, &circuit).map(Ok)
                }
                Err(broken) => Ok(Err(broken)),
            };
            let (most, start) = (self.steps_left.max(0) as u64 / 4, steps::taken());
            let bounded = || steps::within(most, check);
            let outcome = if self.goes_further { bounded() } else { with_basic_methods(bounded) };
            self.steps_left -= (steps::taken() - start).min(most) as i64;
            let BrokenRelation { relator, holds_inside } = match outcome {
                Ok(Some(Ok(mut found))) => {
                    found.account.steps.splice(1..1, repairs);
                    return Ok(Some(found));
                }
                Ok(Some(Err(broken))) => broken,
                Ok(None) if self.goes_further => return Err(Error::no_method("the edge takes too long")),
                Ok(None) => return Ok(None),
                // Every group here is one of britton's own.
                Err(Error::Contract(fault)) => return Err(Error::Internal(fault)),
                Err(error) if self.goes_further && error.is_too_large() => return Ok(None),
                Err(error) => return Err(error),
            };
            // The relation holds in the whole group, so it may be added where it is missing.
            let words: Vec<Word> =
                pairs.iter().map(|(u, v)| if holds_inside { v } else { u }.clone()).collect();
            let longest =
                words.iter().map(|word| word.cyclically_reduced().1.len()).max().unwrap_or_default();
            if longest > 1
                && relator.letter_count().saturating_mul(longest)
                    > self.steps_left.max(0) as usize / SUBGROUP_SYLLABLE_STEPS
            {
                return Ok(None);
            }
            let part = &mut parts[if holds_inside { last } else { 0 }];
            let consequence = relator.substitute(&words, &circuit)?;
            repairs.push(Step {
                depth: 1,
                text: format!("add the relator {}, which follows from the edge", part.show(&consequence)),
            });
            part.relators.push(consequence);
            *part = part.clone().tidied();
        }
        Ok(None)
    }
}

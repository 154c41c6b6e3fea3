//! Tietze moves that give a name to a subword, where that brings a structure to light.

use num_integer::Integer as _;

use super::methods::{Outcome, Search, back_to};
use super::simplify::Stage;
use super::splittings::Candidate;
use crate::limits::attempt;
use crate::presentation::Problem;
use crate::word::SortStably;
use crate::{Circuit, Result, Word};

/// Commutators get names only while there are fewer generators than this.
const MOST_RANK: usize = 16;
/// About the steps that it takes to copy and tidy a syllable.
const SYLLABLE_STEPS: usize = 100;

impl Stage {
    /// The stage with one more generator, which stands for a word in the present ones and has no name yet.
    fn introducing(&self, word: &Word, circuit: &Circuit) -> Result<Self> {
        let mut next = self.clone();
        next.problem.relators.push(word.clone().then(&Word::letter(self.problem.rank()).inverse()));
        next.problem.names.push(String::new());
        next.spellings.push(word.substitute(&self.spellings, circuit)?);
        Ok(next)
    }
}

impl Search {
    /// If a generator x occurs only in powers of x^k, the group is an amalgam with ⟨x⟩ along that power.
    pub fn along_power(&mut self, problem: &Problem) -> Result<Outcome> {
        let mut divisors = vec![0; problem.rank()];
        for (x, exponent) in problem.relators.iter().flat_map(Word::syllables) {
            divisors[*x] = exponent.as_inline().and_then(i64::checked_abs).unwrap_or(1).gcd(&divisors[*x]);
        }
        let Some(x) = divisors.iter().position(|&k| k > 1).filter(|_| problem.rank() > 1) else {
            return Ok(Outcome::TryNext);
        };
        let (circuit, power, new) = (self.circuit(), Word::from([(x, divisors[x])]), problem.rank());
        let mut stage = Stage::new(problem).introducing(&power, &circuit)?.named_apart(problem, &self.names);
        for relator in &mut stage.problem.relators[..problem.relators.len()] {
            let rewritten = |(y, exponent): &(usize, crate::Integer)| match exponent.as_inline() {
                Some(exponent) if *y == x => (new, (exponent / divisors[x]).into()),
                _ => (*y, exponent.clone()),
            };
            *relator = relator.syllables().iter().map(rewritten).collect();
        }
        let amalgam = Candidate {
            vertices: vec![(0..=new).filter(|&y| y != x).collect(), vec![x]],
            stable_letter: None,
            pairs: vec![(Word::letter(new), power)],
        };
        let found = attempt(self.build(&stage.problem, &amalgam))?.flatten();
        Ok(found.map(|found| back_to(problem, stage, found)).transpose()?.into())
    }

    /// Names one commutator after another, until the presentation is polycyclic.
    pub fn with_commutators(&mut self, problem: &Problem) -> Result<Outcome> {
        // With fewer relators than generators, a nilpotent group is abelian.
        if problem.relators.len() < problem.rank() {
            return Ok(Outcome::TryNext);
        }
        let mut stage = Stage::new(problem);
        while let Some(next) = self.with_best_commutator(&stage)? {
            stage = next.named_apart(problem, &self.names);
            if let Outcome::Found(found) = self.polycyclic(&stage.problem)? {
                return Ok(Some(back_to(problem, stage, *found)?).into());
            }
        }
        Ok(Outcome::TryNext)
    }

    /// Introduces the commutator of two generators that shortens the relators most, if one does.
    fn with_best_commutator(&mut self, stage: &Stage) -> Result<Option<Stage>> {
        let (circuit, problem) = (self.circuit(), &stage.problem);
        if problem.rank() >= MOST_RANK {
            return Ok(None);
        }
        // Relators of five letters may be definitions already.
        let mut commutators = Vec::new();
        for relator in problem.relators.iter().filter(|relator| relator.len() > 5) {
            for [(x, m), (y, n), (back, k)] in relator.syllables().array_windows() {
                let sign = |exponent: &crate::Integer| exponent.sign() as i64;
                if x == back && sign(m) != sign(k) && matches!(n.as_inline(), Some(1 | -1)) {
                    let (x, y, s, t) = (*x, *y, sign(m), sign(n));
                    commutators
                        .extend([[(x, s), (y, t), (x, -s), (y, -t)], [(y, -t), (x, s), (y, t), (x, -s)]]);
                }
            }
        }
        commutators.sort_stably();
        commutators.dedup();
        let mut best = None::<Stage>;
        for commutator in commutators {
            self.steps_left -= (SYLLABLE_STEPS * problem.size()) as i64;
            if self.steps_left < 0 {
                return Ok(None);
            }
            circuit.budget().check()?;
            let next =
                stage.introducing(&commutator.into(), &circuit)?.shorten(&mut self.steps_left, &circuit)?;
            best = best.into_iter().chain(next).min_by_key(|next| next.problem.length());
        }
        Ok(best)
    }
}

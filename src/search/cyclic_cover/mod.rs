//! The cyclic cover, for any number of relators.
//!
//! A group with a homomorphism φ onto Z is an HNN extension whose stable letter has φ = 1. In the group of a
//! knot the edge group is that of a Seifert surface, and the base that of its complement, which is mostly free.
//!
//! - [`levelling`] changes the generators until one of them can be the stable letter.
//! - [`extension`] lifts the relators, and mends base and edge until they fit.
//!
//! Whether the base comes out free depends on φ and on the generators, so several of each are tried.

mod extension;
mod levelling;

use super::methods::{Outcome, Search, back_to};
use super::simplify::{Moves, Stage, simplify};
use crate::any::list;
use crate::limits::steps;
use crate::presentation::{Found, Problem};
use crate::word::SortStably;
use crate::{Circuit, Result, Step};
use extension::Extension;
use levelling::{Levelling, short_homomorphisms};

/// A presentation with more letters or more generators than this is not lifted.
const MOST_LETTERS: usize = 1 << 16;
const MOST_RANK: usize = 512;
/// So many choices of a homomorphism and of generators are tried.
const MOST_TRIES: usize = 48;
/// One try may take this part of the steps that are left.
const TRY_SHARE: i64 = 8;
/// If no base is free, so many of the simplest others are left to the search.
const MOST_OTHER_BASES: usize = 2;

/// An extension, with the presentation that was lifted for it and the rises of the original generators.
struct Lift {
    extension: Extension,
    stage: Stage,
    rises: Vec<i64>,
}

impl Search {
    /// Finds the group as an HNN extension by way of a cyclic cover.
    pub fn cyclic_cover(&mut self, problem: &Problem) -> Result<Outcome> {
        if problem.relators.len() < 2 || problem.length() > MOST_LETTERS || problem.rank() > MOST_RANK {
            return Ok(Outcome::TryNext);
        }
        let circuit = self.circuit();
        let candidates = self.within_share(|| short_homomorphisms(problem, &circuit))?.unwrap_or_default();
        let (mut others, mut simplest) = (Vec::<Lift>::new(), None);
        let tries = (0..).flat_map(|round| candidates.iter().map(move |rises| (round, rises)));
        for (round, rises) in tries.take(if candidates.is_empty() { 0 } else { MOST_TRIES }) {
            if self.steps_left <= 0 {
                break;
            }
            // The odd rounds start from the simplest presentation, and the even ones from the user's.
            let start = match &simplest {
                _ if round % 2 == 0 => Stage::new(problem),
                Some(stage) => Stage::clone(stage),
                None => simplest.insert(self.simplest(problem)?).clone(),
            };
            let levelled = self.within_share(|| Levelling::new(start, rises, round, &circuit))?;
            let Some(levelling) = levelled.flatten() else { continue };
            for extension in self.within_share(|| levelling.extensions())?.unwrap_or_default() {
                let Some(extension) = self.within_share(|| extension.mended())? else { continue };
                let lift = Lift { extension, stage: levelling.stage.clone(), rises: rises.clone() };
                if !lift.extension.has_free_base() {
                    others.push(lift);
                    others.sort_stably_by(|lift| lift.extension.size());
                    others.dedup_by_key(|lift| lift.extension.size());
                    others.truncate(MOST_OTHER_BASES);
                } else if let Some(found) = self.build_lift(problem, &lift, &circuit)? {
                    return Ok(Some(found).into());
                }
            }
        }
        for lift in others {
            if let Some(found) = self.build_lift(problem, &lift, &circuit)? {
                return Ok(Some(found).into());
            }
        }
        Ok(Outcome::TryNext)
    }

    fn simplest(&mut self, problem: &Problem) -> Result<Stage> {
        let moves = Moves { shortens: true, eliminates: true };
        let mut stages = simplify(problem, moves, &self.names, &mut self.steps_left, &self.circuits.main)?;
        Ok(stages.pop().unwrap_or_else(|| Stage::new(problem)))
    }

    /// Does some work within the steps of one try, or gives it up.
    fn within_share<T>(&mut self, work: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
        let start = steps::taken();
        let outcome = steps::within((self.steps_left / TRY_SHARE).max(0) as u64, work);
        self.steps_left -= (steps::taken() - start) as i64;
        outcome
    }

    fn build_lift(&mut self, problem: &Problem, lift: &Lift, circuit: &Circuit) -> Result<Option<Found>> {
        let (stage, splitting) = lift.extension.presentation(&lift.stage, circuit)?;
        let stage = stage.named_apart(problem, &self.names);
        let found = match self.build(&stage.problem, &splitting) {
            Err(error) if error.is_no_method() => None,
            outcome => outcome?,
        };
        let Some(found) = found else { return Ok(None) };
        let mut found = back_to(problem, stage, found)?;
        let rises: Vec<String> =
            problem.names.iter().zip(&lift.rises).map(|(name, rise)| format!("{name} to {rise}")).collect();
        let text = format!("lift the relators to the cyclic cover of the map {}", list(&rises));
        found.account.steps.insert(0, Step { depth: 0, text });
        found.is_distorted = true;
        Ok(Some(found))
    }
}

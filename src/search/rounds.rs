//! The order in which the search spends its steps.
//!
//! It is bounded by a count of steps, and a limit of the budget ends it whole, so that its outcome depends on
//! the presentation alone. What it finds fixes the base of `tower`, on which stored words rely. So the basic
//! methods have the first word, and a further one counts only where they fail or are sure to.

use super::methods::{Method, Outcome, Search};
use super::products::Product;
use super::refusal;
use crate::any::Size;
use crate::groups::Strategy;
use crate::presentation::{Circuits, Found, Problem};
use crate::{Budget, Error, Result, Word};

/// The bounds of one round of the search, at the default setting. A step takes some nanoseconds.
#[derive(Clone, Copy)]
struct Round {
    /// The method for the whole presentation. Its parts are open to all.
    method: Method,
    steps: i64,
    /// The most cosets that an enumeration may hold at once.
    cosets: usize,
    strategy: Strategy,
    goes_further: bool,
}

/// A splitting with small finite parts.
const FIRST: Round = Round {
    method: |search, problem| search.solve(problem).map(Outcome::from),
    steps: 60_000_000,
    cosets: 4000,
    strategy: Strategy::Elements,
    goes_further: false,
};
/// One large finite group.
const LARGE_FINITE: Round = Round {
    method: |search, problem| search.enumerate_shortest(problem).map(Outcome::from),
    steps: 150_000_000,
    cosets: 2_000_000,
    ..FIRST
};
/// The start of that round. It comes before the further methods, which would take longer than it does.
const MIDDLING_FINITE: Round = Round { steps: 3_000_000, ..LARGE_FINITE };
/// A splitting with large finite parts.
const LARGE_PARTS: Round = Round { steps: 40_000_000, cosets: 150_000, ..FIRST };
/// A small finite group with a hard presentation. It has no more steps than [`LARGE_FINITE`] has left.
const HARD_FINITE: Round =
    Round { steps: 50_000_000, cosets: 300_000, strategy: Strategy::CyclicSubgroup, ..LARGE_FINITE };

const FURTHER: Round = Round { steps: 40_000_000, goes_further: true, ..FIRST };
const POLYCYCLIC: Round = Round { method: Search::polycyclic, ..FURTHER };
/// A nilpotent group whose commutators have no names.
const COMMUTATORS: Round = Round { method: Search::with_commutators, steps: 5_000_000, ..FURTHER };
const CYCLIC_COVER: Round = Round { method: Search::cyclic_cover, ..FURTHER };
/// An extension that the other rounds miss, since they spend their steps on a simplified presentation.
const STABLE_LETTER: Round = Round { method: Search::by_stable_letter, steps: 20_000_000, ..FURTHER };
/// A subgroup of finite index that the other methods find.
const LOW_INDEX: Round = Round { method: Search::by_low_index, steps: 60_000_000, cosets: 500, ..FURTHER };
const DESCENT: Round = Round { method: Search::by_descent, steps: 40_000_000, cosets: 8000, ..FURTHER };
const OMISSION: Round = Round { method: Search::by_omission, cosets: 500, ..FURTHER };

/// A short try of each further method comes before the rounds that take seconds.
const QUICK_ROUNDS: &[Round] = &[
    POLYCYCLIC,
    COMMUTATORS,
    CYCLIC_COVER,
    Round { steps: 10_000_000, ..FURTHER },
    STABLE_LETTER,
    Round { steps: 10_000_000, ..LOW_INDEX },
    OMISSION,
];
const LAST_ROUNDS: &[Round] = &[Round { steps: 200_000_000, ..CYCLIC_COVER }, FURTHER, LOW_INDEX, DESCENT];

/// The steps for reading a syllable of a long presentation, which are not held against it.
const READING_STEPS: i64 = 19_200;

/// Searches for the group of a presentation.
pub(super) fn find(problem: &Problem, budget: &Budget) -> Result<Found> {
    // The base of the towers is known only once the parts are.
    let found = find_in_base(problem, 2, budget)?;
    match found.base.or(found.ratio).filter(|&base| base != 2) {
        Some(base) => find_in_base(problem, base, budget),
        None => Ok(found),
    }
}

fn find_in_base(original: &Problem, base: u64, budget: &Budget) -> Result<Found> {
    let circuits = Circuits::new(base, budget)?;
    let mut problem = original.clone().tidied();
    for relator in &mut problem.relators {
        let import = |(x, exponent): &(usize, _)| Ok((*x, circuits.main.import(exponent)?));
        *relator = relator.syllables().iter().map(import).collect::<Result<_>>()?;
    }
    let mut search = Search::new(circuits, problem.names.clone());
    let mut factors = Vec::new();
    for generators in problem.components() {
        let factor = problem.restricted(&generators);
        let Some(found) = search.in_rounds(&factor)? else {
            let is_own = |relator: &Word| {
                relator.cyclically_reduced().1.syllables().iter().any(|x| generators.contains(&x.0))
            };
            let is_infinite = search.maps_onto_z(&factor)?;
            return Err(Error::Unrecognised(
                original.relators.iter().position(is_own).unwrap_or(0),
                refusal::reason(&factor, is_infinite),
            ));
        };
        factors.push((generators, found));
    }
    Found::free_product(factors, &problem, &search.circuits.main)
}

impl Search {
    fn in_rounds(&mut self, problem: &Problem) -> Result<Option<Found>> {
        let product = Product::new(problem, self.lease.budget())?;
        // Such a group has no Baumslag–Solitar subgroup, so its base is 2 whichever method finds it.
        if let Some(product) = product.as_ref().filter(|product| product.is_cyclic_with_hole())
            && let Outcome::Found(found) = self.product_of_parts(problem, product, Self::in_rounds)?
        {
            return Ok(Some(*found));
        }
        self.lacks_cosets = false;
        if let Some(found) = self.round(problem, FIRST, i64::MAX)? {
            return Ok(Some(found));
        }
        let has_seen_all_splittings = self.steps_left >= 0 && !self.lacks_cosets;
        if let Some(found) = self.round(problem, MIDDLING_FINITE, i64::MAX)? {
            return Ok(Some(found));
        }
        // The basic rounds must not build on what a further method has found.
        let known = self.known.clone();
        let further = match product {
            // Each vertex group gets all the rounds, as a free factor does.
            Some(product) => self.product_of_parts(problem, &product, Self::in_rounds)?,
            None => self.first_of(problem, QUICK_ROUNDS)?.into(),
        };
        self.known = known;
        let further = match further {
            Outcome::Found(found) => Some(*found),
            Outcome::TryNext => None,
            Outcome::GiveUp => return self.round(problem, LARGE_PARTS, i64::MAX),
        };

        let most_elements = LARGE_FINITE.cosets.saturating_mul(self.lease.budget().search() as usize);
        let may_be_enumerated = further.as_ref().is_none_or(|found| match &found.account.size {
            Size::Finite(order) => *order <= most_elements.into(),
            size => *size == Size::Unknown,
        });
        let (mut found, mut spare) = (None, i64::MAX);
        if may_be_enumerated {
            found = self.round(problem, LARGE_FINITE, i64::MAX)?;
            spare = self.steps_left;
        }
        if found.is_none() && (may_be_enumerated || !has_seen_all_splittings) {
            found = self.round(problem, LARGE_PARTS, i64::MAX)?;
        }
        if found.is_none() && may_be_enumerated {
            found = self.round(problem, HARD_FINITE, spare)?;
        }
        match found.or(further) {
            None => self.first_of(problem, LAST_ROUNDS),
            found => Ok(found),
        }
    }

    fn first_of(&mut self, problem: &Problem, rounds: &[Round]) -> Result<Option<Found>> {
        for &round in rounds {
            if let Some(found) = self.round(problem, round, i64::MAX)? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    fn round(&mut self, problem: &Problem, round: Round, most_steps: i64) -> Result<Option<Found>> {
        let factor = self.lease.budget().search();
        let steps = round.steps.saturating_mul(factor.into()) + READING_STEPS * problem.size() as i64;
        self.steps_left = steps.min(most_steps);
        self.cosets = round.cosets.saturating_mul(factor as usize);
        (self.strategy, self.goes_further) = (round.strategy, round.goes_further);
        self.known.retain(|_, found| found.is_some());
        Ok(match (round.method)(self, problem)? {
            Outcome::Found(found) => Some(*found),
            Outcome::TryNext | Outcome::GiveUp => None,
        })
    }
}

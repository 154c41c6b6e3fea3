//! The search for the structure of a presentation.
//!
//! Every step keeps the group: a Tietze move does, and a splitting is only built once its edge has
//! been checked. A relator is added only after it has been seen to hold in the group that states it. So
//! the search may fail, but it cannot be wrong. It is bounded by a count of steps,
//! and a limit of the budget ends it whole, so that its outcome depends on the presentation alone.

use num_traits::Zero;
use rustc_hash::{FxHashMap, FxHashSet};

use super::glue::{CheckedEdge, glue};
use super::simplify::{Moves, Stage, simplify};
use super::splittings::{Candidate, splittings};
use crate::any::{MOST_DEPTH, Size};
use crate::group::with_basic_methods;
use crate::groups::{Abelian, Strategy, enumerate};
use crate::limits::{Lease, steps};
use crate::presentation::{
    Circuits, Found, Problem, Reliance, assemble, recognise, restrict, standard_relator,
};
use crate::splitting::{BrokenRelation, Gluing};
use crate::{AnyGroup, Budget, Circuit, Error, OneRelator, Result, Step, Word};

/// The bounds of one round of the search, at the default setting. A step takes some nanoseconds.
#[derive(Clone, Copy)]
struct Round {
    steps: i64,
    /// The most cosets that an enumeration may hold at once.
    cosets: usize,
    /// Whether the group is taken apart, or only enumerated.
    splits: bool,
    strategy: Strategy,
    /// Whether an edge may be a subgroup that only a further method decides, like folding.
    folds: bool,
}

/// The search first tries a splitting with small finite parts, then one large finite group, and then a
/// splitting with large finite parts. Then comes a small finite group with a hard presentation, and last
/// a splitting along subgroups that need further methods.
const ROUNDS: [Round; 5] = [
    Round { steps: 60_000_000, cosets: 4000, splits: true, strategy: Strategy::Elements, folds: false },
    Round {
        steps: 150_000_000,
        cosets: 2_000_000,
        splits: false,
        strategy: Strategy::Elements,
        folds: false,
    },
    Round { steps: 40_000_000, cosets: 150_000, splits: true, strategy: Strategy::Elements, folds: false },
    Round {
        steps: 50_000_000,
        cosets: 300_000,
        splits: false,
        strategy: Strategy::CyclicSubgroup,
        folds: false,
    },
    Round { steps: 40_000_000, cosets: 4000, splits: true, strategy: Strategy::Elements, folds: true },
];
/// The steps for finding something better than a general method.
const SHORT_LOOK: i64 = 4_000_000;
/// The steps for looking at a presentation at all, and for each of its syllables.
const PROBLEM_STEPS: i64 = 5000;
const SYLLABLE_STEPS: i64 = 300;
/// The bytes that are kept of a presentation that was looked at, and of each of its syllables.
const PROBLEM_BYTES: usize = 5000;
const SYLLABLE_BYTES: usize = 128;
/// The steps for making a subgroup: for each syllable that it involves, and for each element of a
/// finite group.
const SUBGROUP_SYLLABLE_STEPS: usize = 1000;
const SUBGROUP_ELEMENT_STEPS: usize = 64;
/// A splitting whose edge is no isomorphism is tried again so often, with the relation that follows.
const MOST_REPAIRS: usize = 8;
/// With more generators than this, the abelianisation is not computed.
const MOST_ABELIAN_RANK: usize = 256;

const TRIED: [&str; 2] = [
    "no structure was found. Tried: eliminating and changing generators; the named families; abelian \
     groups; one relator; HNN extensions and amalgams along subgroups that can be decided; and coset \
     enumeration, which did not end",
    "no structure was found. Tried: eliminating and changing generators; the named families; abelian \
     groups; one relator; and HNN extensions and amalgams along subgroups that can be decided. The group \
     maps onto Z, so coset enumeration cannot help",
];

/// What a method makes of a presentation.
enum Outcome {
    Found(Box<Found>),
    TryNext,
    /// The presentation has this shape, and no other method would get further.
    GiveUp,
}

impl From<Option<Found>> for Outcome {
    fn from(found: Option<Found>) -> Self {
        found.map_or(Self::TryNext, |found| Self::Found(Box::new(found)))
    }
}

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
    let mut search = Search {
        circuits,
        steps_left: 0,
        cosets: 0,
        strategy: Strategy::Elements,
        folds: false,
        depth: 0,
        names: problem.names.clone(),
        known: FxHashMap::default(),
        lease: budget.lease(),
    };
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
                TRIED[usize::from(is_infinite)],
            ));
        };
        factors.push((generators, found));
    }
    Found::free_product(factors, &problem, &search.circuits.main)
}

struct Search {
    circuits: Circuits,
    steps_left: i64,
    cosets: usize,
    strategy: Strategy,
    folds: bool,
    depth: usize,
    /// The names of the generators of the presentations that are being taken apart.
    names: Vec<String>,
    /// The presentations that have been looked at in this round.
    known: FxHashMap<Problem, Option<Found>>,
    lease: Lease,
}

impl Search {
    fn circuit(&self) -> Circuit {
        self.circuits.main.clone()
    }

    fn in_rounds(&mut self, problem: &Problem) -> Result<Option<Found>> {
        let factor = self.lease.budget().search();
        // The second round that only enumerates has no more steps than the first has left.
        let mut enumeration_steps = i64::MAX;
        for Round { steps, cosets, splits, strategy, folds } in ROUNDS {
            // Reading a long presentation is not held against it.
            self.steps_left =
                steps.saturating_mul(factor.into()) + 64 * SYLLABLE_STEPS * problem.size() as i64;
            self.cosets = cosets.saturating_mul(factor as usize);
            (self.strategy, self.folds) = (strategy, folds);
            self.known.retain(|_, found| found.is_some());
            let found = if splits {
                self.solve(problem)?
            } else {
                self.steps_left = self.steps_left.min(enumeration_steps);
                let found = self.enumerate_shortest(problem)?;
                enumeration_steps = self.steps_left;
                found
            };
            if found.is_some() {
                return Ok(found);
            }
        }
        Ok(None)
    }

    fn solve(&mut self, problem: &Problem) -> Result<Option<Found>> {
        if let Some(known) = self.known.get(problem) {
            return Ok(known.clone());
        }
        // Every level of the search adds at most one level of groups.
        if (self.steps_left < 0 && problem.relators.len() > 1) || self.depth + 8 > MOST_DEPTH {
            return Ok(None);
        }
        self.steps_left -= PROBLEM_STEPS + SYLLABLE_STEPS * problem.size() as i64;
        self.lease.budget().check()?;
        self.lease.resize(self.lease.bytes() + PROBLEM_BYTES + SYLLABLE_BYTES * problem.size())?;
        let outer_names = self.names.len();
        self.depth += 1;
        self.names.extend_from_slice(&problem.names);
        let found = self.take_apart(problem)?;
        self.depth -= 1;
        self.names.truncate(outer_names);
        if found.is_some() || self.steps_left >= 0 {
            self.known.insert(problem.clone(), found.clone());
        }
        Ok(found)
    }

    /// Tries the methods for a presentation in turn.
    fn take_apart(&mut self, problem: &Problem) -> Result<Option<Found>> {
        let methods: [fn(&mut Self, &Problem) -> Result<Outcome>; 4] = [
            |search, problem| search.as_it_stands(problem).map(Outcome::from),
            Self::free_product,
            |search, problem| search.enumerate(problem).map(Outcome::from),
            Self::simplified_or_split,
        ];
        for method in methods {
            match method(self, problem)? {
                Outcome::Found(found) => return Ok(Some(*found)),
                Outcome::TryNext => {}
                Outcome::GiveUp => break,
            }
        }
        Ok(None)
    }

    /// Simplifies the presentation, and looks for a splitting unless that has led to a vertex group. If one
    /// relator is left, Magnus' method is the last resort.
    fn simplified_or_split(&mut self, problem: &Problem) -> Result<Outcome> {
        let (mut best, detours) = self.simplified(problem)?;
        if best.is_none() && problem.relators.len() == 1 {
            best = Some(self.one_relator(problem)?);
        }
        if best.as_ref().is_some_and(|found| found.reliance == Reliance::Direct) {
            return Ok(best.into());
        }

        // Simplifying can hide a splitting, and one in the user's own generators is the best. With an
        // answer at hand, only a short look pays.
        let spare = if best.is_some() { (self.steps_left - SHORT_LOOK).max(0) } else { 0 };
        self.steps_left -= spare;
        let mut split = self.split(problem)?;
        for stage in detours {
            if split.is_none() && best.as_ref().is_none_or(|found| found.reliance == Reliance::General) {
                split =
                    self.split(&stage.problem)?.map(|found| back_to(problem, stage, found)).transpose()?;
            }
        }
        self.steps_left += spare;
        Ok(split.filter(|found| best.is_none() || found.reliance != Reliance::General).or(best).into())
    }

    /// The group of a simpler presentation if it is found, and the other presentations that were met.
    fn simplified(&mut self, problem: &Problem) -> Result<(Option<Found>, Vec<Stage>)> {
        let mut met = Vec::<Stage>::new();
        let mut is_simplest = true;
        for shortens in [true, false] {
            let moves = Moves { shortens, eliminates: true };
            let mut way = simplify(problem, moves, &self.names, &mut self.steps_left, &self.circuits.main)?;
            let Some(last) = way.pop() else { break };
            is_simplest = false;
            way.retain(|stage| met.iter().all(|known| known.problem != stage.problem));
            met.extend(way);
            if let Some(found) = self.solve(&last.problem)? {
                return Ok((Some(back_to(problem, last, found)?), met));
            }
        }
        if is_simplest {
            met = Stage::new(problem).neighbours(&self.names, &mut self.steps_left, &self.circuits.main)?;
            for stage in &met {
                if let Some(found) = self.as_it_stands(&stage.problem)? {
                    return Ok((Some(back_to(problem, stage.clone(), found)?), Vec::new()));
                }
            }
            return Ok((None, met));
        }
        for shortens in [false, true] {
            let moves = Moves { shortens, eliminates: false };
            let mut way = simplify(problem, moves, &self.names, &mut self.steps_left, &self.circuits.main)?;
            way.retain(|stage| met.iter().all(|known| known.problem != stage.problem));
            met.extend(way.into_iter().rev());
        }
        Ok((None, met))
    }

    /// Recognises an abelian group, a named family, a graph of cyclic groups, or a free product of the
    /// last two.
    fn as_it_stands(&mut self, problem: &Problem) -> Result<Option<Found>> {
        // As an abelian group Z² has all its subgroups, and as bs(1,1) it has not.
        if let Some(found) = self.abelian(problem)? {
            return Ok(Some(found));
        }
        let matches = recognise(problem, &self.circuit())?;
        matches.map(|matches| assemble(matches, problem, &mut self.circuits)).transpose()
    }

    fn abelian(&self, problem: &Problem) -> Result<Option<Found>> {
        let relators: FxHashSet<Word> =
            problem.relators.iter().filter(|relator| relator.len() == 4).map(standard_relator).collect();
        let commute =
            |x, y| relators.contains(&standard_relator(&Word::from([(x, 1), (y, 1), (x, -1), (y, -1)])));
        if problem.rank() < 2 || !(0..problem.rank()).all(|x| (0..x).all(|y| commute(x, y))) {
            return Ok(None);
        }
        let group = Abelian::with_relators(problem.rank(), problem.relators.clone(), self.circuit())?;
        let (infinite, finite): (Vec<_>, Vec<_>) = group.cyclic_factors().partition(|order| order.is_zero());
        let mut factors: Vec<String> = finite.iter().map(|order| format!("Z/{order}")).collect();
        factors.extend(
            (!infinite.is_empty())
                .then(|| if infinite.len() == 1 { "Z".into() } else { format!("Z^{}", infinite.len()) }),
        );
        let kind = if factors.is_empty() {
            "trivial group".into()
        } else {
            format!("abelian group {}", factors.join(" x "))
        };
        let orders = group.cyclic_factors().map(|order| self.circuits.main.to_bigint(order));
        let size = Size::of_abelian(&orders.collect::<Result<Vec<_>>>()?, &self.circuits.main)?;
        Ok(Some(Found::new(AnyGroup::part(group)?, &kind, size, &problem.names, &self.circuits.main)))
    }

    fn free_product(&mut self, problem: &Problem) -> Result<Outcome> {
        let (components, mut factors) = (problem.components(), Vec::new());
        if components.len() <= 1 {
            return Ok(Outcome::TryNext);
        }
        for generators in components {
            let Some(found) = self.solve(&problem.restricted(&generators))? else {
                return Ok(Outcome::GiveUp);
            };
            factors.push((generators, found));
        }
        Ok(Some(Found::free_product(factors, problem, &self.circuits.main)?).into())
    }

    fn one_relator(&self, problem: &Problem) -> Result<Found> {
        let group = OneRelator::new(problem.rank(), &problem.relators[0], self.circuit())?;
        let kind = group.kind();
        let (levels, base) = group.describe(&problem.names)?;
        // With more generators than relators, the group maps onto Z.
        let size = if problem.rank() > 1 { Size::Infinite } else { Size::Unknown };
        let mut found = Found::new(AnyGroup::part(group)?, kind, size, &problem.names, &self.circuits.main);
        found.account.steps.extend(levels.into_iter().zip(1..).map(|(text, depth)| Step { depth, text }));
        Ok(Found {
            base,
            weight: SUBGROUP_SYLLABLE_STEPS * problem.size(),
            reliance: Reliance::General,
            ..found
        })
    }

    /// Whether the group is known to map onto Z.
    fn maps_onto_z(&mut self, problem: &Problem) -> Result<bool> {
        if problem.relators.len() < problem.rank() || problem.rank() > MOST_ABELIAN_RANK {
            return Ok(problem.relators.len() < problem.rank());
        }
        self.steps_left -= (problem.relators.len() * problem.rank() * (16 + problem.rank())) as i64;
        let abelianisation =
            Abelian::with_relators(problem.rank(), problem.relators.clone(), self.circuit())?;
        Ok(abelianisation.homomorphisms_to_z().next().is_some())
    }

    fn enumerate(&mut self, problem: &Problem) -> Result<Option<Found>> {
        /// An enumeration gets at most so many steps for each coset that it may hold.
        const COSET_STEPS: i64 = 400;
        if self.maps_onto_z(problem)? {
            return Ok(None);
        }
        let granted = self.steps_left.min(COSET_STEPS.saturating_mul(self.cosets as i64));
        let mut steps = granted;
        let group = enumerate(
            problem.rank(),
            &problem.relators,
            self.strategy,
            self.cosets,
            &mut steps,
            &self.circuit(),
        )?;
        self.steps_left -= granted - steps;
        let Some(group) = group else { return Ok(None) };
        let size = group.size();
        let kind = format!("finite group of order {}", group.size());
        Ok(Some(Found {
            weight: SUBGROUP_ELEMENT_STEPS * size,
            ..Found::new(
                AnyGroup::part(group)?,
                &kind,
                Size::Finite(size.into()),
                &problem.names,
                &self.circuits.main,
            )
        }))
    }

    /// Enumerates the shortest presentation that simplifying reaches.
    fn enumerate_shortest(&mut self, problem: &Problem) -> Result<Option<Found>> {
        let stages = simplify(
            problem,
            Moves { shortens: true, eliminates: true },
            &self.names,
            &mut self.steps_left,
            &self.circuits.main,
        )?;
        let shortest = stages.into_iter().min_by_key(|stage| stage.problem.length());
        match shortest.filter(|stage| 4 * stage.problem.length() < 3 * problem.length()) {
            Some(stage) => {
                self.enumerate(&stage.problem)?.map(|found| back_to(problem, stage, found)).transpose()
            }
            None => self.enumerate(problem),
        }
    }

    fn split(&mut self, problem: &Problem) -> Result<Option<Found>> {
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

    /// The group of a splitting, if its vertex groups are found and its edge is an isomorphism.
    fn build(&mut self, problem: &Problem, splitting: &Candidate) -> Result<Option<Found>> {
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
            for part in &parts {
                let Some(found) = self.solve(part)? else { return Ok(None) };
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
            let outcome = if self.folds { bounded() } else { with_basic_methods(bounded) };
            self.steps_left -= (steps::taken() - start).min(most) as i64;
            let BrokenRelation { relator, holds_inside } = match outcome {
                Ok(Some(Ok(mut found))) => {
                    found.account.steps.splice(1..1, repairs);
                    return Ok(Some(found));
                }
                Ok(Some(Err(broken))) => broken,
                Ok(None) => return Ok(None),
                // Every group here is one of britton's own.
                Err(Error::Contract(fault)) => return Err(Error::Internal(fault)),
                Err(error) if self.folds && error.is_too_large() => return Ok(None),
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

/// The group of a simpler presentation, on the generators of the original one.
fn back_to(original: &Problem, stage: Stage, mut found: Found) -> Result<Found> {
    found.account.steps.insert(0, Step { depth: 0, text: stage.describe(original) });
    found.on_generators(&original.names, stage.images, stage.spellings)
}

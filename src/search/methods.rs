//! The methods that take a presentation apart.
//!
//! Every step keeps the group: a Tietze move does, and a splitting is only built once its edge has
//! been checked. A relator is added only after it has been seen to hold in the group that states it. So
//! the search may fail, but it cannot be wrong.

use num_traits::Zero;
use rustc_hash::{FxHashMap, FxHashSet};

use super::simplify::{Moves, Stage, simplify};
use crate::any::{MOST_DEPTH, Size};
use crate::groups::{Abelian, Strategy, enumerate};
use crate::limits::{Lease, TryVec};
use crate::presentation::{Circuits, Found, Problem, Reliance, assemble, recognise, standard_relator};
use crate::{AnyGroup, Circuit, OneRelator, Result, Step, Word};

/// The steps for finding something better than a general method.
const SHORT_LOOK: i64 = 4_000_000;
/// The steps for looking at a presentation at all, and for each of its syllables.
pub(super) const PROBLEM_STEPS: i64 = 5000;
pub(super) const SYLLABLE_STEPS: i64 = 300;
/// The bytes that are kept of a presentation that was looked at, and of each of its syllables.
const PROBLEM_BYTES: usize = 5000;
const SYLLABLE_BYTES: usize = 128;
/// The steps for making a subgroup: for each syllable that it involves, and for each element of a
/// finite group.
pub(super) const SUBGROUP_SYLLABLE_STEPS: usize = 1000;
const SUBGROUP_ELEMENT_STEPS: usize = 64;
/// With more generators than this, the abelianisation is not computed.
const MOST_ABELIAN_RANK: usize = 256;

/// What a method makes of a presentation.
pub(super) enum Outcome {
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

/// The state of a search. The [rounds](super::rounds) set its bounds.
pub(super) struct Search {
    pub circuits: Circuits,
    pub steps_left: i64,
    /// The most cosets that an enumeration may hold at once.
    pub cosets: usize,
    pub strategy: Strategy,
    /// Whether the further methods are tried, and an edge may be a subgroup that needs one, like folding.
    pub goes_further: bool,
    pub depth: usize,
    /// The names of the generators of the presentations that are being taken apart.
    pub names: Vec<String>,
    /// The presentations that have been looked at in this round.
    pub known: FxHashMap<Problem, Option<Found>>,
    /// So many enumerations have been cut off.
    unfinished: usize,
    /// Whether a vertex group or a free factor was given up that more cosets might have found.
    pub lacks_cosets: bool,
    pub lease: Lease,
}

/// A way to find the group of a presentation.
pub(super) type Method = fn(&mut Search, &Problem) -> Result<Outcome>;

/// The methods, in the order in which they are tried on each presentation.
const BASIC_METHODS: [Method; 6] = [
    |search, problem| search.as_it_stands(problem).map(Outcome::from),
    Search::free_product,
    |search, problem| search.enumerate(problem).map(Outcome::from),
    // These two are further methods. They come first since splittings nest deeply and slowly in their groups.
    |search, problem| search.if_further(Search::graph_product, problem),
    |search, problem| search.if_further(Search::polycyclic, problem),
    Search::simplified_or_split,
];
const FURTHER_METHODS: &[Method] = &[Search::along_power, Search::cyclic_cover];

impl Search {
    pub fn new(circuits: Circuits, names: Vec<String>) -> Self {
        Self {
            steps_left: 0,
            cosets: 0,
            strategy: Strategy::Elements,
            goes_further: false,
            depth: 0,
            names,
            known: FxHashMap::default(),
            unfinished: 0,
            lacks_cosets: false,
            lease: circuits.main.budget().lease(),
            circuits,
        }
    }

    pub fn circuit(&self) -> Circuit {
        self.circuits.main.clone()
    }

    /// The group of a presentation, by the first method that finds it.
    pub fn solve(&mut self, problem: &Problem) -> Result<Option<Found>> {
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

    /// Does the same for a vertex group or a free factor.
    pub fn solve_part(&mut self, part: &Problem) -> Result<Option<Found>> {
        let unfinished = self.unfinished;
        let found = self.solve(part)?;
        self.lacks_cosets |= found.is_none() && self.unfinished > unfinished;
        Ok(found)
    }

    fn if_further(&mut self, method: Method, problem: &Problem) -> Result<Outcome> {
        if self.goes_further { method(self, problem) } else { Ok(Outcome::TryNext) }
    }

    fn take_apart(&mut self, problem: &Problem) -> Result<Option<Found>> {
        let further = if self.goes_further { FURTHER_METHODS } else { &[] };
        for method in BASIC_METHODS.iter().chain(further) {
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
        let matches = recognise(problem, &self.circuit())?
            .filter(|matches| self.goes_further || matches.iter().all(|found| found.shape.is_basic()));
        matches.map(|matches| assemble(matches, problem, &mut self.circuits)).transpose()
    }

    pub fn abelian(&self, problem: &Problem) -> Result<Option<Found>> {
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
        let size = Size::of_abelian(&orders.try_vec()?, &self.circuits.main)?;
        Ok(Some(Found::new(AnyGroup::part(group)?, &kind, size, &problem.names, &self.circuits.main)))
    }

    fn free_product(&mut self, problem: &Problem) -> Result<Outcome> {
        let (components, mut factors) = (problem.components(), Vec::new());
        if components.len() <= 1 {
            return Ok(Outcome::TryNext);
        }
        for generators in components {
            let Some(found) = self.solve_part(&problem.restricted(&generators))? else {
                return Ok(Outcome::GiveUp);
            };
            factors.push((generators, found));
        }
        Ok(Some(Found::free_product(factors, problem, &self.circuits.main)?).into())
    }

    fn one_relator(&self, problem: &Problem) -> Result<Found> {
        let group = OneRelator::new(problem.rank(), &problem.relators[0], self.circuit())?;
        let (kind, is_compressed) = (group.kind(), group.is_compressed());
        let (levels, base) = group.describe(&problem.names)?;
        // With more generators than relators, the group maps onto Z.
        let size = if problem.rank() > 1 { Size::Infinite } else { Size::Unknown };
        let mut found = Found::new(AnyGroup::part(group)?, kind, size, &problem.names, &self.circuits.main);
        found.account.steps.extend(levels.into_iter().zip(1..).map(|(text, depth)| Step { depth, text }));
        Ok(Found {
            base,
            weight: SUBGROUP_SYLLABLE_STEPS * problem.size(),
            reliance: Reliance::General,
            is_compressed,
            ..found
        })
    }

    /// Whether the group is known to map onto Z.
    pub fn maps_onto_z(&mut self, problem: &Problem) -> Result<bool> {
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
        self.unfinished += usize::from(group.is_none());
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

    pub fn enumerate_shortest(&mut self, problem: &Problem) -> Result<Option<Found>> {
        self.on_shortest(problem, Problem::length, Self::enumerate)
    }

    /// Applies a method to the shortest presentation that simplifying reaches.
    pub fn on_shortest(
        &mut self,
        problem: &Problem,
        length: fn(&Problem) -> usize,
        method: fn(&mut Self, &Problem) -> Result<Option<Found>>,
    ) -> Result<Option<Found>> {
        let stages = simplify(
            problem,
            Moves { shortens: true, eliminates: true },
            &self.names,
            &mut self.steps_left,
            &self.circuits.main,
        )?;
        let shortest = stages.into_iter().min_by_key(|stage| length(&stage.problem));
        match shortest
            .filter(|stage| length(&stage.problem).saturating_mul(4) < length(problem).saturating_mul(3))
        {
            Some(stage) => {
                method(self, &stage.problem)?.map(|found| back_to(problem, stage, found)).transpose()
            }
            None => method(self, problem),
        }
    }
}

/// The group of a simpler presentation, on the generators of the original one.
pub(super) fn back_to(original: &Problem, stage: Stage, mut found: Found) -> Result<Found> {
    found.account.steps.insert(0, Step { depth: 0, text: stage.describe(original) });
    found.is_distorted |= found.is_compressed || found.reliance == Reliance::General;
    found.on_generators(&original.names, stage.images, stage.spellings)
}

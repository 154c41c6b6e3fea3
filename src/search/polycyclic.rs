//! Presentations of polycyclic groups.
//!
//! The generators are put in an order in which the relators tell how each acts on all the later ones, and which of
//! its powers is a word in them, if any. The series is then built from its bottom, and each step is checked. Its
//! relations follow from the relators, so it is the group if all the relators hold in it.

use super::commutators::Commutators;
use super::methods::{Outcome, Search};
use super::splittings::between;
use crate::any::{Size, list};
use crate::groups::{Polycyclic, Series};
use crate::limits::steps;
use crate::presentation::{Found, Problem};
use crate::word::SortStably;
use crate::{AnyGroup, Circuit, Group, Integer, Result, Sign, Word};

/// The most generators. Collection recurses on them.
const MOST_RANK: usize = 128;
/// About the steps that it takes to copy a syllable, and to make a subgroup, for each two generators.
const SYLLABLE_STEPS: usize = 30;
const SUBGROUP_STEPS: usize = 500;

/// What a relator says about one of its generators x.
enum Reading {
    /// x u x⁻¹ = v.
    Conjugation(Word, Word),
    /// x^m = w, for a positive m.
    Power(Integer, Word),
    Other,
}

/// A relator, with a reading for each generator that it has.
struct Relator(Vec<(usize, Reading)>);

impl Relator {
    fn new(word: &Word, commutators: &Commutators, circuit: &Circuit) -> Result<Self> {
        let syllables = word.syllables();
        let mut places: Vec<usize> = (0..word.len()).collect();
        places.sort_stably_by(|&place| syllables[place].0);
        let mut readings = Vec::new();
        for own in places.chunk_by(|&i, &j| syllables[i].0 == syllables[j].0) {
            circuit.budget().spend(SYLLABLE_STEPS * word.len())?;
            let reading = match *own {
                [i] if syllables[i].1.sign().is_lt() => {
                    Reading::Power(syllables[i].1.abs(), between(word, i + 1, i))
                }
                [i] => Reading::Power(syllables[i].1.clone(), between(word, i + 1, i).inverse()),
                [i, j] => commutators.bracket(&syllables[i], &syllables[j]).map_or(Reading::Other, |sign| {
                    let (i, j) = if sign == Sign::Plus { (i, j) } else { (j, i) };
                    Reading::Conjugation(between(word, i + 1, j), between(word, j + 1, i).inverse())
                }),
                _ => Reading::Other,
            };
            readings.push((syllables[own[0]].0, reading));
        }
        Ok(Self(readings))
    }

    fn mentions(&self, x: usize) -> bool {
        self.0.iter().any(|reading| reading.0 == x)
    }

    /// The (x, y) for which the relator gives x y x⁻¹ or x⁻¹ y x.
    fn actions(&self) -> impl Iterator<Item = (usize, usize)> {
        let sides = self.0.iter().filter_map(|(x, reading)| match reading {
            Reading::Conjugation(u, v) => Some([(*x, u), (*x, v)]),
            _ => None,
        });
        sides.flatten().filter_map(|(x, side)| match side.syllables() {
            [(y, exponent)] if matches!(exponent.as_inline(), Some(1 | -1)) => Some((x, *y)),
            _ => None,
        })
    }
}

/// The generators that can stand at the top: they act on all others, and the others on each other without them.
fn possible_tops(generators: &[usize], relators: &[Relator], rank: usize) -> Vec<usize> {
    let mut acts = vec![false; rank * rank];
    // For each pair, the further generators that are in all the relators by which one acts on the other.
    let mut helpers: Vec<Option<Vec<usize>>> = vec![None; rank * rank];
    for relator in relators {
        for (x, y) in relator.actions() {
            acts[x * rank + y] = true;
            let others = || relator.0.iter().map(|reading| reading.0).filter(|&z| z != x && z != y).collect();
            helpers[x.min(y) * rank + x.max(y)].get_or_insert_with(others).retain(|&z| relator.mentions(z));
        }
    }
    let mut is_needed = vec![false; rank];
    helpers.into_iter().flatten().flatten().for_each(|z| is_needed[z] = true);
    let is_top = |&x: &usize| !is_needed[x] && generators.iter().all(|&y| y == x || acts[x * rank + y]);
    generators.iter().copied().filter(is_top).collect()
}

/// A generator, with what the relators on it and the later ones say of it.
type Level = (usize, Vec<Reading>);

/// The generators from the top of the series down.
fn arrange(rank: usize, mut relators: Vec<Relator>, circuit: &Circuit) -> Result<Option<Vec<Level>>> {
    let (mut generators, mut levels): (Vec<usize>, _) = ((0..rank).collect(), Vec::new());
    let mut possible_since = vec![usize::MAX; rank];
    while !generators.is_empty() {
        circuit.budget().spend(SYLLABLE_STEPS * (rank * rank / 8 + 2 * relators.len()))?;
        let tops = possible_tops(&generators, &relators, rank);
        tops.iter().for_each(|&x| possible_since[x] = possible_since[x].min(levels.len()));
        // A generator should have no relators but conjugations and one proper power.
        let (mut others, mut has_power) = (vec![0; rank], vec![false; rank]);
        for (x, reading) in relators.iter().flat_map(|relator| &relator.0) {
            match reading {
                Reading::Conjugation(..) => {}
                Reading::Power(m, _) if m.as_inline() != Some(1) && !has_power[*x] => has_power[*x] = true,
                _ => others[*x] += 1,
            }
        }
        // Taking the one that has waited longest gives a central series in a nilpotent group.
        let Some(top) = tops.into_iter().min_by_key(|&x| (others[x], possible_since[x])) else {
            return Ok(None);
        };
        generators.retain(|&x| x != top);
        let own = relators.extract_if(.., |relator| relator.mentions(top)).flat_map(|relator| relator.0);
        levels.push((top, own.filter(|reading| reading.0 == top).map(|reading| reading.1).collect()));
    }
    Ok(Some(levels))
}

/// The group, and the place of each of its generators among those of the presentation.
fn polycyclic_group(problem: &Problem, circuit: &Circuit) -> Result<Option<(Polycyclic, Vec<usize>)>> {
    let (rank, mut lease) = (problem.rank(), circuit.budget().lease());
    let Some(commutators) = Commutators::new(problem, circuit.budget())? else { return Ok(None) };
    let pairs =
        (0..rank).flat_map(|x| (0..x).map(move |y| (x, y))).filter(|&(x, y)| commutators.commute(x, y));
    let mut words: Vec<Word> = pairs.map(|(x, y)| Word::from([(x, 1), (y, 1), (x, -1), (y, -1)])).collect();
    words.extend(problem.relators.iter().filter(|relator| commutators.pair(relator).is_none()).cloned());
    if words.len() < rank * (rank - 1) / 2 {
        return Ok(None);
    }
    let mut relators = Vec::new();
    for word in &words {
        lease.resize(lease.bytes() + rank.min(word.len()) * (size_of::<Reading>() + word.bytes()))?;
        relators.push(Relator::new(word, &commutators, circuit)?);
    }
    let Some(levels) = arrange(rank, relators, circuit)? else { return Ok(None) };
    let (places, mut numbers): (Vec<usize>, _) =
        (levels.iter().map(|level| level.0).collect(), vec![0; rank]);
    places.iter().enumerate().for_each(|(own, &place)| numbers[place] = own);
    let renamed = |word: Word| word.renamed(|x| numbers[x]);

    let mut series = Series::new(rank, circuit.clone());
    for (x, (_, readings)) in levels.into_iter().enumerate().rev() {
        let (mut pairs, mut powers) = (Vec::new(), Vec::new());
        for reading in readings {
            match reading {
                Reading::Conjugation(u, v) => pairs.push([u, v].map(renamed)),
                Reading::Power(m, w) => powers.push((m, renamed(w))),
                Reading::Other => {}
            }
        }
        if !series.extend(x, &pairs, powers.into_iter().min())? {
            return Ok(None);
        }
    }
    let group = Polycyclic::from(series);
    for relator in &problem.relators {
        if !group.is_identity(&group.evaluate(&renamed(relator.clone()))?)? {
            return Ok(None);
        }
    }
    Ok(Some((group, places)))
}

impl Search {
    /// The group, if the relators are those of a polycyclic series.
    pub fn polycyclic(&mut self, problem: &Problem) -> Result<Outcome> {
        if !(2..=MOST_RANK).contains(&problem.rank()) {
            return Ok(Outcome::TryNext);
        }
        let (circuit, start) = (self.circuit(), steps::taken());
        let most = self.steps_left.max(0) as u64;
        let outcome = steps::within(most, || polycyclic_group(problem, &circuit));
        self.steps_left -= (steps::taken() - start).min(most) as i64;
        let (group, places) = match outcome {
            Ok(Some(Some(found))) => found,
            Err(error) if !error.is_too_large() => return Err(error),
            _ => return Ok(Outcome::TryNext),
        };
        let size = Size::of_abelian(&group.relative_orders()?, &circuit)?;
        let kind = if group.is_central() { "nilpotent group" } else { "polycyclic group" };
        let series = list(&places.iter().map(|&x| problem.names[x].clone()).collect::<Vec<_>>());
        let group = AnyGroup::part(group)?.on_permuted_generators(&problem.names, places)?;
        let mut found = Found::new(group, kind, size, &problem.names, &circuit);
        found.account.steps[0].text = format!("{kind}, in which each of {series} normalises the later ones");
        found.weight = SUBGROUP_STEPS * problem.rank() * problem.rank();
        Ok(Some(found).into())
    }
}

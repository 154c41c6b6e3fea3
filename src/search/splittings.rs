//! The ways in which a presentation looks like an HNN extension or an amalgam.
//!
//! Each is only a candidate: whether its edge is an isomorphism is checked when it is built.

use num_traits::ToPrimitive;
use petgraph::unionfind::UnionFind;

use crate::Word;
use crate::presentation::Problem;
use crate::splitting::Pairs;
use crate::word::SortStably;

/// The two factors of an amalgam share at most so many generators.
const MOST_SHARED: usize = 6;
/// The candidates that share a given number of generators are looked for within so many steps.
const MOST_STEPS: usize = 4_000_000;
/// With so many candidates, none that share more generators are looked for.
const MOST_CANDIDATES: usize = 4096;
/// About the steps that it takes to write down a matched pair of words.
const PAIR_STEPS: usize = 100;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Candidate {
    /// The generators of the base group, or of the two factors, in ascending order.
    pub vertices: Vec<Vec<usize>>,
    pub stable_letter: Option<usize>,
    /// The matched words: u at the first vertex, and v at the last.
    pub pairs: Pairs,
}

/// The candidates, with the smallest edge groups first, and then the smallest vertex groups.
pub(super) fn splittings(problem: &Problem, steps_left: &mut i64) -> Vec<Candidate> {
    let mut found = extensions(problem);
    let rank = problem.rank();
    let mut subsets = vec![Vec::new()];
    for count in 0..=MOST_SHARED.min(rank.saturating_sub(2)) {
        let steps = subsets.len().saturating_mul(problem.size());
        if steps > MOST_STEPS {
            break;
        }
        // Where there are few generators, every way to divide them is tried.
        let divisions = 1_usize
            .checked_shl((rank - count - 1) as u32)
            .filter(|ways| steps.saturating_mul(*ways) <= MOST_STEPS / 8);
        *steps_left -= (steps * (4 + divisions.unwrap_or(0) / 2)) as i64;
        for shared in &subsets {
            for sides in divisions
                .map_or_else(|| separations(problem, shared), |ways| all_divisions(rank, shared, ways))
            {
                if let Some(candidate) = amalgam(problem, &sides) {
                    *steps_left -= (PAIR_STEPS * (candidate.pairs.len() + 1)) as i64;
                    found.push(candidate);
                }
            }
        }
        if steps.saturating_mul(rank) / (count + 1) > 2 * MOST_STEPS || found.len() >= MOST_CANDIDATES {
            break;
        }
        let extend = |subset: &Vec<usize>| {
            let first = subset.last().map_or(0, |last| last + 1);
            (first..rank).map(|next| [&subset[..], &[next]].concat()).collect::<Vec<_>>()
        };
        subsets = subsets.iter().flat_map(extend).collect();
    }
    for (u, v) in found.iter_mut().flat_map(|splitting| &mut splitting.pairs) {
        if u.syllables().iter().all(|syllable| syllable.1.sign().is_lt()) {
            (*u, *v) = (u.inverse(), v.inverse());
        }
    }
    found.sort_stably_by(|splitting| (splitting.pairs.len(), splitting.vertices.iter().map(Vec::len).max()));
    found
}

/// Finds an HNN extension for each letter s that occurs only in relators s u s⁻¹ v⁻¹. Later letters
/// come first, since that is where people put stable letters.
pub(super) fn extensions(problem: &Problem) -> Vec<Candidate> {
    let mut pairs: Vec<Option<Pairs>> = vec![Some(Vec::new()); problem.rank()];
    for relator in &problem.relators {
        let syllables = relator.syllables();
        let mut places: Vec<usize> = (0..syllables.len()).collect();
        places.sort_stably_by(|&place| (syllables[place].0, syllables[place].1.sign()));
        for own in places.chunk_by(|&x, &y| syllables[x].0 == syllables[y].0) {
            let slot = &mut pairs[syllables[own[0]].0];
            match (own, slot.as_mut()) {
                (&[back, forth], Some(pairs))
                    if [back, forth].map(|place| syllables[place].1.to_i64()) == [Some(-1), Some(1)] =>
                {
                    pairs.push((
                        between(relator, forth + 1, back),
                        between(relator, back + 1, forth).inverse(),
                    ));
                }
                _ => *slot = None,
            }
        }
    }
    let extension = |(letter, pairs): (usize, Option<Pairs>)| {
        let base = (0..problem.rank()).filter(|&generator| generator != letter);
        pairs.map(|pairs| Candidate { vertices: vec![base.collect()], stable_letter: Some(letter), pairs })
    };
    pairs.into_iter().enumerate().rev().filter_map(extension).collect()
}

/// The syllables of a cyclic word from one place up to another.
pub(super) fn between(word: &Word, start: usize, end: usize) -> Word {
    let count = (end + word.len() - start % word.len()) % word.len();
    word.syllables().iter().cycle().skip(start).take(count).cloned().collect()
}

/// For each generator: whether it belongs to the second factor alone, or `None` if it is shared.
type Sides = Vec<Option<bool>>;

fn all_divisions(rank: usize, shared: &[usize], ways: usize) -> Vec<Sides> {
    let own: Vec<usize> = (0..rank).filter(|generator| !shared.contains(generator)).collect();
    let division = |choice: usize| {
        let mut sides = vec![None; rank];
        own.iter()
            .enumerate()
            .for_each(|(bit, &generator)| sides[generator] = Some((2 * choice) >> bit & 1 == 1));
        sides
    };
    (1..ways).map(division).collect()
}

/// The most even division in which no relator has own generators of both factors, if there is one.
fn separations(problem: &Problem, shared: &[usize]) -> Vec<Sides> {
    let mut classes = UnionFind::new(problem.rank());
    for relator in &problem.relators {
        let mut own = relator.syllables().iter().map(|syllable| syllable.0).filter(|x| !shared.contains(x));
        if let Some(first) = own.next() {
            for other in own {
                classes.union(first, other);
            }
        }
    }
    let mut components = vec![Vec::new(); problem.rank()];
    (0..problem.rank()).filter(|x| !shared.contains(x)).for_each(|x| components[classes.find_mut(x)].push(x));
    components.sort_stably_by(|component| std::cmp::Reverse(component.len()));
    let mut sides = vec![None; problem.rank()];
    let mut sizes = [0, 0];
    for component in components {
        let second = sizes[1] < sizes[0];
        sizes[usize::from(second)] += component.len();
        component.into_iter().for_each(|generator| sides[generator] = Some(second));
    }
    if sizes[1] > 0 { vec![sides] } else { Vec::new() }
}

/// The amalgam, if each relator lies in one factor, or is an equation between a word in each.
fn amalgam(problem: &Problem, sides: &Sides) -> Option<Candidate> {
    let mut pairs = Vec::new();
    for relator in &problem.relators {
        let own = relator
            .syllables()
            .iter()
            .enumerate()
            .filter_map(|(place, syllable)| Some((place, sides[syllable.0]?)));
        let Some((_, mut side)) = own.clone().next_back() else { continue };
        let mut starts = [None, None];
        for (place, next) in own {
            if std::mem::replace(&mut side, next) != next
                && starts[usize::from(next)].replace(place).is_some()
            {
                return None;
            }
        }
        if let [Some(first), Some(second)] = starts {
            pairs.push((between(relator, first, second), between(relator, second, first).inverse()));
        }
    }
    let generators = 0..problem.rank();
    pairs.extend(
        generators.clone().filter(|&x| sides[x].is_none()).map(|x| (Word::letter(x), Word::letter(x))),
    );
    let vertices =
        [true, false].map(|other| generators.clone().filter(|&x| sides[x] != Some(other)).collect());
    Some(Candidate { vertices: vertices.into(), stable_letter: None, pairs })
}

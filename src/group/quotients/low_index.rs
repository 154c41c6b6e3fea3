//! Sims' search for the subgroups of low index, which are the transitive actions on a few points.
//!
//! A coset table is filled entry by entry, in every possible way. After each choice the relators are scanned
//! through the new entries. That forces further entries, or shows that the choice was wrong.
//!
//! The search counts its own steps, and none of the thread's. So whether its outcome was remembered or is
//! found anew makes no difference to any other bound.

use num_integer::Integer as _;
use num_traits::ToPrimitive;

use super::permutation::{MOST_DEGREE, Permutation, balanced_residue};
use crate::group::cosets::{column, root_length};
use crate::word::scramble;
use crate::{Budget, Circuit, Result, Word};

/// The highest index that can be searched for.
pub(crate) const MOST_INDEX: usize = 64;

const UNDEFINED: u8 = u8::MAX;
/// There is no search in a presentation with more letters than this.
const MOST_LETTERS: usize = 4000;
/// A probe is given up after so many choices for each entry of the table.
const PROBE_CHOICES: usize = 16;
/// The steps of a choice, beside those of its scans.
const CHOICE_STEPS: i64 = 16;
/// The budget is checked once in so many choices.
const CHECKED_CHOICES: usize = 256;

/// Returns at most `most` transitive actions of this degree, each as the permutations of the generators.
pub(super) fn actions(
    rank: usize,
    relators: &[Word],
    degree: usize,
    (most, mut steps): (usize, i64),
    circuit: &Circuit,
) -> Result<Vec<Vec<Permutation>>> {
    let permutations = |table: Vec<u8>| {
        let mut action = vec![Permutation::IDENTITY; rank];
        for (point, row) in table.chunks(2 * rank).enumerate() {
            for (generator, permutation) in action.iter_mut().enumerate() {
                permutation.0[point] = row[column(generator, false)];
            }
        }
        action
    };
    let wanted = Wanted { index: degree, most, is_torsion_free: false };
    Ok(coset_tables(rank, relators, wanted, &mut steps, circuit)?.into_iter().map(permutations).collect())
}

/// The subgroups that are searched for.
#[derive(Clone, Copy)]
pub(crate) struct Wanted {
    pub index: usize,
    pub most: usize,
    /// Whether to pass over the tables in which a relator wⁿ has a lower power of w that fixes a coset.
    pub is_torsion_free: bool,
}

/// Returns the coset tables of the subgroups that are wanted, and hands back what is left of the steps.
///
/// If the bounds allow, there is one for each conjugacy class of subgroups. Otherwise the tables that come
/// first are much alike, so half of the bounds go to *probes*, which choose in a scrambled order.
pub(crate) fn coset_tables(
    rank: usize,
    relators: &[Word],
    Wanted { index: degree, most, is_torsion_free }: Wanted,
    steps_left: &mut i64,
    circuit: &Circuit,
) -> Result<Vec<Vec<u8>>> {
    let Some(doubled) = doubled_relators(relators, degree, circuit)? else { return Ok(Vec::new()) };
    let mut rotations = vec![Vec::new(); 2 * rank];
    for twice in &doubled {
        for start in 0..root_length(twice) {
            rotations[twice[start]].push(&twice[start..start + twice.len() / 2]);
        }
    }
    let mut search = Search {
        degree,
        is_torsion_free,
        columns: 2 * rank,
        rotations: &rotations,
        entries: vec![UNDEFINED; degree * 2 * rank],
        trail: Vec::new(),
        found: Vec::new(),
        steps_left: *steps_left / 2,
        budget: circuit.budget(),
    };
    let is_complete = search.explore(None, most / 2)?;
    search.steps_left += *steps_left / 2;
    if !is_complete {
        let mut probe = 0;
        // A probe may find an action again, so their number is bounded too.
        while search.steps_left > 0 && search.found.len() < most && probe < 64 * most as u64 {
            probe += 1;
            search.explore(Some(scramble(probe)), search.found.len() + 1)?;
        }
    }
    *steps_left = search.steps_left;
    Ok(search.found)
}

/// Returns the columns of each relator and of its inverse, written twice. In a low degree, exponents are reduced
/// modulo a number that kills every permutation.
fn doubled_relators(relators: &[Word], degree: usize, circuit: &Circuit) -> Result<Option<Vec<Vec<usize>>>> {
    let period = (degree <= MOST_DEGREE).then(|| (1..=degree as u64).fold(1, |period, n| period.lcm(&n)));
    let (mut doubled, mut total) = (Vec::new(), 0);
    for relator in relators {
        let mut letters = Vec::new();
        for (generator, exponent) in relator.syllables() {
            let exponent = match period {
                Some(period) => balanced_residue(exponent, period, circuit)?,
                None => exponent.to_i32().unwrap_or(i32::MAX),
            };
            total += exponent.unsigned_abs().max(1) as usize;
            if total > MOST_LETTERS {
                return Ok(None);
            }
            letters
                .resize(letters.len() + exponent.unsigned_abs() as usize, column(*generator, exponent < 0));
        }
        let inverse: Vec<usize> = letters.iter().rev().map(|letter| letter ^ 1).collect();
        doubled.extend([letters.repeat(2), inverse.repeat(2)]);
    }
    Ok(Some(doubled))
}

/// Tells whether a word is a power of what is left of it without this ending.
fn is_power_without(letters: &[usize], ending: &[usize]) -> bool {
    letters.len().is_multiple_of(letters.len() - ending.len()) && letters.starts_with(ending)
}

struct Search<'a> {
    degree: usize,
    is_torsion_free: bool,
    columns: usize,
    /// For each column, the rotations of the relators and of their inverses that begin with it.
    rotations: &'a [Vec<&'a [usize]>],
    entries: Vec<u8>,
    /// The point and the column of each edge, in the order in which they were entered.
    trail: Vec<(u8, usize)>,
    found: Vec<Vec<u8>>,
    steps_left: i64,
    budget: &'a Budget,
}

/// An empty entry, for which one target after another is tried.
struct Choice {
    entry: usize,
    /// The numbers of points and of edges before the entry is filled.
    points: usize,
    edges: usize,
    /// The target that is tried first, and the number of those that have been tried.
    first: usize,
    tried: usize,
}

impl Search<'_> {
    fn get(&self, point: u8, column: usize) -> u8 {
        self.entries[usize::from(point) * self.columns + column]
    }

    fn set(&mut self, point: u8, column: usize, target: u8) {
        self.entries[usize::from(point) * self.columns + column] = target;
    }

    fn join(&mut self, point: u8, column: usize, target: u8) {
        self.set(point, column, target);
        self.set(target, column ^ 1, point);
        self.trail.push((point, column));
    }

    /// Takes back all edges but the first so many.
    fn keep_edges(&mut self, edges: usize) {
        while self.trail.len() > edges
            && let Some((point, column)) = self.trail.pop()
        {
            self.set(self.get(point, column), column ^ 1, UNDEFINED);
            self.set(point, column, UNDEFINED);
        }
    }

    /// Searches from the empty table until `wanted` actions are known, and tells whether it came to the end of
    /// all choices. With a seed it is a probe.
    fn explore(&mut self, mut seed: Option<u64>, wanted: usize) -> Result<bool> {
        let most_choices = if seed.is_some() { PROBE_CHOICES * self.entries.len() } else { usize::MAX };
        let mut open =
            vec![Choice { entry: 0, points: 1, edges: 0, first: seed.unwrap_or(0) as usize % 2, tried: 0 }];
        let mut choices = 0;
        while let Some(choice) = open.last_mut() {
            // A target is one of the points so far, or a new one.
            let targets = self.degree.min(choice.points + 1);
            if choice.tried == targets {
                open.pop();
                continue;
            }
            let target = (choice.first + choice.tried) % targets;
            choice.tried += 1;
            self.keep_edges(choice.edges);
            let (point, column) = ((choice.entry / self.columns) as u8, choice.entry % self.columns);
            self.steps_left -= 1;
            if self.get(target as u8, column ^ 1) != UNDEFINED {
                continue;
            }
            if choices % CHECKED_CHOICES == 0 {
                self.budget.check()?;
            }
            (choices, self.steps_left) = (choices + 1, self.steps_left - CHOICE_STEPS);
            if self.steps_left < 0 || choices > most_choices || self.found.len() >= wanted {
                return Ok(false);
            }
            self.join(point, column, target as u8);
            let points = choice.points.max(target + 1);
            if !self.draw_consequences(choice.edges) || (seed.is_none() && !self.is_first_in_class(points)) {
                continue;
            }
            match (choice.entry..points * self.columns).find(|&entry| self.entries[entry] == UNDEFINED) {
                Some(entry) => {
                    seed = seed.map(scramble);
                    // Half of the time a probe takes a new point first, lest the table close too early.
                    let first = seed.map_or(0, |seed| ((seed >> 32) as usize % (2 * points)).min(points));
                    open.push(Choice { entry, points, edges: self.trail.len(), first, tried: 0 });
                }
                None if points == self.degree => self.keep_table(),
                None => {}
            }
        }
        Ok(true)
    }

    /// Scans the relators through the edges from this one on, and tells whether none is broken.
    fn draw_consequences(&mut self, mut next: usize) -> bool {
        while let Some(&(point, column)) = self.trail.get(next) {
            next += 1;
            for rotation in &self.rotations[column] {
                if !self.scan(point, rotation) {
                    return false;
                }
            }
        }
        true
    }

    /// Follows a relator from a point in both directions, fills a gap of one letter, and tells whether the
    /// relator may still fix the point.
    fn scan(&mut self, point: u8, letters: &[usize]) -> bool {
        let (mut front, mut back, mut gap) = (point, point, letters);
        while let [first, rest @ ..] = gap
            && self.get(front, *first) != UNDEFINED
        {
            (front, gap) = (self.get(front, *first), rest);
            if self.is_torsion_free && front == point && !gap.is_empty() && is_power_without(letters, gap) {
                return false;
            }
        }
        while let [rest @ .., last] = gap
            && self.get(back, last ^ 1) != UNDEFINED
        {
            (back, gap) = (self.get(back, last ^ 1), rest);
        }
        self.steps_left -= (letters.len() - gap.len()) as i64 + 2;
        if let [only] = gap {
            self.join(front, *only, back);
        }
        !gap.is_empty() || front == back
    }

    /// Tells whether no other base point is known to give a table that comes earlier.
    fn is_first_in_class(&mut self, points: usize) -> bool {
        'bases: for base in 1..points as u8 {
            // The points in the order in which the table from this base meets them, and the place of each.
            let (mut order, mut numbers) = ([base; MOST_INDEX], [UNDEFINED; MOST_INDEX]);
            let mut met = 1;
            numbers[usize::from(base)] = 0;
            for row in 0..points {
                for column in 0..self.columns {
                    self.steps_left -= 2;
                    let (own, other) = (self.get(row as u8, column), self.get(order[row], column));
                    if own == UNDEFINED || other == UNDEFINED {
                        continue 'bases;
                    }
                    let number = &mut numbers[usize::from(other)];
                    if *number == UNDEFINED {
                        (*number, order[met]) = (met as u8, other);
                        met += 1;
                    }
                    if *number < own {
                        return false;
                    } else if *number > own {
                        continue 'bases;
                    }
                }
            }
        }
        true
    }

    fn keep_table(&mut self) {
        self.steps_left -= (self.entries.len() + self.found.len()) as i64;
        if !self.found.contains(&self.entries) {
            self.found.push(self.entries.clone());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ToWord;

    fn relators(texts: &[&str]) -> Vec<Word> {
        let names = ["a", "b"].map(String::from);
        texts.iter().map(|text| text.to_word(&names, &Circuit::default()).unwrap()).collect()
    }

    /// For the free group and the modular group, these are the sequences A057005 and A121350 of the OEIS. In Z²
    /// the count is the sum of the divisors, and the subgroups of A₅ have the indices 5, 6, 10, 12 and more.
    #[test]
    fn the_classes_of_subgroups_have_their_known_numbers() {
        for (texts, counts) in [
            (&[][..], &[3, 7, 26, 97, 624][..]),
            (&["a^2", "b^3"], &[1, 2, 2, 1, 8, 6, 7, 14, 27]),
            (&["[a, b]"], &[3, 4, 7, 6, 12, 8, 15]),
            (&["a^2", "b^3", "(a b)^5"], &[0, 0, 0, 1, 1, 0, 0, 0, 1, 0, 1]),
        ] {
            for (degree, &count) in (2..).zip(counts) {
                let found = actions(2, &relators(texts), degree, (2000, 1 << 30), &Circuit::default());
                assert_eq!(found.unwrap().len(), count, "{texts:?} at the index {degree}");
            }
        }
    }

    #[test]
    fn what_the_probes_find_satisfies_the_relators() {
        let found = actions(2, &relators(&["a^2 b^3"]), 12, (20, 2_000_000), &Circuit::default()).unwrap();
        assert_eq!(found.len(), 20);
        for action in found {
            let (a, b) = (action[0], action[1]);
            assert_eq!(a.then(a).then(b).then(b).then(b), Permutation::IDENTITY);
        }
    }
}

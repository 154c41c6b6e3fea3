//! The choice of a homomorphism to Z, and of generators that suit it.
//!
//! The *climb* of a presentation is the sum of |φ(x)| over all letters of its relators. It bounds the rank of
//! the base group, so it is kept small. A Nielsen move that is a step of Euclid's algorithm never raises it.

use rustc_hash::FxHashMap;

use super::extension::Extension;
use crate::one_relator::{Alphabet, combination, homomorphisms};
use crate::presentation::Problem;
use crate::search::simplify::Stage;
use crate::search::whitehead::Substitution;
use crate::word::{SortStably, scramble, spell_out};
use crate::{Circuit, Result, Word};

/// So many homomorphisms are tried, and none with a greater climb than this.
const MOST_HOMOMORPHISMS: usize = 16;
const MOST_CLIMB: i64 = 1 << 16;
/// With more generators than this, no move is made that is not needed.
const MOST_RANK: usize = 8;
/// About the steps that a move takes for each syllable.
const SYLLABLE_STEPS: usize = 60;

/// How often each generator occurs in the relators.
fn occurrences(problem: &Problem) -> Vec<i64> {
    let mut counts = vec![0; problem.rank()];
    for letter in problem.relators.iter().flat_map(spell_out) {
        counts[generator(letter)] += 1;
    }
    counts
}

fn generator(letter: i32) -> usize {
    letter.unsigned_abs() as usize - 1
}

/// Some homomorphisms onto Z with a small climb, the least first.
pub fn short_homomorphisms(problem: &Problem, circuit: &Circuit) -> Result<Vec<Vec<i64>>> {
    let (rank, budget) = (problem.rank(), circuit.budget());
    budget.spend(rank * (problem.size() + rank * problem.relators.len()))?;
    let counts = occurrences(problem);
    let climb = |rises: &Vec<i64>| {
        let terms = rises.iter().zip(&counts).map(|(rise, count)| rise.abs().saturating_mul(*count));
        terms.fold(0, i64::saturating_add)
    };
    let sums = |first: &[i64], second: &[i64]| [1, -1].map(|sign| combination([(1, first), (sign, second)]));

    let mut basis = homomorphisms(rank, &problem.relators);
    let mut has_improved = true;
    while std::mem::take(&mut has_improved) {
        for (own, other) in
            (0..basis.len().pow(2)).map(|pair| (pair / basis.len(), pair % basis.len())).collect::<Vec<_>>()
        {
            budget.spend(SYLLABLE_STEPS * rank)?;
            let best = sums(&basis[own], &basis[other]).into_iter().flatten().min_by_key(climb);
            if let Some(best) = best.filter(|best| climb(best) < climb(&basis[own])) {
                (basis[own], has_improved) = (best, true);
            }
        }
    }

    // The sum of all comes first where they are many: in a link group it gives a Seifert surface.
    let total = basis.iter().cloned().reduce(|sum, next| combination([(1, &sum), (1, &next)]).unwrap_or(sum));
    let mut found = basis.clone();
    for _ in 0..2 {
        budget.spend(SYLLABLE_STEPS * rank * found.len() * basis.len())?;
        let further: Vec<_> =
            found.iter().flat_map(|own| basis.iter().flat_map(|other| sums(own, other))).collect();
        found.extend(further.into_iter().flatten());
        for rises in found.iter_mut().filter(|rises| rises.iter().find(|&&rise| rise != 0) < Some(&0)) {
            rises.iter_mut().for_each(|rise| *rise = -*rise);
        }
        found.sort_by_cached_key(|rises| (climb(rises), rises.clone()));
        found.dedup();
        found.truncate(MOST_HOMOMORPHISMS);
    }
    found.extend(total.filter(|total| basis.len() > 2 && !found.contains(total)));
    found.retain(|rises| climb(rises) <= MOST_CLIMB);
    Ok(found)
}

/// The Nielsen move that writes the first letter as a new one times the second.
type Move = [i32; 2];

/// A presentation with the rises of its generators.
pub struct Levelling {
    pub stage: Stage,
    rises: Vec<i64>,
    /// The generator of rise ±1 that is to be the stable letter.
    stable: usize,
    circuit: Circuit,
}

impl Levelling {
    /// Changes the generators of a stage until one has rise ±1, unless the words grow too long. The rises
    /// are those of the original generators. The first two rounds make the climb as small as they can, the
    /// next two do no more than they must, and the later ones begin with moves that look random.
    pub fn new(stage: Stage, rises: &[i64], round: usize, circuit: &Circuit) -> Result<Option<Self>> {
        const MOST_RANDOM_MOVES: usize = 3;
        let rise = |word: &Word| {
            let sum = |sum: i64, (x, n): &(usize, crate::Integer)| {
                sum.checked_add(n.as_inline()?.checked_mul(rises[*x])?)
            };
            word.syllables().iter().try_fold(0, sum).filter(|rise| rise.unsigned_abs() <= MOST_CLIMB as u64)
        };
        let Some(rises) = stage.spellings.iter().map(rise).collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        if stage.problem.length() > super::MOST_LETTERS {
            return Ok(None);
        }
        let mut own = Self { stage, rises, stable: 0, circuit: circuit.clone() };
        let mut random = (0..).map(|draw| scramble((round as u64) << 8 | draw) as usize);
        for draw in random.by_ref().take((round / 2).saturating_sub(1).min(MOST_RANDOM_MOVES)) {
            let moves = own.moves()?;
            if moves.is_empty() || !own.apply(moves[draw % moves.len()].1)? {
                return Ok(None);
            }
        }
        let descends = round < 2 && own.rises.len() <= MOST_RANK;
        while descends || !own.rises.iter().any(|rise| rise.abs() == 1) {
            let is_wanted = |change: &[i64; 3]| if descends { *change < [0; 3] } else { change[1] < 0 };
            let Some((_, best)) = own.moves()?.into_iter().filter(|(change, _)| is_wanted(change)).min()
            else {
                break;
            };
            if !own.apply(best)? {
                return Ok(None);
            }
        }
        let units: Vec<usize> = (0..own.rises.len()).filter(|&x| own.rises[x].abs() == 1).collect();
        let chosen = random.next().and_then(|draw| draw.checked_rem(units.len()));
        Ok(chosen.map(|chosen| Self { stable: units[chosen], ..own }))
    }

    /// Every move, with what it adds to the climb, to the sum of |φ| on the generators, and to the length.
    fn moves(&self) -> Result<Vec<([i64; 3], Move)>> {
        let (problem, rank) = (&self.stage.problem, self.rises.len() as i32);
        self.circuit.budget().spend(SYLLABLE_STEPS * (problem.length() + problem.rank().pow(2)))?;
        let (counts, mut neighbours) = (occurrences(problem), FxHashMap::<Move, i64>::default());
        for letters in problem.relators.iter().map(spell_out) {
            for (&first, &second) in letters.iter().zip(letters.iter().cycle().skip(1)) {
                *neighbours.entry([first, second]).or_default() += 1;
                *neighbours.entry([-second, -first]).or_default() += 1;
            }
        }
        let letters = || (-rank..=rank).filter(|&letter| letter != 0);
        let mut moves = Vec::new();
        for own in letters() {
            for other in letters().filter(|other| other.abs() != own.abs()) {
                let count = counts[generator(own)];
                let length = count - 2 * neighbours.get(&[own, -other]).unwrap_or(&0);
                let steeper = (self.rise(own) - self.rise(other)).abs() - self.rise(own).abs();
                moves.push((
                    [count * steeper + length * self.rise(other).abs(), steeper, length],
                    [own, other],
                ));
            }
        }
        Ok(moves)
    }

    fn rise(&self, letter: i32) -> i64 {
        self.rises[generator(letter)] * i64::from(letter.signum())
    }

    /// Makes a move, unless the words would grow too long.
    fn apply(&mut self, [own, other]: Move) -> Result<bool> {
        let is_own = |x, inverted| (x, inverted) == (generator(own), own < 0);
        let mut change = Substitution::new(self.rises.len(), generator(other), is_own);
        if other < 0 {
            std::mem::swap(&mut change.images, &mut change.spellings);
        }
        let names = self.stage.problem.names.clone();
        let Some(stage) = self.stage.changed(names, &change, super::MOST_LETTERS, &self.circuit)? else {
            return Ok(false);
        };
        self.rises[generator(own)] -= self.rise(other) * i64::from(own.signum());
        self.stage = stage;
        Ok(true)
    }

    /// The extensions for φ and for −φ, the smaller first.
    pub fn extensions(&self) -> Result<Vec<Extension>> {
        let mut extensions = Vec::new();
        for sign in [1, -1] {
            let rises = self.rises.iter().map(|rise| sign * rise).collect();
            let alphabet = Alphabet { rises, stable: Some(self.stable) };
            extensions.push(Extension::new(&self.stage.problem, &alphabet, &self.circuit)?);
        }
        extensions.sort_stably_by(Extension::size);
        Ok(extensions)
    }
}

//! A homomorphism from the free kernel to 2 × 2 matrices modulo a prime.
//!
//! The free basis gets matrices that look random, and the rules give those of the higher letters. A
//! word whose matrix is not the identity is nontrivial. Equal matrices prove nothing: they only
//! point out a subword, which an exact method then decides.

use rustc_hash::FxHashMap;

use super::rules::{Cover, Letters};
use crate::Result;
use crate::word::scramble;

const PRIME: u64 = (1 << 61) - 1;
/// The most matrices that are computed for one word.
const MOST_MATRICES: usize = 1 << 22;

/// A matrix of determinant 1, by its rows.
type Matrix = [Vector; 2];
type Vector = [u64; 2];

/// Returns a b + c d modulo the prime.
fn dot(a: u64, b: u64, c: u64, d: u64) -> u64 {
    let sum = u128::from(a) * u128::from(b) + u128::from(c) * u128::from(d);
    ((sum as u64 & PRIME) + (sum >> 61) as u64) % PRIME
}

fn apply([x, y]: Vector, [[a, b], [c, d]]: Matrix) -> Vector {
    [dot(x, a, y, c), dot(x, b, y, d)]
}

/// The matrix of a letter of the free basis.
fn arbitrary(generator: usize, height: i64) -> Matrix {
    let seed = scramble(scramble(generator as u64) ^ height as u64);
    let [x, y] = [seed % PRIME, scramble(seed) % PRIME];
    [[dot(x, y, 1, 1), x], [y, 1]]
}

struct Representation<'a> {
    cover: &'a Cover,
    floor: i64,
    /// For each generator with a rule, its matrices from the floor up.
    matrices: Vec<Vec<Matrix>>,
}

impl<'a> Representation<'a> {
    fn new(cover: &'a Cover, floor: i64, top: i64) -> Result<Self> {
        let mut table = Self { cover, floor, matrices: vec![Vec::new(); cover.rules.len()] };
        for height in floor..=top {
            cover.circuit.budget().round()?;
            for (generator, rule) in cover.rules.iter().enumerate() {
                let Some(rule) = rule else { continue };
                let mut product = arbitrary(generator, height);
                if height >= floor + cover.width {
                    product = [[1, 0], [0, 1]];
                    for (letter, own) in cover.path(rule.down.iter().copied(), height) {
                        let factor = table.matrix(letter, own);
                        product = product.map(|row| apply(row, factor));
                    }
                }
                table.matrices[generator].push(product);
            }
        }
        Ok(table)
    }

    fn matrix(&self, letter: i32, height: i64) -> Matrix {
        let generator = letter.unsigned_abs() as usize - 1;
        let matrix @ [[a, b], [c, d]] = match self.cover.rules[generator] {
            Some(_) => self.matrices[generator][(height - self.floor) as usize],
            None => arbitrary(generator, height),
        };
        if letter > 0 { matrix } else { [[d, PRIME - b], [PRIME - c, a]] }
    }
}

impl Cover {
    /// Whether the word is trivial, if that can be told by cutting out the subwords that return to
    /// one height and one vector, innermost first. `is_trivial` decides those, or gives up.
    pub(super) fn erase_loops(
        &self,
        letters: &Letters,
        is_trivial: impl Fn(&Letters) -> Result<Option<bool>>,
    ) -> Result<Option<bool>> {
        let budget = self.circuit.budget();
        if letters.iter().fold(0, |height, &letter| self.step(letter, height).1) != 0 {
            return Ok(Some(false));
        }
        let path = || self.path(letters.iter().copied(), 0);
        let heights = || path().filter(|step| self.rule(step.0).is_some()).map(|step| step.1);
        let Some((floor, top)) = heights().min().zip(heights().max()) else {
            return Ok(Some(letters.is_empty()));
        };
        let count = ((top - floor + 1) as usize).saturating_mul(self.rules.iter().flatten().count());
        if count > MOST_MATRICES {
            return Ok(None);
        }
        let mut lease = budget.lease();
        lease.resize(count * size_of::<Matrix>())?;
        let table = Representation::new(self, floor, top)?;
        let start = [1, scramble(0) % PRIME];
        if path().fold(start, |vector, (letter, height)| apply(vector, table.matrix(letter, height))) != start
        {
            return Ok(Some(false));
        }

        /// The bytes that the stack and the table take for each letter.
        const LETTER_BYTES: usize = 64;
        lease.resize(lease.bytes() + letters.len() * LETTER_BYTES)?;
        let label = |[x, y]: Vector, height: i64| scramble(scramble(x ^ height as u64) ^ y);
        let mut vector = start;
        let mut height = 0;
        let mut kept = Vec::new();
        let mut labels = vec![label(start, 0)];
        let mut places = FxHashMap::from_iter([(labels[0], 0)]);
        for &letter in letters.iter() {
            budget.round()?;
            let (own, next) = self.step(letter, height);
            (vector, height) = (apply(vector, table.matrix(letter, own)), next);
            kept.push(letter);
            let place = *places.entry(label(vector, height)).or_insert(kept.len());
            if place == kept.len() {
                labels.push(label(vector, height));
                continue;
            }
            let retraces = matches!(kept[place..], [first, second] if first == -second);
            if !retraces && is_trivial(&kept[place..])? != Some(true) {
                return Ok(None);
            }
            kept.truncate(place);
            for label in labels.drain(place + 1..) {
                places.remove(&label);
            }
        }
        Ok(kept.is_empty().then_some(true))
    }
}

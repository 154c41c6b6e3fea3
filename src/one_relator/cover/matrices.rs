//! A homomorphism from the free kernel to 2 × 2 matrices modulo a prime.
//!
//! The free basis gets matrices that look random, and the rules give those of the higher letters. A
//! word whose matrix is not the identity is nontrivial. Equal matrices prove nothing: they only
//! point out a subword, which an exact method then decides, or serve as a hash.

use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;

use super::rules::{Cover, Letters};
use crate::limits::Lease;
use crate::word::scramble;
use crate::{Circuit, Error, Integer, Result, Word};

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
#[inline]
fn arbitrary(generator: usize, height: i64) -> Matrix {
    let seed = scramble(scramble(generator as u64) ^ height as u64);
    let [x, y] = [seed % PRIME, scramble(seed) % PRIME];
    [[dot(x, y, 1, 1), x], [y, 1]]
}

const IDENTITY: Matrix = [[1, 0], [0, 1]];

fn product(first: Matrix, second: Matrix) -> Matrix {
    [apply(first[0], second), apply(first[1], second)]
}

fn raised(matrix: Matrix, exponent: u64) -> Matrix {
    let bits = (0..u64::BITS - exponent.leading_zeros()).rev();
    bits.fold(IDENTITY, |power, bit| {
        let square = product(power, power);
        if exponent >> bit & 1 == 1 { product(square, matrix) } else { square }
    })
}

/// A power of a matrix. Its order divides p − 1, p + 1 or 2p.
fn power(matrix: Matrix, exponent: &Integer, circuit: &Circuit) -> Result<Matrix> {
    let [[a, b], [c, d]] = matrix;
    if let Some(small) = exponent.as_inline() {
        return Ok(raised(
            if small < 0 { [[d, PRIME - b], [PRIME - c, a]] } else { matrix },
            small.unsigned_abs(),
        ));
    }
    let order = [PRIME - 1, PRIME + 1].into_iter().find(|&order| raised(matrix, order) == IDENTITY);
    Ok(raised(matrix, circuit.residue(exponent, order.unwrap_or(2 * PRIME))?))
}

struct Representation<'a> {
    cover: &'a Cover,
    low: i64,
    /// For each generator with a rule, its matrices from the height `low` up.
    matrices: Vec<Vec<Matrix>>,
    /// Whether a generator that rises and has no rule gets one matrix at all heights. That tells fewer words
    /// apart, but makes its powers cheap.
    is_level: bool,
    lease: Lease,
}

impl<'a> Representation<'a> {
    /// The matrices for these heights, with the free basis in the window from `floor` up, unless they are too
    /// many.
    fn new(cover: &'a Cover, floor: i64, (low, high): (i64, i64), is_level: bool) -> Result<Option<Self>> {
        let budget = cover.circuit.budget();
        let high = if low < floor { high.max(floor + cover.width - 1) } else { high };
        let low = low.min(floor);
        let heights = (high - low + 1) as usize;
        let count = heights.saturating_mul(cover.rules.iter().flatten().count());
        if count > MOST_MATRICES {
            return Ok(None);
        }
        let mut lease = budget.lease();
        lease.resize(count * size_of::<Matrix>())?;
        let matrices = cover.rules.iter().map(|rule| vec![IDENTITY; rule.as_ref().map_or(0, |_| heights)]);
        let mut table = Self { cover, low, matrices: matrices.collect(), is_level, lease };
        for height in (floor..=high).chain((low..floor).rev()) {
            budget.round()?;
            for (generator, rule) in cover.rules.iter().enumerate() {
                let Some(rule) = rule else { continue };
                table.matrices[generator][(height - low) as usize] = if (floor..floor + cover.width)
                    .contains(&height)
                {
                    arbitrary(generator, height)
                } else {
                    let word = rule.up.as_ref().filter(|_| height < floor).unwrap_or(&rule.down);
                    let factors = cover.path(word.iter().copied(), height);
                    factors.fold(IDENTITY, |so_far, (letter, own)| product(so_far, table.matrix(letter, own)))
                };
            }
        }
        Ok(Some(table))
    }

    #[inline]
    fn matrix(&self, letter: i32, height: i64) -> Matrix {
        let generator = letter.unsigned_abs() as usize - 1;
        let matrix @ [[a, b], [c, d]] = match self.cover.rules[generator] {
            Some(_) => self.matrices[generator][(height - self.low) as usize],
            None if self.is_level && self.cover.rises[generator] != 0 => arbitrary(generator, 0),
            None => arbitrary(generator, height),
        };
        if letter > 0 { matrix } else { [[d, PRIME - b], [PRIME - c, a]] }
    }
}

impl Cover {
    /// The [invariant](Self::invariant) of a word, unless its letters with rules lie too far from height 0.
    pub(super) fn image(&self, word: &Word) -> Result<Option<Word>> {
        let circuit = &self.circuit;
        word.check_generators(self.rises.len()).map_err(|_| Error::Foreign)?;
        let mut lease = circuit.budget().lease();
        lease.resize(word.len() * size_of::<i64>())?;
        let (mut height, mut starts, mut span) = (Integer::default(), Vec::with_capacity(word.len()), (0, 0));
        for (generator, exponent) in word.syllables() {
            let rise = self.rises[*generator];
            let next = circuit.add(&height, &circuit.multiply(exponent, &rise.into())?)?;
            if self.rules[*generator].is_some() {
                let Some((start, end)) = height.to_i32().zip(next.to_i32()) else { return Ok(None) };
                span = (span.0.min(start.min(end).into()), span.1.max(start.max(end).into()));
            }
            starts
                .push(height.to_i64().map_or_else(|| circuit.residue(&height, PRIME).map(|n| n as i64), Ok)?);
            height = next;
        }
        let Some(table) = Representation::new(self, 0, span, true)? else { return Ok(None) };
        let mut matrix = IDENTITY;
        for ((generator, exponent), start) in word.syllables().iter().zip(starts) {
            let letter = *generator as i32 + 1;
            let climbs = self.rules[*generator].is_some() && self.rises[*generator] != 0;
            match exponent
                .to_i64()
                .filter(|n| climbs || n.unsigned_abs() == 1 && self.rules[*generator].is_some())
            {
                Some(n) => {
                    circuit.budget().spend(n.unsigned_abs() as usize)?;
                    let letters = std::iter::repeat_n(letter * n.signum() as i32, n.unsigned_abs() as usize);
                    for (letter, own) in self.path(letters, start) {
                        matrix = product(matrix, table.matrix(letter, own));
                    }
                }
                None => matrix = product(matrix, power(table.matrix(letter, start), exponent, circuit)?),
            }
            circuit.budget().round()?;
        }
        let [[a, b], [c, _]] = matrix.map(|row| row.map(|entry| entry as i64));
        Ok(Some(Word::new([(0, height), (1, (a - 1).into()), (2, b.into()), (3, c.into())])))
    }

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
        let Some(mut table) = Representation::new(self, floor, (floor, top), false)? else { return Ok(None) };
        let start = [1, scramble(0) % PRIME];
        if path().fold(start, |vector, (letter, height)| apply(vector, table.matrix(letter, height))) != start
        {
            return Ok(Some(false));
        }

        /// The bytes that the stack and the table take for each letter.
        const LETTER_BYTES: usize = 64;
        table.lease.resize(table.lease.bytes() + letters.len() * LETTER_BYTES)?;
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

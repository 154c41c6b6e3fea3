//! Magnus' rewriting, which lifts words to the cyclic cover.
//!
//! Take a homomorphism φ to Z, and a letter t with φ(t) = 1. Write each generator x as x₀ t^φ(x), and
//! put x_h = t^h x₀ t^−h. A relator becomes a word in these letters, and t raises every index by 1.

use num_traits::{ToPrimitive, Zero};

use crate::word::Syllable;
use crate::{Circuit, Integer, Limit, Result, Word};

/// Indices beyond this are refused.
pub const MOST_INDEX: u64 = 1 << 36;

/// The letters x_h, and how the generators are written in them.
#[derive(Clone, Debug)]
pub struct Alphabet {
    pub rises: Vec<i64>,
    /// The generator that serves as t or as its inverse.
    pub stable: Option<usize>,
}

pub fn index(value: &Integer) -> Result<i64> {
    value.to_i64().filter(|index| index.unsigned_abs() < MOST_INDEX).ok_or(Limit::Size.into())
}

impl Alphabet {
    /// The number of the letter x_h.
    pub fn letter(&self, generator: usize, index: i64) -> usize {
        let folded = 2 * index.unsigned_abs() as usize - usize::from(index < 0);
        folded * self.rises.len() + generator
    }

    /// (x, h) for the letter x_h.
    pub fn parts(&self, letter: usize) -> (usize, i64) {
        let folded = (letter / self.rises.len()) as i64;
        (letter % self.rises.len(), if folded % 2 == 0 { folded / 2 } else { -(folded + 1) / 2 })
    }

    /// Hands out each syllable x_h^n of a word as (x, h, n), and gives the word's image under φ.
    pub fn lift(
        &self,
        word: &Word,
        circuit: &Circuit,
        mut out: impl FnMut(usize, &Integer, Integer) -> Result<()>,
    ) -> Result<Integer> {
        let mut height = Integer::zero();
        circuit.budget().spend(word.bytes())?;
        for (generator, exponent) in word.syllables() {
            let rise = self.rises[*generator];
            if rise == 0 {
                out(*generator, &height, exponent.clone())?;
            } else if self.stable == Some(*generator) {
                height = circuit.add(&height, &circuit.multiply(exponent, &rise.into())?)?;
            } else {
                let count = exponent.to_isize().map_or(usize::MAX, isize::unsigned_abs);
                circuit.budget().spend(count.saturating_mul(size_of::<Syllable>()))?;
                circuit.budget().admit(count.saturating_mul(size_of::<Syllable>()))?;
                let sign: i64 = if exponent.sign().is_lt() { -1 } else { 1 };
                for _ in 0..count {
                    circuit.budget().round()?;
                    let next = circuit.add(&height, &(sign * rise).into())?;
                    out(*generator, if sign > 0 { &height } else { &next }, sign.into())?;
                    height = next;
                }
            }
        }
        Ok(height)
    }

    /// The syllables x_h^n of a relator, as (x, h, n).
    pub fn lifted(&self, relator: &Word, circuit: &Circuit) -> Result<Vec<(usize, i64, Integer)>> {
        let (mut lifted, mut lease) = (Vec::new(), circuit.budget().lease());
        self.lift(relator, circuit, |generator, height, exponent| {
            lifted.push((generator, index(height)?, exponent));
            lease.resize(4 * size_of_val(&lifted[..]))
        })?;
        Ok(lifted)
    }

    /// tⁿ in the generators, which is nothing for a new letter t.
    pub fn stable_power(&self, exponent: &Integer) -> Option<Syllable> {
        self.stable.map(|stable| (stable, if self.rises[stable] > 0 { exponent.clone() } else { -exponent }))
    }

    /// Appends a word in the letters x_h, as one in the generators.
    pub fn lower(&self, word: &Word, out: &mut Word, circuit: &Circuit) -> Result<()> {
        for (letter, exponent) in word.syllables() {
            let (generator, index) = self.parts(*letter);
            let mut own = Word::letter(generator);
            own.extend(self.stable_power(&(-self.rises[generator]).into()));
            out.extend(self.stable_power(&index.into()));
            if own.len() == 1 {
                out.push(generator, exponent.clone())
            } else {
                out.append(own.power(exponent, circuit)?)
            }
            out.extend(self.stable_power(&(-index).into()));
        }
        circuit.budget().admit(out.bytes())
    }
}

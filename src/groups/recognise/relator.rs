//! Relators as cyclic words, and the patterns that they can show.

use std::cmp::Ordering;
use std::collections::VecDeque;

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use crate::budget::Lease;
use crate::{Circuit, Error, Result, Sign, Word};

/// A cyclically reduced word, in the least of its rotations and those of its inverse.
#[derive(Clone, Debug)]
pub struct Relator {
    /// Its place in the presentation.
    pub index: usize,
    pub syllables: Vec<(usize, BigInt)>,
}

/// s x^m s⁻¹ = yⁿ.
#[derive(Clone, Debug)]
pub struct Conjugation {
    pub s: usize,
    pub x: (usize, BigInt),
    pub y: (usize, BigInt),
}

/// t a t⁻¹ = a^q with q ≥ 2, where t is a generator or its inverse.
#[derive(Clone, Debug)]
pub struct Scaling {
    pub t: (usize, Sign),
    pub a: usize,
    pub q: BigInt,
}

/// The sign of an exponent ±1.
pub fn unit(exponent: &BigInt) -> Option<Sign> {
    matches!(exponent.to_i8(), Some(1 | -1)).then(|| Sign::minus_if(exponent.is_negative()))
}

/// Rotates a word to its least rotation, in linear time.
fn rotate_to_least<T: Ord>(word: &mut [T]) {
    let length = word.len();
    let (mut best, mut rival, mut agreed) = (0, 1, 0);
    while rival < length && agreed < length {
        match word[(best + agreed) % length].cmp(&word[(rival + agreed) % length]) {
            Ordering::Equal => agreed += 1,
            Ordering::Less => (rival, agreed) = (rival + agreed + 1, 0),
            Ordering::Greater => {
                best = rival.max(best + agreed + 1);
                (rival, agreed) = (best + 1, 0);
            }
        }
    }
    word.rotate_left(best % length.max(1));
}

impl Relator {
    pub fn new(
        index: usize,
        word: &Word,
        generators: usize,
        circuit: &Circuit,
        lease: &mut Lease,
    ) -> Result<Self> {
        let mut core: VecDeque<_> = word.syllables().iter().cloned().collect();
        while core.len() > 1
            && core.front().map(|first| first.0) == core.back().map(|last| last.0)
            && let Some((_, last)) = core.pop_back()
        {
            core[0].1 = circuit.add(&core[0].1, &last)?;
            if core[0].1.sign().is_eq() {
                core.pop_front();
            }
        }
        if let Some(unknown) = word.syllables().iter().find(|syllable| syllable.0 >= generators) {
            return Err(Error::UnknownGenerator(unknown.0));
        }
        let mut syllables = Vec::new();
        for (generator, exponent) in core {
            let exponent = circuit.to_bigint(&exponent)?;
            lease.resize(lease.bytes() + 128 + exponent.bits() as usize / 2)?;
            syllables.push((generator, exponent));
        }
        let mut inverse: Vec<_> =
            syllables.iter().rev().map(|(generator, exponent)| (*generator, -exponent)).collect();
        rotate_to_least(&mut syllables);
        rotate_to_least(&mut inverse);
        Ok(Self { index, syllables: syllables.min(inverse) })
    }

    /// The rotations of a relator with exactly N syllables.
    pub fn rotations<const N: usize>(&self) -> impl Iterator<Item = [&(usize, BigInt); N]> {
        let starts = if self.syllables.len() == N { 0..N } else { 0..0 };
        starts.map(|start| std::array::from_fn(|place| &self.syllables[(start + place) % N]))
    }

    /// Its readings as a conjugation. A commutator has two.
    pub fn conjugations(&self) -> impl Iterator<Item = Conjugation> {
        self.rotations().filter_map(|[s, x, back, y]| {
            let fits = s.0 == back.0 && unit(&s.1) == Some(Sign::Plus) && unit(&back.1) == Some(Sign::Minus);
            fits.then(|| Conjugation { s: s.0, x: x.clone(), y: (y.0, -&y.1) })
        })
    }

    pub fn scaling(&self) -> Option<Scaling> {
        self.conjugations().filter(|found| found.x.0 == found.y.0).find_map(|Conjugation { s, x, y }| {
            let sign = if unit(&x.1).is_some() { Sign::Plus } else { unit(&y.1).map(|_| Sign::Minus)? };
            Some(Scaling { t: (s, sign), a: x.0, q: x.1 * y.1 }).filter(|found| found.q > 1.into())
        })
    }

    pub fn refuse(&self, reason: &'static str) -> Error {
        Error::Unrecognised(self.index, reason)
    }
}

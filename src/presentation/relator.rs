//! Relators as cyclic words, and the patterns that they can show.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use crate::limits::Lease;
use crate::presentation::standard_relator;
use crate::{Circuit, Result, Sign, Word};

/// The bytes that a syllable takes while it is matched, without the digits of its exponent.
const SYLLABLE_BYTES: usize = 128;

/// A cyclically reduced word, in the least of its rotations and those of its inverse.
#[derive(Clone, Debug)]
pub struct Relator {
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

impl Relator {
    pub fn new(word: &Word, circuit: &Circuit, lease: &mut Lease) -> Result<Self> {
        let mut syllables = Vec::new();
        for (generator, exponent) in standard_relator(word).syllables() {
            let exponent = circuit.to_bigint(exponent)?;
            lease.resize(lease.bytes() + SYLLABLE_BYTES + exponent.bits() as usize / 2)?;
            syllables.push((*generator, exponent));
        }
        Ok(Self { syllables })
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
}

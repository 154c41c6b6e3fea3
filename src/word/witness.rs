//! Words in the generators of a subgroup that are written out only if somebody asks for them.

use std::sync::Arc;

use super::program::{Operand, Program};
use crate::limits::TryVec;
use crate::{Circuit, Error, Integer, Result, Word};

/// A product of generators with shared parts. The default is the empty one.
#[derive(Clone, Debug, Default)]
pub(crate) struct Witness(Option<Arc<Program>>);

impl Witness {
    pub fn letter(generator: usize, circuit: &Circuit) -> Result<Self> {
        Program::new(vec![(Operand::Letter(generator), 1.into())], circuit).map(|program| Self(Some(program)))
    }

    /// The product of some powers.
    pub fn product(factors: impl IntoIterator<Item = (Self, Integer)>, circuit: &Circuit) -> Result<Self> {
        let part = |(witness, exponent): (Self, Integer)| Some((Operand::Part(witness.0?), exponent));
        let factors: Vec<_> =
            factors.into_iter().filter(|factor| factor.1.sign().is_ne()).filter_map(part).collect();
        Ok(Self(match &factors[..] {
            [] => None,
            [(Operand::Part(only), exponent)] if exponent.as_inline() == Some(1) => Some(only.clone()),
            _ => Some(Program::new(factors, circuit)?),
        }))
    }

    /// The product of a few small powers.
    pub fn of<const N: usize>(factors: [(&Self, i64); N], circuit: &Circuit) -> Result<Self> {
        Self::product(factors.map(|(witness, exponent)| (witness.clone(), exponent.into())), circuit)
    }

    /// A word, with these witnesses in the place of its generators.
    pub fn substituted(word: &Word, images: &[Self], circuit: &Circuit) -> Result<Self> {
        let factor = |(x, exponent): &(usize, Integer)| {
            Ok((images.get(*x).ok_or(Error::UnknownGenerator(*x))?.clone(), exponent.clone()))
        };
        Self::product(word.syllables().iter().map(factor).try_vec()?, circuit)
    }

    /// The word, written out and freely reduced.
    pub fn word(&self, circuit: &Circuit) -> Result<Word> {
        self.0.as_ref().map_or(Ok(Word::default()), |program| program.expand(circuit))
    }
}

//! The abelianisation of a presentation, as an invariant.

use crate::circuit::Arithmetic;
use crate::group::Quotient;
use crate::word::Syllable;
use crate::{Circuit, Error, Integer, Result, Word};

/// The Smith form takes cubic time, so a group with more generators than this is not abelianised.
const MOST_RANK: usize = 256;
/// About the steps that the Smith form takes for each entry of its matrix.
const ENTRY_STEPS: usize = 100;

/// The largest abelian quotient of a group. With the generators of a subgroup H among the relators, it is
/// the largest one in which H is trivial.
#[derive(Debug)]
pub(crate) struct Abelianised(Quotient);

impl Abelianised {
    /// Fails with [`Error::NoMethod`] if there are too many generators.
    pub fn new(rank: usize, relators: Vec<Word>, circuit: &Circuit) -> Result<Self> {
        if rank > MOST_RANK {
            return Err(Error::no_method("this group has too many generators to be abelianised"));
        }
        circuit.budget().spend(ENTRY_STEPS * rank * (rank + relators.len()))?;
        Ok(Self(Quotient::by_relators(rank, relators, circuit)?.0))
    }

    /// The exponent of the product of these syllables in each cyclic factor.
    pub fn image(&self, syllables: impl Iterator<Item = Syllable>) -> Result<Vec<Integer>> {
        let sums = self.sums(syllables)?;
        self.0.factors.iter().map(|factor| self.0.exponent(factor, &sums)).collect()
    }

    /// Tells whether the product of these syllables is trivial here.
    pub fn kills(&self, syllables: impl Iterator<Item = Syllable>) -> Result<bool> {
        self.0.is_zero(&self.sums(syllables)?)
    }

    fn sums(&self, syllables: impl Iterator<Item = Syllable>) -> Result<Vec<Integer>> {
        let mut sums = vec![Integer::default(); self.0.factors.len()];
        for (generator, exponent) in syllables {
            let sum = sums.get_mut(generator).ok_or(Error::UnknownGenerator(generator))?;
            self.0.circuit.add_to(sum, exponent)?;
        }
        Ok(sums)
    }
}

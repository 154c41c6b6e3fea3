//! A change of generators: the user's on one side, and the engine's on the other.

use crate::word::Abbreviations;
use crate::{Circuit, Error, Integer, Result, Syllables, Word};

/// A power of a word with at most so many syllables in all is printed in full.
const SHORT_POWER: usize = 64;

/// A word c w c⁻¹, ready to be raised to powers.
#[derive(Clone, Debug)]
struct Spelling {
    conjugator: Word,
    core: Word,
    way_back: Word,
}

#[derive(Clone, Debug)]
pub(super) struct Dictionary {
    /// Each of the user's generators, in the engine's.
    pub images: Vec<Word>,
    /// For an image that is a letter or its inverse: that letter, and the exponent.
    pub letters: Vec<Option<(usize, i64)>>,
    /// Each of the engine's generators, in the user's.
    spellings: Vec<Spelling>,
}

impl Dictionary {
    pub fn new(images: Vec<Word>, spellings: &[Word]) -> Self {
        let letter = |image: &Word| match image.syllables() {
            [(generator, exponent)] => {
                exponent.as_inline().filter(|n| matches!(n, 1 | -1)).map(|n| (*generator, n))
            }
            _ => None,
        };
        let spelling = |word: &Word| {
            let (conjugator, core) = word.cyclically_reduced();
            Spelling { way_back: conjugator.inverse(), conjugator, core }
        };
        Self {
            letters: images.iter().map(letter).collect(),
            images,
            spellings: spellings.iter().map(spelling).collect(),
        }
    }

    /// Puts the engine's syllables for the user's, up to the first whose image is no power of a letter,
    /// and tells how many that were.
    pub fn translate_letters(&self, syllables: &mut [(usize, i64)]) -> usize {
        for (place, (generator, exponent)) in syllables.iter_mut().enumerate() {
            match self.letters.get(*generator) {
                Some(&Some((letter, sign))) if *exponent != i64::MIN => {
                    (*generator, *exponent) = (letter, sign * *exponent)
                }
                _ => return place,
            }
        }
        syllables.len()
    }

    pub fn spellings(&self) -> Vec<Word> {
        (0..self.spellings.len()).map(|letter| self.spelling(letter)).collect()
    }

    /// One of the engine's generators, in the user's.
    pub fn spelling(&self, letter: usize) -> Word {
        let Spelling { conjugator, core, way_back } = &self.spellings[letter];
        conjugator.clone().then(core).then(way_back)
    }

    /// Defines a letter for each spelling whose powers are not syllables, and gives those letters.
    pub fn abbreviate(&self, meanings: &mut Abbreviations) -> Vec<usize> {
        if self.spellings.iter().all(|spelling| spelling.core.len() <= 1) {
            return Vec::new();
        }
        self.spellings.iter().map(|spelling| meanings.define(spelling.core.clone())).collect()
    }

    /// Spells a power of one of the engine's generators, or passes on that of an abbreviation. A long
    /// power is left as one of the letters from [`abbreviate`](Self::abbreviate), if there are any.
    #[inline]
    pub fn spell(
        &self,
        (letter, exponent): (usize, Integer),
        abbreviations: &[usize],
        circuit: &Circuit,
        out: &mut Syllables,
    ) -> Result<()> {
        let Some(Spelling { conjugator, core, way_back }) = self.spellings.get(letter) else {
            return Abbreviations::number(letter).map_or(Err(Error::Foreign), |_| out(letter, exponent));
        };
        send(conjugator, out)?;
        let is_short = || {
            exponent.as_inline().is_some_and(|n| n.unsigned_abs() <= (SHORT_POWER / core.len()).max(1) as u64)
        };
        match (core.syllables(), abbreviations.get(letter)) {
            ([], _) => {}
            ([(generator, own)], _) => match own.as_inline() {
                Some(1) => out(*generator, exponent)?,
                Some(-1) => out(*generator, -exponent)?,
                _ => out(*generator, circuit.multiply(own, &exponent)?)?,
            },
            (_, Some(&abbreviation)) if !is_short() => out(abbreviation, exponent)?,
            _ => send(&core.power(&exponent, circuit)?, out)?,
        }
        send(way_back, out)
    }
}

#[inline]
fn send(word: &Word, out: &mut Syllables) -> Result<()> {
    word.syllables().iter().try_for_each(|(generator, exponent)| out(*generator, exponent.clone()))
}

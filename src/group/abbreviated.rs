//! A word for an element, in a form that stays short where the word itself is exponentially long.

use std::collections::BTreeMap;

use num_traits::ToPrimitive;

use crate::circuit::Arithmetic;
use crate::limits::Lease;
use crate::word::{Abbreviations, Syllable};
use crate::{Circuit, Error, Integer, Result, Spell, Word};

/// A word with its abbreviations. Its image under a homomorphism is found line by line.
pub(crate) struct Abbreviated {
    /// The number of the group's generators. The letters after those are the abbreviations.
    rank: usize,
    /// What each abbreviation stands for, in earlier letters.
    pub meanings: Vec<Vec<Syllable>>,
    pub word: Vec<Syllable>,
    _lease: Lease,
}

impl Abbreviated {
    /// Spells an element of a group with `rank` generators.
    pub fn new<G: Spell>(group: &G, rank: usize, g: &G::Element) -> Result<Self> {
        let mut lease = group.circuit().budget().lease();
        let mut add = |line: &mut Vec<Syllable>, letter: usize, exponent: Integer| {
            lease.budget().round()?;
            lease.resize(lease.bytes() + 2 * size_of::<Syllable>())?;
            let letter = match Abbreviations::number(letter) {
                Some(number) => rank + number,
                None if letter < rank => letter,
                None => return Err(Error::UnknownGenerator(letter)),
            };
            line.push((letter, exponent));
            Ok(())
        };
        let (mut abbreviations, mut word) = (Abbreviations::default(), Vec::new());
        group
            .__abbreviate(g, &mut abbreviations, &mut |letter, exponent| add(&mut word, letter, exponent))?;
        let mut meanings = Vec::new();
        for meaning in abbreviations.0 {
            let mut line = Vec::new();
            for (letter, exponent) in meaning.syllables() {
                add(&mut line, *letter, exponent.clone())?;
            }
            if line.iter().any(|syllable| syllable.0 >= rank + meanings.len()) {
                return Err(Error::Internal("an abbreviation is used before it is defined"));
            }
            meanings.push(line);
        }
        Ok(Self { rank, meanings, word, _lease: lease })
    }

    /// The meanings of the abbreviations, and last the word.
    pub fn lines(&self) -> impl Iterator<Item = &[Syllable]> {
        self.meanings.iter().chain([&self.word]).map(Vec::as_slice)
    }

    /// Returns the word without abbreviations, unless it has more than `most` syllables before any cancel.
    pub fn written_out(&self, most: usize, circuit: &Circuit) -> Result<Option<Word>> {
        // The number of syllables of each line, and its word if that number is small enough.
        let mut written: Vec<(usize, Word)> = Vec::new();
        let mut lease = circuit.budget().lease();
        for line in self.lines() {
            let (mut size, mut word) = (0_usize, Word::default());
            for (letter, exponent) in line {
                let meaning = letter.checked_sub(self.rank).map(|number| &written[number]);
                let times = exponent.to_isize().map_or(usize::MAX, isize::unsigned_abs);
                size = size.saturating_add(meaning.map_or(1, |meaning| meaning.0.saturating_mul(times)));
                match meaning {
                    _ if size > most => break,
                    Some(meaning) => word.append(meaning.1.power(exponent, circuit)?),
                    None => word.try_push(*letter, exponent.clone())?,
                }
            }
            circuit.budget().spend(word.bytes())?;
            lease.resize(lease.bytes() + word.bytes())?;
            written.push((size, word));
        }
        Ok(written.pop().filter(|last| last.0 <= most).map(|last| last.1))
    }

    /// Returns the word with the powers of each generator collected, as if the generators commuted.
    pub fn collected(&self, circuit: &Circuit) -> Result<Word> {
        let mut collected: Vec<Word> = (0..self.rank).map(Word::letter).collect();
        let mut lease = circuit.budget().lease();
        for line in self.lines() {
            let mut sums = BTreeMap::<usize, Integer>::new();
            for (letter, exponent) in line {
                for (generator, own) in collected[*letter].syllables() {
                    circuit.budget().round()?;
                    circuit.add_to(sums.entry(*generator).or_default(), circuit.multiply(own, exponent)?)?;
                }
            }
            lease.resize(lease.bytes() + sums.len() * size_of::<Syllable>())?;
            collected.push(Word::new(sums));
        }
        Ok(collected.pop().unwrap_or_default())
    }
}

//! Letters that stand for words, so that a word too long to write out can still be printed.

use rustc_hash::FxHashMap;

use super::Syllable;
use crate::word::CompactWord;
use crate::{Result, Syllables, Word};

/// The letter of the first abbreviation. No group has so many generators.
const FIRST: usize = usize::MAX / 2;

/// The words that the abbreviations stand for. Each is a word in the generators and in earlier
/// abbreviations.
#[derive(Clone, Debug, Default)]
pub struct Abbreviations(pub(crate) Vec<Word>);

impl Abbreviations {
    /// Returns a new letter that stands for this word.
    pub(crate) fn define(&mut self, word: Word) -> usize {
        self.0.push(word);
        FIRST + self.0.len() - 1
    }

    /// The number of the abbreviation that a letter is, if it is one.
    pub(crate) fn number(letter: usize) -> Option<usize> {
        letter.checked_sub(FIRST)
    }

    /// Lets a part of a group spell an element, and adds `offset` to each of the part's generators.
    pub(crate) fn with_offset(
        &mut self,
        offset: usize,
        out: &mut Syllables,
        abbreviate: impl FnOnce(&mut Self, &mut Syllables) -> Result<()>,
    ) -> Result<()> {
        let rename = |letter| if letter < FIRST { letter + offset } else { letter };
        let earlier = self.0.len();
        abbreviate(self, &mut |letter, exponent| out(rename(letter), exponent))?;
        for word in &mut self.0[earlier..] {
            *word = std::mem::take(word).renamed(rename);
        }
        Ok(())
    }

    /// Returns the definitions that a word needs, each once, and renumbers the word to match.
    pub(crate) fn used_by(self, word: &mut CompactWord) -> Result<Vec<Word>> {
        if self.0.is_empty() {
            return Ok(Vec::new());
        }
        let numbers = |syllables: &[Syllable]| {
            syllables.iter().filter_map(|syllable| Self::number(syllable.0)).collect::<Vec<_>>()
        };
        let mut is_used = vec![false; self.0.len()];
        numbers(word.others()).into_iter().for_each(|number| is_used[number] = true);
        for (number, meaning) in self.0.iter().enumerate().rev() {
            if is_used[number] {
                numbers(meaning.syllables()).into_iter().for_each(|inner| is_used[inner] = true);
            }
        }
        let renumbered =
            |own: usize, letters: &[usize]| Self::number(own).map_or(own, |number| letters[number]);
        let mut kept = Self::default();
        let mut known = FxHashMap::default();
        let mut letters = vec![FIRST; self.0.len()];
        for (number, meaning) in self.0.iter().enumerate().filter(|entry| is_used[entry.0]) {
            let syllables = meaning.syllables().iter();
            let meaning: Word = syllables.map(|(own, n)| (renumbered(*own, &letters), n.clone())).collect();
            letters[number] =
                *known.entry(meaning).or_insert_with_key(|meaning| kept.define(meaning.clone()));
        }
        for (own, exponent) in std::mem::take(word).syllables() {
            word.push(renumbered(own, &letters), exponent.clone())?;
        }
        Ok(kept.0)
    }
}

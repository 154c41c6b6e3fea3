//! Looking for words that break a law, and shrinking them.

use quickcheck::{Arbitrary, Gen};

use super::{Checked, Laws, Violation};
use crate::{Group, Result, Word};

/// Elements from which random products are drawn, as words in a group.
#[derive(Debug)]
pub struct Alphabet {
    names: Vec<String>,
    letters: Vec<Word>,
}

impl Alphabet {
    pub fn of_generators(group: &impl Group) -> Self {
        let names = group.generators();
        Self { letters: (0..names.len()).map(|x| Word::from([(x, 1)])).collect(), names }
    }

    pub fn of_words(group: &impl Group, letters: Vec<Word>) -> Self {
        Self { names: group.generators(), letters }
    }

    /// A word over this alphabet, as a word in the group.
    pub fn expand(&self, word: &Word) -> Word {
        let mut expanded = Word::default();
        for (letter, exponent) in word.syllables() {
            let exponent = exponent.as_inline().unwrap_or(1);
            let letter =
                if exponent < 0 { self.letters[*letter].inverse() } else { self.letters[*letter].clone() };
            expanded = (0..exponent.abs()).fold(expanded, |so_far, _| so_far.then(&letter));
        }
        expanded
    }
}

impl Laws {
    /// Tries a law on random words, one from each named alphabet.
    pub(super) fn search<const N: usize>(
        &self,
        law: &'static str,
        variables: [(&str, &Alphabet); N],
        holds: impl Fn(&[Word; N]) -> Result<bool>,
    ) -> Checked {
        let fails =
            |words: &[Word; N]| holds(words).map_or_else(|error| error.limit().is_none(), |holds| !holds);
        let mut random = Gen::from_size_and_seed(self.size.max(1) + 1, self.seed);
        let mut skipped = Vec::new();
        for _ in 0..self.cases {
            let mut words =
                variables.map(|(_, alphabet)| Word::arbitrary(&mut random).over(alphabet.letters.len()));
            match holds(&words) {
                Ok(true) => continue,
                Err(error) if error.limit().is_some() => {
                    skipped.push(error);
                    continue;
                }
                _ => {}
            }
            while let Some(smaller) = (0..N).find_map(|place| {
                let with = |word| {
                    std::array::from_fn(|other| if other == place { &word } else { &words[other] }.clone())
                };
                words[place].shrink().map(with).find(fails)
            }) {
                words = smaller;
            }
            let show = |((name, alphabet), word): (&(&str, &Alphabet), &Word)| {
                format!("{name} = {}", alphabet.expand(word).display(&alphabet.names))
            };
            let mut parts: Vec<String> = variables.iter().zip(&words).map(show).collect();
            parts.extend(holds(&words).err().map(|error| format!("with the error: {error}")));
            return Err(Violation { law, counterexample: parts.join(", ") });
        }
        match skipped.last().filter(|_| skipped.len() == self.cases) {
            Some(error) => {
                Err(Violation { law, counterexample: format!("no case could be decided: {error}") })
            }
            None => Ok(()),
        }
    }
}

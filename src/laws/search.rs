//! Looking for words that break a law, and shrinking them.

use quickcheck::Arbitrary;

use super::arbitrary::random_word;
use super::{Checked, Laws, Violation};
use crate::compressed::scramble;
use crate::{Group, Result, Word};

/// Elements from which random products are drawn, as words in a group.
#[derive(Debug)]
pub struct Alphabet {
    names: Vec<String>,
    letters: Vec<Word>,
}

/// Whether a law holds in one case.
#[derive(Debug)]
pub enum Finding {
    Holds,
    /// With what was expected and what was found, if there is something to say.
    Fails(String),
}

impl From<bool> for Finding {
    fn from(holds: bool) -> Self {
        if holds { Self::Holds } else { Self::Fails(String::new()) }
    }
}

impl Finding {
    /// Whether two elements are equal, or both absent.
    pub fn compare<G: Group>(
        group: &G,
        expected: Option<&G::Element>,
        actual: Option<&G::Element>,
    ) -> Result<Self> {
        let agree = match (expected, actual) {
            (Some(expected), Some(actual)) => group.equal(expected, actual)?,
            _ => expected.is_none() && actual.is_none(),
        };
        let show = |value: Option<&G::Element>| value.map_or_else(|| "None".into(), |g| format!("{g:?}"));
        Ok(if agree {
            Self::Holds
        } else {
            Self::Fails(format!("expected {}, but got {}", show(expected), show(actual)))
        })
    }

    /// This finding if it is a failure, and otherwise the next.
    pub fn and(self, next: impl FnOnce() -> Result<Self>) -> Result<Self> {
        if let Self::Holds = self { next() } else { Ok(self) }
    }

    /// The finding, with what led to it.
    pub fn after(self, steps: &str) -> Self {
        if let Self::Fails(detail) = self { Self::Fails(format!("after {steps}, {detail}")) } else { self }
    }
}

impl Alphabet {
    pub fn of_generators(group: &impl Group) -> Self {
        let names = group.generators();
        Self { letters: (0..names.len()).map(|x| Word::from([(x, 1)])).collect(), names }
    }

    pub fn of_words(group: &impl Group, letters: Vec<Word>) -> Self {
        Self { names: group.generators(), letters }
    }

    pub fn letters(&self) -> &[Word] {
        &self.letters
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
    pub(super) fn search<const N: usize, F: Into<Finding>>(
        &self,
        law: &'static str,
        variables: [(&str, &Alphabet); N],
        law_holds: impl Fn(&[Word; N]) -> Result<F>,
    ) -> Checked {
        // A question that the group has no method for breaks no law.
        let finding = |words: &[Word; N]| match law_holds(words) {
            Err(error) if error.is_no_method() => Ok(Finding::Holds),
            outcome => outcome.map(Into::into),
        };
        let holds = |words: &[Word; N]| finding(words).map(|finding| matches!(finding, Finding::Holds));
        let fails =
            |words: &[Word; N]| holds(words).map_or_else(|error| error.limit().is_none(), |holds| !holds);
        // quickcheck's generator may change with its version and with the target, so it is not used.
        let mut counter = scramble(self.seed);
        let mut below = |bound: usize| {
            counter = counter.wrapping_add(1);
            (scramble(counter) % bound as u64) as usize
        };
        let size = self.size.max(1).saturating_add(1);
        let mut skipped = Vec::new();
        for _ in 0..self.cases {
            let mut words =
                variables.map(|(_, alphabet)| random_word(size, &mut below).over(alphabet.letters.len()));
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
            let parts: Vec<String> = variables.iter().zip(&words).map(show).collect();
            let detail = match finding(&words) {
                Err(error) => format!(", with the error: {error}"),
                Ok(Finding::Fails(detail)) if !detail.is_empty() => format!("; {detail}"),
                Ok(_) => String::new(),
            };
            return Err(Violation { law, counterexample: parts.join(", ") + &detail });
        }
        match skipped.last().filter(|_| skipped.len() == self.cases) {
            Some(error) => {
                Err(Violation { law, counterexample: format!("no case could be decided: {error}") })
            }
            None => Ok(()),
        }
    }
}

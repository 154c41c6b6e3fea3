//! Looking for words that break a law, and shrinking them.

use quickcheck::Arbitrary;

use super::arbitrary::random_word;
use super::wording::describe;
use super::{Checked, Trial, Violation};
use crate::word::scramble;
use crate::{Error, Group, Result, Word};

/// Elements from which random products are drawn, as words in a group.
#[derive(Debug)]
pub struct Alphabet {
    names: Vec<String>,
    letters: Vec<Word>,
    /// What such a product is, for the legend of a counterexample.
    meaning: &'static str,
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
        let show = |value: Option<&G::Element>| value.map_or_else(|| "None".into(), |g| describe(group, g));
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
        Self {
            letters: (0..names.len()).map(Word::letter).collect(),
            names,
            meaning: "any element of the group",
        }
    }

    pub fn of_words(group: &impl Group, letters: Vec<Word>) -> Self {
        Self { names: group.generators(), letters, meaning: "a product of the subgroup's generators" }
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

/// A name, and the alphabet from which its values are drawn.
type Variable<'a> = (&'a str, &'a Alphabet);

type Law<'a> = dyn Fn(&[Word]) -> Result<Finding> + 'a;

impl Trial<'_> {
    /// Tries a law on random words, one from each named alphabet. Only this much is compiled for each law
    /// and each group.
    pub fn search<const N: usize, F: Into<Finding>>(
        &self,
        law: &'static str,
        variables: [Variable; N],
        law_holds: impl Fn(&[Word; N]) -> Result<F>,
    ) -> Checked {
        self.try_cases(law, &variables, &|words| match words.first_chunk() {
            Some(words) => Ok(law_holds(words)?.into()),
            None => Err(Error::Internal("a law lacks a variable")),
        })
    }

    /// Tries a law that has no variables.
    pub fn once(&self, law: &'static str, law_holds: &dyn Fn() -> Result<Finding>) -> Checked {
        Self { cases: 1, ..*self }.try_cases(law, &[], &|_| law_holds())
    }

    fn try_cases(&self, law: &'static str, variables: &[Variable], finding: &Law) -> Checked {
        // quickcheck's generator may change with its version and with the target, so it is not used.
        let mut counter = scramble(self.seed);
        let mut below = |bound: usize| {
            counter = counter.wrapping_add(1);
            (scramble(counter) % bound as u64) as usize
        };
        let size = self.size.max(1).saturating_add(1);
        let (mut limits, mut missing_methods) = (Vec::new(), Vec::new());
        for _ in 0..self.cases {
            let draw = |(_, alphabet): &Variable| random_word(size, &mut below).over(alphabet.letters.len());
            let words: Vec<Word> = variables.iter().map(draw).collect();
            match finding(&words) {
                Ok(Finding::Holds) => {}
                Err(error) if error.limit().is_some() => limits.push(error),
                // A question that the group has no method for breaks no law.
                Err(error) if error.is_no_method() => missing_methods.push(error),
                _ => return Err(self.violation(law, variables, &shrunk(words, finding), finding)),
            }
        }
        if let Some(error) = limits.last().filter(|_| limits.len() == self.cases) {
            let counterexample = self.directed(format!("no case could be decided: {error}"));
            return Err(Violation { law, counterexample });
        }
        if let Some(reason) = missing_methods.first().or(limits.first()) {
            self.skip(law, limits.len() + missing_methods.len() < self.cases, reason);
        }
        Ok(())
    }

    /// Tells the values of the variables, what is wrong with them, and what they stand for.
    fn violation(
        &self,
        law: &'static str,
        variables: &[Variable],
        words: &[Word],
        finding: &Law,
    ) -> Violation {
        let mut values = Vec::new();
        let mut legend = Vec::new();
        for ((name, alphabet), word) in variables.iter().zip(words) {
            values.push(format!("{name} = {}", alphabet.expand(word).display(&alphabet.names)));
            legend.push(format!("{name} is {}", alphabet.meaning));
        }
        let detail = match finding(words) {
            Err(error) => format!("there is the error: {error}"),
            Ok(Finding::Fails(detail)) => detail,
            Ok(Finding::Holds) => String::new(),
        };
        let mut parts = vec![values.join(", "), detail];
        parts.retain(|part| !part.is_empty());
        let mut counterexample = self.directed(parts.join("; "));
        if !legend.is_empty() {
            counterexample += &format!(". Here {}.", legend.join(", and "));
        }
        Violation { law, counterexample }
    }
}

/// Shrinks one word at a time, for as long as the law still fails.
fn shrunk(mut words: Vec<Word>, finding: &Law) -> Vec<Word> {
    let fails = |words: &Vec<Word>| match finding(words) {
        Ok(finding) => matches!(finding, Finding::Fails(_)),
        Err(error) => error.limit().is_none() && !error.is_no_method(),
    };
    while let Some(smaller) = (0..words.len()).find_map(|place| {
        let with = |word| [&words[..place], &[word], &words[place + 1..]].concat();
        words[place].shrink().map(with).find(fails)
    }) {
        words = smaller;
    }
    words
}

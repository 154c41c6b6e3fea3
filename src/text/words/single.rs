//! Reading a single word, also where the ready-made constructions take text for one.

use super::{FUNCTIONS, Held, Words};
use crate::groups::Free;
use crate::text::interpreter::Interpreter;
use crate::text::parser::Parsed;
use crate::text::scan::{Fault, whole};
use crate::{Circuit, Convention, Error, Group, Result, Spell, ToWord, Word};

/// The element of a statement that must be one word, and no equation.
pub fn single<G: Group>(words: &Words<G>, parsed: Parsed<G::Element>) -> Result<G::Element, Fault> {
    match parsed {
        Parsed::One(value) => whole(words.element(value)),
        Parsed::Two(_, (_, at), _) | Parsed::Chain(_, at) => {
            Err((Error::invalid("a single word is wanted here; `solve` compares two"), at))
        }
    }
}

impl Word {
    /// The freely reduced word that a text stands for, over generators with these names.
    ///
    /// Definitions may come first. The convention is the paper's, and `tower` has the base of the
    /// circuit.
    ///
    /// ```
    /// use britton::{Circuit, Word};
    ///
    /// let word = Word::parse("c := s u; c^2 U", &["s", "u"], &Circuit::default())?;
    /// assert_eq!(word, Word::from([(0, 1), (1, 1), (0, 1)]));
    /// # Ok::<(), britton::Error>(())
    /// ```
    ///
    /// # Errors
    /// A name that cannot be read or is used twice; or bad input or a limit, with its place.
    pub fn parse(text: &str, names: &[impl AsRef<str>], circuit: &Circuit) -> Result<Self> {
        let names: Vec<String> = names.iter().map(|name| name.as_ref().to_owned()).collect();
        let free = Free::new(names.len(), circuit.clone())?;
        let words = Words::new(Held::Borrowed(&free), Convention::Paper);
        let g = Interpreter::new(words, &names, &FUNCTIONS)?.run_text(text, single)?;
        free.word(&g)
    }
}

impl ToWord for str {
    fn to_word(&self, generators: &[String], circuit: &Circuit) -> Result<Word> {
        Word::parse(self, generators, circuit)
    }
}

impl ToWord for String {
    fn to_word(&self, generators: &[String], circuit: &Circuit) -> Result<Word> {
        self.as_str().to_word(generators, circuit)
    }
}

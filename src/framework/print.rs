//! Words as text that reads back.

use std::fmt::{self, Write};

use super::{Abbreviations, Spell};
use crate::circuit::Printer;
use crate::{Budget, Circuit, Error, Integer, Result, Word};

/// An abbreviation for at most so many syllables of generators is written in place, in brackets.
const SHORT_MEANING: usize = 8;

/// Writes words over the generators with these names.
#[derive(Debug)]
pub struct WordPrinter {
    names: Vec<String>,
    /// With a number after it, neither of these is a generator. They name integers and words.
    integer_prefix: String,
    word_prefix: String,
}

fn large_exponents(word: &Word) -> impl Iterator<Item = &Integer> {
    word.syllables().iter().map(|syllable| &syllable.1).filter(|exponent| exponent.as_inline().is_none())
}

/// A name without its last index, in any of the spellings `a1`, `a₁`, `a_1` and `a_{1}`.
fn stem(name: &str) -> &str {
    let indexed = name.strip_suffix('}').unwrap_or(name);
    let bare = indexed.trim_end_matches(char::is_numeric);
    if bare == indexed { name } else { bare.strip_suffix("_{").or(bare.strip_suffix('_')).unwrap_or(bare) }
}

/// The letter, repeated until it is the stem of no name.
fn free_prefix(letter: char, names: &[String]) -> String {
    let taken: Vec<&str> =
        names.iter().filter(|name| name.starts_with(letter)).map(|name| stem(name)).collect();
    let mut prefix = String::from(letter);
    while taken.contains(&&*prefix) {
        prefix.push(letter);
    }
    prefix
}

impl WordPrinter {
    pub fn new(names: Vec<String>) -> Self {
        Self { integer_prefix: free_prefix('n', &names), word_prefix: free_prefix('w', &names), names }
    }

    pub fn name(&self, generator: usize) -> impl fmt::Display {
        fmt::from_fn(move |f| match self.names.get(generator) {
            Some(name) => f.write_str(name),
            None => write!(f, "?{generator}"),
        })
    }

    /// Decides how a word is written, with its exponents in the base of this circuit. Every word
    /// that is printed passes through here.
    fn plan<'a>(&'a self, circuit: &Circuit, word: &'a Word, meanings: &'a [Word]) -> Result<Plan<'a>> {
        let mut large = meanings.iter().chain([word]).flat_map(large_exponents).peekable();
        let exponents =
            large.peek().is_some().then(|| Printer::new(circuit, large, &self.integer_prefix)).transpose()?;
        Ok(Plan { printer: self, word, meanings, exponents })
    }

    /// The text of an element, in the base and within the budget of its group. Long subwords may be
    /// defined first.
    pub fn print<G: Spell>(&self, group: &G, g: G::Element) -> Result<String> {
        let (circuit, mut abbreviations, mut word) =
            (group.circuit(), Abbreviations::default(), Word::default());
        group.abbreviate(&g, &mut abbreviations, &mut |letter, exponent| {
            word.try_push(letter, exponent)?;
            circuit.budget().check_round(word.len())?;
            circuit.budget().admit(word.bytes())
        })?;
        drop(g);
        let meanings = abbreviations.used_by(&mut word);
        let plan = self.plan(circuit, &word, &meanings)?;
        within_budget(circuit, meanings.iter().chain([&word]).map(Word::bytes).sum(), |out| plan.write(out))
    }

    /// Writes a word without a budget, in the base of its largest exponent.
    pub fn display(&self, word: &Word) -> impl fmt::Display {
        self.display_on(None, word)
    }

    /// Writes a word in the base of this circuit if its exponents fit there, and else as
    /// [`display`](Self::display) does.
    pub fn display_on(&self, circuit: Option<&Circuit>, word: &Word) -> impl fmt::Display {
        fmt::from_fn(move |f| {
            let preferred = circuit.and_then(|circuit| self.plan(circuit, word, &[]).ok());
            let own = || self.plan(&Integer::common_circuit(large_exponents(word)), word, &[]).ok();
            // Towers in several bases share no circuit, and then each is written in its own base.
            preferred
                .or_else(own)
                .unwrap_or(Plan { printer: self, word, meanings: &[], exponents: None })
                .write(f)
        })
    }
}

/// A word that is ready to be written, with the definitions that come before it.
struct Plan<'a> {
    printer: &'a WordPrinter,
    word: &'a Word,
    /// Those of its abbreviations, in order.
    meanings: &'a [Word],
    /// The large exponents of the meanings and then of the word.
    exponents: Option<Printer>,
}

impl Plan<'_> {
    fn write(&self, out: &mut impl Write) -> fmt::Result {
        if let Some(exponents) = &self.exponents {
            exponents.definitions(out)?;
        }
        let (mut texts, mut large, mut defined) = (Vec::new(), 0, 0);
        for meaning in self.meanings {
            let mut text = String::new();
            self.product(&mut text, meaning, &texts, &mut large)?;
            let is_plain =
                meaning.syllables().iter().all(|syllable| Abbreviations::number(syllable.0).is_none());
            if is_plain && meaning.len() <= SHORT_MEANING {
                texts.push(format!("({text})"));
            } else {
                defined += 1;
                texts.push(format!("{}{defined}", self.printer.word_prefix));
                write!(out, "{} := {text}; ", texts[texts.len() - 1])?;
            }
        }
        self.product(out, self.word, &texts, &mut large)
    }

    /// Writes one word, with these texts for the abbreviations. `large` counts the large exponents.
    fn product(&self, out: &mut impl Write, word: &Word, texts: &[String], large: &mut usize) -> fmt::Result {
        if word.is_empty() {
            return out.write_char('1');
        }
        for (index, (letter, exponent)) in word.syllables().iter().enumerate() {
            if index > 0 {
                out.write_char('*')?;
            }
            match self.printer.names.get(*letter).or_else(|| texts.get(Abbreviations::number(*letter)?)) {
                Some(text) => out.write_str(text)?,
                None => write!(out, "?{letter}")?,
            }
            match (exponent.as_inline(), &self.exponents) {
                (Some(1), _) => {}
                (Some(-1), _) => out.write_str("^-1")?,
                (None, Some(exponents)) => {
                    out.write_char('^')?;
                    exponents.exponent(out, *large)?;
                    *large += 1;
                }
                (Some(exponent), _) => write!(out, "^{exponent}")?,
                (None, None) => write!(out, "^({exponent})")?,
            }
        }
        Ok(())
    }
}

/// The text that `write` gives, unless it outgrows what the budget leaves beside `held` bytes.
pub fn within_budget(
    circuit: &Circuit,
    held: usize,
    write: impl FnOnce(&mut Bounded) -> fmt::Result,
) -> Result<String> {
    let budget = circuit.budget();
    let room = budget.allowed_memory().saturating_sub(budget.used_memory()).saturating_sub(held);
    let mut out = Bounded {
        text: String::new(),
        room: room.max(LEAST_ROOM),
        next_check: LEAST_ROOM,
        budget,
        stop: None,
    };
    write(&mut out).map_err(|_| out.stop.take().unwrap_or_else(|| budget.refuse(room)))?;
    Ok(out.text)
}

/// A text of so many bytes is never refused.
const LEAST_ROOM: usize = 4096;
/// The clock is looked at whenever so many more bytes have been written.
const CHECKED_BYTES: usize = 64 << 10;

#[derive(Debug)]
pub struct Bounded<'a> {
    text: String,
    room: usize,
    next_check: usize,
    budget: &'a Budget,
    /// Why the budget has stopped the writing.
    stop: Option<Error>,
}

impl Bounded<'_> {
    /// Asks whether the text may grow to this length.
    #[cold]
    fn check(&mut self, length: usize) -> fmt::Result {
        self.next_check = self.room.min(length + CHECKED_BYTES);
        self.stop = self.budget.check().err();
        if self.stop.is_some() || length > self.room { Err(fmt::Error) } else { Ok(()) }
    }
}

impl Write for Bounded<'_> {
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        let length = self.text.len() + piece.len();
        if length > self.next_check {
            self.check(length)?;
        }
        self.text.push_str(piece);
        Ok(())
    }
}

impl Word {
    /// The word over generators with these names, as in `a^2*t^-1`, or `1` if it is empty.
    ///
    /// Large exponents may need definitions, which then come first. The whole is valid input, unless
    /// it has towers in several bases.
    pub fn display(&self, names: &[impl AsRef<str>]) -> impl fmt::Display {
        let printer = WordPrinter::new(names.iter().map(|name| name.as_ref().to_owned()).collect());
        fmt::from_fn(move |f| write!(f, "{}", printer.display(self)))
    }
}

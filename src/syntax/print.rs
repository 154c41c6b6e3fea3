//! Words as text that reads back.

use std::fmt::{self, Write};

use super::spelling::read_name;
use crate::circuit::Printer;
use crate::{Circuit, Integer, Limit, Result, Word};

/// Writes words over the generators with these names.
#[derive(Debug)]
pub struct WordPrinter {
    names: Vec<String>,
    /// With a number after it, this is no generator.
    prefix: String,
}

fn large_exponents(word: &Word) -> impl Iterator<Item = &Integer> {
    word.syllables().iter().map(|syllable| &syllable.1).filter(|exponent| exponent.as_inline().is_none())
}

impl WordPrinter {
    pub fn new(names: Vec<String>) -> Self {
        let stem =
            |name: &String| read_name(name).0.trim_end_matches(|c: char| c.is_ascii_digit()).to_owned();
        let taken: Vec<String> = names.iter().filter(|name| name.starts_with('n')).map(stem).collect();
        let mut prefix = String::from("n");
        while taken.contains(&prefix) {
            prefix.push('n');
        }
        Self { names, prefix }
    }

    pub fn name(&self, generator: usize) -> impl fmt::Display {
        fmt::from_fn(move |f| match self.names.get(generator) {
            Some(name) => f.write_str(name),
            None => write!(f, "?{generator}"),
        })
    }

    /// Decides how a word is written, with its exponents in the base of this circuit. Every word
    /// that is printed passes through here.
    fn plan<'a>(&'a self, circuit: &Circuit, word: &'a Word) -> Result<Plan<'a>> {
        let mut exponents = None;
        if large_exponents(word).next().is_some() {
            exponents = Some(Printer::new(circuit, large_exponents(word), &self.prefix)?);
        }
        Ok(Plan { printer: self, word, exponents })
    }

    /// The text of a word, in the base and within the budget of this circuit.
    pub fn print(&self, circuit: &Circuit, word: &Word) -> Result<String> {
        let plan = self.plan(circuit, word)?;
        within_budget(circuit, word.bytes(), |out| plan.write(out))
    }

    /// Writes a word without a budget, in the base of its largest exponent.
    pub fn display(&self, word: &Word) -> impl fmt::Display {
        self.display_on(None, word)
    }

    /// Writes a word in the base of this circuit if its exponents fit there, and else as
    /// [`display`](Self::display) does.
    pub fn display_on(&self, circuit: Option<&Circuit>, word: &Word) -> impl fmt::Display {
        fmt::from_fn(move |f| {
            let preferred = circuit.and_then(|circuit| self.plan(circuit, word).ok());
            let own = || self.plan(&Integer::common_circuit(large_exponents(word)), word).ok();
            // Towers in several bases share no circuit, and then each is written in its own base.
            preferred.or_else(own).unwrap_or(Plan { printer: self, word, exponents: None }).write(f)
        })
    }
}

/// A word that is ready to be written, with the definitions that come before it.
struct Plan<'a> {
    printer: &'a WordPrinter,
    word: &'a Word,
    exponents: Option<Printer>,
}

impl Plan<'_> {
    fn write(&self, out: &mut impl Write) -> fmt::Result {
        if self.word.syllables().is_empty() {
            return out.write_char('1');
        }
        if let Some(exponents) = &self.exponents {
            exponents.definitions(out)?;
        }
        let mut large = 0;
        for (index, (generator, exponent)) in self.word.syllables().iter().enumerate() {
            write!(out, "{}{}", if index == 0 { "" } else { "*" }, self.printer.name(*generator))?;
            match (exponent.as_inline(), &self.exponents) {
                (Some(1), _) => {}
                (None, Some(exponents)) => {
                    out.write_char('^')?;
                    exponents.exponent(out, large)?;
                    large += 1;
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
    let room = budget.max_memory().saturating_sub(budget.used_memory()).saturating_sub(held);
    let mut out = Bounded { text: String::new(), room: room.max(4096) };
    write(&mut out).map_err(|_| Limit::Memory)?;
    Ok(out.text)
}

#[derive(Debug)]
pub struct Bounded {
    text: String,
    room: usize,
}

impl Write for Bounded {
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        self.room = self.room.checked_sub(piece.len()).ok_or(fmt::Error)?;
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

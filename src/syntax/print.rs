//! Words as text that reads back.

use std::fmt::{self, Write};

use super::names::read_name;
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

    /// Prepares the large exponents of a word, if it has any.
    pub fn exponents(&self, circuit: &Circuit, word: &Word) -> Result<Option<Printer>> {
        large_exponents(word)
            .next()
            .map(|_| Printer::new(circuit, large_exponents(word), &self.prefix))
            .transpose()
    }

    pub fn write(&self, out: &mut impl Write, word: &Word, exponents: Option<&Printer>) -> fmt::Result {
        if word.syllables().is_empty() {
            return out.write_char('1');
        }
        exponents.map_or(Ok(()), |printer| printer.definitions(out))?;
        let mut large = 0;
        for (index, (generator, exponent)) in word.syllables().iter().enumerate() {
            write!(out, "{}{}", if index == 0 { "" } else { "*" }, self.name(*generator))?;
            match (exponent.as_inline(), exponents) {
                (Some(1), _) => {}
                (None, Some(printer)) => {
                    out.write_char('^')?;
                    printer.exponent(out, large)?;
                    large += 1;
                }
                (Some(exponent), _) => write!(out, "^{exponent}")?,
                (None, None) => write!(out, "^({exponent})")?,
            }
        }
        Ok(())
    }

    /// Writes a word without a budget, in the base of its largest exponent.
    pub fn display(&self, word: &Word) -> impl fmt::Display {
        fmt::from_fn(move |f| {
            let circuit = Integer::common_circuit(large_exponents(word));
            self.write(f, word, self.exponents(&circuit, word).ok().flatten().as_ref())
        })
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

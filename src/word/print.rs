//! Words as text that reads back.

use std::fmt::{self, Write};

use super::{Abbreviations, Syllable};
use crate::circuit::Printer;
use crate::word::CompactWord;
use crate::{Budget, Circuit, Error, Integer, Result, Syllables, Word};

/// An abbreviation for at most so many syllables of generators is written in place, in brackets.
const SHORT_MEANING: usize = 8;
/// The budget is asked whenever so many more syllables have been spelled.
const CHECKED_SYLLABLES: usize = 256;
/// The texts of the powers up to this one are looked up, in a word that is long enough to pay for them.
const MOST_LISTED_POWER: i64 = 8;
const LISTED_POWERS: usize = 2 * MOST_LISTED_POWER as usize + 1;

/// Writes words over the generators with these names.
#[derive(Debug)]
pub struct WordPrinter {
    names: Vec<String>,
    /// With a number after it, neither of these is a generator. They name integers and words.
    integer_prefix: String,
    word_prefix: String,
}

fn lent(word: &Word) -> impl Iterator<Item = (usize, &Integer)> {
    word.syllables().iter().map(|(letter, exponent)| (*letter, exponent))
}

fn large_exponents(syllables: &[Syllable]) -> impl Iterator<Item = &Integer> {
    syllables.iter().map(|syllable| &syllable.1).filter(|exponent| exponent.as_inline().is_none())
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
    /// that is printed passes through here, with at least those of its syllables that are large.
    fn plan<'a>(&'a self, circuit: &Circuit, word: &[Syllable], meanings: &'a [Word]) -> Result<Plan<'a>> {
        let words = meanings.iter().map(Word::syllables).chain([word]);
        let mut large = words.flat_map(large_exponents).peekable();
        let exponents =
            large.peek().is_some().then(|| Printer::new(circuit, large, &self.integer_prefix)).transpose()?;
        Ok(Plan { printer: self, meanings, exponents, listed: Vec::new() })
    }

    /// The text of the word that `spell` sends out, in the base and within the budget of a circuit. Long
    /// subwords may be defined first.
    pub fn text(
        &self,
        circuit: &Circuit,
        spell: &mut dyn FnMut(&mut Abbreviations, &mut Syllables) -> Result<()>,
    ) -> Result<String> {
        let budget = circuit.budget();
        let (mut abbreviations, mut word) = (Abbreviations::default(), CompactWord::default());
        let mut spelled = 0_usize;
        spell(&mut abbreviations, &mut |letter, exponent| {
            spelled += 1;
            if spelled.is_multiple_of(CHECKED_SYLLABLES) {
                budget.check()?;
                budget.admit(word.bytes())?;
            }
            word.push(letter, exponent)
        })?;
        let meanings = abbreviations.used_by(&mut word)?;
        let mut plan = self.plan(circuit, word.others(), &meanings)?;
        if word.len() / LISTED_POWERS > LISTED_POWERS * self.names.len() {
            plan.listed = self.small_powers();
        }
        let held = word.bytes() + meanings.iter().map(Word::bytes).sum::<usize>();
        within_budget(circuit, held, |out| plan.write(out, word.syllables()))
    }

    /// For each generator, the texts from `*a^-8` to `*a^8`.
    fn small_powers(&self) -> Vec<[String; LISTED_POWERS]> {
        let text =
            |name, exponent| if exponent == 1 { format!("*{name}") } else { format!("*{name}^{exponent}") };
        let powers = |name| std::array::from_fn(|place| text(name, place as i64 - MOST_LISTED_POWER));
        self.names.iter().map(powers).collect()
    }

    /// Writes a word without a budget, in the base of its largest exponent.
    pub fn display(&self, word: &Word) -> impl fmt::Display {
        self.display_on(None, word)
    }

    /// Writes a word in the base of this circuit if its exponents fit there, and else as
    /// [`display`](Self::display) does.
    pub fn display_on(&self, circuit: Option<&Circuit>, word: &Word) -> impl fmt::Display {
        fmt::from_fn(move |f| {
            let preferred = circuit.and_then(|circuit| self.plan(circuit, word.syllables(), &[]).ok());
            let own = || {
                let circuit = Integer::common_circuit(large_exponents(word.syllables()));
                self.plan(&circuit, word.syllables(), &[]).ok()
            };
            // Towers in several bases share no circuit, and then each is written in its own base.
            preferred
                .or_else(own)
                .unwrap_or(Plan { printer: self, meanings: &[], exponents: None, listed: Vec::new() })
                .write(f, lent(word))
        })
    }
}

/// How a word is to be written, with the definitions that come before it.
struct Plan<'a> {
    printer: &'a WordPrinter,
    /// Those of its abbreviations, in order.
    meanings: &'a [Word],
    /// The large exponents of the meanings and then of the word.
    exponents: Option<Printer>,
    /// The [texts of small powers](WordPrinter::small_powers), or nothing.
    listed: Vec<[String; LISTED_POWERS]>,
}

impl Plan<'_> {
    fn write<'w>(
        &self,
        out: &mut impl Write,
        word: impl Iterator<Item = (usize, &'w Integer)>,
    ) -> fmt::Result {
        if let Some(exponents) = &self.exponents {
            exponents.definitions(out)?;
        }
        let (mut texts, mut large, mut defined) = (Vec::new(), 0, 0);
        for meaning in self.meanings {
            let mut text = String::new();
            self.product(&mut text, lent(meaning), &texts, &mut large)?;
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
        self.product(out, word, &texts, &mut large)
    }

    fn listed_text(&self, letter: usize, exponent: &Integer) -> Option<&String> {
        let place = exponent.as_inline()?.checked_add(MOST_LISTED_POWER)?;
        self.listed.get(letter)?.get(usize::try_from(place).ok()?)
    }

    /// Writes one word, with these texts for the abbreviations. `large` counts the large exponents.
    fn product<'w>(
        &self,
        out: &mut impl Write,
        word: impl Iterator<Item = (usize, &'w Integer)>,
        texts: &[String],
        large: &mut usize,
    ) -> fmt::Result {
        let mut has_begun = false;
        for (letter, exponent) in word {
            if has_begun {
                if let Some(text) = self.listed_text(letter, exponent) {
                    out.write_str(text)?;
                    continue;
                }
                out.write_char('*')?;
            }
            has_begun = true;
            match self.printer.names.get(letter).or_else(|| texts.get(Abbreviations::number(letter)?)) {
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
        if has_begun { Ok(()) } else { out.write_char('1') }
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

impl Circuit {
    /// An integer as its `Display` writes it, but in this circuit's base and within its budget.
    ///
    /// # Errors
    /// A limit.
    pub fn print(&self, x: &Integer) -> Result<String> {
        if let Some(small) = x.as_inline() {
            return Ok(small.to_string());
        }
        let printer = Printer::new(self, [x], "n")?;
        within_budget(self, 0, |out| printer.definitions(out).and_then(|()| printer.value(out, 0)))
    }
}

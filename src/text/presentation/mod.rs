//! Presentations as text: `<a, b | a^2 = b^3>` and its relatives.

mod group_name;
mod invariants;

use std::fmt;
use std::ops::Range;

use super::doubt::Doubt;
use super::foreign;
use super::interpreter::Interpreter;
use super::parser::Parsed;
use super::scan::cutting::{cut, entries, inside, trim};
use super::scan::frame::frame;
use super::scan::layout::skip_layout;
use super::scan::spelling::whole_name;
use super::scan::{Fault, fault};
use super::statement::Surroundings;
use super::words::{FUNCTIONS, Held, Words};
use crate::group::stated_relators;
use crate::groups::Free;
use crate::word::WordPrinter;
use crate::{Budget, Circuit, Convention, Error, Group, Result, Spell, Warning, Word};

/// A group presentation, which is a list of generators and a list of relators. It prints as
/// `<a, t | t*a*t^-1*a^-2>`.
///
/// ```
/// use britton::{Budget, Convention, Presentation};
///
/// let text = r"\langle x, y \mid x^y = x^2 \rangle";
/// let presentation = Presentation::parse(text, Convention::Gap, &Budget::default())?;
/// assert_eq!(presentation.to_string(), "<x, y | y^-1*x*y*x^-2>");
/// assert!(presentation.used_convention);
/// # Ok::<(), britton::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Presentation {
    /// The names of the generators.
    pub generators: Vec<String>,
    /// The relators. A relation u = v gives u v⁻¹.
    pub relators: Vec<Word>,
    /// Whether the text had an `x^y` or an `[x,y]`, and so depended on the convention.
    pub used_convention: bool,
}

/// A presentation that was read, and what else was learned from its text.
struct Reading {
    presentation: Presentation,
    /// Where each relator stands.
    places: Vec<Range<usize>>,
    doubts: Vec<(Doubt, usize)>,
}

/// The name of a generator as it is printed. One like GAP's `A_5.1` keeps its spelling, so that
/// results can be pasted back.
fn generator_name(text: &str) -> Result<String> {
    let name = whole_name(text)?;
    Ok(if name.contains('.') { text.to_owned() } else { name })
}

impl Presentation {
    /// Returns the presentation that a group states through [`Group::relators`].
    ///
    /// # Errors
    /// Fails with [`Error::NoMethod`] if the group, or a part of it, leaves [`Group::relators`] at its
    /// default; or if a limit is reached.
    pub fn of(group: &impl Group) -> Result<Self> {
        Ok(Self { generators: group.generators(), relators: stated_relators(group)?, used_convention: false })
    }

    /// Reads a presentation, in our notation or as another system writes it. Its relators are in the
    /// language of words.
    ///
    /// # Errors
    /// Fails for bad input or if a limit is reached. The error gives the place in the text.
    pub fn parse(text: &str, convention: Convention, budget: &Budget) -> Result<Self> {
        Self::with_places(text, convention, budget).map(|found| found.0)
    }

    /// Does what [`parse`](Self::parse) does, and also returns the places that have a second likely
    /// reading.
    ///
    /// ```
    /// use britton::{Budget, Convention, Presentation};
    ///
    /// let text = "<a, b | a^2\n b^3>";
    /// let (read, warnings) = Presentation::parse_with_warnings(text, Convention::Paper, &Budget::default())?;
    /// assert_eq!(read.to_string(), "<a, b | a^2*b^3>");
    /// assert!(warnings[0].message.contains("two relators"));
    /// # Ok::<(), britton::Error>(())
    /// ```
    ///
    /// # Errors
    /// Fails for bad input or if a limit is reached. The error gives the place in the text.
    pub fn parse_with_warnings(
        text: &str,
        convention: Convention,
        budget: &Budget,
    ) -> Result<(Self, Vec<Warning>)> {
        let Reading { presentation, doubts, .. } = read_any(text, convention, budget)?;
        let warn = |(doubt, at): (Doubt, usize)| Warning::new(doubt.message(), |error| error.at(text, at));
        Ok((presentation, doubts.into_iter().map(warn).collect()))
    }

    /// Returns a warning if the text that gave a group has a `tower`, and the group's words use another
    /// base. In a presentation, `tower` is always in base 2.
    pub fn tower_warning(text: &str, group: &impl Group) -> Option<Warning> {
        let base = group.circuit().base();
        let code = foreign::without_comments(text);
        let is_call =
            |&(at, name): &(usize, &str)| skip_layout(&code.text[at + name.len()..]).starts_with('(');
        let (at, _) = code.text.match_indices("tower").find(is_call).filter(|_| base != 2)?;
        Some(Warning::new(Doubt::TowerBase(base).message(), |error| error.at(text, code.origin(text, at))))
    }

    /// Reads a presentation, and also tells where each relator stands.
    pub(crate) fn with_places(
        text: &str,
        convention: Convention,
        budget: &Budget,
    ) -> Result<(Self, Vec<Range<usize>>)> {
        read_any(text, convention, budget).map(|reading| (reading.presentation, reading.places))
    }
}

/// Reads a presentation in our notation, or failing that in another.
fn read_any(text: &str, convention: Convention, budget: &Budget) -> Result<Reading> {
    let locate = |(error, at): Fault| error.at(text, at);
    match read(text, convention, Surroundings::default(), budget) {
        Err((Error::Invalid(_), _)) => budget.admit(foreign::COPIES * text.len())?,
        outcome => return outcome.map_err(locate),
    }
    let translated = foreign::presentation(text, budget).map_err(locate)?;
    let origin = |at| translated.translation.origin(text, at);
    let convention = if translated.in_gap_convention { Convention::Gap } else { convention };
    let mut around = Surroundings::default();
    around.from_python = translated.from_python;
    let reading = read(&translated.translation.text, convention, around, budget);
    let mut reading = reading.map_err(|(error, at)| error.at(text, origin(at)))?;
    reading.presentation.used_convention &= !translated.in_gap_convention;
    for place in &mut reading.places {
        *place = origin(place.start)..origin(place.end);
    }
    for (_, at) in &mut reading.doubts {
        *at = origin(*at);
    }
    Ok(reading)
}

/// Reads a presentation in our notation.
fn read(text: &str, convention: Convention, around: Surroundings, budget: &Budget) -> Result<Reading, Fault> {
    let (names, relations) = frame(text)?;
    let name =
        |entry: Range<usize>| generator_name(&text[entry.clone()]).map_err(|error| (error, entry.start));
    let generators = entries(text, names.clone()).map(name).collect::<Result<Vec<_>, _>>()?;
    let at_names = |error| (error, names.start);
    let free = Free::new(generators.len(), Circuit::binary(budget)).map_err(at_names)?;
    let words = Words::new(Held::Borrowed(&free), convention);
    let mut interpreter = Interpreter::new(words, &generators, &FUNCTIONS).map_err(at_names)?;

    let has_magma_title = foreign::is_magma(&text[..names.start]);
    let mut relators = Vec::new();
    let mut places = Vec::new();
    let mut lease = budget.lease();
    let mut side_count = 0;
    for entry in entries(text, relations) {
        let relation = after_definitions(&mut interpreter, text, entry, around)?;
        if relation.is_empty() {
            continue;
        }
        if has_magma_title && inside(text, trim(text, relation.clone()), "[]").is_some() {
            interpreter.doubts.note(Doubt::BracketsInMagma, relation.start);
        }
        let mut sides = Vec::new();
        for side in cut(text, relation.clone(), b'=') {
            let parsed = interpreter.expression(&text[..side.end], side.start, around)?;
            let (Parsed::One(value), false) = (parsed, trim(text, side.clone()).is_empty()) else {
                return fault("a relation is a word, or words joined by `=`", side.start);
            };
            let word = interpreter.domain.element(value).and_then(|g| free.word(&g));
            let charged = word.and_then(|word| lease.resize(lease.bytes() + 2 * word.bytes()).map(|()| word));
            sides.push(charged.map_err(|error| (error, side.start))?);
        }
        side_count += sides.len();
        if sides.len() == 1 || sides.contains(&Word::default()) {
            // u = v = 1 says that each is trivial.
            relators.extend(sides.into_iter().filter(|side| !side.syllables().is_empty()));
        } else {
            relators.extend(sides.windows(2).map(|pair| pair[0].clone().then(&pair[1].inverse())));
        }
        places.resize(relators.len(), relation);
    }
    let mut doubts = std::mem::take(&mut interpreter.doubts.0);
    // Brackets can be those of a list of relators only if nothing stands beside them.
    doubts
        .retain(|doubt| (side_count == 1 && !has_magma_title) || !matches!(doubt.0, Doubt::ListOfTwo { .. }));
    let used_convention = interpreter.domain.used_convention();
    Ok(Reading { presentation: Presentation { generators, relators, used_convention }, places, doubts })
}

/// Makes the definitions before a relator, which it may have like any printed word. Gives the rest.
fn after_definitions(
    interpreter: &mut Interpreter<Words<Free>>,
    text: &str,
    entry: Range<usize>,
    around: Surroundings,
) -> Result<Range<usize>, Fault> {
    for piece in cut(text, entry.clone(), b';') {
        let Some(sign) = text[piece.clone()].find(":=").map(|found| piece.start + found) else {
            return Ok(piece.start..entry.end);
        };
        interpreter.define(&text[..piece.end], piece.start, sign..sign + 2, around)?;
    }
    Ok(entry.end..entry.end)
}

impl fmt::Display for Presentation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let printer = WordPrinter::new(self.generators.clone());
        // A presentation is read in base 2, so `tower` must be written in that base.
        let binary = Circuit::default();
        write!(f, "<{} | ", self.generators.join(", "))?;
        for (index, relator) in self.relators.iter().enumerate() {
            let separator = if index == 0 { "" } else { ", " };
            write!(f, "{separator}{}", printer.display_on(Some(&binary), relator))?;
        }
        f.write_str(">")
    }
}

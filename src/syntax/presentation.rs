//! Presentations as text: `<a, b | a^2 = b^3>` and its relatives.

use std::fmt;
use std::ops::Range;

use super::Convention;
use super::interpreter::Interpreter;
use super::layout::{is_space, skip_layout};
use super::parser::Parsed;
use super::print::WordPrinter;
use super::spelling::whole_name;
use super::value::Fault;
use super::words::{FUNCTIONS, Held, Words};
use crate::framework::stated_relators;
use crate::groups::Free;
use crate::{Budget, Circuit, Error, Group, Result, Spell, Word};

/// Generators and relators. It prints as `<a, t | t*a*t^-1*a^-2>`.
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

const OPENERS: [&str; 5] = ["<", "⟨", "〈", "〈", "\\langle"];
const CLOSERS: [&str; 5] = [">", "⟩", "〉", "〉", "\\rangle"];
const BARS: [&str; 6] = ["|", "∣", ";", ":", "\\mid", "\\vert"];

/// The first of some marks in a part of a text. A mark after a backslash is LaTeX's spacing.
fn find(text: &str, part: Range<usize>, marks: &[&str]) -> Option<Range<usize>> {
    let places = text[part.clone()].char_indices().map(|(at, _)| part.start + at);
    places.filter(|&at| !text[..at].ends_with('\\')).find_map(|at| {
        let whole = |mark: &&&str| {
            !mark.starts_with('\\') || !text[at + mark.len()..].starts_with(char::is_alphabetic)
        };
        let mark = marks.iter().filter(|mark| text[at..part.end].starts_with(**mark)).find(whole)?;
        Some(at..at + mark.len())
    })
}

/// Cuts a part of a text at each separator outside brackets.
fn cut(text: &str, part: Range<usize>, separator: u8) -> Vec<Range<usize>> {
    let (mut pieces, mut start, mut depth) = (Vec::new(), part.start, 0_usize);
    for at in part.clone() {
        match text.as_bytes()[at] {
            _ if text.as_bytes()[..at].ends_with(b"\\") => {}
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            byte if byte == separator && depth == 0 => pieces.push(std::mem::replace(&mut start, at + 1)..at),
            _ => {}
        }
    }
    pieces.push(start..part.end);
    pieces
}

/// The part without the layout around it.
fn trim(text: &str, part: Range<usize>) -> Range<usize> {
    let start = part.end - skip_layout(&text[part.clone()]).len();
    let mut inner = text[start..part.end].trim_end_matches(is_space);
    while let Some(last) =
        inner.rfind('\\').filter(|&last| skip_layout(&text[start + last..part.end]).is_empty())
    {
        inner = inner[..last].trim_end_matches(is_space);
    }
    start..start + inner.len()
}

/// Whether a text is meant as a presentation, and not as a name.
pub fn is_presentation(text: &str) -> bool {
    OPENERS.iter().chain(&["|"]).any(|mark| text.contains(mark))
}

/// Where the generators and the relators stand.
fn frame(text: &str) -> Result<(Range<usize>, Range<usize>), Fault> {
    let open =
        find(text, 0..text.len(), &OPENERS).ok_or((Error::invalid("a presentation starts with `<`"), 0))?;
    // What systems print before it, and `G =`, but nothing that could be another group.
    let title = text[trim(text, 0..open.start)].to_lowercase();
    let title = title.rsplit('=').next().unwrap_or_default().trim();
    if !["", "group", "fpgroup", "finitely presented group"].contains(&title) {
        return Err((Error::invalid("unexpected text before the presentation"), 0));
    }
    let whole =
        trim(text, open.end..text.trim_end_matches(|c| is_space(c) || ";.,".contains(c)).len().max(open.end));
    let end = CLOSERS
        .iter()
        .find_map(|mark| text[whole.clone()].strip_suffix(mark))
        .map(|inner| whole.start + inner.len());
    let end = end.ok_or((Error::invalid("a presentation ends with `>`"), whole.end))?;
    if text[whole.start..].starts_with("fp group") {
        return Err((
            Error::invalid(
                "GAP has left out the relators; write <a, b | ...> with those of RelatorsOfFpGroup",
            ),
            whole.start,
        ));
    }
    let bar = find(text, whole.start..end, &BARS).unwrap_or(end..end);
    Ok((whole.start..bar.start, bar.end..end))
}

impl Presentation {
    /// The presentation that a group states.
    ///
    /// # Errors
    /// [`Error::NoMethod`] if the group, or a part of it, leaves [`Group::relators`] at its default;
    /// or a limit.
    pub fn of(group: &impl Group) -> Result<Self> {
        Ok(Self { generators: group.generators(), relators: stated_relators(group)?, used_convention: false })
    }

    /// Reads a presentation. Its relators are in the language of words.
    ///
    /// # Errors
    /// Bad input or a limit, with its place.
    pub fn parse(text: &str, convention: Convention, budget: &Budget) -> Result<Self> {
        Self::with_places(text, convention, budget).map(|found| found.0)
    }

    /// Also tells where each relator stands.
    pub(super) fn with_places(
        text: &str,
        convention: Convention,
        budget: &Budget,
    ) -> Result<(Self, Vec<Range<usize>>)> {
        Self::read(text, convention, budget).map_err(|(error, at)| error.at(text, at))
    }

    fn read(text: &str, convention: Convention, budget: &Budget) -> Result<(Self, Vec<Range<usize>>), Fault> {
        let (names, relations) = frame(text)?;
        let entries = |part| {
            cut(text, part, b',').into_iter().map(|entry| trim(text, entry)).filter(|entry| !entry.is_empty())
        };
        let name =
            |entry: Range<usize>| whole_name(&text[entry.clone()]).map_err(|error| (error, entry.start));
        let generators = entries(names.clone()).map(name).collect::<Result<Vec<_>, _>>()?;
        let at_names = |error| (error, names.start);
        let free = Free::new(generators.len(), Circuit::binary(budget)).map_err(at_names)?;
        let mut interpreter =
            Interpreter::new(Words::new(Held::Borrowed(&free), convention), &generators, &FUNCTIONS)
                .map_err(at_names)?;

        let (mut relators, mut places, mut lease) = (Vec::new(), Vec::new(), budget.lease());
        for entry in entries(relations) {
            // Like any printed word, a relator may have definitions before it.
            let mut relation = entry.clone();
            for piece in cut(text, entry.clone(), b';') {
                let Some(sign) = text[piece.clone()].find(":=") else { break };
                interpreter.define(&text[..piece.end], piece.start, piece.start + sign)?;
                relation.start = entry.end.min(piece.end + 1);
            }
            if relation.is_empty() {
                continue;
            }
            let mut sides = Vec::new();
            for side in cut(text, relation.clone(), b'=') {
                let parsed = interpreter.expression(&text[..side.end], side.start)?;
                let (Parsed::One(value), false) = (parsed, trim(text, side.clone()).is_empty()) else {
                    return Err((Error::invalid("a relation is a word, or words joined by `=`"), side.start));
                };
                let word = interpreter.domain.element(value).and_then(|g| free.word(&g));
                let charged =
                    word.and_then(|word| lease.resize(lease.bytes() + 2 * word.bytes()).map(|()| word));
                sides.push(charged.map_err(|error| (error, side.start))?);
            }
            if sides.len() == 1 || sides.contains(&Word::default()) {
                // u = v = 1 says that each is trivial.
                relators.extend(sides.into_iter().filter(|side| !side.syllables().is_empty()));
            } else {
                relators.extend(sides.windows(2).map(|pair| pair[0].clone().then(&pair[1].inverse())));
            }
            places.resize(relators.len(), relation);
        }
        Ok((Self { generators, relators, used_convention: interpreter.domain.used_convention }, places))
    }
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

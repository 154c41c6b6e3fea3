//! Cutting text into statements.
//!
//! `passages` finds the lines that belong together, and `split` cuts those at each `;` and into
//! the entries of a list.

mod decoder;
mod passages;
mod split;

use std::borrow::Cow;
use std::ops::Range;

use memchr::{memchr2, memchr3};

use super::doubt::{Doubt, Doubts};
use super::foreign::{Prompt, prompt};
use super::scan::cutting::find_pair;
use super::scan::layout::{ends_in_escape, is_space, line_break};
use super::scan::spelling::read_name;
use crate::Error;
pub use decoder::Decoder;

/// One word, integer, comparison or definition, with its place in a text.
///
/// A `&str` converts into a single statement. [`Statement::split`] finds those of a longer text.
///
/// ```
/// use britton::Statement;
///
/// let found: Vec<_> = Statement::split("x := a b; x^2  # twice\n\nt", 1).collect();
/// assert_eq!(found.iter().map(|s| (s.line(), s.text().trim())).collect::<Vec<_>>(), [(1, "x := a b"), (1, "x^2"), (3, "t")]);
/// assert!(found[0].is_definition());
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Statement<'a> {
    text: &'a str,
    line: usize,
    column: usize,
    /// Known to be one line with no prompt, no definition and nothing remarkable around it.
    plain: bool,
    /// Known to be its own joined text.
    is_joined: bool,
    around: Surroundings,
}

/// What the text around a statement tells about it. Only a prompt can change a value, and the rest
/// gives warnings.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Surroundings {
    /// It looks like the rest of the line before.
    may_continue: bool,
    /// It opens a formula that is never closed.
    unclosed_formula: bool,
    /// Its line starts with GAP's prompt.
    pub from_gap: bool,
    /// It is from Sage or Python, where a remainder has the sign of the divisor.
    pub from_python: bool,
    /// It is an entry of a printed list.
    pub is_listed: bool,
    /// `; ` and more text follow it on its line.
    pub followed: bool,
}

/// Where the sign of a definition stands.
pub(crate) enum Assignment {
    Proper(Range<usize>),
    /// Something like `w : = a`, with its colon at this byte.
    Mistyped(usize),
}

impl<'a> From<&'a str> for Statement<'a> {
    fn from(text: &'a str) -> Self {
        Self::on_line(text, 1)
    }
}

impl<'a> Statement<'a> {
    /// A whole text as one statement, which messages place on this line.
    pub fn on_line(text: &'a str, line: usize) -> Self {
        Self { text, line, column: 1, plain: false, is_joined: false, around: Surroundings::default() }
    }

    /// The statements of a text whose first line has this number.
    ///
    /// A line break or `;` ends one, and `#` starts a comment. A statement goes on in the next line
    /// after a backslash, inside a formula, or where it is visibly unfinished. Each entry of a
    /// printed list of words is a statement. Blank statements are skipped.
    pub fn split(text: &'a str, first_line: usize) -> impl Iterator<Item = Self> {
        Self::split_after("", text, first_line)
    }

    /// [`split`](Self::split), for a text that arrives in pieces. `before` ends with the line before
    /// this piece, which can be the cause of a [`Warning`](crate::Warning).
    pub fn split_after(before: &'a str, text: &'a str, first_line: usize) -> impl Iterator<Item = Self> {
        split::Statements::new(before, text, first_line)
    }

    /// How many bytes of some whole lines can be split now, whatever lines may follow.
    ///
    /// ```
    /// use britton::Statement;
    ///
    /// assert_eq!(Statement::settled("a b\n[ 1, 2,\n"), 4);
    /// assert!(Statement::awaits_more("[ 1, 2,\n"));
    /// // This may go on in the next line, or be a mistake.
    /// assert!(Statement::settled("(a b\n") == 0 && !Statement::awaits_more("(a b\n"));
    /// ```
    pub fn settled(lines: &str) -> usize {
        passages::unfinished(lines).map_or(lines.len(), |(start, _)| start)
    }

    /// Whether some whole lines say outright that more follows: they end inside a formula, or with
    /// a backslash, a `*`, or a comma inside brackets.
    pub fn awaits_more(lines: &str) -> bool {
        passages::unfinished(lines).is_some_and(|(_, ending)| ending == passages::Ending::Promising)
    }

    /// The text, without its comment.
    pub fn text(&self) -> &'a str {
        self.text
    }

    /// The number of the line on which it starts.
    pub fn line(&self) -> usize {
        self.line
    }

    /// Whether it has the form `name := ...`, or is an attempt at that, and so can change the
    /// meaning of later statements.
    pub fn is_definition(&self) -> bool {
        !self.plain && self.assignment(&self.joined()).is_some()
    }

    /// The sign of a definition in the joined text.
    pub(crate) fn assignment(&self, joined: &str) -> Option<Assignment> {
        if self.plain {
            return None;
        }
        if let Some(at) = find_pair(joined, *b":=") {
            return Some(Assignment::Proper(at..at + 2));
        }
        let in_python = self.has_python_prompt();
        if !in_python && joined.is_ascii() && memchr2(b':', b'\\', joined.as_bytes()).is_none() {
            return None;
        }
        let name = joined.trim_start_matches(is_space);
        let after_name = name[read_name(name).1..].trim_start_matches(is_space);
        let at = joined.len() - after_name.len();
        for sign in ["≔", "\\coloneqq", "="] {
            if let Some(value) = after_name.strip_prefix(sign)
                && (sign != "=" || (!value.starts_with('=') && in_python))
            {
                return Some(Assignment::Proper(at..at + sign.len()));
            }
        }
        let colon = joined.find(':').filter(|&colon| !joined[..colon].ends_with('\\'))?;
        (colon == at || joined.contains('=')).then_some(Assignment::Mistyped(colon))
    }

    fn has_python_prompt(&self) -> bool {
        !self.plain && !self.is_joined && matches!(prompt(self.text), Some((Prompt::Python, _)))
    }

    pub(crate) fn is_plain(&self) -> bool {
        self.plain
    }

    pub(crate) fn surroundings(&self) -> Surroundings {
        Surroundings { from_python: self.around.from_python || self.has_python_prompt(), ..self.around }
    }

    /// Notes the doubts that come from the lines around.
    pub(crate) fn note_doubts(&self, doubts: &mut Doubts) {
        if self.around.may_continue {
            doubts.note(Doubt::ContinuedLine, self.indentation());
        }
        if self.around.unclosed_formula {
            doubts.note(Doubt::UnclosedFormula, self.indentation());
        }
    }

    /// The places and lengths of the backslashes that join lines, with their line breaks.
    fn joints(&self) -> impl Iterator<Item = (usize, usize)> {
        let bytes = self.text.as_bytes();
        memchr::memchr_iter(b'\\', bytes)
            .map(|at| (at, 1 + line_break(&bytes[at + 1..])))
            .filter(|&(at, length)| length > 1 && ends_in_escape(&bytes[..=at]))
    }

    /// The text as one line.
    pub(crate) fn joined(&self) -> Cow<'a, str> {
        if self.plain || self.is_joined { self.text.into() } else { self.join() }
    }

    /// Leaves out the joints. Prompts, comments and other line breaks become as many spaces.
    fn join(&self) -> Cow<'a, str> {
        if memchr3(b'\n', b'\r', b'#', self.text.as_bytes()).is_none() && prompt(self.text).is_none() {
            return self.text.into();
        }
        let (mut joined, mut rest) = (String::with_capacity(self.text.len()), self.text);
        let blank = |joined: &mut String, length| joined.extend(std::iter::repeat_n(' ', length));
        let mut after_joint = false;
        while !rest.is_empty() {
            let mut start = 0;
            while !after_joint && let Some((_, length)) = prompt(&rest[start..]) {
                start += length;
            }
            start = rest.len() - rest[start..].trim_start_matches([' ', '\t']).len();
            let end = memchr2(b'\n', b'\r', rest.as_bytes()).unwrap_or(rest.len());
            let next = end + line_break(&rest.as_bytes()[end..]);
            let line = &rest[start..end];
            let code = line.split_once('#').filter(|_| next > end).map_or(line, |parts| parts.0);
            blank(&mut joined, start);
            joined.push_str(code);
            after_joint = next > end && ends_in_escape(line.as_bytes());
            let joint = if after_joint { 1 + next - end } else { 0 };
            blank(&mut joined, next - start - code.len());
            joined.truncate(joined.len() - joint);
            rest = &rest[next..];
        }
        joined.into()
    }

    /// Places an error at a byte of the joined text.
    pub(crate) fn locate(&self, error: Error, offset: usize) -> Error {
        let offset = self
            .joints()
            .fold(offset, |offset, (at, length)| if at <= offset { offset + length } else { offset });
        error.within(self.text, (self.line, self.column), self.text.floor_char_boundary(offset))
    }

    fn indentation(&self) -> usize {
        self.text.len() - self.text.trim_start_matches([' ', '\t']).len()
    }

    /// Places an error at the start.
    pub(crate) fn blame(&self, error: Error) -> Error {
        self.locate(error, self.indentation())
    }
}

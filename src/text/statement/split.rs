//! The statements of a text, one after another, each with its line and column.

use std::borrow::Cow;
use std::ops::Range;

use memchr::{memchr, memchr2, memchr2_iter, memchr3};

use super::passages::{looks_continued, passage_at};
use super::{Statement, Surroundings};
use crate::text::foreign::{Prompt, list_of_words, prompt};
use crate::text::scan::cutting::balance;
use crate::text::scan::layout::{ends_in_escape, is_space};

/// The next place of any of three bytes. It is searched for again only once it has been passed, so
/// a text without them is searched once, and not once for each line.
struct ByteFinder {
    bytes: [u8; 3],
    next: usize,
}

impl ByteFinder {
    fn new(bytes: [u8; 3], text: &str) -> Self {
        let mut lookout = Self { bytes, next: 0 };
        lookout.search(text, 0);
        lookout
    }

    fn search(&mut self, text: &str, from: usize) {
        let [first, second, third] = self.bytes;
        self.next =
            memchr3(first, second, third, &text.as_bytes()[from..]).map_or(usize::MAX, |at| from + at);
    }

    /// Whether one of the bytes is in this line. Lines must be asked for in their order.
    fn finds(&mut self, text: &str, line: &Range<usize>) -> bool {
        if self.next < line.start {
            self.search(text, line.start);
        }
        self.next < line.end
    }
}

/// The first byte of many signs outside ASCII, and so of `≔`.
const SIGN_PREFIX: u8 = 0xe2;

pub struct Statements<'a> {
    before: &'a str,
    text: &'a str,
    /// The byte that `line` and `column` describe.
    at: usize,
    line: usize,
    column: usize,
    /// What is left of the current passage.
    passage: Range<usize>,
    around: Surroundings,
    /// The entries of the current list that are still to come.
    entries: std::vec::IntoIter<Range<usize>>,
    separators: ByteFinder,
    marks: ByteFinder,
    brackets: ByteFinder,
    braces: ByteFinder,
}

impl<'a> Statements<'a> {
    pub fn new(before: &'a str, text: &'a str, first_line: usize) -> Self {
        Self {
            before,
            text,
            at: 0,
            line: first_line,
            column: 1,
            passage: 0..0,
            around: Surroundings::default(),
            entries: Vec::new().into_iter(),
            separators: ByteFinder::new(*b"\r;#", text),
            marks: ByteFinder::new(*b"\\:$", text),
            brackets: ByteFinder::new([b'(', b'[', SIGN_PREFIX], text),
            braces: ByteFinder::new([b'{'; 3], text),
        }
    }

    /// The fast path: the next line, if it is plainly one whole statement.
    fn plain_line(&mut self) -> Option<Statement<'a>> {
        let (text, bytes, start) = (self.text, self.text.as_bytes(), self.at);
        let end = memchr(b'\n', &bytes[start..]).map_or(bytes.len(), |found| start + found);
        // After a line that ends in `;`, one that does so too is not taken for its continuation.
        let line = &text[start..end];
        let line = if line.ends_with(';') && bytes[..start].ends_with(b";\n") {
            line.trim_end_matches(';')
        } else {
            line
        };
        let range = start..start + line.len();
        let written = line.trim_end_matches(' ');
        let (&first, &last) = (written.as_bytes().first()?, written.as_bytes().last()?);
        let starts_well =
            first.is_ascii_alphanumeric() || (matches!(first, b'(' | b'[') && !may_be_list(written));
        let ends_well = last.is_ascii_alphanumeric() || matches!(last, b')' | b']');
        if !(starts_well && ends_well)
            || line.starts_with("gap>")
            || self.separators.finds(text, &range)
            || self.marks.finds(text, &range)
            || ((self.brackets.finds(text, &range) || self.braces.finds(text, &range))
                && !(line.is_ascii() && balance(line) == 0))
        {
            return None;
        }
        let statement = Statement { plain: true, ..Statement::on_line(line, self.line) };
        (self.at, self.line) = (bytes.len().min(end + 1), self.line.saturating_add(1));
        Some(statement)
    }

    /// Moves on to a byte, and counts the lines and columns on the way.
    fn advance(&mut self, to: usize) {
        if to == self.at {
            return;
        }
        let passed = &self.text[self.at..to];
        let mut line_start = 0;
        for at in memchr2_iter(b'\n', b'\r', passed.as_bytes()) {
            let is_half = passed[at..].starts_with("\r\n");
            (self.line, self.column) = (self.line.saturating_add(usize::from(!is_half)), 1);
            line_start = at + 1;
        }
        self.column += passed[line_start..].chars().count();
        self.at = to;
    }

    fn start_passage(&mut self) {
        let (start, passage) = (self.at, passage_at(self.text, self.at));
        let (before, rest) =
            (if start == 0 { self.before } else { &self.text[..start] }, &self.text[start..]);
        self.passage = start..passage.next;
        self.around = Surroundings {
            may_continue: looks_continued(before, rest),
            unclosed_formula: passage.unclosed_formula,
            from_gap: matches!(prompt(rest), Some((Prompt::Gap, _))),
            from_python: matches!(prompt(rest), Some((Prompt::Python, _))),
            is_listed: false,
            followed: false,
        };
    }

    /// Takes the text up to the next `;` from the passage, without a comment at its end.
    fn cut(&mut self) -> Range<usize> {
        let (bytes, start) = (&self.text.as_bytes()[..self.passage.end], self.passage.start);
        let mut from = start;
        while let Some(stop) = memchr2(b';', b'#', &bytes[from..]).map(|found| from + found) {
            if bytes[stop] == b'#' {
                from = memchr2(b'\n', b'\r', &bytes[stop..]).map_or(bytes.len(), |found| stop + found);
                if bytes[from..].trim_ascii_start().is_empty() {
                    self.passage.start = self.passage.end;
                    return start..stop;
                }
            } else if ends_in_escape(&bytes[start..stop]) {
                // `\;` is one of LaTeX's spaces.
                from = stop + 1;
            } else {
                self.passage.start = stop + 1;
                return start..stop;
            }
        }
        self.passage.start = self.passage.end;
        let rest = &self.text[start..bytes.len()];
        let line = rest.strip_suffix('\n').unwrap_or(rest);
        let line = line.strip_suffix('\r').unwrap_or(line);
        // A line break after a backslash belongs to the joint.
        start..start + if ends_in_escape(line.as_bytes()) { rest.len() } else { line.len() }
    }

    fn statement(&mut self, range: Range<usize>) -> Statement<'a> {
        self.advance(range.start);
        let followed =
            matches!(self.text.as_bytes()[range.end..], [b';', b' ', next, ..] if next.is_ascii_graphic());
        let around = Surroundings { followed, ..self.around };
        Statement {
            text: &self.text[range],
            line: self.line,
            column: self.column,
            plain: false,
            is_joined: false,
            around,
        }
    }

    /// The next statement of the current passage, if it has one more.
    fn next_in_passage(&mut self) -> Option<Statement<'a>> {
        loop {
            let statement = if let Some(entry) = self.entries.next() {
                let mut statement = self.statement(entry);
                statement.around.is_listed = true;
                statement
            } else if self.passage.is_empty() {
                self.advance(self.passage.end);
                self.passage = 0..0;
                return None;
            } else {
                let range = self.cut();
                let statement = self.statement(range.clone());
                let joined = statement.joined();
                if is_blank(&joined) {
                    continue;
                }
                if let Some(entries) = list_of_words(&joined) {
                    self.entries = unjoined(&statement, entries, range.start).into_iter();
                    continue;
                }
                Statement { is_joined: matches!(joined, Cow::Borrowed(_)), ..statement }
            };
            (self.around.may_continue, self.around.unclosed_formula) = (false, false);
            return Some(statement);
        }
    }
}

impl<'a> Iterator for Statements<'a> {
    type Item = Statement<'a>;

    fn next(&mut self) -> Option<Statement<'a>> {
        loop {
            if self.passage.end > 0
                && let Some(statement) = self.next_in_passage()
            {
                return Some(statement);
            }
            if self.at == self.text.len() {
                return None;
            }
            if let Some(statement) = self.plain_line() {
                return Some(statement);
            }
            self.start_passage();
        }
    }
}

fn may_be_list(line: &str) -> bool {
    line.ends_with([']', ')']) && list_of_words(line).is_some()
}

/// Also true of a line that only opens or closes a formula.
fn is_blank(joined: &str) -> bool {
    let mut chars = joined.chars();
    while let Some(c) = chars.next() {
        if !(is_space(c) || (c == '\\' && chars.next().is_some_and(|c| "[]()".contains(c)))) {
            return false;
        }
    }
    true
}

/// Turns ascending ranges of a statement's joined text into ranges of the text around it.
fn unjoined(statement: &Statement, mut ranges: Vec<Range<usize>>, start: usize) -> Vec<Range<usize>> {
    let (mut joints, mut left_out) = (statement.joints().peekable(), 0);
    for range in &mut ranges {
        for place in [&mut range.start, &mut range.end] {
            while let Some((_, length)) = joints.next_if(|joint| joint.0 <= *place + left_out) {
                left_out += length;
            }
            *place += start + left_out;
        }
    }
    ranges
}

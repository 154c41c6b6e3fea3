//! Cutting text into statements.

use std::borrow::Cow;

use memchr::{memchr, memchr2, memchr3};

use super::layout::is_space;
use crate::Error;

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
    /// Known to have no backslash and no colon, which spares two searches.
    plain: bool,
}

impl<'a> From<&'a str> for Statement<'a> {
    fn from(text: &'a str) -> Self {
        Self::on_line(text, 1)
    }
}

/// The length of the line break at the start of `bytes`.
fn line_break(bytes: &[u8]) -> usize {
    match bytes {
        [b'\r', b'\n', ..] => 2,
        [b'\r' | b'\n', ..] => 1,
        _ => 0,
    }
}

/// Whether the text ends in one backslash. Two are the end of a row in LaTeX.
fn ends_in_escape(bytes: &[u8]) -> bool {
    bytes.ends_with(b"\\") && !bytes.ends_with(b"\\\\")
}

impl<'a> Statement<'a> {
    /// A whole text as one statement, which messages place on this line.
    pub fn on_line(text: &'a str, line: usize) -> Self {
        Self { text, line, column: 1, plain: false }
    }

    /// The statements of a text whose first line has this number.
    ///
    /// A line break or `;` ends one, `#` starts a comment, and a backslash before a line break
    /// joins lines. Blank statements are skipped.
    pub fn split(text: &'a str, first_line: usize) -> impl Iterator<Item = Self> {
        let mut rest = Self::on_line(text, first_line);
        let all = std::iter::from_fn(move || (!rest.text.is_empty()).then(|| rest.cut_first()));
        all.filter(|statement| !statement.is_blank())
    }

    fn cut_first(&mut self) -> Self {
        let (whole, bytes) = (*self, self.text.as_bytes());
        // Where the current physical line starts, and where the search goes on.
        let (mut line_start, mut from) = (0, 0);
        let mut plain = false;
        let (end, stop) = loop {
            let stop = memchr3(b'\n', b'\r', b';', &bytes[from..]).map_or(bytes.len(), |found| from + found);
            if memchr3(b'#', b'\\', b':', &bytes[from..stop]).is_none() {
                plain = from == 0;
                break (stop, stop);
            }
            if let Some(found) = memchr(b'#', &bytes[from..stop]) {
                break (
                    from + found,
                    memchr2(b'\n', b'\r', &bytes[stop..]).map_or(bytes.len(), |found| stop + found),
                );
            }
            if stop == bytes.len() || !ends_in_escape(&bytes[from..stop]) {
                break (stop, stop);
            }
            // `\;` is one of LaTeX's spaces.
            from = stop + line_break(&bytes[stop..]).max(1);
            if bytes[stop] != b';' {
                (line_start, self.line, self.column) = (from, self.line.saturating_add(1), 1);
            }
        };
        let next = bytes.len().min(stop + line_break(&bytes[stop..]).max(1));
        match bytes.get(stop) {
            Some(b';') => self.column += self.text[line_start..next].chars().count(),
            _ => (self.line, self.column) = (self.line.saturating_add(1), 1),
        }
        self.text = &self.text[next..];
        Self { text: &whole.text[..end], plain, ..whole }
    }

    /// Also true of a line that only opens or closes a formula.
    #[inline]
    fn is_blank(&self) -> bool {
        if self.text.starts_with(|c: char| c.is_ascii_alphanumeric()) {
            return false;
        }
        let mut chars = self.text.chars();
        while let Some(c) = chars.next() {
            if !(is_space(c) || (c == '\\' && chars.next().is_some_and(|c| "\n\r[]()".contains(c)))) {
                return false;
            }
        }
        true
    }

    /// The text, without its comment.
    pub fn text(&self) -> &'a str {
        self.text
    }

    /// The number of the line on which it starts.
    pub fn line(&self) -> usize {
        self.line
    }

    /// Whether it has the form `name := ...`, and so can change the meaning of later statements.
    #[inline]
    pub fn is_definition(&self) -> bool {
        !self.plain && memchr(b':', self.text.as_bytes()).is_some() && self.joined().contains(":=")
    }

    /// The places and lengths of the backslashes that join lines, with their line breaks.
    fn joints(&self) -> impl Iterator<Item = (usize, usize)> {
        let bytes = self.text.as_bytes();
        memchr::memchr_iter(b'\\', bytes)
            .map(|at| (at, 1 + line_break(&bytes[at + 1..])))
            .filter(|joint| joint.1 > 1)
    }

    /// The text with its lines joined.
    #[inline]
    pub(super) fn joined(&self) -> Cow<'a, str> {
        if self.plain { self.text.into() } else { self.join() }
    }

    fn join(&self) -> Cow<'a, str> {
        let (mut joined, mut from) = (String::new(), 0);
        for (at, length) in self.joints() {
            joined.push_str(&self.text[from..at]);
            from = at + length;
        }
        if from == 0 { self.text.into() } else { (joined + &self.text[from..]).into() }
    }

    /// Places an error at a byte of the joined text.
    pub(super) fn locate(&self, error: Error, offset: usize) -> Error {
        let offset = self
            .joints()
            .fold(offset, |offset, (at, length)| if at <= offset { offset + length } else { offset });
        error.within(self.text, (self.line, self.column), offset)
    }

    /// Places an error at the start.
    pub(super) fn blame(&self, error: Error) -> Error {
        self.locate(error, self.text.len() - self.text.trim_start_matches([' ', '\t']).len())
    }
}

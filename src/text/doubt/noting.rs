//! Looking for second readings of an expression.
//!
//! The parser tells [`Doubts`] what it passes. Nothing here changes how a text is read.

use std::mem::discriminant;

use super::Doubt;
use crate::text::scan::cutting::{find_pair, trim};
use crate::text::scan::layout::skip_layout;
use crate::text::scan::spelling::FOREIGN_FUNCTIONS;

/// The doubts about one statement or presentation: the first of each kind, with its byte.
#[derive(Clone, Debug, Default)]
pub struct Doubts(pub Vec<(Doubt, usize)>);

impl Doubts {
    #[cold]
    pub fn note(&mut self, doubt: Doubt, at: usize) {
        if self.0.iter().all(|known| discriminant(&known.0) != discriminant(&doubt)) {
            self.0.push((doubt, at));
        }
    }

    /// Two factors stand side by side, with layout from `gap` up to `at`.
    pub fn side_by_side(&mut self, text: &str, gap: usize, at: usize) {
        if gap < at && &text.as_bytes()[gap..at] != b" " {
            self.wide_gap(&text[gap..at], at);
        } else if text.as_bytes()[at] == b'(' && text.as_bytes()[at - 1].is_ascii_lowercase() {
            self.call(&text[..at]);
        }
    }

    fn wide_gap(&mut self, gap: &str, at: usize) {
        // The lines of a statement have been joined, so only a presentation has line breaks.
        if gap.contains(['\n', '\r']) {
            self.note(Doubt::SeparateRelators, at);
        } else if gap.contains('\t') || gap.contains("quad") {
            self.note(Doubt::Tab, at);
        }
    }

    fn call(&mut self, before: &str) {
        for name in FOREIGN_FUNCTIONS {
            if let Some(rest) = before.strip_suffix(name)
                && !rest.ends_with(char::is_alphabetic)
            {
                self.note(Doubt::SpelledFunction(name), rest.len());
            }
        }
    }

    /// A plus or a minus stands at a byte, after a value.
    pub fn sign(&mut self, text: &str, at: usize) {
        if text[..at].ends_with('\t') && !text[at..].chars().nth(1).is_some_and(char::is_whitespace) {
            self.note(Doubt::TabBeforeSign, at);
        }
    }

    /// A `~` stands at a byte, after a value. As an inverse it clings to the next letter alone.
    pub fn tilde(&mut self, text: &str, at: usize) {
        let (before, after) = (&text[..at], &text[at + 1..]);
        let is_only_one = || !before.ends_with(' ') && !after.contains('~') && before.rfind('~').is_none();
        if after.starts_with(char::is_whitespace) || is_only_one() {
            self.note(Doubt::TildeBetweenWords, at);
        }
    }

    /// The exponent after the `^` at `caret` is itself raised to a power, at `at`.
    pub fn stacked(
        &mut self,
        text: &str,
        caret: usize,
        at: usize,
        base_is_word: bool,
        exponent_is_word: bool,
    ) {
        let exponent = skip_layout(text[caret..at].trim_start_matches(['^', '*'])).trim_ascii_end();
        // Nobody builds a tower on ±1 or on a negative number, and LaTeX refuses a second exponent.
        let is_pointless = ["1", "-1", "−1", "(1)", "0"].contains(&exponent) || exponent.starts_with("(-");
        // In `x^y^-1` it could be y or the conjugate that is inverted.
        let next = skip_layout(text[at..].trim_start_matches(['^', '*'])).trim_start_matches(['(', '{']);
        let is_power_of_word = exponent_is_word && next.starts_with(|c: char| c == '-' || c.is_ascii_digit());
        if exponent.starts_with('{') || (base_is_word && (is_pointless || is_power_of_word)) {
            self.note(Doubt::StackedExponents, at);
        }
    }

    /// A commutator stands from the byte `open` to `close`, in an expression that starts at `start`.
    pub fn commutator(&mut self, text: &str, start: usize, open: usize, close: usize) {
        if skip_layout(&text[close + 1..]).is_empty() && trim(text, start..open).is_empty() {
            // GAP prints a list with a space inside the bracket, and Python writes powers with `**`.
            let inner = &text[open + 1..close];
            if inner.starts_with(char::is_whitespace) || find_pair(inner, *b"**").is_some() {
                self.note(Doubt::ListOfTwo { list_is_wanted: false }, open);
            }
        }
    }
}

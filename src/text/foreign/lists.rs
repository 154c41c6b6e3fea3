//! Telling a printed list of words from a commutator.

use std::ops::Range;

use crate::text::scan::cutting::{entries, find_pair, inside, unquoted};
use crate::text::scan::layout::is_blank;

/// Whether an entry of a list is a number, and so makes it a Tietze list.
fn is_number(entry: &str) -> bool {
    entry.trim_start_matches(['-', '−']).bytes().all(|byte| byte.is_ascii_digit())
}

/// The entries, if the whole text is a list of words and could be nothing else.
///
/// Two bare words in brackets are a commutator, and `[a,b,c]` could be an iterated one. So a list
/// must show how GAP, Python or Sage printed it.
pub fn list_of_words(text: &str) -> Option<Vec<Range<usize>>> {
    // Between dollar signs, brackets are mathematics and no printed list.
    let list = text.trim_matches(is_blank);
    if !list.starts_with(['[', '(']) {
        return None;
    }
    let from_python = || find_pair(list, *b"**").is_some();
    // Tietze lists and commutators come by the million, and are told at a glance.
    let is_numeric = || {
        !list
            .bytes()
            .any(|byte| byte.is_ascii_alphabetic() || byte == b'\'' || byte == b'"' || !byte.is_ascii())
    };
    match list.as_bytes() {
        [b'[', first, ..] if first.is_ascii_alphabetic() && list.contains(',') && !from_python() => {
            return None;
        }
        [b'[' | b'(', rest @ ..] if !matches!(rest.trim_ascii_start(), [b'[' | b'(', ..]) && is_numeric() => {
            return None;
        }
        [b'(', ..] if !list.contains(',') => return None,
        _ => {}
    }
    let start = text.len() - text.trim_start_matches(is_blank).len();
    let inner = inside(text, start..start + list.len(), "[]()")?;
    let found: Vec<Range<usize>> = entries(text, inner.clone()).collect();
    let is_tietze_list = |entry: &Range<usize>| {
        inside(text, entry.clone(), "[]()")
            .is_some_and(|numbers| entries(text, numbers).all(|number| is_number(&text[number])))
    };
    let is_quoted = |entry: &Range<usize>| unquoted(text, entry.clone()).is_some();
    let is_square = list.starts_with('[');
    let inner = &text[inner];
    let is_list = if found.iter().all(|entry| is_number(&text[entry.clone()])) {
        false
    } else if found.iter().all(is_quoted) || (is_square && found.iter().all(is_tietze_list)) {
        true
    } else {
        match (found.len(), is_square) {
            (2, _) => false,
            (1, true) => true,
            (1, false) => inner.trim_end_matches(is_blank).ends_with(','),
            (_, true) => inner.starts_with(char::is_whitespace) || from_python(),
            (_, false) => inner.contains(", ") && inner.contains(['*', '^']),
        }
    };
    is_list.then_some(found)
}

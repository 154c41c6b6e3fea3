//! How names are spelled, whatever they stand for.

use super::layout::is_space;
use crate::limits::abridged;
use crate::{Error, Result};

/// The functions of other systems whose names are long enough not to be spelled by chance.
pub const FOREIGN_FUNCTIONS: [&str; 4] = ["inv", "inverse", "Inverse", "One"];

const MAX_LENGTH: usize = 100;

fn digit(c: char) -> Option<char> {
    match c {
        '0'..='9' => Some(c),
        '₀'..='₉' => char::from_digit(c as u32 - '₀' as u32, 10),
        _ => None,
    }
}

/// Whether a text starts with a letter, or with `_` and a letter as GAP's `_x1` does.
pub fn starts_name(text: &str) -> bool {
    text.strip_prefix('_').unwrap_or(text).starts_with(char::is_alphabetic)
}

/// The digits of an index at the start of `text`, and its length: `12`, `₁₂`, `_12`, `_{12}`, or
/// `.12` as in GAP's `F.12`.
pub fn index(text: &str) -> Option<(impl Iterator<Item = char>, usize)> {
    let start = if text.starts_with("_{") { 2 } else { usize::from(text.starts_with(['_', '.'])) };
    let digits = &text[start..];
    let digits = &digits[..digits.find(|c| digit(c).is_none()).unwrap_or(digits.len())];
    let closed = start < 2 || text[start + digits.len()..].starts_with('}');
    (closed && !digits.is_empty())
        .then(|| (digits.chars().filter_map(digit), start + digits.len() + usize::from(start == 2)))
}

/// Appends the next letter or whole index of `text` to `name`, and gives its length in `text`.
/// `a1`, `a_1`, `a_{1}` and `a₁` come out alike, and `w1_2` stays apart from `w12`.
pub fn extend(name: &mut String, text: &str) -> Option<usize> {
    if let Some((digits, length)) = index(text).filter(|_| !name.is_empty()) {
        if text.starts_with('.') {
            name.push('.');
        } else if name.ends_with(|c: char| c.is_ascii_digit() || c == '_') {
            name.push('_');
        }
        name.extend(digits.take(MAX_LENGTH + 1));
        return Some(length);
    }
    let c = text.chars().next().filter(|&c| starts_name(text) || (c == '_' && !name.is_empty()))?;
    name.push(c);
    Some(c.len_utf8())
}

/// As much of `text` as could be one name, in its standard spelling, and its length in `text`.
pub fn read_name(text: &str) -> (String, usize) {
    let (mut name, mut length) = (String::new(), 0);
    while name.len() <= MAX_LENGTH
        && let Some(step) = extend(&mut name, &text[length..])
    {
        length += step;
    }
    (name, length)
}

/// The standard spelling of a text that must be exactly one name.
pub fn whole_name(text: &str) -> Result<String> {
    let text = text.trim_matches(is_space);
    match read_name(text) {
        (name, _) if name.len() > MAX_LENGTH => Err(Error::invalid("a name can have at most 100 bytes")),
        (name, length) if length == text.len() && !name.is_empty() => Ok(name),
        _ => Err(Error::invalid(format!(
            "`{}` is not a name: a name is a letter, then letters, digits or `_`",
            abridged(text)
        ))),
    }
}

pub fn capital(name: &str) -> Option<String> {
    let mut chars = name.chars();
    let mut upper = chars.next().filter(|c| c.is_lowercase())?.to_uppercase();
    (upper.len() == 1).then(|| upper.by_ref().chain(chars).collect())
}

/// The candidate that `word` is most likely a slip for.
pub fn closest<'a>(word: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let distances = candidates.map(|candidate| (strsim::damerau_levenshtein(word, candidate), candidate));
    distances.filter(|found| found.0 <= word.chars().count().div_ceil(4)).min().map(|found| found.1)
}

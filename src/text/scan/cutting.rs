//! Finding the parts of a text by its brackets and separators, before any of them is read.
//!
//! A part is a range of bytes, so that a message can point into the whole text.

use std::ops::Range;

use super::layout::{is_space, skip_layout};

/// How a byte changes the depth of brackets.
pub fn nesting(byte: u8) -> i8 {
    let opens = (byte == b'(') | (byte == b'[') | (byte == b'{');
    let closes = (byte == b')') | (byte == b']') | (byte == b'}');
    i8::from(opens) - i8::from(closes)
}

/// How many more brackets a text opens than it closes.
pub fn balance(text: &str) -> isize {
    /// The balance of so many bytes fits one byte.
    const CHUNK: usize = 96;
    // Short sums of single bytes compile to vector instructions.
    let of_chunk = |chunk: &[u8]| chunk.iter().fold(0_i8, |sum, &byte| sum.wrapping_add(nesting(byte)));
    text.as_bytes().chunks(CHUNK).map(|chunk| isize::from(of_chunk(chunk))).sum()
}

/// The first separator in a part that stands outside brackets, and not after a backslash.
pub fn find_outside(text: &str, part: Range<usize>, separator: u8) -> Option<usize> {
    let (bytes, mut depth) = (text.as_bytes(), 0_usize);
    for at in part {
        if bytes[..at].ends_with(b"\\") {
            continue;
        }
        if bytes[at] == separator && depth == 0 {
            return Some(at);
        }
        depth = depth.saturating_add_signed(nesting(bytes[at]).into());
    }
    None
}

/// Cuts a part at each separator outside brackets.
pub fn cut(text: &str, part: Range<usize>, separator: u8) -> impl Iterator<Item = Range<usize>> {
    let mut rest = Some(part);
    std::iter::from_fn(move || {
        let part = rest.take()?;
        let Some(at) = find_outside(text, part.clone(), separator) else { return Some(part) };
        rest = Some(at + 1..part.end);
        Some(part.start..at)
    })
}

/// The entries between the commas of a part, trimmed, and without the empty ones.
pub fn entries(text: &str, part: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    cut(text, part, b',').map(|entry| trim(text, entry)).filter(|entry| !entry.is_empty())
}

/// The part without the layout around it.
pub fn trim(text: &str, part: Range<usize>) -> Range<usize> {
    let start = part.end - skip_layout(&text[part.clone()]).len();
    let mut inner = text[start..part.end].trim_end_matches(is_space);
    let mut layout_start = part.end;
    while let Some(last) = inner.rfind('\\')
        && skip_layout(&text[start + last..layout_start]).is_empty()
    {
        inner = inner[..last].trim_end_matches(is_space);
        layout_start = start + last;
    }
    start..start + inner.len()
}

/// The bracket that closes the one at this byte.
pub fn closing(text: &str, open: usize) -> Option<usize> {
    let mut depth = 0_isize;
    for (at, &byte) in text.as_bytes().iter().enumerate().skip(open) {
        depth += isize::from(nesting(byte));
        if depth <= 0 {
            return (at > open).then_some(at);
        }
    }
    None
}

/// Returns the inside of a part that is one pair of brackets of these kinds, like `"[]"` or `"[]()"`.
pub fn inside(text: &str, part: Range<usize>, kinds: &str) -> Option<Range<usize>> {
    let [first, .., last] = text.as_bytes()[part.clone()] else { return None };
    let is_pair = kinds.as_bytes().chunks(2).any(|kind| kind == [first, last]);
    let is_whole = is_pair && closing(&text[..part.end], part.start) == Some(part.end - 1);
    is_whole.then(|| part.start + 1..part.end - 1)
}

/// Returns the inside of a part that is one quotation.
pub fn unquoted(text: &str, part: Range<usize>) -> Option<Range<usize>> {
    const QUOTES: [(char, char); 5] = [('"', '"'), ('\'', '\''), ('“', '”'), ('‘', '’'), ('`', '`')];
    let quotation = &text[part.clone()];
    let (open, close) = QUOTES.into_iter().find(|quotes| quotation.starts_with(quotes.0))?;
    let inner = quotation.strip_prefix(open)?.strip_suffix(close)?;
    (!inner.contains(close)).then(|| part.start + open.len_utf8()..part.end - close.len_utf8())
}

/// Where two bytes first stand next to each other. On short texts this beats a general search.
pub fn find_pair(text: &str, [first, second]: [u8; 2]) -> Option<usize> {
    let bytes = text.as_bytes();
    memchr::memchr_iter(first, bytes).find(|&at| bytes.get(at + 1) == Some(&second))
}

/// Each line without its line break, and the start of the next.
pub fn lines(text: &str) -> impl Iterator<Item = (Range<usize>, usize)> {
    let mut next = 0;
    text.split_inclusive('\n').map(move |line| {
        let start = next;
        next += line.len();
        (start..start + line.trim_end_matches(['\n', '\r']).len(), next)
    })
}

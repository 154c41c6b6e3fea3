//! The brackets and the bar of a presentation.

use std::ops::Range;

use super::Fault;
use super::cutting::trim;
use super::layout::is_space;
use crate::Error;

pub const OPENERS: [&str; 5] = ["<", "⟨", "〈", "〈", "\\langle"];
pub const CLOSERS: [&str; 5] = [">", "⟩", "〉", "〉", "\\rangle"];
pub const BARS: [&str; 6] = ["|", "∣", ";", ":", "\\mid", "\\vert"];

/// The first of some marks in a part of a text. A mark after a backslash is LaTeX's spacing.
pub fn find(text: &str, part: Range<usize>, marks: &[&str]) -> Option<Range<usize>> {
    let places = text[part.clone()].char_indices().map(|(at, _)| part.start + at);
    places.filter(|&at| !text[..at].ends_with('\\')).find_map(|at| {
        let whole = |mark: &&&str| {
            !mark.starts_with('\\') || !text[at + mark.len()..].starts_with(char::is_alphabetic)
        };
        let mark = marks.iter().filter(|mark| text[at..part.end].starts_with(**mark)).find(whole)?;
        Some(at..at + mark.len())
    })
}

/// Where the generators and the relators stand.
pub fn frame(text: &str) -> Result<(Range<usize>, Range<usize>), Fault> {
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
    let bar = find(text, whole.start..end, &BARS).unwrap_or(end..end);
    Ok((whole.start..bar.start, bar.end..end))
}

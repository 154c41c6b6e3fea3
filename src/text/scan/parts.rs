//! Finding the several words of one statement: a pair, a list, or the images of generators.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::cutting::{cut, entries, inside, nesting, trim};
use super::frame::{CLOSERS, OPENERS, find};
use super::layout::{command, is_space, skip_layout};
use super::spelling::whole_name;
use super::{Fault, fault};
use crate::limits::abridged;

/// The spellings of an arrow. One that ends with another comes before it.
const ARROWS: [&str; 8] = ["|->", "->", "↦", "→", "\\mapsto", "\\longmapsto", "\\to", "\\rightarrow"];

/// The places of the signs of conjugacy outside brackets. A `~` is one only after a word, since
/// elsewhere it is an inverse.
fn conjugacy_signs(text: &str) -> Vec<Range<usize>> {
    let mut signs = Vec::new();
    let mut depth = 0_usize;
    let mut follows_word = false;
    for (at, c) in text.char_indices() {
        if depth == 0 && (c == '∼' || (c == '~' && follows_word)) {
            signs.push(at..at + c.len_utf8());
        } else if depth == 0 && c == '\\' && command(&text[at..]) == Some("\\sim") {
            signs.push(at..at + "\\sim".len());
        }
        depth = depth.saturating_add_signed(nesting(text.as_bytes()[at]).into());
        if !is_space(c) {
            follows_word = !"~∼*·⋅/^".contains(c) && signs.last().is_none_or(|sign| sign.end <= at);
        }
    }
    signs
}

/// The two words of `U, V` or `U ~ V`.
pub fn pair(text: &str) -> Result<Vec<Range<usize>>, Fault> {
    let mut sides: Vec<_> = cut(text, 0..text.len(), b',').take(3).collect();
    if let [_, second, _] = &sides[..] {
        return fault("conjugacy is asked of two words, and this comma starts a third", second.end);
    }
    if sides.len() == 1 {
        let mut signs = conjugacy_signs(text);
        let Some(first) = signs.first().map(|sign| sign.start) else {
            return fault("two words are wanted here, as `U, V` or `U ~ V`", trim(text, 0..text.len()).start);
        };
        if signs.len() > 1 {
            // As an inverse, `~` clings to its letter.
            signs.retain(|sign| &text[sign.clone()] != "~" || text[sign.end..].starts_with(is_space));
        }
        let [sign] = &signs[..] else {
            return fault("it is not clear which `~` parts the two words; write `U, V`", first);
        };
        sides = vec![0..sign.start, sign.end..text.len()];
    }
    match sides.iter().find(|side| skip_layout(&text[(*side).clone()]).is_empty()) {
        Some(empty) => fault("a word should stand here; the identity is `1`", empty.end),
        None => Ok(sides),
    }
}

/// The words of one statement of a list: `u, v`, `<u, v>` or GAP's `Group([u, v])`.
///
/// An angle bracket may be closed in a later statement. Until then `is_open` is set.
pub fn list(text: &str, is_open: &mut bool) -> Vec<Range<usize>> {
    let mut part = trim(text, 0..text.len());
    if !*is_open
        && !text[part.clone()].starts_with("<identity")
        && let Some(opener) = find(text, part.clone(), &OPENERS).filter(|opener| opener.start == part.start)
    {
        part.start = opener.end;
        *is_open = true;
    }
    if *is_open && let Some(inner) = CLOSERS.iter().find_map(|closer| text[part.clone()].strip_suffix(closer))
    {
        part.end = part.start + inner.len();
        *is_open = false;
    } else if let Some(rest) = text[part.clone()].strip_prefix("Group")
        && let Some(arguments) = inside(text, trim(text, part.end - rest.len()..part.end), "()")
        && let Some(inner) = inside(text, trim(text, arguments), "[]")
    {
        part = inner;
    }
    entries(text, part).collect()
}

/// The image of each of these generators in their order, from `x -> U, y -> V`.
pub fn images(text: &str, generators: &[String]) -> Result<Vec<Range<usize>>, Fault> {
    let standard = |name: &String| whole_name(name).unwrap_or_else(|_| name.clone());
    let numbers: FxHashMap<String, usize> = generators.iter().map(standard).zip(0..).collect();
    let mut images = vec![None; generators.len()];
    for entry in entries(text, 0..text.len()) {
        let own = &text[entry.clone()];
        let arrows = ARROWS.iter().filter_map(|arrow| Some((own.find(arrow)?, arrow.len())));
        let Some((at, length)) = arrows.min() else {
            return fault("a generator and its image are wanted here, as `x -> U`", entry.start);
        };
        let name = &text[trim(text, entry.start..entry.start + at)];
        let Some(&number) = numbers.get(&whole_name(name).map_err(|error| (error, entry.start))?) else {
            let known = abridged(&generators.join(", "));
            return fault(
                format!("`{name}` is not among the generators of the source: {known}"),
                entry.start,
            );
        };
        let image = entry.start + at + length..entry.end;
        if skip_layout(&text[image.clone()]).is_empty() {
            return fault("a word should follow the arrow; the identity is `1`", entry.start + at);
        }
        if images[number].replace(image).is_some() {
            return fault(format!("`{name}` has an image already"), entry.start);
        }
    }
    let missing = |name| format!("the generator `{name}` has no image; add `{name} -> ...`");
    let found = images.into_iter().zip(generators);
    found.map(|(image, name)| image.map_or_else(|| fault(missing(name), text.len()), Ok)).collect()
}

//! Words and equations as other systems print them, and as they stand in a sentence.

use std::cell::LazyCell;
use std::ops::Range;

use super::latex;
use super::translation::{Rewrite, Translation};
use crate::text::names::Names;
use crate::text::scan::cutting::{cut, nesting, trim, unquoted};

const INVERSES: [&str; 4] = ["inv", "Inv", "inverse", "Inverse"];
/// These take the group as their argument.
const IDENTITIES: [&str; 3] = ["Id", "One", "Identity"];
/// These are the identity only as a whole side, since inside a word they are more likely a slip.
const IDENTITY_SIDES: [&str; 14] =
    ["e", "id", "Id", "ε", "ϵ", "()", "1_G", "1_{G}", "e_G", "e_{G}", "id_G", "id_{G}", "identity", "𝟙"];

/// How the generators are numbered in `G.1`.
#[derive(Clone, Copy, Default)]
pub struct Numbering {
    /// The number of the first generator, if it is known. It is 1 in GAP and Magma, and 0 in Sage.
    pub first: Option<usize>,
    /// How many generators have a number.
    pub rank: usize,
}

/// The text in our notation, or `None` if it has nothing foreign.
pub fn word(text: &str, names: &Names, numbering: Numbering) -> Option<Translation> {
    let mut translation = Translation::of(text);
    latex::translate(&mut translation);
    translation.edit(|rewrite| unquote(rewrite, 0..rewrite.old.len()));
    translation.edit(|rewrite| {
        for side in cut(rewrite.old, 0..rewrite.old.len(), b'=') {
            let side = trim(rewrite.old, side);
            let spelling = &rewrite.old[side.clone()];
            if IDENTITY_SIDES.contains(&spelling) && names.split(spelling).is_none() {
                rewrite.replace(side, "1");
            } else {
                unquote(rewrite, side);
            }
        }
    });
    translation.edit(|rewrite| calls(rewrite, names, numbering));
    let is_empty = trim(&translation.text, 0..translation.text.len()).is_empty();
    (translation.text != text && !is_empty).then_some(translation)
}

fn unquote(rewrite: &mut Rewrite, part: Range<usize>) {
    let part = trim(rewrite.old, part);
    match unquoted(rewrite.old, part.clone()) {
        Some(inner) if inner.is_empty() => rewrite.replace(part, "1"),
        Some(inner) => {
            rewrite.replace(part.start..inner.start, " ");
            rewrite.replace(inner.end..part.end, " ");
        }
        None => {}
    }
}

/// The length of the identifier at the start of a text, as a programming language has them.
pub fn identifier_length(text: &str) -> usize {
    if text.starts_with(|c: char| c.is_alphabetic() || c == '_') {
        text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len())
    } else {
        0
    }
}

/// Translates `inv(x)`, `x.inverse()`, `One(G)`, `G.one()`, `IdWord` and `G.1`.
fn calls(rewrite: &mut Rewrite, names: &Names, numbering: Numbering) {
    let text = rewrite.old;
    let mut at = 0;
    let mut depth = 0_isize;
    // The depths at which a bracket will end the argument of an inverse.
    let mut inverses = Vec::new();
    let generators = LazyCell::new(|| names.generators());
    while let Some(next) = text[at..].chars().next() {
        let start = at;
        let length = identifier_length(&text[at..]);
        at += length.max(next.len_utf8());
        let (name, rest) = (&text[start..at], &text[at..]);
        if let Some(after) = text[start..].strip_prefix(".inverse()") {
            at = text.len() - after.len();
            rewrite.replace(start..at, "'");
        } else if length == 0 {
            depth += isize::from(nesting(text.as_bytes()[start]));
            if inverses.pop_if(|open| *open == depth && next == ')').is_some() {
                rewrite.replace(start..at, "))");
            }
        } else if let Some((index, length)) = numbered_generator(name, rest, names, numbering)
            && let Some(generator) = generators.get(&index)
        {
            at += length;
            // The brackets keep the name from joining its neighbours.
            rewrite.replace(start..at, &format!("({generator})"));
        } else if let Some(length) = identity(name, rest, names) {
            at += length;
            rewrite.replace(start..at, "(1)");
        } else if INVERSES.contains(&name) && rest.starts_with('(') && names.split(name).is_none() {
            at += 1;
            rewrite.replace(start..at, "(1/(");
            inverses.push(depth);
            depth += 1;
        }
    }
}

/// How much of `rest` belongs to a name for the identity.
fn identity(name: &str, rest: &str, names: &Names) -> Option<usize> {
    if let Some(member) =
        [".one()", ".identity()", ".identity"].iter().find(|member| rest.starts_with(**member))
    {
        return Some(member.len());
    }
    if (name != "IdWord" && !IDENTITIES.contains(&name)) || names.split(name).is_some() {
        return None;
    }
    if name == "IdWord" {
        return Some(0);
    }
    // Magma calls a group without a name `$`.
    let group = rest.strip_prefix('(')?;
    let length = identifier_length(group).max(usize::from(group.starts_with('$')));
    group[length..].starts_with(')').then_some(length + 2)
}

/// The index of the generator that `F.2` or `G.2` stands for, and how much of `rest` belongs to that.
fn numbered_generator(name: &str, rest: &str, names: &Names, numbering: Numbering) -> Option<(usize, usize)> {
    let digits = rest.strip_prefix('.').filter(|_| ["F", "G", "f", "g"].contains(&name))?;
    let digits = &digits[..digits.bytes().take_while(u8::is_ascii_digit).count()];
    let number = digits.parse::<usize>().ok().filter(|_| !names.has_prefix(&format!("{name}.")))?;
    let index = number.checked_sub(numbering.first.unwrap_or(1))?;
    let is_sure = match numbering.first {
        Some(_) => index < numbering.rank,
        // GAP prints `F.2` as `f2`, unless it was given another name.
        None => names.is_generator(&format!("f{digits}"), index),
    };
    is_sure.then_some((index, 1 + digits.len()))
}

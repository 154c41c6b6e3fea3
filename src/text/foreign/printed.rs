//! Groups as GAP, Sage, SnapPy and SymPy print them, where that is not `<a, b | ...>`.

use std::ops::Range;

use super::translation::Rewrite;
use crate::text::scan::cutting::{closing, entries, inside, lines, trim};
use crate::text::scan::{Fault, fault};

/// What stands before the list of a free group's generators, in lower case.
const FREE: [&str; 2] = ["<free group on the generators", "free group on generators"];
/// What starts a group that is printed without its relators.
const INCOMPLETE: [&str; 2] = ["<fp group", "group("];

pub fn is_printed(text: &str) -> bool {
    let text = text.to_ascii_lowercase();
    let start = &text[trim(&text, 0..text.len())];
    ["generators", "<free group", "free group on"]
        .iter()
        .chain(&INCOMPLETE)
        .any(|mark| start.starts_with(mark))
}

/// `relators_follow` says that a list after `<fp group ...>` is known to be that of its relators.
pub fn translate(rewrite: &mut Rewrite, relators_follow: bool) -> Result<(), Fault> {
    let text = rewrite.old;
    let lower = rewrite.old.to_ascii_lowercase();
    let whole = trim(text, 0..text.len());
    let start = &lower[whole.clone()];
    let (generators, relators) = if let Some(heading) = headed(&lower, whole.clone()) {
        heading?
    } else if start.starts_with("<free group of rank zero>") {
        (Vec::new(), Vec::new())
    } else if let Some(title) = FREE.iter().find(|title| start.starts_with(**title)) {
        let end = whole.end - usize::from(start.ends_with('>'));
        (items(text, whole.start + title.len()..end, "[](){}")?, Vec::new())
    } else if start.starts_with("<free group") {
        return fault("the names of the generators are left out; give `FreeGroup(n)` instead", whole.start);
    } else if let Some(parts) = with_relators(text, whole.clone()).filter(|_| relators_follow) {
        parts
    } else {
        return fault(
            "the relators are left out; in GAP give what `Display(G)` prints, and in SymPy the lines \
             that build the group",
            whole.start,
        );
    };
    rewrite.put("<");
    rewrite.copy_list(generators);
    rewrite.put("|");
    rewrite.copy_list(relators);
    rewrite.put(">");
    Ok(())
}

type Parts = (Vec<Range<usize>>, Vec<Range<usize>>);

/// `<fp group on the generators [ a, b ]>`, and then a list.
fn with_relators(text: &str, whole: Range<usize>) -> Option<Parts> {
    let open = text.find('[')?;
    let close = closing(text, open).filter(|&close| text[close + 1..].starts_with('>'))?;
    let relators = inside(text, trim(text, close + 2..whole.end), "[]")?;
    Some((entries(text, open + 1..close).collect(), entries(text, relators).collect()))
}

/// Where a heading like `relators =` or `Relators:` stands.
fn heading(lower: &str, name: &str) -> Option<Range<usize>> {
    lower.match_indices(name).find_map(|(start, _)| {
        let rest = lower[start + name.len()..].trim_start();
        let after = [":=", ":", "="].iter().find_map(|sign| rest.strip_prefix(sign))?;
        Some(start..lower.len() - after.len())
    })
}

/// GAP's `Display(G)` and SnapPy's `print(G)`. GAP may have printed `<fp group ...>` just before.
fn headed(lower: &str, whole: Range<usize>) -> Option<Result<Parts, Fault>> {
    let generators = heading(lower, "generators")?;
    let is_echo = |line: &str| line.trim().is_empty() || line.trim().starts_with("<f");
    if !lower[..generators.start].lines().all(is_echo) {
        return Some(fault("unexpected text before the generators", whole.start));
    }
    let relators = heading(lower, "relators").or_else(|| heading(lower, "relations"));
    let Some(relators) = relators.filter(|relators| relators.start >= generators.end) else {
        return Some(fault("`Relators:` or `relators =` should follow the generators", whole.end));
    };
    // In GAP's form the brackets are those of a list. After a colon they could be a commutator's.
    let brackets = if lower[..relators.end].ends_with('=') { "[]" } else { "" };
    let names = items(lower, generators.end..relators.start, "[]{}");
    Some(names.and_then(|names| Ok((names, items(lower, relators.end..lower.len(), brackets)?))))
}

/// The entries of a list in these brackets, or else those between commas and line breaks.
fn items(text: &str, part: Range<usize>, brackets: &str) -> Result<Vec<Range<usize>>, Fault> {
    let part = trim(text, part);
    let part = trim(text, part.start..part.start + text[part.clone()].trim_end_matches([';', ',']).len());
    if let Some(inner) = inside(text, part.clone(), brackets) {
        return Ok(entries(text, inner).collect());
    }
    let mut found = Vec::new();
    for (line, _) in lines(&text[part.clone()]) {
        found.extend(entries(text, part.start + line.start..part.start + line.end));
    }
    // SnapPy's words have no spaces. One that has may be several whose line breaks were lost.
    for item in &found {
        let pieces: Vec<&str> = text[item.clone()].split_whitespace().collect();
        let touch = |pair: &[&str]| {
            pair[0].ends_with(char::is_alphanumeric) && pair[1].starts_with(char::is_alphabetic)
        };
        if pieces.windows(2).any(touch) {
            return fault(
                "a space could part two entries here; write `,` between entries, or `*` in a product",
                item.start,
            );
        }
    }
    Ok(found)
}

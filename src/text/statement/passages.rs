//! Which lines belong together.
//!
//! A *passage* is a line with the lines that continue it. Outside a formula, only a line that would
//! be an error by itself is ever continued, and one line of lookahead decides it. So a mistake costs
//! one answer, and a finished line is answered as soon as it has arrived.

use memchr::{memchr2, memchr3, memrchr2};

use crate::text::foreign::{Prompt, prompt};
use crate::text::scan::cutting::balance;
use crate::text::scan::layout::{ends_in_escape, is_blank, is_invisible, is_space, line_break};

/// A line, with those that backslashes join to it.
#[derive(Clone, Copy)]
struct Line<'a> {
    /// Its text without the comment.
    code: &'a str,
    /// The byte at which the next line starts.
    next: usize,
    is_comment: bool,
}

fn line_at(text: &str, start: usize) -> Line<'_> {
    let (bytes, mut from) = (text.as_bytes(), start);
    loop {
        let stop = memchr3(b'\n', b'\r', b'#', &bytes[from..]).map_or(bytes.len(), |found| from + found);
        let code = &text[start..stop];
        if bytes.get(stop) == Some(&b'#') {
            let end = memchr2(b'\n', b'\r', &bytes[stop..]).map_or(bytes.len(), |found| stop + found);
            return Line {
                code,
                next: end + line_break(&bytes[end..]),
                is_comment: code.chars().all(is_blank),
            };
        }
        let next = stop + line_break(&bytes[stop..]);
        if stop == bytes.len() || !ends_in_escape(&bytes[from..stop]) {
            return Line { code, next, is_comment: false };
        }
        from = next;
    }
}

/// Where the last line of a text starts. A line break at the very end starts none.
fn last_line_start(text: &str) -> usize {
    let text = text.strip_suffix('\n').unwrap_or(text);
    let text = text.strip_suffix('\r').unwrap_or(text);
    memrchr2(b'\n', b'\r', text.as_bytes()).map_or(0, |at| at + 1)
}

/// The number of columns before a line's text.
fn indentation(line: &str) -> usize {
    let widths = line.chars().filter(|&c| !is_invisible(c)).map_while(|c| match c {
        ' ' | '\u{a0}' => Some(1),
        '\t' => Some(8),
        _ => None,
    });
    widths.sum()
}

/// How LaTeX's formula was opened.
#[derive(Clone, Copy, PartialEq)]
enum Formula {
    None,
    Dollars,
    /// With `\[`, `\(` or `\begin`, so many times.
    Commands(usize),
}

/// The formula that is open after a line, or `None` if the line cannot go on with the given one.
fn formula_after(code: &str, mut open: Formula) -> Option<Formula> {
    let (bytes, mut from, was_open) = (code.as_bytes(), 0, open != Formula::None);
    while let Some(at) = bytes.get(from..).and_then(|rest| memchr2(b'$', b'\\', rest)).map(|at| from + at) {
        let rest = &code[at..];
        let starts_with_any = |marks: &[&str]| marks.iter().any(|mark| rest.starts_with(mark));
        from = at + if starts_with_any(&["\\", "$$"]) { 2 } else { 1 };
        open = match open {
            // Magma's `Id($)` is no formula.
            _ if rest.starts_with("$)") && code[..at].ends_with('(') => open,
            Formula::None if rest.starts_with('$') => Formula::Dollars,
            Formula::None if starts_with_any(&["\\[", "\\(", "\\begin{"]) => Formula::Commands(1),
            // A dollar sign with text after it, but none before, opens a formula of its own.
            Formula::Dollars if rest.starts_with('$') => {
                let is_first = code[..at].chars().all(is_blank);
                if is_first && !code[from..].chars().all(|c| is_blank(c) || ".,;".contains(c)) {
                    return None;
                }
                Formula::None
            }
            Formula::Commands(_) if starts_with_any(&["\\[", "\\("]) => return None,
            Formula::Commands(depth) if rest.starts_with("\\begin{") && depth < 3 => {
                Formula::Commands(depth + 1)
            }
            Formula::Commands(_) if rest.starts_with("\\begin{") => return None,
            Formula::Commands(1) if starts_with_any(&["\\]", "\\)", "\\end{"]) => Formula::None,
            Formula::Commands(depth) if rest.starts_with("\\end{") => Formula::Commands(depth - 1),
            _ => open,
        };
        if was_open && open == Formula::None {
            break;
        }
    }
    Some(open)
}

/// How the last line of a passage ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ending {
    /// No later line can continue it.
    Finished,
    /// The text ends here, but a further line might continue it.
    Open,
    /// The text ends here, and says that more follows.
    Promising,
}

pub struct Passage {
    /// The byte at which the next passage starts.
    pub next: usize,
    pub ending: Ending,
    pub unclosed_formula: bool,
}

/// The passage that starts at this byte.
pub fn passage_at(text: &str, start: usize) -> Passage {
    let first = line_at(text, start);
    let (mut line, mut formula) = (first, formula_after(first.code, Formula::None).or(Some(Formula::None)));
    while let Some(open) = formula.filter(|&open| open != Formula::None) {
        if line.next == text.len() {
            return Passage { next: first.next, ending: Ending::Promising, unclosed_formula: true };
        }
        line = line_at(text, line.next);
        // As in LaTeX, a formula cannot hold a blank line.
        let is_empty = !line.is_comment && line.code.chars().all(is_blank);
        formula = formula_after(line.code, open).filter(|_| !is_empty);
    }
    match formula {
        None => Passage { next: first.next, ending: Ending::Finished, unclosed_formula: true },
        Some(_) if line.next > first.next => {
            Passage { next: line.next, ending: Ending::Finished, unclosed_formula: false }
        }
        Some(_) => continued(text, first),
    }
}

/// The part of a line after its last `;`.
fn last_statement(code: &str) -> Option<&str> {
    let mut ends = memchr::memrchr_iter(b';', code.as_bytes());
    ends.find(|&at| !code[..at].ends_with('\\')).map(|at| &code[at + 1..])
}

/// The passage of a line that opens no formula.
fn continued(text: &str, first: Line) -> Passage {
    let from_gap = matches!(prompt(first.code), Some((Prompt::Gap, _)));
    let (mut line, mut depth) = (first, 0);
    let ending = loop {
        let statement = last_statement(line.code).inspect(|_| depth = 0).unwrap_or(line.code);
        depth += balance(statement);
        let end = statement.trim_end_matches(is_blank);
        let promises = (end.ends_with(['*', '·', '⋅']) && !end.ends_with("**"))
            || end.ends_with("\\cdot")
            || (depth > 0 && end.ends_with([',', '[', '(']));
        let is_open = depth > 0 || end.ends_with(['*', '^', '/', '%', '+', '-', '=']);
        let awaits_semicolon = from_gap && !end.is_empty();
        if !(promises || is_open || awaits_semicolon) {
            break Ending::Finished;
        }

        let mut next = line_at(text, line.next);
        while next.is_comment && next.next < text.len() {
            next = line_at(text, next.next);
        }
        if line.next == text.len() || next.is_comment {
            break if promises { Ending::Promising } else { Ending::Open };
        }
        let goes_on = match prompt(next.code) {
            Some((Prompt::Continuation, _)) => true,
            Some((Prompt::Bare, _)) if from_gap => true,
            Some((Prompt::Gap | Prompt::Python, _)) => false,
            _ if next.code.chars().all(is_space) || next.code.contains(":=") => false,
            _ => {
                let is_indented = indentation(next.code) > indentation(first.code);
                promises || (is_open && is_indented) || (depth > 0 && balance(next.code) < 0)
            }
        };
        if !goes_on {
            break Ending::Finished;
        }
        line = next;
    };
    Passage { next: line.next, ending, unclosed_formula: false }
}

/// The start of a late line that cannot continue the one before it, whatever came earlier.
fn fresh_start(text: &str) -> usize {
    if memchr2(b'$', b'\\', text.as_bytes()).is_some() {
        return 0;
    }
    let (mut start, mut end) = (last_line_start(text), text.len());
    while start > 0 {
        let earlier = last_line_start(&text[..start]);
        let (before, line) = (text[earlier..start].trim_ascii_end(), &text[start..end]);
        if line.starts_with(|c: char| c.is_alphanumeric() || "([".contains(c))
            && before.ends_with(|c: char| c.is_alphanumeric() || ")];".contains(c))
            && !before.contains('#')
            && !line.contains('#')
            && balance(line) >= 0
        {
            break;
        }
        (start, end) = (earlier, start);
    }
    start
}

/// The start of the first passage that a further line might continue, and how it ends.
pub fn unfinished(text: &str) -> Option<(usize, Ending)> {
    // A line that ends in a joint has not arrived in full, so nothing can be decided by it.
    let mut end = text.len();
    while text[..end].trim_end_matches(['\n', '\r']).ends_with('\\') {
        let start = last_line_start(&text[..end]);
        if !line_at(&text[..end], start).code.ends_with(['\n', '\r']) {
            break;
        }
        end = start;
    }
    match first_unfinished(&text[..end]) {
        found if end < text.len() => Some((found.map_or(end, |found| found.0), Ending::Promising)),
        found => found,
    }
}

fn first_unfinished(text: &str) -> Option<(usize, Ending)> {
    let mut start = fresh_start(text);
    while start < text.len() {
        let passage = passage_at(text, start);
        if passage.ending != Ending::Finished {
            return Some((start, passage.ending));
        }
        start = passage.next;
    }
    None
}

/// Whether a line that is a statement of its own looks like the rest of the last line of `before`.
pub fn looks_continued(before: &str, line: &str) -> bool {
    /// A line this long may have been wrapped.
    const LONG: usize = 60;
    let code = line_at(line, 0).code.trim_end_matches(is_blank);
    let start = code.trim_start_matches(is_blank);
    if indentation(code) == 0 && !code.ends_with(';') && !start.starts_with("+ ") {
        return false;
    }
    let earlier = line_at(before, last_line_start(before)).code.trim_end_matches(is_blank);
    let is_empty = |text: &str| text.chars().all(is_space);
    if is_empty(earlier) || earlier.ends_with(';') || is_empty(code) || code.contains(":=") {
        return false;
    }
    if prompt(code).is_some() || (code.contains('=') && earlier.replace(":=", "").contains('=')) {
        return false;
    }
    let deeper = indentation(code).saturating_sub(indentation(earlier));
    let defined = last_statement(earlier)
        .unwrap_or(earlier)
        .split_once(":=")
        .map(|parts| parts.0.trim_matches(is_blank));
    // A line that uses the name just defined, or asks an equation, comes after the definition.
    let may_extend_definition = defined
        .is_some_and(|name| !code.contains('=') && !code.to_lowercase().contains(&name.to_lowercase()));
    start.starts_with("+ ")
        || (deeper > 0 && start.starts_with("- "))
        || (code.ends_with(';') && (deeper > 0 || may_extend_definition))
        || (deeper > 1 && (may_extend_definition || earlier.len() >= LONG))
}

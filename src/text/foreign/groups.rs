//! Which notation a group is given in, and the variants of `<a, b | ...>` that books use.

use std::ops::Range;

use super::comments::without_comments;
use super::prompts::{Prompt, prompt};
use super::quotient::Language;
use super::translation::{Rewrite, Translation};
use super::{kbmag, latex, list_of_words, printed, program};
use crate::Budget;
use crate::text::scan::Fault;
use crate::text::scan::cutting::{balance, cut, entries, inside, lines, trim, unquoted};
use crate::text::scan::frame::{BARS, OPENERS, find, frame};
use crate::text::scan::layout::is_space;

/// Whether a text is meant as a presentation in some notation, and not as a group's name.
pub fn is_group(text: &str) -> bool {
    const MARKS: [&str; 7] = ["|", "\\mid", "\\lt", "FreeGroup", "free_group", "generatorOrder", "Group("];
    let text = without_comments(text).text;
    let start = text.trim_start_matches(is_space);
    OPENERS.iter().chain(&MARKS).any(|mark| text.contains(mark))
        || text.to_ascii_lowercase().contains("generators")
        || start.starts_with(['(', '{'])
        || (text.contains('/') && text.contains('['))
}

/// The name of a group, without the comments and the LaTeX around it.
pub fn group_name(text: &str) -> String {
    let mut translation = without_comments(text);
    latex::translate(&mut translation);
    translation.text[trim(&translation.text, 0..translation.text.len())].to_owned()
}

/// For each line of a session copied from a terminal, whether it was typed and not printed. The
/// later lines of a statement, or of a paste into that session, may have no prompt.
fn typed_lines(text: &str, in_python: bool) -> Vec<bool> {
    let mut typed = Vec::new();
    let mut depth = 0;
    let mut is_unfinished = false;
    for line in text.lines().map(str::trim_end) {
        let is_statement =
            if in_python { line.contains('=') } else { line.contains(":=") || line.ends_with(';') };
        let is_output = prompt(line).is_some() && line.trim_start().starts_with("Out");
        let is_typed = !is_output && (prompt(line).is_some() || is_unfinished || is_statement);
        if is_typed && !line[prompt(line).map_or(0, |found| found.1)..].is_empty() {
            depth += balance(line);
            is_unfinished = if in_python { depth > 0 } else { !line.ends_with(';') };
        }
        typed.push(is_typed);
    }
    typed
}

/// Of a session copied from a terminal, keeps what was typed if that builds the group, and else what
/// was printed. Tells the first prompt, and whether the session asked for a group's relators.
fn transcript(translation: &mut Translation) -> Option<(Prompt, bool)> {
    let first = translation.text.lines().find(|line| !line.chars().all(is_space)).and_then(prompt)?.0;
    let typed = typed_lines(&translation.text, first == Prompt::Python);
    let (mut builds_group, mut asks_for_relators, mut has_output) = (false, false, false);
    for (line, &is_typed) in translation.text.lines().zip(&typed) {
        if is_typed {
            builds_group |= program::builds_group(line) || line.contains('|');
            asks_for_relators |= line.contains("RelatorsOfFpGroup");
        } else {
            has_output |= !line.trim().is_empty();
        }
    }
    translation.edit(|rewrite| {
        for ((line, _), is_typed) in lines(rewrite.old).zip(typed) {
            if is_typed == (builds_group || !has_output) {
                let length = prompt(&rewrite.old[line.clone()]).map_or(0, |found| found.1);
                rewrite.replace(line.start..line.start + length, "");
            } else {
                rewrite.replace(line, "");
            }
        }
    });
    Some((first, asks_for_relators))
}

/// The number of the first generator, as in `G.1` or `G.0`, if a group's text shows which system it is from.
pub fn first_number(text: &str) -> Option<usize> {
    let mut translation = without_comments(text);
    let first_prompt = transcript(&mut translation).map(|session| session.0);
    let code = translation.text.trim_start();
    let is_program = program::is_program(code);
    let from_sage = first_prompt == Some(Prompt::Python)
        || (is_program && program::is_python(code))
        || code.starts_with("Finitely presented group <");
    let from_gap_or_magma = first_prompt == Some(Prompt::Gap)
        || (is_program && (code.contains(":=") || program::is_magma(code)))
        || code.starts_with("generators = [");
    if from_sage { Some(0) } else { from_gap_or_magma.then_some(1) }
}

/// A presentation in our notation.
pub struct Translated {
    pub translation: Translation,
    /// It comes from a language in which `x^y` is y⁻¹ x y, whatever the user's convention.
    pub in_gap_convention: bool,
    /// It comes from Sage or SymPy.
    pub from_python: bool,
}

/// Translates a presentation that the core grammar has refused.
pub fn presentation(text: &str, budget: &Budget) -> Result<Translated, Fault> {
    let mut translation = without_comments(text);
    let session = transcript(&mut translation);
    if let Some(inner) = unquoted(&translation.text, trim(&translation.text, 0..translation.text.len())) {
        translation.rewrite(|rewrite| rewrite.copy(inner));
    }
    let is_program = program::is_program(&translation.text);
    let mut from_python = false;
    let outcome = if translation.text.contains("generatorOrder") {
        translation.rewrite(kbmag::translate)
    } else if is_program {
        let in_python = matches!(session, Some((Prompt::Python, _)));
        let language = translation.rewrite(|rewrite| program::translate(rewrite, in_python, budget));
        language.map(|language| from_python = language == Language::Python)
    } else if printed::is_printed(&translation.text) {
        let relators_follow = matches!(session, Some((_, true)));
        translation.rewrite(|rewrite| printed::translate(rewrite, relators_follow))
    } else {
        from_print(&mut translation);
        Ok(())
    };
    match outcome {
        Ok(()) => Ok(Translated { translation, in_gap_convention: is_program, from_python }),
        Err((error, at)) => Err((error, translation.origin_before_last_step(text, at))),
    }
}

/// Translates the LaTeX, the brackets and the lists of a presentation as a book would set it.
fn from_print(translation: &mut Translation) {
    let is_latex = latex::is_latex(&translation.text);
    latex::translate(translation);
    translation.edit(|rewrite| signs(rewrite, is_latex));
    translation.edit(angle_brackets);
    translation.edit(|rewrite| {
        let Ok((generators, relators)) = frame(rewrite.old) else { return };
        let (generators, relators) = (trim(rewrite.old, generators), trim(rewrite.old, relators));
        let generators_are_listed = inside(rewrite.old, generators.clone(), "[]{}").is_some();
        if generators_are_listed {
            remove_brackets(rewrite, generators);
        }
        separate_relators(rewrite, relators, generators_are_listed);
    });
}

fn signs(rewrite: &mut Rewrite, is_latex: bool) {
    const SIGNS: [(&str, &str); 10] = [
        ("\\cong", "="),
        ("\\simeq", "="),
        ("\\coloneqq", "="),
        ("≅", "="),
        ("≃", "="),
        ("≔", "="),
        ("\\\\", "\n"),
        ("\\emptyset", " "),
        ("\\varnothing", " "),
        ("∅", " "),
    ];
    let (text, mut at) = (rewrite.old, 0);
    while let Some(next) = text[at..].chars().next() {
        let sign = SIGNS.into_iter().find(|sign| text[at..].starts_with(sign.0));
        let sign = sign.or((next == '~' && is_latex).then_some(("~", " ")));
        let end = at + sign.map_or(next.len_utf8(), |sign| sign.0.len());
        if let Some((_, ours)) = sign {
            rewrite.replace(at..end, ours);
        }
        at = end;
    }
}

/// `(a, b | ...)` and `{a, b | ...}`, perhaps after `G =`.
fn angle_brackets(rewrite: &mut Rewrite) {
    let text = rewrite.old;
    let Some(bar) = find(text, 0..text.len(), &BARS) else { return };
    // The colon of `G :=` is no bar.
    let bar =
        if text[bar.end..].starts_with('=') { find(text, bar.end..text.len(), &BARS) } else { Some(bar) };
    let Some(bar) = bar else { return };
    let start = text[..bar.start].rfind('=').map_or(0, |sign| sign + 1);
    let end = text.trim_end_matches(|c| is_space(c) || ";.,".contains(c)).len().max(start);
    if let Some(inner) = inside(text, trim(text, start..end), "(){}") {
        rewrite.replace(inner.start - 1..inner.start, "<");
        rewrite.replace(inner.end..inner.end + 1, ">");
    }
}

fn remove_brackets(rewrite: &mut Rewrite, part: Range<usize>) {
    rewrite.replace(part.start..part.start + 1, " ");
    rewrite.replace(part.end - 1..part.end, " ");
}

/// Leaves only commas between the relators.
fn separate_relators(rewrite: &mut Rewrite, relators: Range<usize>, must_be_list: bool) {
    let text = rewrite.old;
    let is_empty_list =
        inside(text, relators.clone(), "[]()").is_some_and(|inner| entries(text, inner).count() == 0);
    if ["-", "—", "–"].contains(&&text[relators.clone()]) || is_empty_list {
        rewrite.replace(relators, "");
    } else if list_of_words(&text[relators.clone()]).is_some()
        || inside(text, relators.clone(), if must_be_list { "[]{}" } else { "{}" }).is_some()
    {
        remove_brackets(rewrite, relators);
    } else {
        for piece in cut(text, relators.clone(), b';') {
            if piece.end < relators.end && !text[piece.clone()].contains(":=") {
                rewrite.replace(piece.end..piece.end + 1, ",");
            }
        }
    }
}

//! What a reader of a group's text passes over: comments, joints between lines, and invisible spaces.

use super::program::is_magma;
use super::translation::Translation;
use crate::text::scan::layout::{ends_in_escape, is_invisible, line_break};

/// The text without comments, with the lines joined that end in a backslash, and with plain spaces for
/// invisible ones.
///
/// `//` and `/*` start a comment only in Magma, since in Python `//` divides.
pub fn without_comments(text: &str) -> Translation {
    if text.contains("//") || text.contains("/*") {
        let code = strip(text, true);
        if is_magma(&code.text) {
            return code;
        }
    }
    strip(text, false)
}

fn strip(text: &str, in_magma: bool) -> Translation {
    let mut translation = Translation::of(text);
    translation.edit(|rewrite| {
        let mut at = 0;
        while let Some(next) = text[at..].chars().next() {
            let (start, rest) = (at, &text[at..]);
            at += next.len_utf8();
            let break_length = line_break(&text.as_bytes()[at..]);
            if next == '#' || (in_magma && rest.starts_with("//")) {
                at = start + rest.find(['\n', '\r']).unwrap_or(rest.len());
                rewrite.replace(start..at, "");
            } else if in_magma && let Some(comment) = rest.strip_prefix("/*") {
                // A comment that is never closed stays in the text, and is refused there.
                let Some((_, after)) = comment.split_once("*/") else { return };
                at = text.len() - after.len();
                rewrite.replace(start..at, " ");
            } else if break_length > 0 && ends_in_escape(&text.as_bytes()[..at]) {
                at += break_length;
                rewrite.replace(start..at, "");
            } else if is_invisible(next) {
                rewrite.replace(start..at, " ");
            }
        }
    });
    translation
}

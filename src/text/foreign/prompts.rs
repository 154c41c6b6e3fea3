//! The prompts that come along when a session is copied from a terminal.

use crate::text::scan::layout::{is_blank, is_invisible};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Prompt {
    Gap,
    /// The prompt of Sage, Python or a notebook, after which `=` assigns.
    Python,
    /// The prompt `>` of Magma and of britton, which GAP shows where a statement goes on.
    Bare,
    /// The prompt that Python and britton show where a statement goes on.
    Continuation,
}

const PROMPTS: [(&str, Prompt); 8] = [
    ("gap>", Prompt::Gap),
    ("brk>", Prompt::Gap),
    ("sage:", Prompt::Python),
    (">>>", Prompt::Python),
    ("> ", Prompt::Bare),
    ("....:", Prompt::Continuation),
    ("...:", Prompt::Continuation),
    ("... ", Prompt::Continuation),
];

/// The prompt at the start of a line, and the byte at which it ends.
pub fn prompt(line: &str) -> Option<(Prompt, usize)> {
    let text = line.trim_start_matches(|c| is_blank(c) && c != '\n' && c != '\r');
    let (kind, rest) = match text.as_bytes().first()? {
        b'I' => (Prompt::Python, numbered(text.strip_prefix("In ")?.trim_start_matches(is_invisible))?),
        b'O' => (Prompt::Bare, numbered(text.strip_prefix("Out")?)?),
        b'g' | b'b' | b's' | b'>' | b'.' => {
            PROMPTS.iter().find_map(|&(spelling, kind)| Some((kind, text.strip_prefix(spelling)?)))?
        }
        _ => return None,
    };
    // `sage:= a` defines a name.
    (!rest.starts_with('=')).then_some((kind, line.len() - rest.len()))
}

/// What follows a notebook's `[12]:`.
fn numbered(text: &str) -> Option<&str> {
    text.strip_prefix('[')?.trim_start_matches(|c: char| c.is_ascii_digit()).strip_prefix("]:")
}

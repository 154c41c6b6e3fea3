//! What stands between tokens and means nothing: spaces, and LaTeX's layout.

/// Tells whether a character is a space that takes no room.
pub fn is_invisible(c: char) -> bool {
    matches!(c, '\u{feff}' | '\u{200b}' | '\u{2060}' | '\u{1a}')
}

/// Tells whether a character shows nothing.
pub fn is_blank(c: char) -> bool {
    c.is_whitespace() || is_invisible(c)
}

/// Tells whether a character counts as a space. Blank ones do, and so do the dollar signs around a
/// formula.
pub fn is_space(c: char) -> bool {
    is_blank(c) || c == '$'
}

/// The LaTeX command at the start of `text`.
pub fn command(text: &str) -> Option<&str> {
    let rest = text.strip_prefix('\\')?;
    let letters = rest.bytes().take_while(u8::is_ascii_alphabetic).count();
    Some(&text[..1 + if letters > 0 { letters } else { rest.chars().next().map_or(0, char::len_utf8) }])
}

/// `text` without the spaces and the LaTeX layout at its start.
pub fn skip_layout(text: &str) -> &str {
    let is_solid = |byte: &u8| byte.is_ascii_graphic() && !b"$\\".contains(byte);
    match text.as_bytes() {
        [first, ..] if is_solid(first) => text,
        [b' ', next, ..] if is_solid(next) => &text[1..],
        [] => text,
        _ => skip_some_layout(text),
    }
}

fn skip_some_layout(mut text: &str) -> &str {
    const LAYOUT: [&str; 16] = [
        "\\ ", "\\,", "\\;", "\\:", "\\!", "\\quad", "\\qquad", "\\left", "\\middle", "\\right", "\\bigl",
        "\\bigr", "\\(", "\\)", "\\[", "\\]",
    ];
    loop {
        text = text.trim_start_matches(is_space);
        match command(text).filter(|command| LAYOUT.contains(command)) {
            Some(command) => text = &text[command.len()..],
            None => return text,
        }
    }
}

/// The length of the line break at the start of `bytes`.
pub fn line_break(bytes: &[u8]) -> usize {
    match bytes {
        [b'\r', b'\n', ..] => 2,
        [b'\r' | b'\n', ..] => 1,
        _ => 0,
    }
}

/// Whether the text ends in one backslash. Two are the end of a row in LaTeX.
pub fn ends_in_escape(bytes: &[u8]) -> bool {
    bytes.ends_with(b"\\") && !bytes.ends_with(b"\\\\")
}

//! The tokens of DOT.

use std::rc::Rc;

use crate::{Error, Result};

/// How a name or a value was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quoting {
    /// An identifier or a numeral.
    Bare,
    /// A bare word that is neither, such as `2a`, `x.1` or `-`. Graphviz would split it or refuse it.
    Irregular,
    Quoted,
    Html,
}

/// A name or a value. As in Graphviz, its backslashes stay, except before a quote or a line break.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Id {
    pub text: Rc<str>,
    pub quoting: Quoting,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DotToken {
    Id(Id),
    /// A keyword in lower case, or punctuation.
    Fixed(&'static str),
    End,
}

const KEYWORDS: [&str; 6] = ["strict", "digraph", "graph", "subgraph", "node", "edge"];
const PUNCTUATION: [&str; 11] = ["->", "--", "{", "}", "[", "]", "=", ";", ",", ":", "+"];

fn is_space(c: char) -> bool {
    c.is_whitespace() || "\u{feff}\u{200b}\u{1a}".contains(c)
}

fn is_in_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || c == '.' || !(c.is_ascii() || is_space(c))
}

fn is_regular(word: &str) -> bool {
    let is_identifier = !word.starts_with(|c: char| c.is_ascii_digit() || c == '-') && !word.contains('.');
    let digits = word.strip_prefix('-').unwrap_or(word).replacen('.', "", 1);
    is_identifier || (!digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()))
}

/// The length of the quoted string at the start of `text`, and its content.
fn quoted(text: &str) -> Option<(usize, String)> {
    let mut content = String::new();
    let mut chars = text.char_indices().skip(1).peekable();
    loop {
        match chars.next()? {
            (end, '"') => return Some((end + 1, content)),
            (_, '\\') => match chars.next()?.1 {
                '"' => content.push('"'),
                '\r' => drop(chars.next_if(|next| next.1 == '\n')),
                '\n' => {}
                other => content.extend(['\\', other]),
            },
            (_, c) => content.push(c),
        }
    }
}

/// The length of the string in nested angle brackets at the start of `text`.
fn html_length(text: &str) -> Option<usize> {
    let mut depth = 0;
    let end = text.bytes().position(|byte| {
        depth += i64::from(byte == b'<') - i64::from(byte == b'>');
        depth == 0
    })?;
    Some(end + 1)
}

#[derive(Debug)]
pub struct Lexer<'a> {
    source: &'a str,
    at: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(source: &'a str) -> Self {
        Self { source, at: 0 }
    }

    /// The next token, and the byte at which it starts.
    pub fn next_token(&mut self) -> Result<(DotToken, usize)> {
        self.skip_spaces_and_comments()?;
        let (start, rest) = (self.at, &self.source[self.at..]);
        let Some(first) = rest.chars().next() else {
            return Ok((DotToken::End, self.source.trim_end().len()));
        };
        let id = |text: &str, quoting| DotToken::Id(Id { text: text.into(), quoting });
        let (length, token) = if let Some(mark) = PUNCTUATION.iter().find(|mark| rest.starts_with(**mark)) {
            (mark.len(), DotToken::Fixed(mark))
        } else if first == '"' {
            let (length, content) = quoted(rest).ok_or_else(|| self.unclosed("string"))?;
            (length, id(&content, Quoting::Quoted))
        } else if first == '<' {
            let length = html_length(rest).ok_or_else(|| self.unclosed("HTML string"))?;
            (length, id(&rest[1..length - 1], Quoting::Html))
        } else if first == '-' || is_in_word(first) {
            let after = rest[first.len_utf8()..].trim_start_matches(is_in_word);
            let word = &rest[..rest.len() - after.len()];
            let token = match KEYWORDS.iter().find(|keyword| keyword.eq_ignore_ascii_case(word)) {
                Some(keyword) => DotToken::Fixed(keyword),
                None => id(word, if is_regular(word) { Quoting::Bare } else { Quoting::Irregular }),
            };
            (word.len(), token)
        } else {
            return Err(Error::invalid(format!("{first:?} has no meaning in DOT")).at(self.source, start));
        };
        if let Some(bad) = rest[..length].find(['\u{fffd}', '\0']) {
            let error = Error::invalid("this is not UTF-8 or UTF-16 text; save the file as UTF-8");
            return Err(error.at(self.source, start + bad));
        }
        self.at += length;
        Ok((token, start))
    }

    fn skip_spaces_and_comments(&mut self) -> Result<()> {
        loop {
            let rest = self.source[self.at..].trim_start_matches(is_space);
            self.at = self.source.len() - rest.len();
            if rest.starts_with('#') || rest.starts_with("//") {
                self.at += rest.find(['\n', '\r']).unwrap_or(rest.len());
            } else if let Some(comment) = rest.strip_prefix("/*") {
                self.at += comment.find("*/").ok_or_else(|| self.unclosed("comment"))? + "/**/".len();
            } else {
                return Ok(());
            }
        }
    }

    fn unclosed(&self, what: &str) -> Error {
        Error::invalid(format!("this {what} is never closed")).at(self.source, self.at)
    }
}

/// The digit that a text stands for, if it is a number, a sign or blank.
pub fn digit_in(text: &str) -> Option<i64> {
    match text.trim().replace(['−', '–'], "-").as_str() {
        "" | "+" => Some(1),
        "-" => Some(-1),
        number => number.parse().ok(),
    }
}

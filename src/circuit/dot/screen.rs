//! Prepares DOT text for the parser, which knows a subset of the language and recurses on braces.
//!
//! Comments go, HTML strings and unusual names become quoted strings, continued lines are joined,
//! and deep nesting is refused. Each piece remembers where it came from, for messages.

use crate::{Error, Limit, Result};

const MAX_DEPTH: usize = 100;

#[derive(Debug, Default)]
pub struct Screened {
    pub text: String,
    /// Whether the graph is `strict`, so that a repeated arc is the same arc.
    pub strict: bool,
    /// For each token: the characters of `text` before it, and its byte in the source.
    origins: Vec<(usize, usize)>,
    length: usize,
}

impl Screened {
    /// The byte of the source at which the last token before this character starts.
    pub fn origin(&self, character: usize) -> usize {
        let tokens = self.origins.partition_point(|origin| origin.0 < character);
        self.origins.get(tokens.saturating_sub(1)).map_or(0, |origin| origin.1)
    }

    /// An estimate of the memory that parsing takes.
    pub fn bytes_to_parse(&self) -> usize {
        self.length * 6 + self.origins.len() * 96
    }

    fn push(&mut self, origin: usize, token: &str) {
        self.origins.push((self.length, origin));
        self.length += token.chars().count() + 1;
        self.text.extend([token, " "]);
    }
}

fn is_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || "_.".contains(c) || !(c.is_ascii() || is_space(c))
}

fn is_space(c: char) -> bool {
    c.is_whitespace() || "\u{feff}\u{200b}\u{1a}".contains(c)
}

/// The length of the quoted string at the start of `text`, and the string with its lines joined.
fn quoted(text: &str) -> Option<(usize, String)> {
    let mut joined = String::from('"');
    let mut chars = text.char_indices().skip(1).peekable();
    loop {
        match chars.next()? {
            (end, '"') => return Some((end + 1, joined + "\"")),
            (_, '\\') => match chars.next()?.1 {
                '\r' => drop(chars.next_if(|next| next.1 == '\n')),
                '\n' => {}
                // The node's own name, which the parser would turn into the letter.
                'N' => joined.push_str("&name;"),
                escaped => joined.extend(['\\', escaped]),
            },
            (_, c) => joined.push(c),
        }
    }
}

/// The same for a string in angle brackets.
fn html(text: &str) -> Option<(usize, String)> {
    let mut depth = 0;
    let end = text.bytes().position(|byte| {
        depth += i64::from(byte == b'<') - i64::from(byte == b'>');
        depth == 0
    })?;
    Some((end + 1, format!("\"{}\"", text[1..end].replace('\\', "\\\\").replace('"', "\\\""))))
}

pub fn screen(source: &str) -> Result<Screened> {
    let (mut screened, mut at, mut depth) = (Screened::default(), 0, 0_usize);
    let mut directed = false;
    while let Some(c) = source[at..].chars().next() {
        let rest = &source[at..];
        let fail = |error: Error| error.at(source, at);
        let unclosed = |what: &str| fail(Error::invalid(format!("this {what} is never closed")));
        let (length, token) = match c {
            _ if is_space(c) => (c.len_utf8(), String::new()),
            _ if c == '#' || rest.starts_with("//") => {
                (rest.find(['\n', '\r']).unwrap_or(rest.len()), String::new())
            }
            _ if rest.starts_with("/*") => {
                (rest[2..].find("*/").ok_or_else(|| unclosed("comment"))? + 4, String::new())
            }
            '"' => quoted(rest).ok_or_else(|| unclosed("string"))?,
            '<' => html(rest).ok_or_else(|| unclosed("HTML string"))?,
            _ if rest.starts_with("->") => (2, "->".into()),
            _ if rest.starts_with("--") => return Err(fail(Error::invalid("arcs are directed: write `->`"))),
            '{' if depth == MAX_DEPTH => return Err(fail(Limit::Depth.into())),
            '{' | '}' | '[' | ']' | '=' | ';' | ',' | ':' => {
                depth = if c == '}' { depth.saturating_sub(1) } else { depth + usize::from(c == '{') };
                (1, c.into())
            }
            _ if is_name(c) || c == '-' => {
                let length = rest
                    .char_indices()
                    .skip(1)
                    .find(|next| !is_name(next.1))
                    .map_or(rest.len(), |next| next.0);
                let keyword = rest[..length].to_ascii_lowercase();
                match keyword.as_str() {
                    "strict" | "digraph" | "graph" | "subgraph" | "node" | "edge" => (length, keyword),
                    _ => (length, format!("\"{}\"", &rest[..length])),
                }
            }
            _ => return Err(fail(Error::invalid(format!("{c:?} has no meaning in DOT")))),
        };
        if let Some(bad) = rest[..length].find(['\u{fffd}', '\0']).filter(|_| !token.is_empty()) {
            return Err(Error::invalid("this is not UTF-8 or UTF-16 text; save the file as UTF-8")
                .at(source, at + bad));
        }
        match token.as_str() {
            "" => {}
            "strict" if !directed => screened.strict = true,
            "digraph" if directed => {
                return Err(fail(Error::invalid("a second graph starts here; give one at a time")));
            }
            "graph" if !directed => {
                return Err(fail(Error::invalid("expected `digraph`: the arcs of a circuit are directed")));
            }
            _ if directed || token == "digraph" => {
                directed = true;
                screened.push(at, &token);
            }
            _ => return Err(fail(Error::invalid("expected `digraph`; a title needs `//` before it"))),
        }
        at += length;
    }
    if directed { Ok(screened) } else { Err(Error::invalid("there is no graph in this text")) }
}

//! Tokens, in the spellings of GAP, Sage, SymPy, SnapPy, LaTeX and print.

use std::cmp::Ordering;

use crate::text::names::Names;
use crate::text::names::meaning::Meaning;
use crate::text::scan::layout::command;
use crate::text::scan::spelling::starts_name;
use crate::{Circuit, Error, Integer, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    Round,
    Square,
    Curly,
}

/// True when the left side stands to the right in this way; or, with `false`, when it does not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Relation(pub Ordering, pub bool);

impl Relation {
    pub const EQUAL: Self = Self(Ordering::Equal, true);

    pub fn holds(self, found: Ordering) -> bool {
        (found == self.0) == self.1
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    Open(Bracket),
    Close(Bracket),
    Comma,
    Plus,
    Minus,
    Times,
    Slash,
    Percent,
    Caret,
    Tilde,
    Prime,
    Relation(Relation),
    End,
}

#[derive(Clone, Debug)]
pub enum Token {
    Symbol(Symbol),
    Name(Meaning),
    Number(Integer),
    Superscript(Integer),
}

fn symbol(spelling: &str) -> Option<Symbol> {
    let relation = |order, holds| Symbol::Relation(Relation(order, holds));
    Some(match spelling {
        "(" => Symbol::Open(Bracket::Round),
        "[" => Symbol::Open(Bracket::Square),
        "{" => Symbol::Open(Bracket::Curly),
        ")" => Symbol::Close(Bracket::Round),
        "]" => Symbol::Close(Bracket::Square),
        "}" => Symbol::Close(Bracket::Curly),
        "," => Symbol::Comma,
        "+" => Symbol::Plus,
        "-" | "−" | "–" | "‐" | "‑" => Symbol::Minus,
        "*" | "·" | "⋅" | "∙" | "∗" | "×" | "\\cdot" | "\\times" => Symbol::Times,
        "/" => Symbol::Slash,
        "%" | "\\%" | "\\bmod" => Symbol::Percent,
        "^" | "**" => Symbol::Caret,
        "~" => Symbol::Tilde,
        "'" | "’" | "′" => Symbol::Prime,
        "=" | "==" => relation(Ordering::Equal, true),
        "!=" | "<>" | "≠" | "\\ne" | "\\neq" => relation(Ordering::Equal, false),
        "<" => relation(Ordering::Less, true),
        ">" => relation(Ordering::Greater, true),
        "<=" | "≤" | "\\le" | "\\leq" => relation(Ordering::Greater, false),
        ">=" | "≥" | "\\ge" | "\\geq" => relation(Ordering::Less, false),
        _ => return None,
    })
}

fn superscript_digit(c: char) -> Option<u8> {
    "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().position(|digit| digit == c).map(|value| b'0' + value as u8)
}

fn number(digits: &[u8], circuit: &Circuit) -> Result<Integer> {
    circuit.integer(&circuit.bigs().decimal(digits)?)
}

/// The token at the start of `text`, which has no layout there, and its length.
pub fn token(text: &str, names: &Names, circuit: &Circuit) -> Result<(Token, usize)> {
    let Some(first) = text.chars().next() else { return Ok((Token::Symbol(Symbol::End), 0)) };
    if starts_name(text) {
        let (meaning, length) = names.longest(text).ok_or_else(|| names.explain(text))?;
        return Ok((Token::Name(meaning), length));
    }
    if first.is_ascii_digit() {
        let length = text.bytes().take_while(u8::is_ascii_digit).count();
        return Ok((Token::Number(number(&text.as_bytes()[..length], circuit)?), length));
    }
    if let Some(end) = text.strip_prefix("<identity").and_then(|rest| rest.find('>')) {
        return Ok((Token::Number(1.into()), "<identity>".len() + end));
    }
    let spellings = [command(text), text.get(..2), text.get(..first.len_utf8())];
    if let Some(found) =
        spellings.into_iter().flatten().find_map(|spelling| Some((symbol(spelling)?, spelling.len())))
    {
        return Ok((Token::Symbol(found.0), found.1));
    }
    let unsigned = text.strip_prefix(['⁻', '⁺']).unwrap_or(text);
    let digits: Vec<u8> = unsigned.chars().map_while(superscript_digit).collect();
    if digits.is_empty() {
        return Err(unexpected(text, first));
    }
    let rest = unsigned.trim_start_matches(|c| superscript_digit(c).is_some());
    let value = number(&digits, circuit)?;
    Ok((
        Token::Superscript(if first == '⁻' { circuit.negate(&value)? } else { value }),
        text.len() - rest.len(),
    ))
}

#[cold]
fn unexpected(text: &str, first: char) -> Error {
    Error::invalid(match first {
        '\u{fffd}' | '\0' => "this is not UTF-8 or UTF-16 text; save the file as UTF-8".into(),
        '\\' => match command(text).unwrap_or_default().trim_end() {
            "\\" => "a backslash joins lines only directly before the line break".into(),
            "\\\\" => "`\\\\` ends a row in LaTeX; leave it out, or join lines with one backslash".into(),
            command => {
                format!("`{}` is not a LaTeX command that is known here", crate::limits::abridged(command))
            }
        },
        ':' => "unexpected `:`; a definition is `name := ...`, and a title needs `#` before it".into(),
        '.' | '…' => {
            format!("unexpected `{first}`; there are no decimal points, and a product is written with `*`")
        }
        '"' | '“' | '”' | '‘' => {
            format!("unexpected `{first}`; quotation marks can only stand around a whole word")
        }
        c if c.is_ascii_graphic() => format!("unexpected `{c}`"),
        c => format!("unexpected character {c:?} (U+{:04X})", u32::from(c)),
    })
}

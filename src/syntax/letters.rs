//! The fast path: plain runs of letters go straight into the element being built.
//!
//! It knows generators of one letter, or a letter and a digit, with machine-word exponents, side by
//! side or joined by `*`. It stops before anything else, which the parser then reads in full.

use super::names::Meaning;
use crate::{Error, Group, Sign};

/// What a text that starts with two given bytes starts with.
#[derive(Clone, Copy, Debug, Default)]
struct Letter {
    generator: u32,
    exponent: i8,
    /// 0 where the name must be looked up in full.
    length: u8,
    /// A longer name starts this way.
    contested: bool,
}

/// A table of [`Letter`]s, with a row for each first byte in use.
#[derive(Debug)]
pub struct QuickLetters {
    row_of: [u8; 256],
    rows: Vec<[Letter; 256]>,
}

impl Default for QuickLetters {
    fn default() -> Self {
        Self { row_of: [0; 256], rows: vec![[Letter::default(); 256]] }
    }
}

/// Whether this byte could start an index, or anything else that is not ASCII.
#[inline]
fn may_extend(byte: u8) -> bool {
    byte.is_ascii_digit() | (byte == b'_') | !byte.is_ascii()
}

/// 0 past the end.
#[inline]
fn byte(text: &[u8], at: usize) -> u8 {
    text.get(at).copied().unwrap_or(0)
}

#[inline]
fn skip_spaces(text: &[u8], mut at: usize) -> usize {
    while byte(text, at) == b' ' {
        at += 1;
    }
    at
}

impl QuickLetters {
    /// Takes note of a new name, or a new meaning.
    pub fn note(&mut self, name: &str, meaning: Meaning) {
        let bytes = name.as_bytes();
        if !bytes[0].is_ascii() {
            return;
        }
        let row = &mut self.row_of[usize::from(bytes[0])];
        if *row == 0 {
            *row = self.rows.len() as u8;
            self.rows.push([Letter::default(); 256]);
        }
        let row = &mut self.rows[usize::from(*row)];
        let letter = match meaning {
            Meaning::Generator(generator, sign) => {
                let exponent = if sign == Sign::Plus { 1 } else { -1 };
                u32::try_from(generator)
                    .map(|generator| Letter {
                        generator,
                        exponent,
                        length: bytes.len() as u8,
                        contested: false,
                    })
                    .ok()
            }
            _ => None,
        };
        let mut set = |second: u8, letter: Option<Letter>| {
            let entry = &mut row[usize::from(second)];
            if !entry.contested {
                *entry = letter.unwrap_or_default();
            }
        };
        match bytes[1..] {
            [] => (0..=u8::MAX).filter(|&second| !may_extend(second)).for_each(|second| set(second, letter)),
            [digit] if digit.is_ascii_digit() => set(digit, letter),
            // `a1` is checked for a longer index whenever it is read.
            [digit, next, ..] if digit.is_ascii_digit() && may_extend(next) => {}
            [second, ..] => set(second, Some(Letter { contested: true, ..Letter::default() })),
        }
    }

    #[inline]
    fn at(&self, text: &[u8], at: usize) -> Option<Letter> {
        let row = &self.rows[usize::from(self.row_of[usize::from(byte(text, at))])];
        let letter = row[usize::from(byte(text, at + 1))];
        (letter.length == 1 || (letter.length == 2 && !may_extend(byte(text, at + 2)))).then_some(letter)
    }

    pub fn starts_at(&self, text: &str, at: usize) -> bool {
        self.at(text.as_bytes(), at).is_some()
    }

    /// Multiplies g by the run of letters at `start`, and tells where it ends.
    pub fn run<G: Group>(
        &self,
        group: &G,
        g: &mut G::Element,
        text: &str,
        start: usize,
    ) -> Result<usize, (Error, usize)> {
        let (text, budget) = (text.as_bytes(), group.circuit().budget());
        let (mut at, mut current, mut round) = (start, self.at(text, start), 0);
        while let Some(letter) = current {
            let mut exponent = i64::from(letter.exponent);
            let mut next = skip_spaces(text, at + usize::from(letter.length));
            current = self.at(text, next);
            if current.is_none() {
                if let Some((power, end)) = small_exponent(text, next) {
                    (exponent, next) = (exponent * power, skip_spaces(text, end));
                }
                let factor = if byte(text, next) == b'*' { skip_spaces(text, next + 1) } else { next };
                current = self.at(text, factor);
                match byte(text, factor) {
                    _ if current.is_some() => next = factor,
                    0 | b'(' | b')' | b'[' | b']' | b'{' | b'}' | b',' | b'=' | b'/' => {}
                    other if other.is_ascii_alphabetic() => {}
                    // Something may follow that binds this letter alone.
                    _ => break,
                }
            }
            group.append(g, letter.generator as usize, exponent).map_err(|error| (error, at))?;
            budget.check_round(round).map_err(|error| (error, at))?;
            (at, round) = (next, round + 1);
        }
        Ok(at)
    }
}

/// An exponent like `^-12`, `**3` or `^{-1}`, and where it ends.
#[inline]
fn small_exponent(text: &[u8], at: usize) -> Option<(i64, usize)> {
    let mut at = match (byte(text, at), byte(text, at + 1)) {
        (b'^', _) => at + 1,
        (b'*', b'*') => at + 2,
        _ => return None,
    };
    let close = match byte(text, at) {
        b'(' => Some(b')'),
        b'{' => Some(b'}'),
        _ => None,
    };
    at += usize::from(close.is_some());
    let negative = byte(text, at) == b'-';
    let start = at + usize::from(negative);
    let digits = text[start..].iter().take(18).take_while(|byte| byte.is_ascii_digit());
    let (value, end) =
        digits.fold((0, start), |(value, end), digit| (value * 10 + i64::from(digit - b'0'), end + 1));
    let closed = close.is_none_or(|close| byte(text, end) == close);
    (end > start && closed)
        .then(|| (if negative { -value } else { value }, end + usize::from(close.is_some())))
}

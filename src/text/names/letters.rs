//! The fast path: plain runs of letters go to the group as they are read.
//!
//! It knows generators of one letter, or a letter and a digit, with short exponents, side by
//! side or joined by `*`. It stops before anything else, which the parser then reads in full.

use super::meaning::Meaning;
use crate::Sign;
use crate::word::{SyllableBuffer, SyllableWriter};

/// What a text that starts with two given bytes starts with: a generator's index, and then the
/// bits below. Without a length, the name must be looked up in full.
#[derive(Clone, Copy, Debug)]
struct Letter(u16);

impl Letter {
    const LENGTH: u16 = 0b11;
    const INVERSE: u16 = 0b100;
    /// A longer name starts this way.
    const CONTESTED: u16 = 0b1000;
    const GENERATOR_SHIFT: u32 = 4;

    fn new(meaning: Meaning, length: usize) -> Self {
        match meaning {
            Meaning::Generator(generator, sign)
                if generator < 1 << (u16::BITS - Self::GENERATOR_SHIFT) && length <= 2 =>
            {
                let inverse = if sign == Sign::Minus { Self::INVERSE } else { 0 };
                Self((generator as u16) << Self::GENERATOR_SHIFT | inverse | length as u16)
            }
            _ => Self(0),
        }
    }

    fn length(self) -> usize {
        (self.0 & Self::LENGTH).into()
    }

    fn syllable(self) -> (usize, i64) {
        ((self.0 >> Self::GENERATOR_SHIFT).into(), if self.0 & Self::INVERSE == 0 { 1 } else { -1 })
    }
}

/// The [`Letter`] for each pair of bytes.
#[derive(Clone, Debug)]
pub struct QuickLetters(Box<[u16; 1 << 16]>);

impl Default for QuickLetters {
    fn default() -> Self {
        Self(vec![0; 1 << 16].try_into().expect("the length is that of the array"))
    }
}

/// Whether this byte could start an index, or anything else that is not ASCII.
fn may_extend(byte: u8) -> bool {
    // `/` lies between `.` and the digits.
    byte >= b'.' && ((byte <= b'9' && byte != b'/') || byte == b'_' || !byte.is_ascii())
}

/// 0 past the end.
fn byte(text: &[u8], at: usize) -> u8 {
    text.get(at).copied().unwrap_or(0)
}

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
        let letter = Letter::new(meaning, bytes.len());
        let mut set = |second: u8, letter: Letter| {
            let entry = &mut self.0[usize::from(u16::from_le_bytes([bytes[0], second]))];
            if *entry != Letter::CONTESTED {
                *entry = letter.0;
            }
        };
        match bytes[1..] {
            [] => (0..=u8::MAX).filter(|&second| !may_extend(second)).for_each(|second| set(second, letter)),
            [digit] if digit.is_ascii_digit() => set(digit, letter),
            // `a1` is checked for a longer index whenever it is read.
            [digit, next, ..] if digit.is_ascii_digit() && may_extend(next) => {}
            [second, ..] => set(second, Letter(Letter::CONTESTED)),
        }
    }

    fn entry(&self, first: u8, second: u8) -> Letter {
        Letter(self.0[usize::from(u16::from_le_bytes([first, second]))])
    }

    #[inline]
    fn at(&self, text: &[u8], at: usize) -> Option<Letter> {
        let [first, second, third] = match text.get(at..).and_then(<[u8]>::first_chunk) {
            Some(&bytes) => bytes,
            None => [byte(text, at), byte(text, at + 1), 0],
        };
        let letter = self.entry(first, second);
        (letter.length() == 1 || (letter.length() == 2 && !may_extend(third))).then_some(letter)
    }

    pub fn starts_at(&self, text: &str, at: usize) -> bool {
        self.at(text.as_bytes(), at).is_some()
    }

    /// The generator and the exponent at a place, and where the next syllable would start.
    fn syllable(&self, text: &[u8], at: usize) -> Option<(usize, i64, usize)> {
        let letter = self.at(text, at)?;
        let (generator, mut exponent) = letter.syllable();
        let mut next = skip_spaces(text, at + letter.length());
        if let Some((power, end)) = small_exponent(text, next) {
            (exponent, next) = (exponent * power, skip_spaces(text, end));
        }
        let factor = if byte(text, next) == b'*' { skip_spaces(text, next + 1) } else { next };
        match byte(text, factor) {
            _ if self.at(text, factor).is_some() => Some((generator, exponent, factor)),
            0 | b'(' | b')' | b'[' | b']' | b'{' | b'}' | b',' | b'=' | b'/' | b'a'..=b'z' | b'A'..=b'Z' => {
                Some((generator, exponent, next))
            }
            // Something may follow that binds this letter alone.
            _ => None,
        }
    }

    /// Reads letters of this length that have another letter `STEP` bytes on, after a space if there
    /// is room for one. It leaves room for one more syllable.
    #[inline(always)]
    fn stride<const LENGTH: usize, const STEP: usize>(
        &self,
        text: &[u8],
        mut at: usize,
        writer: &mut SyllableWriter,
    ) -> usize {
        for window in text[at..].windows(STEP + 1).step_by(STEP) {
            let letter = self.entry(window[0], window[1]);
            let spaced = STEP == LENGTH || window[LENGTH] == b' ';
            if letter.length() != LENGTH
                || !spaced
                || !window[STEP].is_ascii_alphabetic()
                || writer.room() == 1
            {
                break;
            }
            writer.push(letter.syllable());
            at += STEP;
        }
        at
    }

    /// Reads the run of letters at a byte until `syllables` is full, and tells where it stopped.
    pub fn run(&self, text: &str, mut at: usize, syllables: &mut SyllableBuffer) -> usize {
        let text = text.as_bytes();
        syllables.fill(|writer| {
            while writer.room() > 0 {
                let Some(letter) = self.at(text, at) else { break };
                // The common cases, each with a fixed stride so that no letter waits for the one before.
                at = match (letter.length(), byte(text, at + letter.length()) == b' ') {
                    (1, false) => self.stride::<1, 1>(text, at, writer),
                    (1, true) => self.stride::<1, 2>(text, at, writer),
                    (_, false) => self.stride::<2, 2>(text, at, writer),
                    (_, true) => self.stride::<2, 3>(text, at, writer),
                };
                let Some((generator, exponent, next)) = self.syllable(text, at) else { break };
                writer.push((generator, exponent));
                at = next;
            }
        });
        at
    }
}

/// An exponent like `^-12`, `**3` or `^{-1}`, and where it ends. With at most six digits each, no
/// text can make their sum overflow.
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
    let digits = text[start..].iter().take(6).take_while(|byte| byte.is_ascii_digit());
    let (value, end) =
        digits.fold((0, start), |(value, end), digit| (value * 10 + i64::from(digit - b'0'), end + 1));
    let closed = close.is_none_or(|close| byte(text, end) == close);
    (end > start && closed)
        .then(|| (if negative { -value } else { value }, end + usize::from(close.is_some())))
}

//! Integers as text: decimal up to 100 digits, and sums of powers beyond.
//!
//! A long part that is used twice, or that lies deep in nested exponents, gets a definition, so
//! the text stays in proportion to the circuit. The text depends on the values alone.

use std::fmt::{self, Write};

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

use super::listing::{Listing, Reference};
use super::operators::or_panic;
use super::{Circuit, Integer};
use crate::Result;

const DECIMAL_DIGITS: u32 = 100;
/// Exponents nest at most this deep before one is named.
const DEPTH: u8 = 4;
const MARKINGS_BETWEEN_CHECKS: usize = 256;

/// How a listed marking is written where it is used.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Style {
    /// All its terms are in the tail.
    Short,
    /// It is τ(height).
    Tower(usize),
    Spelled,
    Named(usize),
}

#[derive(Debug)]
struct Entry {
    style: Style,
    /// How many of the top terms are written as powers.
    powers: usize,
    /// The sum of the other terms.
    tail: BigInt,
}

/// Writes several integers with one set of definitions.
#[derive(Debug)]
pub(crate) struct Printer {
    base: u64,
    /// 10^100.
    bound: BigInt,
    prefix: String,
    listing: Listing,
    entries: Vec<Entry>,
}

impl Printer {
    /// Definitions are named `prefix` and a number.
    pub fn new<'a>(
        circuit: &Circuit,
        values: impl IntoIterator<Item = &'a Integer>,
        prefix: &str,
    ) -> Result<Self> {
        let listing = circuit.standard().listing(values)?;
        let bound = BigInt::from(10).pow(DECIMAL_DIGITS);
        let entries = Vec::with_capacity(listing.markings.len());
        let mut printer = Self { base: circuit.base(), bound, prefix: prefix.into(), listing, entries };
        for index in 0..printer.listing.markings.len() {
            if index % MARKINGS_BETWEEN_CHECKS == MARKINGS_BETWEEN_CHECKS - 1 {
                circuit.check()?;
            }
            let entry = printer.classify(index);
            printer.entries.push(entry);
        }
        printer.choose_names();
        Ok(printer)
    }

    /// The value, if it is written in decimal.
    fn decimal(&self, value: Reference) -> Option<BigInt> {
        let entry = &self.entries[value.marking];
        (entry.style == Style::Short).then(|| &entry.tail + value.offset).filter(|sum| sum.abs() < self.bound)
    }

    /// `digit · q^exponent`, if it is at most a few times the bound.
    fn short_term(&self, &(digit, exponent): &(i64, Reference)) -> Option<BigInt> {
        let exponent = self.decimal(exponent)?.to_u32()?;
        let bits = f64::from(exponent) * (self.base as f64).log2();
        (bits < self.bound.bits() as f64 + 4.0).then(|| BigInt::from(self.base).pow(exponent) * digit)
    }

    fn classify(&self, index: usize) -> Entry {
        let terms = &self.listing.markings[index];
        let short: Vec<BigInt> = terms.iter().rev().map_while(|term| self.short_term(term)).collect();
        let sum: BigInt = short.iter().sum();
        // An offset may yet bring a value just above the bound back under it.
        if short.len() == terms.len() && sum.abs() < &self.bound + (1_u64 << 62) {
            return Entry { style: Style::Short, powers: 0, tail: sum };
        }
        let tail: Vec<&BigInt> = short.iter().take_while(|term| term.abs() * 4 < self.bound).collect();
        let style = match terms[..] {
            [(1, exponent)] => {
                self.height_of(exponent).map_or(Style::Spelled, |height| Style::Tower(height + 1))
            }
            _ => Style::Spelled,
        };
        Entry { style, powers: terms.len() - tail.len(), tail: tail.into_iter().sum() }
    }

    /// The n for which a value is τ(n).
    fn height_of(&self, value: Reference) -> Option<usize> {
        if let (Style::Tower(height), 0) = (self.entries[value.marking].style, value.offset) {
            return Some(height);
        }
        let value = self.decimal(value)?;
        let next = |tower: &BigInt| Some(BigInt::from(self.base).pow(tower.to_u32().filter(|&e| e < 400)?));
        std::iter::successors(Some(BigInt::from(1)), next).position(|tower| tower == value)
    }

    fn choose_names(&mut self) {
        let markings = &self.listing.markings;
        let mut uses = vec![0_u8; markings.len()];
        let exponents = markings.iter().flatten().map(|term| &term.1);
        for used in exponents.chain(&self.listing.roots) {
            uses[used.marking] = uses[used.marking].saturating_add(1);
        }
        let (mut depths, mut named) = (vec![0_u8; markings.len()], 0);
        for (index, entry) in self.entries.iter_mut().enumerate() {
            if entry.style == Style::Spelled {
                let depth = 1 + markings[index].iter().map(|term| depths[term.1.marking]).max().unwrap_or(0);
                if depth > DEPTH || (uses[index] > 1 && (depth > 1 || markings[index].len() > 1)) {
                    named += 1;
                    entry.style = Style::Named(named);
                } else {
                    depths[index] = depth;
                }
            }
        }
    }

    /// The bytes of the definitions and of all values, when they are written.
    pub fn length(&self) -> usize {
        struct Counter(usize);
        impl Write for Counter {
            fn write_str(&mut self, piece: &str) -> fmt::Result {
                self.0 += piece.len();
                Ok(())
            }
        }
        let mut counter = Counter(0);
        // Counting cannot fail.
        self.definitions(&mut counter).ok();
        for index in 0..self.listing.roots.len() {
            self.value(&mut counter, index).ok();
        }
        counter.0
    }

    /// Writes `name := value; ` for each definition.
    pub fn definitions(&self, out: &mut impl Write) -> fmt::Result {
        for (marking, entry) in self.entries.iter().enumerate() {
            if let Style::Named(number) = entry.style {
                write!(out, "{}{number} := ", self.prefix)?;
                self.spell(out, Reference { marking, offset: 0 }, entry.powers)?;
                out.write_str("; ")?;
            }
        }
        Ok(())
    }

    /// Writes the value with this index.
    pub fn value(&self, out: &mut impl Write, index: usize) -> fmt::Result {
        self.sum(out, self.listing.roots[index])
    }

    /// Writes the value with this index, in brackets unless it can follow `^` without.
    pub fn exponent(&self, out: &mut impl Write, index: usize) -> fmt::Result {
        self.operand(out, self.listing.roots[index])
    }

    fn operand(&self, out: &mut impl Write, value: Reference) -> fmt::Result {
        let bare = match self.entries[value.marking].style {
            Style::Short => self.decimal(value).is_some(),
            Style::Tower(_) | Style::Named(_) => value.offset == 0,
            Style::Spelled => false,
        };
        out.write_str(if bare { "" } else { "(" })?;
        self.sum(out, value)?;
        out.write_str(if bare { "" } else { ")" })
    }

    fn sum(&self, out: &mut impl Write, value: Reference) -> fmt::Result {
        let entry = &self.entries[value.marking];
        match entry.style {
            Style::Short => {
                return match self.decimal(value) {
                    Some(decimal) => write!(out, "{decimal}"),
                    None => self.spell(out, value, self.listing.markings[value.marking].len()),
                };
            }
            Style::Spelled => return self.spell(out, value, entry.powers),
            Style::Tower(height) => write!(out, "tower({height})")?,
            Style::Named(number) => write!(out, "{}{number}", self.prefix)?,
        }
        addend(out, &value.offset.into())
    }

    /// Writes so many of the top terms as powers, and what is left in decimal.
    fn spell(&self, out: &mut impl Write, value: Reference, powers: usize) -> fmt::Result {
        for (index, &(digit, exponent)) in self.listing.markings[value.marking][..powers].iter().enumerate() {
            out.write_str(match (index, digit < 0) {
                (0, false) => "",
                (0, true) => "-",
                (_, false) => " + ",
                (_, true) => " - ",
            })?;
            if digit.abs() != 1 {
                write!(out, "{}*", digit.abs())?;
            }
            match (self.entries[exponent.marking].style, exponent.offset) {
                (Style::Tower(height), 0) => write!(out, "tower({})", height + 1)?,
                _ => {
                    write!(out, "{}^", self.base)?;
                    self.operand(out, exponent)?;
                }
            }
        }
        let entry = &self.entries[value.marking];
        let tail = if entry.style == Style::Short { &BigInt::ZERO } else { &entry.tail };
        addend(out, &(tail + value.offset))
    }
}

fn addend(out: &mut impl Write, value: &BigInt) -> fmt::Result {
    if value.is_zero() {
        return Ok(());
    }
    write!(out, " {} {}", if value.is_negative() { '-' } else { '+' }, value.magnitude())
}

/// Decimal up to 100 digits, else a sum of powers of the value's base, after any definitions that
/// it needs. [`str::parse`] reads base 2 back, and [`Calculator`](crate::Calculator) any base.
impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(home) = self.home() else { return self.low.fmt(f) };
        let printer = or_panic(Printer::new(&home.unmetered(), [self], "n"));
        if let Some(decimal) = printer.decimal(printer.listing.roots[0]) {
            return decimal.fmt(f);
        }
        printer.definitions(f)?;
        printer.value(f, 0)
    }
}

impl fmt::Debug for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

//! Arithmetic on whole integers: a marking for the high part and a machine word for the low one.

use std::borrow::Cow;
use std::cmp::Ordering;

use super::{Arena, DigitTerm, Power, WorkingMarking};
use crate::{Result, Sign};

/// An integer being edited. See [`Radix`](super::Radix) for the two parts.
#[derive(Debug)]
pub struct Number {
    pub high: WorkingMarking,
    pub low: i64,
}

/// An integer being read.
#[derive(Debug)]
pub struct Operand<'a> {
    pub high: Cow<'a, WorkingMarking>,
    pub low: i64,
}

impl Number {
    pub fn as_operand(&self) -> Operand<'_> {
        Operand { high: Cow::Borrowed(&self.high), low: self.low }
    }
}

impl Arena {
    /// Any machine word, whether or not it is a low part.
    pub fn number(&mut self, value: i64) -> Result<Number> {
        let mut number = Number { high: self.empty_marking(), low: 0 };
        self.set_low(&mut number, value.into())?;
        Ok(number)
    }

    /// The value of a power with an exponent of at least 0.
    pub fn number_of(&mut self, power: Power) -> Result<Number> {
        let mut number = self.number(0)?;
        self.add_term(&mut number, 1, power)?;
        Ok(number)
    }

    /// The exponent of a power.
    pub fn logarithm(&mut self, power: Power) -> Result<Number> {
        Ok(Number { high: self.successors(power.node)?, low: power.offset })
    }

    /// q^exponent.
    pub fn exponential(&mut self, exponent: &Operand) -> Result<Power> {
        Ok(Power { node: self.node_over(Sign::Plus, &exponent.high)?, offset: exponent.low })
    }

    /// The value of a power below the span.
    fn low_value(&self, power: Power) -> Option<i128> {
        if power.node == self.one { self.radix.power(power.offset).map(i128::from) } else { None }
    }

    /// Replaces the low part, and carries what it cannot hold.
    pub fn set_low(&mut self, number: &mut Number, value: i128) -> Result<()> {
        let mut spans;
        (spans, number.low) = self.radix.split(value);
        while spans != 0 {
            let part = spans.clamp(i64::MIN.into(), i64::MAX.into());
            self.add_at(&mut number.high, part as i64, self.span)?;
            spans -= part;
        }
        Ok(())
    }

    /// Adds `value · power`, for a power with an exponent of at least 0.
    pub fn add_term(&mut self, number: &mut Number, value: i64, power: Power) -> Result<()> {
        match self.low_value(power) {
            Some(factor) => self.set_low(number, i128::from(number.low) + i128::from(value) * factor),
            None if value == 0 => Ok(()),
            None => self.add_at(&mut number.high, value, power),
        }
    }

    pub fn add(&mut self, number: &mut Number, other: &Operand) -> Result<()> {
        self.add_marking(&mut number.high, &other.high)?;
        self.set_low(number, i128::from(number.low) + i128::from(other.low))
    }

    pub fn negate(&mut self, number: &mut Number) -> Result<()> {
        number.high.negate();
        self.set_low(number, -i128::from(number.low))
    }

    /// The greatest power that divides a number, or `None` for zero.
    pub fn greatest_divisor(&mut self, number: &Operand) -> Result<Option<Power>> {
        match number.low {
            0 => self.bottom(&number.high),
            low => self.in_chain(self.one, self.radix.valuation(low)).map(Some),
        }
    }

    /// Multiplies by a power with an exponent of at least 0.
    pub fn shift_up(&mut self, number: &mut Number, power: Power) -> Result<()> {
        self.shift_marking(&mut number.high, Sign::Plus, power)?;
        let low = std::mem::take(&mut number.low);
        self.add_term(number, low, power)
    }

    /// Multiplies the two parts of a number by `factor` = q^digits, which is a machine word.
    #[inline]
    pub fn shift_up_slightly(
        &mut self,
        high: &mut WorkingMarking,
        low: &mut i64,
        digits: i64,
        factor: i64,
    ) -> Result<()> {
        self.shift_marking(high, Sign::Plus, Power { offset: digits, ..self.unit() })?;
        let spans;
        (spans, *low) = self.radix.split(i128::from(*low) * i128::from(factor));
        if spans == 0 { Ok(()) } else { self.add_at(high, spans as i64, self.span) }
    }

    /// Divides by a power that divides the number.
    pub fn shift_down(&mut self, number: &mut Number, power: Power) -> Result<()> {
        self.shift_marking(&mut number.high, Sign::Minus, power)?;
        let mut low = self.low_value(power).map_or(0, |divisor| i128::from(number.low) / divisor);
        while let Some(term) = self.pop_below(&mut number.high, self.span)? {
            low += i128::from(term.digit) * self.low_value(term.power).unwrap_or_default();
        }
        self.set_low(number, low)
    }

    /// Takes out the digits below a power with an exponent of at least 0. They are congruent to
    /// the number modulo that power, and smaller than it.
    pub fn split_below(&mut self, number: &mut Number, power: Power) -> Result<Number> {
        if let Some(modulus) = self.low_value(power) {
            let rest = i128::from(number.low) % modulus;
            self.set_low(number, i128::from(number.low) - rest)?;
            return self.number(rest as i64);
        }
        let mut rest = self.number(std::mem::take(&mut number.low))?;
        while let Some(term) = self.pop_below(&mut number.high, power)? {
            self.spend(1)?;
            self.add_at(&mut rest.high, term.digit, term.power)?;
        }
        Ok(rest)
    }

    /// Compares a with `sign · b`.
    pub fn compare(&mut self, a: &Operand, sign: Sign, b: &Operand) -> Result<Ordering> {
        let low = i64::from(sign) * b.low;
        if !self.radix.is_low(low) {
            // Only −min lies outside, and its high part differs.
            let mut negated = Number { high: b.high.clone().into_owned(), low: b.low };
            self.negate(&mut negated)?;
            return self.compare(a, Sign::Plus, &negated.as_operand());
        }
        Ok(self.compare_markings(&a.high, sign, &b.high)?.then(a.low.cmp(&low)))
    }

    /// The compact marking of a whole number, low digits included, top first.
    pub fn digits(&mut self, number: &Operand) -> Result<Vec<DigitTerm>> {
        let mut low = self.empty_marking();
        self.add_at(&mut low, number.low, self.unit())?;
        let mut terms = self.terms(&number.high)?;
        terms.extend(self.terms(&low)?);
        self.compact(terms)
    }
}

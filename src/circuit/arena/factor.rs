//! Multiplying and dividing by a machine word, in one pass over the digits.
//!
//! Both work on the stored terms, and leave a marking's pending sign and shift as they are.

use super::{Arena, DigitTerm, Metering, Number, Operand, TERM_BYTES};
use crate::{Error, Result, Sign};

/// A remainder that outlasts so many zero digits will run through the whole gap.
const LONGEST_RUN: usize = 128;

impl Arena {
    /// `number · factor`, carrying from the bottom up.
    pub fn times_word(&mut self, number: &Operand, factor: i64) -> Result<Number> {
        let (base, factor) = (i128::from(self.radix.base), i128::from(factor));
        let mut product = Vec::with_capacity(number.high.weight() + 1);
        let mut terms = number.high.stored_terms().peekable();
        while let Some(first) = terms.next() {
            let (mut power, mut carry) = (first.power, i128::from(first.digit) * factor);
            loop {
                self.push_digit(&mut product, DigitTerm { power, digit: (carry % base) as i64 })?;
                carry /= base;
                if carry == 0 {
                    break;
                }
                power = self.double(power)?;
                if let Some(term) = terms.next_if(|term| term.power == power) {
                    carry += i128::from(term.digit) * factor;
                }
            }
        }
        let mut product = Number { high: number.high.with_stored_terms(product), low: 0 };
        self.set_low(&mut product, i128::from(number.low) * factor)?;
        Ok(product)
    }

    /// `number / divisor`, from the top down. It is `None` if a remainder runs into a long gap, where
    /// the quotient is dense and its size must be estimated first.
    pub fn over_word(&mut self, number: &Operand, divisor: i64) -> Result<Option<Number>> {
        let (base, divisor) = (i128::from(self.radix.base), i128::from(divisor));
        let (sign, shift) = number.high.pending();
        let floor = self.product(self.span, Sign::Minus, shift)?;
        let (mut quotient, mut rest) = (Vec::with_capacity(number.high.weight()), 0);
        let mut terms = number.high.stored_terms().rev().peekable();
        while let Some(first) = terms.next() {
            let (mut power, mut run) = (first.power, 0);
            rest = i128::from(first.digit);
            loop {
                self.push_digit(&mut quotient, DigitTerm { power, digit: (rest / divisor) as i64 })?;
                rest %= divisor;
                if rest == 0 || power == floor {
                    break;
                }
                power = self.in_chain(power.node, power.offset - 1)?;
                rest *= base;
                match terms.next_if(|term| term.power == power) {
                    Some(term) => (rest, run) = (rest + i128::from(term.digit), 0),
                    None if run == LONGEST_RUN => return Ok(None),
                    None => run += 1,
                }
            }
        }
        let low = rest * i128::from(i64::from(sign)) * self.radix.span() + i128::from(number.low);
        if low % divisor != 0 {
            return Err(Error::Inexact);
        }
        quotient.reverse();
        let mut quotient = Number { high: number.high.with_stored_terms(quotient), low: 0 };
        self.set_low(&mut quotient, low / divisor)?;
        Ok(Some(quotient))
    }

    /// Appends a term unless its digit is zero, and asks the budget as the list grows.
    fn push_digit(&mut self, terms: &mut Vec<DigitTerm>, term: DigitTerm) -> Result<()> {
        const CHECKED_TERMS: usize = 1024;
        if term.digit != 0 {
            terms.push(term);
            if self.metering != Metering::Off && terms.len().is_multiple_of(CHECKED_TERMS) {
                self.lease.budget().admit(terms.len() * TERM_BYTES)?;
            }
        }
        self.spend(1)
    }
}

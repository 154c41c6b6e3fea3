//! Inverses that are put off.
//!
//! Inverting a word costs its length, so `((w a)^-1 a)^-1 ...` would cost the length of w at every
//! level. Instead a long word is only marked as inverted, and a much shorter factor y goes to its
//! other end, by x⁻¹ y = (y⁻¹ x)⁻¹. The length of its text stands in for the length of a word.

use super::Parser;
use super::value::{Binary, Domain, Value};
use crate::text::scan::Fault;

/// An operation whose text has fewer bytes than this is worked out at once.
const LONG_TEXT: usize = 256;
/// A factor is much shorter than another if its text fits so many times into the other's.
const MUCH_SHORTER: usize = 8;

/// A value, or the inverse of a word.
pub struct Argument<Element> {
    pub value: Value<Element>,
    pub is_inverted: bool,
}

impl<Element> From<Value<Element>> for Argument<Element> {
    fn from(value: Value<Element>) -> Self {
        Self { value, is_inverted: false }
    }
}

impl<Element> Argument<Element> {
    pub fn is_element(&self) -> bool {
        matches!(self.value, Value::Element(_))
    }

    fn is_minus_one(&self) -> bool {
        matches!(&self.value, Value::Integer(n) if n.as_inline() == Some(-1))
    }

    /// The inverse of a word.
    fn inverse(self) -> Self {
        Self { value: self.value, is_inverted: !self.is_inverted }
    }
}

impl<D: Domain> Parser<'_, D> {
    /// Works out the inverse, if one is owed.
    pub(super) fn settle(
        &mut self,
        operand: Argument<D::Element>,
        at: usize,
    ) -> Result<Value<D::Element>, Fault> {
        if operand.is_inverted { self.invert(operand.value, at) } else { Ok(operand.value) }
    }

    /// Applies the operator at this byte, whose operands are no longer on the stack.
    pub(super) fn combine(
        &mut self,
        op: Binary,
        left: Argument<D::Element>,
        right: Argument<D::Element>,
        at: usize,
    ) -> Result<Argument<D::Element>, Fault> {
        let start = self.stack.last().map_or(self.start, |waiting| waiting.1);
        let (left_length, right_length) = (at - start, self.at - at);
        if D::IS_GROUP && left_length + right_length >= LONG_TEXT && left.is_element() {
            let is_mostly_inverted = (left.is_inverted && left_length > MUCH_SHORTER * right_length)
                || (right.is_inverted && right_length > MUCH_SHORTER * left_length);
            match op {
                Binary::Power if right.is_minus_one() => return Ok(left.inverse()),
                // Inverting commutes with powers and with conjugation.
                Binary::Power => {
                    let exponent = self.settle(right, at)?;
                    return Ok(Argument { value: self.binary(op, left.value, exponent, at)?, ..left });
                }
                Binary::Divide if right.is_element() => {
                    return self.combine(Binary::Multiply, left, right.inverse(), at);
                }
                Binary::Multiply | Binary::Beside if right.is_element() && is_mostly_inverted => {
                    let (first, second) =
                        (self.settle(right.inverse(), at)?, self.settle(left.inverse(), at)?);
                    return Ok(Argument { value: self.binary(op, first, second, at)?, is_inverted: true });
                }
                _ => {}
            }
        }
        let (left, right) = (self.settle(left, at)?, self.settle(right, at)?);
        self.binary(op, left, right, at).map(Argument::from)
    }
}

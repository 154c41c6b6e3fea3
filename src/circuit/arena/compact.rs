//! Compact markings: the one way to write a value, in which the top differing digit decides order.
//!
//! Digits lie in `[−q/2, q/2]`. For even q, a digit ±q/2 is allowed only where the next digit up,
//! taken with that same sign, lies in `[0, q/2)`. For q = 2 this is the paper's compactness: no
//! two neighbouring powers are both marked.

use std::cmp::Ordering;

use super::{Arena, DigitTerm, NodeKey};
use crate::{Result, Sign};

impl Arena {
    /// a ± b digit by digit, with no carries. All three are top first.
    pub(super) fn merge<'a>(
        &'a self,
        mut a: &'a [DigitTerm],
        sign: Sign,
        mut b: &'a [DigitTerm],
    ) -> impl Iterator<Item = DigitTerm> + 'a {
        let sums = std::iter::from_fn(move || {
            let lead = match (a.first(), b.first()) {
                (Some(x), Some(y)) => self.compare_powers(x.power, y.power),
                (Some(_), None) => Ordering::Greater,
                (None, _) => Ordering::Less,
            };
            let x = if lead.is_ge() { a.split_off_first() } else { None };
            let y = if lead.is_le() { b.split_off_first() } else { None };
            let digit = x.map_or(0, |x| x.digit) + i64::from(sign) * y.map_or(0, |y| y.digit);
            Some(DigitTerm { power: x.or(y)?.power, digit })
        });
        sums.filter(|term| term.digit != 0)
    }

    /// The compact marking of a sum of terms with distinct powers, both top first (the paper's
    /// lemma "Making a marking compact"). Carries follow the doubling bits.
    pub fn compact(&mut self, mut terms: Vec<DigitTerm>) -> Result<Vec<DigitTerm>> {
        self.spend(terms.len())?;
        let base = self.radix.base;
        let mut compact = Vec::with_capacity(terms.len() + 1);
        while let Some(DigitTerm { power, digit: value }) = terms.pop() {
            let next = terms.last_mut().filter(|next| self.doubles(power, next.power));
            let (mut carry, mut digit) = (value.div_euclid(base), value.rem_euclid(base));
            let above = carry + next.as_ref().map_or(0, |next| next.digit);
            if 2 * digit > base || (2 * digit == base && 2 * above.rem_euclid(base) >= base) {
                (carry, digit) = (carry + 1, digit - base);
            }
            if digit != 0 {
                compact.push(DigitTerm { power, digit });
            }
            match next {
                Some(next) => next.digit += carry,
                None if carry != 0 => terms.push(DigitTerm { power: self.double(power)?, digit: carry }),
                None => {}
            }
        }
        compact.reverse();
        Ok(compact)
    }

    /// Whether the exponents of two nodes differ by exactly the span: the paper's test for a
    /// difference of 1.
    ///
    /// What is left below any digit of a compact marking is less than that digit's power. So the
    /// difference, read from the top, must stand at 1 after every digit: it is 1, then 1 − q at
    /// each step down a chain that ends at the span.
    pub(super) fn continues_chain(&self, lower: NodeKey, upper: NodeKey) -> bool {
        let (lower, upper) = (&self.nodes[lower].successors, &self.nodes[upper].successors);
        let mut difference = self.merge(upper, Sign::Minus, lower);
        let Some(DigitTerm { mut power, digit: 1 }) = difference.next() else { return false };
        for term in difference {
            if term.digit != 1 - self.radix.base || !self.doubles(term.power, power) {
                return false;
            }
            power = term.power;
        }
        power == self.span
    }
}

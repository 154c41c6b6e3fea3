//! Markings that are edited in place: the high parts of integers.
//!
//! A working marking is only *reduced*: its digits lie strictly between −q and q. That is enough
//! to read its sign off the top term and its divisibility off the bottom one, and every carry
//! shrinks the sum of the digits, so edits take O(1) carries amortised. (One edit of a compact
//! marking can change every digit, and the next can change them all back.) It is made compact when
//! it enters the ternary tree.

use std::cell::Cell;
use std::cmp::Ordering;

use super::sorted::Sorted;
use super::{Arena, DigitTerm, Metering, NodeKey, Power};
use crate::{Result, Sign};

/// `sign · shift · Σ terms`. Negating and shifting touch no term.
#[derive(Clone, Debug)]
pub struct WorkingMarking {
    /// Bottom term first.
    terms: Sorted<DigitTerm>,
    sign: Sign,
    shift: Power,
    /// The nodes q^value and q^−value, if they were found since the last edit.
    nodes: Cell<[Option<NodeKey>; 2]>,
}

/// A comparison that is still open after so many digits goes through the order of nodes, where
/// asking again is O(1).
const PATIENCE: usize = 32;

impl WorkingMarking {
    /// What a marking takes in the store and in its root.
    pub const EMPTY_BYTES: usize = 160;

    pub fn is_empty(&self) -> bool {
        self.terms.is_empty()
    }

    pub fn weight(&self) -> usize {
        self.terms.len()
    }

    pub fn bytes(&self) -> usize {
        Self::EMPTY_BYTES + self.terms.bytes()
    }

    /// How the value compares with zero.
    #[inline]
    pub fn signum(&self) -> Ordering {
        self.terms.last().map_or(0, |top| top.digit * i64::from(self.sign)).cmp(&0)
    }

    pub fn negate(&mut self) {
        self.sign = -self.sign;
        self.nodes.get_mut().reverse();
    }

    /// The terms without the pending sign and shift, bottom first.
    pub(super) fn stored_terms(&self) -> impl DoubleEndedIterator<Item = &DigitTerm> {
        self.terms.iter()
    }

    /// The sign and the shift that apply to every stored term.
    pub(super) fn pending(&self) -> (Sign, Power) {
        (self.sign, self.shift)
    }

    /// Other terms, bottom first, under the same pending sign and shift.
    pub(super) fn with_stored_terms(&self, stored: Vec<DigitTerm>) -> Self {
        let mut terms = Sorted::default();
        stored.into_iter().for_each(|term| terms.push(term));
        Self { terms, sign: self.sign, shift: self.shift, nodes: Cell::default() }
    }

    /// The nodes that must outlive this marking.
    pub(super) fn uses(&self) -> impl Iterator<Item = NodeKey> {
        let terms = self.terms.iter().map(|term| term.power.node);
        terms.chain([self.shift.node]).chain(self.nodes.get().into_iter().flatten())
    }
}

impl Arena {
    pub fn empty_marking(&self) -> WorkingMarking {
        let (terms, nodes) = (Sorted::default(), Cell::default());
        WorkingMarking { terms, sign: Sign::Plus, shift: self.unit(), nodes }
    }

    /// The successor marking of a node, to edit.
    pub(super) fn successors(&mut self, node: NodeKey) -> Result<WorkingMarking> {
        self.spend(self.nodes[node].successors.len())?;
        let mut marking = self.empty_marking();
        self.nodes[node].successors.iter().rev().for_each(|&term| marking.terms.push(term));
        marking.nodes.set([Some(node), None]);
        Ok(marking)
    }

    /// A stored term with the marking's pending sign and shift applied.
    fn resolve(&mut self, marking: &WorkingMarking, term: &DigitTerm) -> Result<DigitTerm> {
        let power = self.product(term.power, Sign::Plus, marking.shift)?;
        Ok(DigitTerm { power, digit: term.digit * i64::from(marking.sign) })
    }

    /// The terms of the value, top first. They are reduced, but need not be compact.
    pub fn terms(&mut self, marking: &WorkingMarking) -> Result<Vec<DigitTerm>> {
        if self.metering != Metering::Off {
            // There must be room for these terms, and for the compact ones that are usually made of them.
            self.lease.budget().admit_copy(2 * marking.weight() * size_of::<DigitTerm>())?;
        }
        let mut terms = Vec::with_capacity(marking.weight());
        for term in marking.terms.iter().rev() {
            terms.push(self.resolve(marking, term)?);
        }
        Ok(terms)
    }

    /// The greatest power that divides a non-zero marking.
    pub(super) fn bottom(&mut self, marking: &WorkingMarking) -> Result<Option<Power>> {
        marking.terms.first().map(|term| Ok(self.resolve(marking, term)?.power)).transpose()
    }

    /// Adds `value · power`.
    #[inline(always)]
    pub fn add_at(&mut self, marking: &mut WorkingMarking, value: i64, power: Power) -> Result<()> {
        if marking.is_empty() {
            marking.shift = self.unit();
        }
        let power = if marking.shift == self.unit() {
            power
        } else {
            self.product(power, Sign::Minus, marking.shift)?
        };
        self.add_unshifted(marking, value, power)
    }

    #[inline]
    fn add_unshifted(
        &mut self,
        marking: &mut WorkingMarking,
        mut value: i64,
        mut power: Power,
    ) -> Result<()> {
        let base = self.radix.base;
        let sign = i64::from(marking.sign);
        marking.nodes.take();
        loop {
            let mut digit;
            (value, digit) = self.radix.last_digit(value);
            if digit != 0 {
                match marking.terms.search(|term| self.compare_powers(term.power, power)) {
                    Err(gap) => marking.terms.insert(gap, DigitTerm { power, digit: sign * digit }),
                    Ok(slot) => {
                        digit += sign * marking.terms.get(slot).digit;
                        if digit.abs() >= base {
                            value += digit.signum();
                            digit -= digit.signum() * base;
                        }
                        match digit {
                            0 => _ = marking.terms.remove(slot),
                            _ => marking.terms.get_mut(slot).digit = sign * digit,
                        }
                    }
                }
            }
            if value == 0 {
                return Ok(());
            }
            let zeros = if base == 2 { value.trailing_zeros() } else { 0 };
            value >>= zeros;
            power = self.in_chain(power.node, power.offset + 1 + i64::from(zeros))?;
        }
    }

    /// Adds `other`, one edit for each of its terms.
    pub(super) fn add_marking(&mut self, marking: &mut WorkingMarking, other: &WorkingMarking) -> Result<()> {
        let shift = self.product(other.shift, Sign::Minus, marking.shift)?;
        for term in other.terms.iter() {
            self.spend(1)?;
            let power = self.product(term.power, Sign::Plus, shift)?;
            self.add_unshifted(marking, term.digit * i64::from(other.sign), power)?;
        }
        Ok(())
    }

    /// Multiplies by `power^sign`.
    #[inline]
    pub(super) fn shift_marking(
        &mut self,
        marking: &mut WorkingMarking,
        sign: Sign,
        power: Power,
    ) -> Result<()> {
        marking.nodes.take();
        if !marking.is_empty() {
            marking.shift = self.product(marking.shift, sign, power)?;
        }
        Ok(())
    }

    /// Takes out the bottom term, if it lies below `bound`.
    pub(super) fn pop_below(
        &mut self,
        marking: &mut WorkingMarking,
        bound: Power,
    ) -> Result<Option<DigitTerm>> {
        let bound = self.product(bound, Sign::Minus, marking.shift)?;
        let below = |term: &DigitTerm| self.compare_powers(term.power, bound).is_lt();
        let Some(term) = marking.terms.pop_first_if(below) else { return Ok(None) };
        marking.nodes.take();
        self.resolve(marking, &term).map(Some)
    }

    /// The node whose successor marking has the value `sign · marking`.
    pub(super) fn node_over(&mut self, sign: Sign, marking: &WorkingMarking) -> Result<NodeKey> {
        if marking.is_empty() {
            return Ok(self.one);
        }
        let mut known = marking.nodes.get();
        let side = usize::from(sign == Sign::Minus);
        if let Some(node) = known[side] {
            return Ok(node);
        }
        let mut terms = self.terms(marking)?;
        terms.iter_mut().for_each(|term| term.digit *= i64::from(sign));
        let successors = self.compact(terms)?;
        let node = self.node(&successors)?;
        known[side] = Some(node);
        marking.nodes.set(known);
        Ok(node)
    }

    /// Compares a with `sign · b`, reading both from the top until the difference is decided.
    pub(super) fn compare_markings(
        &mut self,
        a: &WorkingMarking,
        sign: Sign,
        b: &WorkingMarking,
    ) -> Result<Ordering> {
        let (mut left, mut right) = (a.terms.iter().rev().peekable(), b.terms.iter().rev().peekable());
        // The difference so far is `lead · at`. What is left of each marking is less than `at`.
        let (mut lead, mut at) = (0_i128, self.unit());
        for _ in 0..PATIENCE {
            let x = left.peek().map(|term| self.resolve(a, term)).transpose()?;
            let y = right.peek().map(|term| self.resolve(b, term)).transpose()?;
            let next = x.iter().chain(&y).map(|term| term.power).max_by(|&p, &q| self.compare_powers(p, q));
            let Some(next) = next.filter(|&next| lead == 0 || (lead.abs() == 1 && self.doubles(next, at)))
            else {
                return Ok(lead.cmp(&0));
            };
            (lead, at) = (lead * i128::from(self.radix.base), next);
            if let Some(x) = x.filter(|x| x.power == at) {
                lead += i128::from(x.digit);
                left.next();
            }
            if let Some(y) = y.filter(|y| y.power == at) {
                lead -= i128::from(i64::from(sign) * y.digit);
                right.next();
            }
        }
        let (a, b) = (self.node_over(Sign::Plus, a)?, self.node_over(sign, b)?);
        Ok(self.order.compare(a, b))
    }
}

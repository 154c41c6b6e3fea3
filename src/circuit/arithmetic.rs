//! The operations that power circuits are good at: sums, shifts and comparisons.
//!
//! Each tries the machine words first, overflow checked, and goes to the arena otherwise.

use std::cmp::Ordering;

use num_traits::Zero;

use super::access::LockedCircuit;
use super::arena::{NODE_BYTES, Power};
use super::{Arithmetic, Circuit, Integer};
use crate::{Error, Result, Sign};

impl Circuit {
    /// a + b. Copies the heavier operand, and edits it once for each digit of the lighter.
    ///
    /// # Errors
    /// A limit.
    #[inline]
    pub fn add(&self, a: &Integer, b: &Integer) -> Result<Integer> {
        let mut sum = a.clone();
        self.add_to(&mut sum, b.clone())?;
        Ok(sum)
    }

    /// a − b, at the cost of [`add`](Self::add).
    ///
    /// # Errors
    /// A limit.
    pub fn subtract(&self, a: &Integer, b: &Integer) -> Result<Integer> {
        let mut difference = self.negate(b)?;
        self.add_to(&mut difference, a.clone())?;
        Ok(difference)
    }

    /// −x, at the cost of a copy.
    ///
    /// # Errors
    /// A limit.
    #[inline]
    pub fn negate(&self, x: &Integer) -> Result<Integer> {
        let mut negated = x.clone();
        self.flip(&mut negated)?;
        Ok(negated)
    }

    /// x · q^exponent. Linear in the weights of the two.
    ///
    /// # Errors
    /// [`Error::Inexact`] if the exponent is negative and the result no integer, or a limit.
    pub fn shift_left(&self, x: &Integer, exponent: &Integer) -> Result<Integer> {
        self.shifted(x, Sign::Plus, exponent)?.ok_or(Error::Inexact)
    }

    /// x / q^exponent, exactly. Linear in the weights of the two.
    ///
    /// # Errors
    /// [`Error::Inexact`] if the result is no integer, or a limit.
    pub fn shift_right(&self, x: &Integer, exponent: &Integer) -> Result<Integer> {
        self.shifted(x, Sign::Minus, exponent)?.ok_or(Error::Inexact)
    }

    /// Compares a with b, reading from the top until they differ.
    ///
    /// # Errors
    /// A limit.
    #[inline]
    pub fn compare(&self, a: &Integer, b: &Integer) -> Result<Ordering> {
        match (a.as_inline(), b.as_inline()) {
            (Some(a), Some(b)) => Ok(a.cmp(&b)),
            _ => self.compare_in_arena(a, Sign::Plus, b),
        }
    }

    /// Whether |a − b| = 1, at the cost of two comparisons.
    ///
    /// # Errors
    /// A limit.
    pub fn differ_by_one(&self, a: &Integer, b: &Integer) -> Result<bool> {
        let (lower, upper) = if self.compare(a, b)?.is_lt() { (a, b) } else { (b, a) };
        Ok(self.compare(&self.add(lower, &1.into())?, upper)?.is_eq())
    }

    /// τ(height), where τ(0) = 1 and τ(n + 1) = q^τ(n). It takes one node for each level.
    ///
    /// # Errors
    /// A limit. A height that cannot fit is refused before anything is built.
    pub fn tower(&self, height: u64) -> Result<Integer> {
        /// A node, its one successor, and its place in the list of towers.
        const LEVEL_BYTES: usize = NODE_BYTES + 40;
        let height = usize::try_from(height).unwrap_or(usize::MAX);
        let missing = height.saturating_sub(self.read(|locked| Ok(locked.arena.towers_built()))?);
        self.budget().admit(missing.saturating_mul(LEVEL_BYTES))?;
        self.make(|locked| locked.arena.tower(height))
    }

    /// The same value in this circuit. Linear in the nodes that it uses, if the bases agree.
    ///
    /// # Errors
    /// A limit. A value of another base must fit a big integer.
    #[inline]
    pub fn import(&self, x: &Integer) -> Result<Integer> {
        if self.owns(x) { Ok(x.clone()) } else { self.copy_in(x) }
    }

    #[cold]
    fn copy_in(&self, x: &Integer) -> Result<Integer> {
        let home = x.home().unwrap_or_else(|| self.clone());
        if home.base() != self.base() {
            return self.integer(&self.to_bigint(x)?);
        }
        let listing = home.unmetered().listing([x])?;
        let mut values: Vec<Integer> = Vec::with_capacity(listing.markings.len());
        for marking in &listing.markings {
            let mut value = Integer::default();
            for &(digit, exponent) in marking {
                let exponent = self.add(&values[exponent.marking], &exponent.offset.into())?;
                self.add_scaled(&mut value, digit.into(), &exponent)?;
            }
            values.push(value);
        }
        self.add(&values[listing.roots[0].marking], &listing.roots[0].offset.into())
    }

    /// x · q^±exponent, if that is an integer.
    pub(super) fn shifted(&self, x: &Integer, sign: Sign, exponent: &Integer) -> Result<Option<Integer>> {
        let mut shifted = x.clone();
        Ok(self.scale(&mut shifted, sign, exponent)?.then_some(shifted))
    }

    #[inline(never)]
    fn compare_in_arena(&self, a: &Integer, sign: Sign, b: &Integer) -> Result<Ordering> {
        let other = if sign == Sign::Plus { b.sign() } else { b.sign().reverse() };
        if a.sign() != other {
            return Ok(a.sign().cmp(&other));
        }
        let (a, b) = (self.own(a)?, self.own(b)?);
        self.read(|locked| {
            let (a, b) = (locked.operand(&a)?, locked.operand(&b)?);
            locked.arena.compare(&a, sign, &b)
        })
    }

    /// Adds a machine word, if the low part can hold the sum.
    #[inline(always)]
    fn add_low(&self, x: &mut Integer, addend: i64) -> bool {
        let sum = x.low.checked_add(addend).filter(|&sum| self.radix().is_low(sum) && self.owns(x));
        sum.map(|sum| x.low = sum).is_some()
    }

    /// `x · q^exponent` as a machine word, if all three are.
    #[inline(always)]
    fn scale_inline(&self, x: &Integer, exponent: &Integer) -> Option<i64> {
        x.as_inline()?.checked_mul(self.radix().power(exponent.as_inline()?)?)
    }

    #[inline(never)]
    fn add_in_arena(&self, x: &mut Integer, mut y: Integer) -> Result<()> {
        if y.weight() > x.weight() {
            std::mem::swap(x, &mut y);
        }
        if y.as_inline().is_some_and(|y| self.add_low(x, y)) {
            return Ok(());
        }
        let y = self.own(&y)?;
        self.edit(x, |locked, x| {
            let y = locked.operand(&y)?;
            locked.arena.add(x, &y)
        })
    }

    #[inline(never)]
    fn add_scaled_in_arena(&self, x: &mut Integer, mut y: Integer, exponent: &Integer) -> Result<()> {
        if let Some((value, exponent)) = y.as_inline().zip(exponent.as_inline())
            && (self.radix().digits..=self.radix().max).contains(&exponent)
            && self.edit_in_store(x, |arena, high, _| {
                arena.add_at(high, value, Power { offset: exponent, ..arena.unit() })
            })?
        {
            return Ok(());
        }
        match y.as_inline() {
            Some(value) if self.owns(exponent) => self.edit(x, |locked, x| {
                let power = locked.exponential(exponent)?;
                locked.arena.add_term(x, value, power)
            }),
            _ => {
                self.scale(&mut y, Sign::Plus, exponent)?;
                self.add_in_arena(x, y)
            }
        }
    }

    #[inline(never)]
    fn flip_in_arena(&self, x: &mut Integer) -> Result<()> {
        self.edit(x, |locked, x| locked.arena.negate(x))
    }

    #[inline]
    fn scale_nonzero(&self, x: &mut Integer, sign: Sign, exponent: &Integer) -> Result<bool> {
        let radix = self.radix();
        if let (Some(value), Some(exponent)) = (x.as_inline(), exponent.as_inline())
            && let Some(factor) = radix.power(exponent.saturating_abs())
        {
            if sign != Sign::minus_if(exponent < 0) {
                let exact = value % factor == 0;
                x.low = if exact { value / factor } else { value };
                return Ok(exact);
            }
            if let Some(product) = value.checked_mul(factor).filter(|&product| radix.is_low(product)) {
                x.low = product;
                return Ok(true);
            }
        }
        self.scale_in_arena(x, sign, exponent)
    }

    #[inline(never)]
    fn scale_in_arena(&self, x: &mut Integer, sign: Sign, exponent: &Integer) -> Result<bool> {
        if let (Sign::Plus, Some(digits)) = (sign, exponent.as_inline())
            && let Some(factor) = self.radix().power(digits)
            && self.edit_in_store(x, |arena, high, low| arena.shift_up_slightly(high, low, digits, factor))?
        {
            return Ok(true);
        }
        let exponent = self.own(exponent)?;
        let negative = exponent.sign().is_lt();
        let magnitude = |locked: &mut LockedCircuit| {
            let power = locked.exponential(&exponent)?;
            locked.arena.product(locked.arena.unit(), Sign::minus_if(negative), power)
        };
        if sign == Sign::minus_if(negative) {
            return self.edit(x, |locked, x| {
                let power = magnitude(locked)?;
                locked.arena.shift_up(x, power).map(|()| true)
            });
        }
        // Ask before editing: a "no" must not copy a shared marking.
        if !self.owns(x) {
            *x = self.import(x)?;
        }
        let divides = self.read(|locked| {
            let x = locked.operand(x)?;
            let Some(most) = locked.arena.greatest_divisor(&x)? else { return Ok(true) };
            if exponent.high.is_some() && most.node == locked.arena.unit().node {
                // Spares a dense exponent the way into the ternary tree.
                return Ok(false);
            }
            let power = magnitude(locked)?;
            Ok(locked.arena.compare_powers(power, most).is_le())
        })?;
        if divides {
            self.edit(x, |locked, x| {
                let power = magnitude(locked)?;
                locked.arena.shift_down(x, power)
            })?;
        }
        Ok(divides)
    }
}

impl Arithmetic<Integer> for Circuit {
    #[inline]
    fn exponents(&self) -> &Circuit {
        self
    }

    #[inline]
    fn take_in(&self, x: &Integer) -> Result<Integer> {
        self.import(x)
    }

    fn hand_out(&self, x: Integer) -> Result<Integer> {
        Ok(x)
    }

    #[inline]
    fn signum(&self, x: &Integer) -> Ordering {
        x.sign()
    }

    #[inline]
    fn cheap_digits(&self, x: &Integer) -> Option<u64> {
        x.high.is_some().then(|| self.radix().digits.unsigned_abs())
    }

    #[inline(always)]
    fn add_to(&self, x: &mut Integer, y: Integer) -> Result<()> {
        if y.as_inline().is_some_and(|y| self.add_low(x, y)) { Ok(()) } else { self.add_in_arena(x, y) }
    }

    #[inline(always)]
    fn add_scaled(&self, x: &mut Integer, y: Integer, exponent: &Integer) -> Result<()> {
        if self.scale_inline(&y, exponent).is_some_and(|y| self.add_low(x, y)) {
            Ok(())
        } else {
            self.add_scaled_in_arena(x, y, exponent)
        }
    }

    #[inline]
    fn flip(&self, x: &mut Integer) -> Result<()> {
        match x.as_inline().and_then(i64::checked_neg) {
            Some(negated) => x.low = negated,
            None => self.flip_in_arena(x)?,
        }
        Ok(())
    }

    #[inline(always)]
    fn scale(&self, x: &mut Integer, sign: Sign, exponent: &Integer) -> Result<bool> {
        if exponent.is_zero() || x.is_zero() { Ok(true) } else { self.scale_nonzero(x, sign, exponent) }
    }

    #[inline(always)]
    fn cancels(&self, x: &Integer, y: &Integer) -> Result<bool> {
        match (x.as_inline(), y.as_inline()) {
            (Some(x), Some(y)) => Ok(x.checked_add(y) == Some(0)),
            _ => Ok(self.compare_in_arena(x, Sign::Minus, y)?.is_eq()),
        }
    }

    fn valuation(&self, x: &Integer) -> Result<Integer> {
        if let Some(value) = x.as_inline() {
            return Ok(if value == 0 { 0 } else { self.radix().valuation(value) }.into());
        }
        let x = self.own(x)?;
        self.make(|locked| {
            let x = locked.operand(&x)?;
            let divisor = locked.arena.greatest_divisor(&x)?;
            locked.arena.logarithm(divisor.unwrap_or(locked.arena.unit()))
        })
    }

    fn reduce_modulo(&self, x: &mut Integer, exponent: &Integer) -> Result<()> {
        let modulus = self.scale_inline(&1.into(), exponent);
        if let (Some(value), Some(modulus)) = (x.as_inline(), modulus) {
            let rest = value.rem_euclid(modulus);
            x.low = if rest >= modulus - rest { rest - modulus } else { rest };
            return Ok(());
        }
        let exponent = self.own(exponent)?;
        self.edit(x, |locked, x| {
            let power = locked.exponential(&exponent)?;
            locked.arena.split_below(x, power).map(|rest| *x = rest)
        })?;
        // Now |x| < q^exponent, and one more step brings it into the half-open range.
        let side = if x.sign().is_lt() { -1 } else { 1 };
        let mut excess = self.add(x, x)?;
        self.add_scaled(&mut excess, (-side).into(), &exponent)?;
        if (side == 1) == excess.sign().is_ge() {
            self.add_scaled(x, (-side).into(), &exponent)?;
        }
        Ok(())
    }

    fn times(&self, x: &Integer, y: &Integer) -> Result<Integer> {
        self.multiply(x, y)
    }

    fn over(&self, x: &Integer, y: &Integer) -> Result<Integer> {
        self.divide(x, y)
    }
}

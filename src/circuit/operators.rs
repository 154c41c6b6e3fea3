//! What makes an [`Integer`] feel like a Rust number: operators, order and num-traits.

use std::cmp::Ordering;
use std::iter::{Product, Sum};
use std::ops::{
    Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Rem, RemAssign, Shl, ShlAssign, Sub, SubAssign,
};
use std::sync::Arc;

use num_traits::{CheckedAdd, CheckedDiv, CheckedMul, CheckedRem, CheckedSub, One, Zero};

use super::arena::Metering;
use super::{Arithmetic, Circuit, Integer};
use crate::{Error, Result, Sign};

/// Unwraps the result of work that has no way to report an error. See "Panics" at [`Integer`].
#[track_caller]
pub(super) fn or_panic<T>(result: Result<T>) -> T {
    result.unwrap_or_else(|error| panic!("an operator on britton::Integer failed: {error}"))
}

/// The circuit in which two values meet: one that can hold both, and a user's before the global.
/// The handle ignores clocks and cancellation, which belong to whoever else uses that circuit.
fn meeting_place(a: &Integer, b: &Integer) -> Circuit {
    let global = Circuit::global();
    let circuit = match (a.home(), b.home()) {
        (Some(left), Some(right)) if left.base() != right.base() => {
            let size = |x: &Integer, home: &Circuit| {
                x.small_terms().map_or(f64::INFINITY, |terms| home.bits_of(&terms))
            };
            if size(a, &left) >= size(b, &right) { left } else { right }
        }
        (Some(left), Some(right)) if Arc::ptr_eq(&left.shared, &global.shared) => right,
        (left, right) => left.or(right).unwrap_or_else(|| global.clone()),
    };
    Circuit { metering: Metering::Memory, ..circuit }
}

impl Integer {
    /// Returns the remainder in `0..|modulus|`.
    ///
    /// # Panics
    /// Panics where [`Circuit::remainder`] gives an error, other than a time limit or a cancellation.
    #[must_use]
    pub fn rem_euclid(&self, modulus: &Self) -> Self {
        or_panic(meeting_place(self, modulus).remainder(self, modulus))
    }

    /// An unmetered circuit that can hold all these values, if any can.
    pub(crate) fn common_circuit<'a>(values: impl Iterator<Item = &'a Self>) -> Circuit {
        let in_place = |a: &'a Self, b: &'a Self| if meeting_place(a, b).owns(a) { a } else { b };
        values.reduce(in_place).and_then(Self::home).unwrap_or_else(|| Circuit::global().clone()).unmetered()
    }

    #[inline]
    fn add_in_place(&mut self, other: Self) {
        match self.as_inline().zip(other.as_inline()).and_then(|(a, b)| a.checked_add(b)) {
            Some(sum) => self.low = sum,
            None => self.add_large(other),
        }
    }

    #[inline(never)]
    fn add_large(&mut self, other: Self) {
        or_panic(meeting_place(self, &other).unmetered().add_to(self, other));
    }

    #[inline]
    fn subtract_in_place(&mut self, other: Self) {
        self.add_in_place(-other);
    }

    fn multiply_in_place(&mut self, other: Self) {
        *self = or_panic(meeting_place(self, &other).multiply(self, &other));
    }

    fn divide_in_place(&mut self, other: Self) {
        *self = or_panic(meeting_place(self, &other).divide(self, &other));
    }

    fn remainder_in_place(&mut self, modulus: Self) {
        *self = or_panic(meeting_place(self, &modulus).signed_remainder(self, &modulus));
    }

    #[inline]
    fn shift_in_place(&mut self, exponent: Self) {
        match (self.as_inline(), exponent.as_inline()) {
            (Some(value), Some(by @ 0..64)) if value << by >> by == value => self.low <<= by,
            _ => or_panic(self.shift_large(&exponent)),
        }
    }

    #[inline(never)]
    fn shift_large(&mut self, exponent: &Self) -> Result<()> {
        if exponent.sign().is_lt() {
            return Err(Error::NegativeExponent);
        }
        let circuit = meeting_place(self, exponent);
        if circuit.base() == 2 {
            circuit.unmetered().scale(self, Sign::Plus, exponent)?;
        } else {
            *self = circuit.multiply(self, &circuit.power(&2.into(), exponent)?)?;
        }
        Ok(())
    }

    #[inline(never)]
    fn compare_large(&self, other: &Self) -> Ordering {
        or_panic(meeting_place(self, other).unmetered().compare(self, other))
    }
}

impl Circuit {
    /// The remainder that has the sign of x.
    fn signed_remainder(&self, x: &Integer, modulus: &Integer) -> Result<Integer> {
        if x.sign().is_ge() {
            return self.remainder(x, modulus);
        }
        self.negate(&self.remainder(&self.negate(x)?, modulus)?)
    }
}

/// An operator that assigns, for an owned or borrowed integer or an `i64` on the right.
///
/// No second machine type may join `i64`, or the literal in `x + (1 << 40)` would become an `i32`.
macro_rules! assigning {
    ($Assign:ident::$assign:ident = $in_place:ident) => {
        assigning!($Assign::$assign = $in_place, Integer, std::convert::identity);
        assigning!($Assign::$assign = $in_place, &Integer, Integer::clone);
        assigning!($Assign::$assign = $in_place, i64, Integer::inline);
    };
    ($Assign:ident::$assign:ident = $in_place:ident, $Right:ty, $own:path) => {
        impl $Assign<$Right> for Integer {
            #[inline]
            fn $assign(&mut self, other: $Right) {
                self.$in_place($own(other));
            }
        }
    };
}

/// The operator that goes with an assigning one. The list gives the right operands of an owned integer.
macro_rules! binary {
    ($Op:ident::$op:ident = $assign:ident, [$($Right:ty),*]) => {
        binary!($Op::$op = $assign, Integer, std::convert::identity, [$($Right),*]);
        binary!($Op::$op = $assign, &Integer, Integer::clone, [Integer, &Integer, i64]);
        binary!($Op::$op = $assign, i64, Integer::inline, [Integer, &Integer]);
    };
    ($Op:ident::$op:ident = $assign:ident, $Left:ty, $own:path, [$($Right:ty),*]) => {$(
        impl $Op<$Right> for $Left {
            type Output = Integer;

            #[inline]
            fn $op(self, other: $Right) -> Integer {
                let mut result = $own(self);
                result.$assign(other);
                result
            }
        }
    )*};
}

assigning!(AddAssign::add_assign = add_in_place);
assigning!(SubAssign::sub_assign = subtract_in_place);
assigning!(MulAssign::mul_assign = multiply_in_place);
assigning!(DivAssign::div_assign = divide_in_place);
assigning!(RemAssign::rem_assign = remainder_in_place);
assigning!(ShlAssign::shl_assign = shift_in_place);

binary!(Add::add = add_assign, [Integer, &Integer, i64]);
binary!(Sub::sub = sub_assign, [Integer, &Integer, i64]);
binary!(Mul::mul = mul_assign, [Integer, &Integer, i64]);
binary!(Rem::rem = rem_assign, [Integer, &Integer, i64]);
binary!(Shl::shl = shl_assign, [Integer, &Integer, i64]);
// With a second kind of divisor, the type in `x / 3.into()` could not be inferred.
binary!(Div::div = div_assign, [Integer]);

impl Neg for Integer {
    type Output = Self;

    #[inline]
    fn neg(mut self) -> Self {
        match self.as_inline().and_then(i64::checked_neg) {
            Some(negated) => self.low = negated,
            None => or_panic(meeting_place(&self, &self).unmetered().flip(&mut self)),
        }
        self
    }
}

impl Neg for &Integer {
    type Output = Integer;

    #[inline]
    fn neg(self) -> Integer {
        -self.clone()
    }
}

macro_rules! checked {
    ($($Checked:ident::$checked:ident = $method:ident),*) => {$(
        #[doc = "`None` where the operator would panic or overdraw the budget. The methods of [`Circuit`] tell the cause."]
        impl $Checked for Integer {
            fn $checked(&self, other: &Self) -> Option<Self> {
                meeting_place(self, other).$method(self, other).ok()
            }
        }
    )*};
}

checked!(
    CheckedAdd::checked_add = add,
    CheckedSub::checked_sub = subtract,
    CheckedMul::checked_mul = multiply,
    CheckedDiv::checked_div = divide,
    CheckedRem::checked_rem = signed_remainder
);

impl Zero for Integer {
    #[inline]
    fn zero() -> Self {
        Self::inline(0)
    }

    #[inline]
    fn is_zero(&self) -> bool {
        self.as_inline() == Some(0)
    }
}

impl One for Integer {
    fn one() -> Self {
        Self::inline(1)
    }
}

impl Sum for Integer {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::zero(), Add::add)
    }
}

impl Product for Integer {
    fn product<I: Iterator<Item = Self>>(factors: I) -> Self {
        factors.fold(Self::one(), Mul::mul)
    }
}

impl Ord for Integer {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.as_inline(), other.as_inline()) {
            (Some(a), Some(b)) => a.cmp(&b),
            _ => self.compare_large(other),
        }
    }
}

impl PartialOrd for Integer {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Integer {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        match (self.as_inline(), other.as_inline()) {
            (Some(a), Some(b)) => a == b,
            _ => !self.differs_across_bases(other) && self.compare_large(other).is_eq(),
        }
    }
}

impl Eq for Integer {}

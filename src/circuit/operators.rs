//! What makes an [`Integer`] feel like a Rust number: operators, order, hashing and num-traits.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::iter::{Product, Sum};
use std::ops::{Add, AddAssign, Div, Mul, MulAssign, Neg, Shl, ShlAssign, Sub, SubAssign};
use std::sync::Arc;

use num_traits::{CheckedAdd, CheckedDiv, CheckedMul, CheckedSub, One, ToPrimitive, Zero};

use super::{Arithmetic, Circuit, Integer};
use crate::{Error, Result, Sign};

/// The result of work that has no way to report an error. See "Panics" at [`Integer`].
#[track_caller]
pub(super) fn unrefused<T>(result: Result<T>) -> T {
    result.unwrap_or_else(|error| panic!("an operator on britton::Integer failed: {error}"))
}

/// The circuit in which two values meet: one that can hold both, and a user's before the global.
fn meeting_place(a: &Integer, b: &Integer) -> Circuit {
    let global = Circuit::global();
    match (a.home(), b.home()) {
        (Some(left), Some(right)) if left.base() != right.base() => {
            let size = |x: &Integer, home: &Circuit| {
                x.small_terms().map_or(f64::INFINITY, |terms| home.bits_of(&terms))
            };
            if size(a, &left) >= size(b, &right) { left } else { right }
        }
        (Some(left), Some(right)) if Arc::ptr_eq(&left.shared, &global.shared) => right,
        (left, right) => left.or(right).unwrap_or_else(|| global.clone()),
    }
}

impl Integer {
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
        unrefused(meeting_place(self, &other).unmetered().add_to(self, other));
    }

    #[inline]
    fn subtract_in_place(&mut self, other: Self) {
        self.add_in_place(-other);
    }

    fn multiply_in_place(&mut self, other: Self) {
        *self = unrefused(meeting_place(self, &other).multiply(self, &other));
    }

    #[inline]
    fn shift_in_place(&mut self, exponent: Self) {
        match (self.as_inline(), exponent.as_inline()) {
            (Some(value), Some(by @ 0..64)) if value << by >> by == value => self.low <<= by,
            _ => unrefused(self.shift_large(&exponent)),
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
        unrefused(meeting_place(self, other).unmetered().compare(self, other))
    }
}

/// One operator, for every mix of owned and borrowed operands and of `i64` on the right.
macro_rules! operator {
    ($Op:ident::$op:ident, $Assign:ident::$assign:ident, $in_place:ident) => {
        operator!($Op::$op, $Assign::$assign, $in_place, Integer, std::convert::identity);
        operator!($Op::$op, $Assign::$assign, $in_place, &Integer, Integer::clone);
        operator!($Op::$op, $Assign::$assign, $in_place, i64, Integer::inline);
    };
    ($Op:ident::$op:ident, $Assign:ident::$assign:ident, $in_place:ident, $Right:ty, $own:path) => {
        impl $Assign<$Right> for Integer {
            #[inline]
            fn $assign(&mut self, other: $Right) {
                self.$in_place($own(other));
            }
        }

        impl $Op<$Right> for Integer {
            type Output = Integer;

            #[inline]
            fn $op(mut self, other: $Right) -> Integer {
                self.$in_place($own(other));
                self
            }
        }

        impl $Op<$Right> for &Integer {
            type Output = Integer;

            #[inline]
            fn $op(self, other: $Right) -> Integer {
                self.clone().$op(other)
            }
        }
    };
}

operator!(Add::add, AddAssign::add_assign, add_in_place);
operator!(Sub::sub, SubAssign::sub_assign, subtract_in_place);
operator!(Mul::mul, MulAssign::mul_assign, multiply_in_place);
operator!(Shl::shl, ShlAssign::shl_assign, shift_in_place);

/// Exact division. Panics where [`Circuit::divide`] gives an error.
impl Div for Integer {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        unrefused(meeting_place(&self, &other).divide(&self, &other))
    }
}

impl Neg for Integer {
    type Output = Self;

    #[inline]
    fn neg(mut self) -> Self {
        match self.as_inline().and_then(i64::checked_neg) {
            Some(negated) => self.low = negated,
            None => unrefused(meeting_place(&self, &self).unmetered().flip(&mut self)),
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
        #[doc = concat!("`None` where [`Circuit::", stringify!($method), "`] gives an error, which tells the cause.")]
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
    CheckedDiv::checked_div = divide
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
        self.cmp(other).is_eq()
    }
}

impl Eq for Integer {}

impl Hash for Integer {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let Some(home) = self.home() else { return i128::from(self.low).hash(state) };
        if let Some(value) = self.to_i128() {
            return value.hash(state);
        }
        let home = home.standard().unmetered();
        let value = unrefused(home.import(self));
        let fingerprint = home.read(|desk| {
            let power = desk.exponential(&value)?;
            Ok((desk.arena.nodes[power.node].fingerprint, power.offset))
        });
        unrefused(fingerprint).hash(state);
    }
}

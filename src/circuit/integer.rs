//! The integer type, and the root by which it keeps its nodes alive.

use std::cmp::Ordering;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use super::arena::{MarkingKey, Metering};
use super::{Circuit, Shared};
use crate::Result;

/// An integer of any size, up to towers of powers: a marking of a power circuit.
///
/// A value that fits about 62 bits is inline and belongs to no circuit. A larger one keeps its
/// [`Circuit`] alive, and is shared by its clones until one of them is edited. An operator works
/// in the circuit of a large operand, or else in a process-wide circuit of base 2.
///
/// ```
/// use britton::Integer;
///
/// let giant = Integer::tower(50)?;
/// let power = Integer::from(3) << &giant;
/// assert!(&power - 1 > giant);
/// assert_eq!(&power * 2 - &power, power);
/// assert_eq!(power.to_string(), "2^(tower(50) + 2) - tower(51)");
/// assert_eq!(power.to_string().parse::<Integer>()?, power);
/// # Ok::<(), britton::Error>(())
/// ```
///
/// `+`, `-` and comparing cost about the weight of the lighter operand, given the heavier by
/// value. `<<` multiplies by a power of 2, whatever the base. `%` has the sign of the dividend, as
/// for Rust's own integers; see also [`rem_euclid`](Self::rem_euclid).
///
/// An `i64` may stand on either side of an operator. To divide by one, borrow the dividend: `&x / 3`.
/// Convert other machine integers, and those to compare with, by `into()`.
///
/// # Panics
/// Operators cannot report errors; the methods of [`Circuit`] and the `Checked` traits of
/// num-traits can. `/` is *exact* division, and panics on a remainder. `*`, `/`, `%` and `<<` panic where
/// their result does not fit the memory of the budget, and `<<` on a negative exponent. Only the
/// methods of [`Circuit`] heed a time limit or a cancellation.
///
/// # Bases
/// `Display` writes a value in its own base, and `tower(n)` means another number in each. So read
/// text back with [`Circuit::parse`] in that base; [`str::parse`] is for base 2. An operator or a
/// comparison may panic on two values of different bases that are both too large to convert.
/// Values that are `==` hash alike, in all circuits and bases.
#[derive(Clone, Default)]
pub struct Integer {
    pub(super) low: i64,
    /// The marking of `value − low`, unless that is zero. Without one, `low` may be any word.
    pub(super) high: Option<Arc<Root>>,
}

/// A marking in use. Dropping it locks the circuit, so none is dropped while the lock is held.
pub(super) struct Root {
    pub circuit: Arc<dyn Home>,
    /// Where that circuit is, to tell it from others quickly.
    pub address: usize,
    pub key: MarkingKey,
    pub weight: usize,
    pub signum: Ordering,
}

/// A circuit, as its roots see it. The lock behind it changes no integer's value, and hiding it
/// keeps clippy from calling every set of integers or normal forms one with mutable keys.
pub(super) trait Home: Send + Sync + RefUnwindSafe {
    fn release(&self, key: MarkingKey);

    fn shared(self: Arc<Self>) -> Arc<Shared>;
}

impl Home for Shared {
    fn release(&self, key: MarkingKey) {
        self.lock().remove(key);
    }

    fn shared(self: Arc<Self>) -> Arc<Shared> {
        self
    }
}

impl Drop for Root {
    fn drop(&mut self) {
        self.circuit.release(self.key);
    }
}

impl Integer {
    /// τ(height) in base 2: 1, 2, 4, 16, 65536, .... See [`Circuit::tower`] for other bases.
    ///
    /// # Errors
    /// A limit, if that many nodes do not fit the default budget.
    pub fn tower(height: u64) -> Result<Self> {
        Circuit::global().untimed().tower(height)
    }

    /// How the value compares with zero. O(1).
    #[inline]
    pub fn sign(&self) -> Ordering {
        self.high.as_ref().map_or(self.low.cmp(&0), |root| root.signum)
    }

    /// The absolute value.
    #[must_use]
    pub fn abs(&self) -> Self {
        if self.sign().is_lt() { -self } else { self.clone() }
    }

    #[inline]
    pub(crate) const fn inline(low: i64) -> Self {
        Self { low, high: None }
    }

    /// A value of one byte, for those who store only the byte and must lend an integer.
    pub(crate) fn tiny(value: i8) -> &'static Self {
        static TABLE: [Integer; 256] = {
            let mut table = [const { Integer::inline(0) }; 256];
            let mut byte = 0;
            while byte < 256 {
                table[byte].low = byte as i8 as i64;
                byte += 1;
            }
            table
        };
        &TABLE[usize::from(value as u8)]
    }

    /// The value, if it has no high part.
    #[inline]
    pub(crate) fn as_inline(&self) -> Option<i64> {
        self.high.is_none().then_some(self.low)
    }

    /// The number of terms in the high part.
    #[inline]
    pub(super) fn weight(&self) -> usize {
        self.high.as_ref().map_or(0, |root| root.weight)
    }

    /// The circuit of a large value.
    pub(super) fn home(&self) -> Option<Circuit> {
        Some(Circuit { shared: self.high.as_ref()?.circuit.clone().shared(), metering: Metering::Full })
    }
}

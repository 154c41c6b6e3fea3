//! The base q, and how much of a number is kept in a machine word.

use crate::circuit::modular;

/// Bases above this would overflow the sum of two digits and a carry.
pub const MAX_BASE: u64 = 1 << 60;

/// A number is `high + low`: a multiple of the span Q = q^K, and the remainder in `[−Q/2, Q/2)`.
/// The low part is a machine word, so a number with no high part never touches the arena.
#[derive(Clone, Debug)]
pub struct Radix {
    /// q.
    pub base: i64,
    /// K, the number of inline digits.
    pub digits: i64,
    /// The least and the greatest low part.
    pub min: i64,
    pub max: i64,
    /// q^0, ..., q^(K−1).
    powers: Vec<i64>,
}

impl Radix {
    /// Keeps as many digits inline as fit 63 bits, but no more than `most_digits`.
    pub fn new(base: i64, most_digits: u32) -> Self {
        let (mut powers, mut span) = (Vec::new(), 1_i128);
        while powers.len() < most_digits as usize && span * i128::from(base) <= 1 << 63 {
            powers.push(span as i64);
            span *= i128::from(base);
        }
        let (digits, max) = (powers.len() as i64, ((span - 1) / 2) as i64);
        if digits > max {
            // The exponent of the span must itself be inline, or its node would need itself.
            return Self::new(base, 0);
        }
        Self { base, digits, min: -(span / 2) as i64, max, powers }
    }

    /// Q.
    pub fn span(&self) -> i128 {
        i128::from(self.max) - i128::from(self.min) + 1
    }

    /// Whether every high part is a multiple of this positive number.
    pub fn divides_span(&self, modulus: u64) -> bool {
        modular::reduce((-self.span()) as i64, modulus) == 0
    }

    #[inline]
    pub fn is_low(&self, value: i64) -> bool {
        self.min <= value && value <= self.max
    }

    /// q^exponent, if 0 ≤ exponent < K.
    #[inline]
    pub fn power(&self, exponent: i64) -> Option<i64> {
        self.powers.get(usize::try_from(exponent).ok()?).copied()
    }

    /// Writes `value` as `spans · Q + low`.
    #[inline]
    pub fn split(&self, value: i128) -> (i128, i64) {
        if i128::from(self.min) <= value && value <= i128::from(self.max) {
            return (0, value as i64);
        }
        let (above, span) = (value - i128::from(self.min), self.span());
        let spans = if self.base == 2 { above >> self.digits } else { above.div_euclid(span) };
        (spans, (value - spans * span) as i64)
    }

    /// Writes a value as `rest · q + digit`, where the digit lies strictly between −q and q.
    #[inline]
    pub fn last_digit(&self, value: i64) -> (i64, i64) {
        if self.base != 2 {
            return (value / self.base, value % self.base);
        }
        // The digit −1 turns a block of ones into zeros, which take no terms.
        let borrows = i64::from(value & 3 == 3);
        ((value >> 1) + borrows, (value & 1) - 2 * borrows)
    }

    /// How often q divides a non-zero value.
    #[inline]
    pub fn valuation(&self, mut value: i64) -> i64 {
        if self.base == 2 {
            return value.trailing_zeros().into();
        }
        let mut count = 0;
        while value % self.base == 0 {
            (value, count) = (value / self.base, count + 1);
        }
        count
    }
}

//! The figures behind a limit: what was needed, and what was allowed.

use std::fmt;
use std::time::Duration;

use super::Budget;

/// By how much a computation passed a [`Limit`](crate::Limit), as [`Budget::shortfall`] tells it. It
/// prints as a clause that can follow the limit's own message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shortfall {
    /// The memory ran out.
    Memory {
        /// The bytes that the refused step would have brought the total to. Later steps may need more.
        needed: usize,
        /// The bytes of the budget.
        allowed: usize,
    },
    /// The time ran out. Nobody knows how much more was needed.
    Time {
        /// The time of the budget.
        allowed: Duration,
    },
    /// Something passed a fixed bound, which no budget changes.
    Count {
        /// What was counted, in the plural.
        what: &'static str,
        /// How many were needed at least.
        needed: u64,
        /// How many there may be.
        allowed: u64,
    },
}

/// A number of bytes in the largest binary unit that it reaches, rounded down to a tenth.
fn in_units(bytes: usize) -> String {
    const UNITS: [&str; 7] = ["bytes", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"];
    let unit = bytes.max(1).ilog(1024);
    let tenths = (bytes as u128 * 10) >> (10 * unit);
    match (tenths / 10, tenths % 10) {
        (whole, 0) => format!("{whole} {}", UNITS[unit as usize]),
        (whole, tenth) => format!("{whole}.{tenth} {}", UNITS[unit as usize]),
    }
}

impl fmt::Display for Shortfall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            // Work that grows step by step is stopped just past the budget, whatever it would need in
            // the end. Such a figure says nothing, so it is left out.
            Self::Memory { needed, allowed } if needed.saturating_sub(allowed) <= allowed / 8 => {
                write!(f, "it needs more than the {} allowed", in_units(allowed))
            }
            Self::Memory { needed, allowed } => {
                let needed = in_units(needed.min(Budget::BEYOND_ANY_MACHINE + 1));
                write!(f, "it needs at least {needed}, with {} allowed", in_units(allowed))
            }
            Self::Time { allowed } => write!(f, "it needs more than the {allowed:?} allowed"),
            Self::Count { what, needed, allowed } => {
                write!(f, "it needs at least {needed} {what}, with {allowed} allowed")
            }
        }
    }
}

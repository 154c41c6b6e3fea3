//! Finding one's way in a text before any of it has a meaning, and pointing at what is wrong there.

pub mod cutting;
pub mod frame;
pub mod layout;
pub mod parts;
pub mod spelling;

use crate::{Error, Result};

/// An error, and the byte of the text to blame.
pub type Fault = (Error, usize);

/// Bad input at a byte, for this reason.
pub fn fault<T>(reason: impl Into<String>, at: usize) -> Result<T, Fault> {
    Err((Error::invalid(reason), at))
}

/// A fault of the statement as a whole.
pub fn whole<T>(result: Result<T>) -> Result<T, Fault> {
    result.map_err(|error| (error, 0))
}

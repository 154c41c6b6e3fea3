//! What can stop a computation: the budget of memory and time, the count of steps, and errors.

mod budget;
mod error;
mod guesses;
pub(crate) mod steps;

pub(crate) use budget::{BOX_OVERHEAD, Lease, Reclaim};
pub use budget::{Budget, Shortfall};
pub use error::{Error, Limit, Located, Mismatch, Result};
pub(crate) use error::{TryVec, abridged, attempt, cached, known, or_else};
pub(crate) use guesses::{guess, on_trial, question};

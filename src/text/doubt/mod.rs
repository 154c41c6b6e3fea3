//! A *doubt* is a second likely reading of some input. It changes no answer, and leads to a [`Warning`].

mod kinds;
mod noting;
mod warning;

pub use kinds::Doubt;
pub use noting::Doubts;
pub use warning::Warning;

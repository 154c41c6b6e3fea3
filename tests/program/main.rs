//! The tests that run the program.
#![cfg(feature = "cli")]

mod cli;
mod docs;
mod promises;
#[cfg(unix)]
mod terminal;

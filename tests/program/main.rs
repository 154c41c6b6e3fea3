//! The tests that run the program.
#![cfg(feature = "cli")]

mod cli;
mod docs;
#[cfg(unix)]
mod gap;
mod promises;
#[cfg(unix)]
mod terminal;

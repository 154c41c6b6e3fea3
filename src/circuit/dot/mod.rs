//! Circuits in Graphviz's DOT language. `docs/circuits.md` describes the format.
//!
//! Text goes through the [`lexer`] and the [`parser`] into a [`graph`], which [`read`] turns into a
//! dag. On the way, [`warnings`] notes what the writer probably meant otherwise.

mod graph;
mod lexer;
mod names;
mod parser;
mod read;
mod warnings;
mod write;

pub use read::DotFile;
pub use write::Dot;
pub(crate) use {names::superscript, write::escape};

/// The version of the format, which every drawing of a circuit states.
const FORMAT: &str = "1";

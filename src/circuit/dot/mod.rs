//! Circuits in Graphviz's DOT language. `docs/circuits.md` describes the format.

mod read;
mod screen;
mod write;

pub use read::DotFile;
pub use write::Dot;
pub(crate) use write::escape;

/// The version of the format, which every drawing of a circuit states.
const FORMAT: &str = "1";

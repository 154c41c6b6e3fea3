//! Drawings in Graphviz's DOT language. `docs/circuits.md` describes the format.
//!
//! A [`drawing`] is made of [`circuits`], [`words`], [`balls`], [`splittings`] or [`subgroups`]. Only
//! that of a circuit can be [`read`] back.

mod balls;
mod circuits;
mod drawing;
mod names;
mod read;
mod splittings;
mod subgroups;
mod words;

pub use drawing::Dot;
pub use read::DotFile;

/// The version of the format, which every drawing of a circuit states.
const FORMAT: &str = "1";

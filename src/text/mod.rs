//! Reading text. `docs/input.md` describes the language.
//!
//! Each of these modules uses only those before it.
//!
//! - [`scan`]: spaces, brackets and the spelling of names, before anything has a meaning.
//! - [`doubt`]: second likely readings of a text that is accepted, and their warnings.
//! - [`names`]: what each name stands for.
//! - [`foreign`]: translations from other systems, for a text that is refused.
//! - [`statement`]: from bytes to text, and from text to statements.
//! - [`parser`]: one parser, which evaluates an expression as it reads it, in some domain.
//! - [`interpreter`]: statements in order, with their definitions.
//! - [`words`]: the domain of words in a group.
//! - [`presentation`]: groups, by presentation or by name.

pub(crate) mod doubt;
pub(crate) mod foreign;
pub(crate) mod interpreter;
pub(crate) mod names;
pub(crate) mod parser;
mod presentation;
pub(crate) mod scan;
mod statement;
pub(crate) mod words;

pub use doubt::Warning;
pub use presentation::Presentation;
pub use statement::{Decoder, Statement};
pub use words::Convention;

//! Words over a group's generators, in each form in which they are stored, and as text.
//!
//! | form | for |
//! |---|---|
//! | [`Word`] | nearly everything: syllables with exponents of any size |
//! | [`ShortWord`] | a few small syllables, off the heap |
//! | [`SyllableBuffer`] | a stretch of plain letters, on its way from a text to a group |
//! | [`CompactWord`] | millions of small syllables |
//! | [letters](spell_out) | algorithms that compare words letter by letter |
//! | [`Program`] | products of shared parts, too long to write out, with nothing cancelled |
//! | [`compressed`] | the same freely reduced, so that equal words are one symbol |

mod abbreviations;
mod buffer;
mod compact;
pub(crate) mod compressed;
mod letters;
mod plain;
mod print;
mod program;
mod rotation;
mod short;
mod shorten;
mod sorting;
mod witness;

pub use abbreviations::Abbreviations;
pub(crate) use buffer::{SyllableBuffer, SyllableWriter};
pub(crate) use compact::CompactWord;
pub(crate) use compressed::scramble;
pub(crate) use letters::{gather, spell_out};
pub(crate) use plain::Syllable;
pub use plain::{Syllables, ToWord, Word};
pub(crate) use print::{WordPrinter, within_budget};
pub(crate) use program::{Operand, Program, address};
pub(crate) use rotation::{Run, free_conjugator, merge_runs, rotations};
pub(crate) use short::{MOST_EXPONENT, ShortWord};
pub(crate) use shorten::Shortener;
pub(crate) use sorting::SortStably;
pub(crate) use witness::Witness;

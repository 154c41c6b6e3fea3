//! Text to values and back. `docs/input.md` describes the language.
//!
//! [`Decoder`] makes text of bytes, and [`Statement`] cuts it up. One parser evaluates a statement
//! as it reads it, in one of three domains: words, integers, or pairs with swapping. What it refuses,
//! `foreign` may translate from another system's notation. What it accepts, `doubts` may warn of.

mod as_word;
mod calculator;
mod cutting;
mod decoder;
mod doubt;
mod doubts;
mod foreign;
mod frame;
mod group_name;
mod interpreter;
mod layout;
mod letters;
mod lexer;
mod meaning;
mod names;
mod parser;
mod parts;
mod pictures;
mod presentation;
mod read_ahead;
mod session;
mod spelling;
mod statement;
mod swap;
mod tietze;
mod value;
mod warning;
mod words;

pub use calculator::Calculator;
pub use decoder::Decoder;
pub use presentation::Presentation;
pub use session::{Answer, Convention, Explanation, Options, Parse, Session, Verdict};
pub use statement::Statement;
pub use swap::SwapCalculator;
pub use warning::Warning;

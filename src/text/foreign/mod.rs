//! The notations of other systems, and of print, turned into ours.
//!
//! The core grammar always has the first try, so nothing here can change what a valid text means.
//! Only a text that it refuses is translated, and then read again. A translation remembers where
//! each piece came from, so that messages point into what the user wrote. What is not understood
//! is refused and never skipped.

mod comments;
mod groups;
mod kbmag;
mod latex;
mod lists;
mod printed;
mod program;
mod prompts;
mod quotient;
mod translation;
mod words;

pub use comments::without_comments;
pub use groups::{first_number, group_name, is_group, presentation};
pub use latex::is_latex;
pub use lists::list_of_words;
pub use program::is_magma;
pub use prompts::{Prompt, prompt};
pub use words::{Numbering, word};

/// A translation takes the memory of about so many copies of its text, with the way back.
pub const COPIES: usize = 6;

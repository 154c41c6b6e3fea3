//! The ways a call can fail. "No" is never one of them: it is `false` or `None`.

use std::fmt;
use std::sync::OnceLock;

/// The result of any call that can meet bad input or a limit.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Bad input, a limit reached, or a missing method. [`Error::limit`] and [`Error::is_no_method`] tell
/// them apart.
///
/// ```
/// use britton::{Circuit, Error, Limit};
///
/// let circuit = Circuit::default();
/// assert_eq!(circuit.divide(&7.into(), &2.into()), Err(Error::Inexact));
/// let refusal = circuit.power(&3.into(), &circuit.tower(9)?).unwrap_err();
/// assert_eq!(refusal.limit(), Some(Limit::Memory));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The question has an answer, but finding it would pass a limit.
    #[error(transparent)]
    Limit(#[from] Limit),
    /// A division leaves a remainder.
    #[error("the division is not exact")]
    Inexact,
    /// A divisor is zero.
    #[error("division by zero")]
    DivisionByZero,
    /// An integer other than ±1 is raised to a negative power.
    #[error("a negative exponent makes a fraction, not an integer")]
    NegativeExponent,
    /// A word uses the generator with this index, and the group has fewer.
    #[error("the group has no generator with index {0}")]
    UnknownGenerator(usize),
    /// An element or a node was handed to a group or dag that did not make it.
    #[error("the value belongs to another group or dag")]
    Foreign,
    /// The dag has a cycle through the node with this index.
    #[error("the graph has a cycle through node {0}")]
    Cycle(usize),
    /// The dag is no power circuit: the node with this index has a negative exponent.
    #[error("not a power circuit: node {0} has a negative exponent")]
    NotPowerCircuit(usize),
    /// No structure was found in a presentation, for the reason given. The relator with this index
    /// is the first of the free factor that resisted.
    #[error("{1}. `--search N` (`Budget::set_search`) searches N times as long")]
    Unrecognised(usize, &'static str),
    /// An argument or a piece of text makes no sense, for the reason given.
    #[error("{0}")]
    Invalid(String),
    /// The question makes sense, but there is no method for it in this group. No budget would help.
    #[error("{0}")]
    NoMethod(String),
    /// Two lists of words were matched, and the match is no isomorphism of their subgroups.
    #[error(transparent)]
    NotIsomorphism(Box<Mismatch>),
    /// An implementation of one of the traits does not do what the trait asks of it.
    #[error("a group breaks the contract of its trait: {0}")]
    Contract(&'static str),
    /// Something that should be impossible has happened. This is a bug in britton.
    #[error("internal error: {0}")]
    Internal(&'static str),
    /// A file or a stream cannot be read or written, for the reason given.
    #[error("{0}")]
    Io(String),
    /// Another error, with the place in a text where it arose.
    #[error(transparent)]
    Located(Box<Located>),
}

impl Error {
    /// The limit that stopped the work, or `None` if the input was bad.
    pub fn limit(&self) -> Option<Limit> {
        match self {
            Self::Limit(limit) => Some(*limit),
            Self::Located(located) => located.cause.limit(),
            _ => None,
        }
    }

    /// Whether the cause is [`NoMethod`](Self::NoMethod): neither the input nor a limit is at fault.
    pub fn is_no_method(&self) -> bool {
        match self {
            Self::NoMethod(_) => true,
            Self::Located(located) => located.cause.is_no_method(),
            _ => false,
        }
    }

    /// Whether the work is too large for its method, so that another method may still succeed.
    pub(crate) fn is_too_large(&self) -> bool {
        matches!(self.limit(), Some(Limit::Memory | Limit::Size | Limit::Depth))
    }

    /// Whether a question is left open for want of a method or of memory, so that another method is worth
    /// trying.
    pub(crate) fn is_inconclusive(&self) -> bool {
        self.is_no_method() || self.limit() == Some(Limit::Memory)
    }

    pub(crate) fn no_method(reason: impl Into<String>) -> Self {
        Self::NoMethod(reason.into())
    }

    pub(crate) fn invalid(reason: impl Into<String>) -> Self {
        Self::Invalid(reason.into())
    }

    /// Places the error at a byte of `text`, which is a whole file.
    pub(crate) fn at(self, text: &str, offset: usize) -> Self {
        self.within(text, (1, 1), offset)
    }

    /// Places the error at a byte of `text`, which starts at this line and column.
    pub(crate) fn within(self, text: &str, start: (usize, usize), offset: usize) -> Self {
        const REACH: usize = 36;
        let (before, after) = text.split_at(offset);
        let breaks = before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
        let before = before.rsplit(['\n', '\r']).next().unwrap_or_default();
        let after = after.split(['\n', '\r']).next().unwrap_or_default();
        let column = before.chars().count();
        let visible = |c: char| if c.is_control() { ' ' } else { c };
        let mut excerpt = String::from(if column > REACH { "..." } else { "" });
        excerpt.extend(before.chars().skip(column.saturating_sub(REACH)).map(visible));
        let caret = excerpt.chars().count();
        let mut rest = after.chars();
        excerpt.extend(rest.by_ref().take(REACH).map(visible));
        if rest.next().is_some() {
            excerpt.push_str("...");
        }
        Self::Located(Box::new(Located {
            line: start.0.saturating_add(breaks),
            column: column + if breaks == 0 { start.1 } else { 1 },
            cause: self,
            excerpt,
            caret,
        }))
    }
}

/// The limit that stopped a computation. [`Budget::shortfall`](crate::Budget::shortfall) gives the figures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
pub enum Limit {
    /// The result, or the work towards it, does not fit the memory of the [`Budget`](crate::Budget).
    /// [`more_memory_may_help`](crate::Budget::more_memory_may_help) tells whether it could fit any.
    #[error("this does not fit the memory budget")]
    Memory,
    /// The time of the [`Budget`](crate::Budget) has run out.
    #[error("the time limit has passed")]
    Time,
    /// [`Budget::cancel`](crate::Budget::cancel) was called.
    #[error("the computation was cancelled")]
    Cancelled,
    /// Brackets nest more than 100,000 deep, the subgraphs of a DOT file more than 100,
    /// [`AnyGroup`](crate::AnyGroup)s more than 64, or the levels of a Magnus hierarchy more than 48.
    #[error("this nests too deep")]
    Depth,
    /// A number is too large for the type or the parameter that has to hold it.
    #[error("the number is too large for this use")]
    Size,
    /// A search has taken the steps that it was allowed. The methods of your own group can meet this
    /// while britton tries something that it may give up. Pass it on like any other limit.
    #[error("a search has taken all its steps")]
    Steps,
}

/// A relation that holds among the words of one list, and fails among those matched with them.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the match is no isomorphism: {holds} = 1, but its image {fails} is not 1")]
#[non_exhaustive]
pub struct Mismatch {
    /// The side that is trivial, over the generators of its group.
    pub holds: String,
    /// The side that is not trivial, over the generators of its group.
    pub fails: String,
}

/// An error and its place in a text. It prints with an excerpt and a caret.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Located {
    /// The line, counted from 1.
    pub line: usize,
    /// The column in characters, counted from 1.
    pub column: usize,
    /// What went wrong there.
    pub cause: Error,
    excerpt: String,
    caret: usize,
}

impl fmt::Display for Located {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "line {}, column {}: {}", self.line, self.column, self.cause)?;
        write!(f, "  {}\n  {:2$}^", self.excerpt, "", self.caret)
    }
}

impl std::error::Error for Located {}

/// Something that only an element of another group can lack. Unlike `ok_or`, this builds no error
/// that then has to be dropped, which counts where it is done for every letter.
pub(crate) fn known<T>(part: Option<T>) -> Result<T> {
    match part {
        Some(part) => Ok(part),
        None => Err(Error::Foreign),
    }
}

/// Turns a missing method into `None`, for a caller that has another one to try.
pub(crate) fn attempt<T>(outcome: Result<T>) -> Result<Option<T>> {
    match outcome {
        Err(error) if error.is_no_method() => Ok(None),
        outcome => outcome.map(Some),
    }
}

/// Tries another method where the first is missing. If that finds nothing either, the first error stands.
pub(crate) fn or_else<T>(first: Result<T>, second: impl FnOnce() -> Result<Option<T>>) -> Result<T> {
    match first {
        Err(error) if error.is_no_method() => second()?.ok_or(error),
        outcome => outcome,
    }
}

/// The start of a user's text, short enough to quote in a message.
pub(crate) fn abridged(text: &str) -> String {
    const MOST_CHARACTERS: usize = 60;
    match text.char_indices().nth(MOST_CHARACTERS) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}

/// The value of a cell, which is computed if there is none. After an error it stays empty.
pub(crate) fn cached<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> Result<T>) -> Result<&T> {
    match cell.get() {
        Some(value) => Ok(value),
        None => compute().map(|value| cell.get_or_init(|| value)),
    }
}

/// Collects results. The compiler makes a fifth as much code of this loop as of `collect`, at each of its uses.
pub(crate) trait TryVec<T>: Iterator<Item = Result<T>> + Sized {
    fn try_vec(self) -> Result<Vec<T>> {
        let mut values = Vec::with_capacity(self.size_hint().0);
        for value in self {
            values.push(value?);
        }
        Ok(values)
    }
}

impl<T, I: Iterator<Item = Result<T>>> TryVec<T> for I {}

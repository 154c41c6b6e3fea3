//! Input that is answered, but has a second likely reading.

use std::fmt;

use crate::Error;

/// A place in a text that has a second likely reading.
///
/// The documented reading was taken. The message shows both, and how to write each. A warning
/// prints like an error, with an excerpt and a caret, and converts into one.
///
/// ```
/// use britton::{AnyGroup, Session, Verdict};
///
/// let group: AnyGroup = "baumslag".parse()?;
/// let mut session = Session::new(&group)?;
/// assert_eq!(session.solve("a b\tB A")?, Some(Verdict::Trivial));
/// assert!(session.warnings()[0].message.contains("tab"));
/// # Ok::<(), britton::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// The two readings, and how to write each.
    pub message: String,
    /// The message with its place.
    located: Error,
}

impl Warning {
    /// A warning with this message, which `locate` gives its place.
    pub(crate) fn new(message: String, locate: impl FnOnce(Error) -> Error) -> Self {
        Self { located: locate(Error::invalid(&message)), message }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.located.fmt(f)
    }
}

/// The result is an [`Error::Located`], which also tells the line and the column.
impl From<Warning> for Error {
    fn from(warning: Warning) -> Self {
        warning.located
    }
}

//! The choices that a session is made with.

use crate::Convention;
use crate::text::foreign;

/// How a [`Session`](crate::Session) reads words. Start from the default, and set fields.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// What `x^y` and `[x,y]` mean.
    pub convention: Convention,
    /// Whether words are lists of signed generator numbers, like `[1, 2, -1]`, and nothing else.
    pub tietze: bool,
    /// Whether a statement with a second likely reading is an error, and not a [`Warning`](crate::Warning).
    pub strict: bool,
    /// Whether an [`Answer`](crate::Answer) comes with its reason.
    pub witness: bool,
    /// Whether a second thread may read a long word while the caller's reduces it. No result depends on it.
    pub read_ahead: bool,
    /// The number of the first generator in `G.1`, if it is known.
    pub(super) first_number: Option<usize>,
}

impl Options {
    /// These options, for words about the group that this text gave.
    ///
    /// If the text is from GAP or Magma, `G.1` is then the first generator, and if it is from Sage, `G.0` is.
    ///
    /// ```
    /// use britton::{AnyGroup, Options, Session};
    ///
    /// let text = "G<a,b> := Group<a,b | a^2, b^3>;";
    /// let group: AnyGroup = text.parse()?;
    /// let mut session = Session::with_options(&group, Options::default().for_group(text))?;
    /// assert_eq!(session.reduce("G.1 * G.2")?.unwrap(), "a*b");
    /// # Ok::<(), britton::Error>(())
    /// ```
    #[must_use]
    pub fn for_group(self, text: &str) -> Self {
        Self { first_number: foreign::first_number(text), ..self }
    }
}

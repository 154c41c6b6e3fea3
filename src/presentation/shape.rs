//! The kinds of group that are assembled straight from their parameters.

use crate::any::{Size, Sketch};
use crate::{AnyGroup, Circuit, Result, Sign, Word};
use std::fmt::Display;

/// A named group with more generators than this looks at the clock while it is built.
pub(crate) const MANY_GENERATORS: usize = 1024;

/// A group that needs no search. It prints as its kind, like `bs(1,2)`.
pub(crate) trait Shape: Display {
    /// The names of the generators. Their number must have been admitted, as [`group`](Self::group) does.
    fn names(&self) -> Vec<String>;

    /// The base of its power circuits, if it needs one.
    fn base(&self) -> Option<u64> {
        None
    }

    /// The group on those generators, on a circuit of that base.
    fn group(&self, circuit: Circuit) -> Result<AnyGroup>;

    /// The order of that group.
    fn size(&self, circuit: &Circuit) -> Result<Size>;

    /// Whether the basic rounds of the search may end at this shape. What they find fixes the base of `tower`.
    fn is_basic(&self) -> bool {
        true
    }

    /// The splitting by which the group is solved, with these names for its generators.
    fn sketch(&self, names: &[String]) -> Sketch {
        Sketch::vertex(names, &self.to_string())
    }
}

/// A member of a named family.
pub(crate) trait Family: Shape {
    /// The relators on the standard generators, for any parameters and without building the group.
    fn relators(&self, circuit: &Circuit) -> Result<Vec<Word>>;

    fn standard_names(&self) -> Vec<String> {
        self.names()
    }

    /// Whether this member is not of the family's shape, so that its presentation must be searched.
    fn is_degenerate(&self) -> bool {
        false
    }

    /// Puts the generators of the group in the order in which its name gives them.
    fn as_named(&self, group: AnyGroup) -> Result<AnyGroup> {
        Ok(group)
    }
}

/// One free factor of a presentation, as a shape.
pub(crate) struct Match {
    pub shape: Box<dyn Shape>,
    /// The shape's generators, in those of the presentation. Each of those is one of these words, or
    /// the inverse of one.
    pub spellings: Vec<Word>,
}

impl Match {
    /// The match in which each of the shape's generators is a generator or its inverse.
    pub fn new(shape: impl Shape + 'static, letters: impl IntoIterator<Item = (usize, Sign)>) -> Self {
        Self { shape: Box::new(shape), spellings: letters.into_iter().map(signed_letter).collect() }
    }
}

/// A generator to the power ±1.
pub(super) fn signed_letter((generator, sign): (usize, Sign)) -> Word {
    Word::from([(generator, sign.into())])
}

pub(super) fn strings<const N: usize>(names: [&str; N]) -> Vec<String> {
    names.map(String::from).into()
}

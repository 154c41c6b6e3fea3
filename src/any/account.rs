//! What was found in a presentation, in a form that people can read.

use super::Size;
use crate::group::Sketch;
use crate::{AnyGroup, Word};

/// A free factor of an [`AnyGroup`], with the kind of group that it was found to be.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Part {
    /// The name of the family with its parameters, or a kind like `graph of cyclic groups`.
    pub family: String,
    /// The factor's generators by name, each as a word in the group's own.
    pub generators: Vec<(String, Word)>,
}

/// One step of the search that found the structure of a presentation, as `britton groups -g` prints it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// How far the step is nested: 0 for the group itself, 1 for a part of it, and so on.
    pub depth: usize,
    /// What was done or found.
    pub text: String,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Account {
    pub parts: Vec<Part>,
    pub steps: Vec<Step>,
    pub sketch: Sketch,
    pub size: Size,
}

/// A list of names, shortened if it is long.
pub(crate) fn list(names: &[String]) -> String {
    match names {
        [first, second, _, _, _, _, _, _, _, _, _, .., last] => format!("{first}, {second}, ..., {last}"),
        _ => names.join(", "),
    }
}

impl AnyGroup {
    /// Returns the free factors that were found, and how their generators were matched.
    pub fn parts(&self) -> &[Part] {
        &self.definition().account.parts
    }

    /// Tells how the structure was found, step by step. There are no steps for a name, or for a
    /// presentation that is recognised as it stands.
    ///
    /// ```
    /// let group: britton::AnyGroup = "<x, y | x y x = y x y>".parse()?;
    /// assert!(group.steps().last().unwrap().text.starts_with("torus(2,3)"));
    /// # Ok::<(), britton::Error>(())
    /// ```
    pub fn steps(&self) -> &[Step] {
        &self.definition().account.steps
    }
}

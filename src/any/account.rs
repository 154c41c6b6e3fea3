//! What was found in a presentation, in a form that people can read.

use super::Size;
use crate::splitting::Pairs;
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

/// A graph of groups as it is drawn, with the names of its generators.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sketch {
    /// The generators at each vertex, and the kind of its group.
    pub vertices: Vec<(Vec<String>, String)>,
    pub edges: Vec<SketchedEdge>,
}

#[derive(Clone, Debug)]
pub(crate) struct SketchedEdge {
    pub ends: [usize; 2],
    pub letter: Option<String>,
    pub pairs: Pairs,
    pub names: Vec<String>,
}

/// A list of names, shortened if it is long.
pub(crate) fn list(names: &[String]) -> String {
    match names {
        [first, second, _, _, _, _, _, _, _, _, _, .., last] => format!("{first}, {second}, ..., {last}"),
        _ => names.join(", "),
    }
}

impl Sketch {
    pub fn vertex(names: &[String], kind: &str) -> Self {
        Self { vertices: vec![(names.to_vec(), kind.into())], edges: Vec::new() }
    }

    /// Two vertices of one kind, and an edge with matched words over these names.
    pub fn amalgam([left, right]: [&[String]; 2], kind: &str, pairs: Pairs, names: &[String]) -> Self {
        let mut sketch = Self::vertex(left, kind);
        sketch.include(Self::vertex(right, kind));
        sketch.join([0, 1], None, pairs, names);
        sketch
    }

    /// The first vertex that has all the generators of some words.
    pub fn holder<'a>(
        &self,
        words: impl Iterator<Item = &'a Word> + Clone,
        names: &[String],
    ) -> Option<usize> {
        let letters = words.flat_map(Word::syllables).map(|syllable| &names[syllable.0]);
        self.vertices.iter().position(|vertex| letters.clone().all(|name| vertex.0.contains(name)))
    }

    /// Adds the vertices and edges of another graph, and gives the number of its first vertex.
    pub fn include(&mut self, other: Self) -> usize {
        let first = self.vertices.len();
        self.vertices.extend(other.vertices);
        self.edges.extend(
            other
                .edges
                .into_iter()
                .map(|edge| SketchedEdge { ends: edge.ends.map(|end| first + end), ..edge }),
        );
        first
    }

    /// Adds an edge with matched words over these names, the first of each pair at the first end.
    pub fn join(&mut self, ends: [usize; 2], letter: Option<&str>, pairs: Pairs, names: &[String]) {
        let names = if pairs.is_empty() { Vec::new() } else { names.to_vec() };
        self.edges.push(SketchedEdge { ends, letter: letter.map(Into::into), pairs, names });
    }

    /// The free product of some graphs.
    pub fn free_product(factors: impl Iterator<Item = Self>) -> Self {
        let mut product = Self::default();
        for factor in factors {
            let first = product.include(factor);
            if first > 0 {
                product.join([0, first], None, Vec::new(), &[]);
            }
        }
        product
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

//! What the drawing of a group shows.

use super::{kind, stated_relators};
use crate::limits::{abridged, attempt};
use crate::{Group, Result, Word};

/// The matched words of an edge.
type Pairs = Vec<(Word, Word)>;

/// A graph of groups as it is drawn, with the names of its generators.
#[derive(Clone, Debug, Default)]
pub struct Sketch {
    /// The generators at each vertex, and the kind of its group.
    pub(crate) vertices: Vec<(Vec<String>, String)>,
    pub(crate) edges: Vec<SketchedEdge>,
}

#[derive(Clone, Debug)]
pub(crate) struct SketchedEdge {
    pub ends: [usize; 2],
    pub letter: Option<String>,
    pub pairs: Pairs,
    pub names: Vec<String>,
}

impl Sketch {
    /// Some groups of these kinds side by side. Their relators are asked for only if a kind is missing.
    pub(crate) fn of_groups(
        kinds: Vec<Option<String>>,
        relators: &dyn Fn() -> Result<Vec<Word>>,
        names: &[String],
        homes: &[usize],
    ) -> Result<Self> {
        let relators = if kinds.contains(&None) { attempt(relators())? } else { None };
        for relator in relators.iter().flatten() {
            relator.check_generators(homes.len().min(names.len()))?;
        }
        Ok(Self::side_by_side(names, homes, kinds, relators))
    }

    /// A group as one vertex.
    pub(crate) fn of_group<G: Group + ?Sized>(group: &G, names: &[String]) -> Result<Self> {
        Self::of_groups(
            vec![kind(group, &group.identity())],
            &|| stated_relators(group),
            names,
            &vec![0; names.len()],
        )
    }

    pub(crate) fn vertex(names: &[String], kind: &str) -> Self {
        Self { vertices: vec![(names.to_vec(), kind.into())], edges: Vec::new() }
    }

    /// Some groups without edges. The first generators lie at these `homes`. A group whose kind is not given is
    /// shown by its relators, if they are stated.
    fn side_by_side(
        names: &[String],
        homes: &[usize],
        kinds: Vec<Option<String>>,
        relators: Option<Vec<Word>>,
    ) -> Self {
        const SHOWN_RELATORS: usize = 6;
        const SHOWN_SYLLABLES: usize = 64;
        let mut lines = vec![Vec::new(); kinds.len()];
        for relator in relators.iter().flatten().filter(|relator| !relator.is_empty()) {
            let own = &mut lines[homes[relator.syllables()[0].0]];
            if own.len() < SHOWN_RELATORS {
                let start = Word::new(relator.syllables().iter().take(SHOWN_SYLLABLES).cloned());
                own.push(format!("{} = 1", abridged(&start.display(names).to_string())));
            } else if own.len() == SHOWN_RELATORS {
                own.push("...".into());
            }
        }
        let without = if relators.is_some() { "free" } else { "relators not stated" };
        let vertex = |(kind, lines): (Option<String>, Vec<String>)| {
            (
                Vec::new(),
                kind.unwrap_or_else(|| if lines.is_empty() { without.into() } else { lines.join("\n") }),
            )
        };
        let mut vertices: Vec<(Vec<String>, _)> = kinds.into_iter().zip(lines).map(vertex).collect();
        homes.iter().zip(names).for_each(|(&home, name)| vertices[home].0.push(name.clone()));
        Self { vertices, edges: Vec::new() }
    }

    /// Two vertices of one kind, and an edge with matched words over these names.
    pub(crate) fn amalgam([left, right]: [&[String]; 2], kind: &str, pairs: Pairs, names: &[String]) -> Self {
        let mut sketch = Self::vertex(left, kind);
        sketch.include(Self::vertex(right, kind));
        sketch.join([0, 1], None, pairs, names);
        sketch
    }

    /// The first vertex that has all the generators of some words.
    pub(crate) fn holder<'a>(
        &self,
        words: impl Iterator<Item = &'a Word> + Clone,
        names: &[String],
    ) -> Option<usize> {
        let letters = words.flat_map(Word::syllables).map(|syllable| &names[syllable.0]);
        self.vertices.iter().position(|vertex| letters.clone().all(|name| vertex.0.contains(name)))
    }

    /// Adds the vertices and edges of another graph, and gives the number of its first vertex.
    pub(crate) fn include(&mut self, other: Self) -> usize {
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
    pub(crate) fn join(&mut self, ends: [usize; 2], letter: Option<&str>, pairs: Pairs, names: &[String]) {
        // The edge keeps only the names that it uses.
        let words = pairs.iter().flat_map(|(u, v)| [u, v]);
        let mut used: Vec<usize> = words.flat_map(Word::syllables).map(|syllable| syllable.0).collect();
        used.sort_unstable();
        used.dedup();
        let own = |word: Word| word.renamed(|x| used.partition_point(|&y| y < x));
        let pairs = pairs.into_iter().map(|(u, v)| (own(u), own(v))).collect();
        let names = used.iter().map(|&x| names[x].clone()).collect();
        self.edges.push(SketchedEdge { ends, letter: letter.map(Into::into), pairs, names });
    }

    /// The free product of some graphs.
    pub(crate) fn free_product(factors: impl Iterator<Item = Self>) -> Self {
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

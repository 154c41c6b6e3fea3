//! Drawing a graph of groups.

use petgraph::graph::{DiGraph, NodeIndex};

use super::drawing::{Dot, escape};
use crate::any::{Sketch, SketchedEdge, list};
use crate::splitting::Splitting;
use crate::{AnyGroup, GraphOfGroups, Group, Result, Sign, Subgroups, Word};

/// A drawing of a graph of groups.
#[derive(Debug, Default)]
struct SplittingDrawing(DiGraph<String, String>);

impl SplittingDrawing {
    fn vertex(&mut self, label: &str) -> usize {
        self.0.add_node(format!("label=\"{}\" ", escape(label))).index()
    }

    /// An edge with a stable letter is an arrow that sends each u to its v.
    fn edge(
        &mut self,
        inner: usize,
        outer: usize,
        letter: Option<&str>,
        pairs: impl Iterator<Item = (Word, Word)>,
        names: &[String],
    ) {
        let (sign, style) = if letter.is_some() { ("↦", "") } else { ("=", "dir=none") };
        let mut lines: Vec<String> = letter.map(|letter| format!(" {letter}")).into_iter().collect();
        lines.extend(pairs.map(|(u, v)| format!(" {} {sign} {}", u.display(names), v.display(names))));
        let look = format!("label=\"{}\" {style} ", escape(&lines.join("\n")));
        self.0.add_edge(NodeIndex::new(inner), NodeIndex::new(outer), look);
    }

    fn finish(self) -> Dot {
        Dot::new(self.0, "graph [ picture=splitting ]\n    node [ shape=box style=rounded ]")
    }
}

impl<G: Subgroups> GraphOfGroups<G> {
    /// Draws the graph, with the generators at each vertex and the relations at each edge.
    ///
    /// # Errors
    /// A limit.
    pub fn dot(&self) -> Result<Dot> {
        let (names, mut drawing) = (self.generators(), SplittingDrawing::default());
        self.circuit().budget().check()?;
        let layout = &self.0.0;
        let mut start = 0;
        for group in self.vertex_groups() {
            let end = start + group.generators().len();
            drawing.vertex(&format!("⟨{}⟩", names[start..end].join(", ")));
            start = end;
        }
        for edge in 0..layout.edge_count() {
            let [inner, outer] = [Sign::Plus, Sign::Minus].map(|sign| layout.beyond(edge, sign));
            let letter = layout.stable_letter(edge).map(|letter| &*names[letter]);
            drawing.edge(inner, outer, letter, self.0.relations(edge)?.into_iter(), &names);
        }
        Ok(drawing.finish())
    }
}

impl AnyGroup {
    /// Draws the graph of groups that was found. A group that is not split is a single vertex.
    pub fn dot(&self) -> Dot {
        let definition = self.definition();
        let mut drawing = SplittingDrawing::default();
        let Sketch { vertices, edges } = &definition.account.sketch;
        if vertices.is_empty() {
            drawing.vertex(&format!("⟨{}⟩", list(&definition.names)));
        }
        for (names, kind) in vertices {
            drawing.vertex(&format!("⟨{}⟩\n{kind}", list(names)));
        }
        for SketchedEdge { ends, letter, pairs, names } in edges {
            drawing.edge(ends[0], ends[1], letter.as_deref(), pairs.iter().cloned(), names);
        }
        drawing.finish()
    }
}

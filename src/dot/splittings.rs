//! Drawing a graph of groups.

use petgraph::graph::{DiGraph, NodeIndex};

use super::drawing::{Dot, escape};
use crate::any::list;
use crate::group::{Sketch, SketchedEdge};
use crate::{AnyGroup, GraphOfGroups, Group, Result, Subgroups};

/// An edge with a stable letter is an arrow that sends each u to its v.
fn draw(sketch: &Sketch) -> Dot {
    let mut graph = DiGraph::new();
    for (names, kind) in &sketch.vertices {
        graph.add_node(format!("label=\"{}\" ", escape(&format!("⟨{}⟩\n{kind}", list(names)))));
    }
    for SketchedEdge { ends, letter, pairs, names } in &sketch.edges {
        let (sign, style) = if letter.is_some() { ("↦", "") } else { ("=", "dir=none") };
        let mut lines: Vec<String> = letter.iter().map(|letter| format!(" {letter}")).collect();
        lines.extend(pairs.iter().map(|(u, v)| format!(" {} {sign} {}", u.display(names), v.display(names))));
        let look = format!("label=\"{}\" {style} ", escape(&lines.join("\n")));
        graph.add_edge(NodeIndex::new(ends[0]), NodeIndex::new(ends[1]), look);
    }
    Dot::new(graph, "graph [ picture=splitting ]\n    node [ shape=box style=rounded ]")
}

impl<G: Subgroups> GraphOfGroups<G> {
    /// Draws the graph. A vertex shows its generators, with the kind of its group or else its relators, and an
    /// edge shows its relations.
    ///
    /// # Errors
    /// A limit.
    pub fn dot(&self) -> Result<Dot> {
        self.circuit().budget().check()?;
        Ok(draw(&self.0.sketch(&self.generators())?))
    }
}

impl AnyGroup {
    /// Draws the graph of groups that was found or [wrapped](Self::new). A group that is not split is a single
    /// vertex.
    pub fn dot(&self) -> Dot {
        let names = &self.definition().names;
        draw(&self.__sketch(names).unwrap_or_else(|error| Sketch::vertex(names, &error.to_string())))
    }
}

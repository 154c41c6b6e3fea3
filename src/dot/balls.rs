//! Drawing a ball in a Cayley graph.

use petgraph::graph::DiGraph;
use petgraph::visit::EdgeRef;
use rustc_hash::FxHashSet;

use super::drawing::{BASE_POINT, Dot, MOST_ROUTED_EDGES, colour, escape};
use super::words::typeset;
use crate::Ball;
use crate::word::WordPrinter;

/// A ball with at most so many elements is laid out in another way.
const SMALL_BALL: usize = 20;

impl Ball {
    /// Draws the ball, with the normal forms over these names and the identity highlighted.
    ///
    /// Each generator has a colour, which a legend explains. The two arrows of an involution are
    /// drawn as one line without a head.
    pub fn dot(&self, names: &[impl AsRef<str>]) -> Dot {
        let printer = WordPrinter::new(names.iter().map(|name| name.as_ref().to_owned()).collect());
        let mut graph = DiGraph::new();
        for form in self.graph.node_weights() {
            let is_identity = form.word().syllables().is_empty();
            let look =
                if is_identity { format!("shape=circle {BASE_POINT} penwidth=1.5 ") } else { String::new() };
            graph.add_node(format!("label=\"{}\" {look}", escape(&typeset(&printer, form.word()))));
        }
        let count = self.generators.len();
        let arrows: FxHashSet<_> =
            self.graph.edge_references().map(|edge| (edge.source(), edge.target(), *edge.weight())).collect();
        for edge in self.graph.edge_references() {
            let (from, to, generator) = (edge.source(), edge.target(), *edge.weight());
            let both_ways = from != to && arrows.contains(&(to, from, generator));
            if !both_ways || from < to {
                let head = if both_ways { "dir=none " } else { "" };
                graph.add_edge(from, to, format!("color=\"{}\" {head}", colour(generator, count)));
            }
        }

        // From a random start the layout often ends up folded. `start=self` starts from the distances,
        // which fails only on small graphs. Those unfold from a circle.
        let start = if graph.node_count() <= SMALL_BALL { "mode=KK start=regular" } else { "start=self" };
        let routed = graph.edge_count() <= MOST_ROUTED_EDGES;
        let settings = [
            &format!(
                "graph [ picture=ball layout=neato {start} overlap=scale sep=\"+8\" splines={routed} outputorder=edgesfirst ]"
            ),
            "node [ shape=box style=\"rounded,filled\" fillcolor=white color=gray width=0 height=0 margin=0.04 fontsize=11 ]",
            "edge [ penwidth=1.2 ]",
        ];
        let entry = |(generator, word)| (typeset(&printer, word), colour(generator, count));
        Dot::new(graph, &settings.join("\n    "))
            .with_legend(self.generators.iter().enumerate().map(entry).collect())
    }
}

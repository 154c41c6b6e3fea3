//! Whitehead's moves: the changes of a free basis that can shorten a set of cyclic words.
//!
//! The Whitehead graph has a vertex for each letter and each inverse, and an edge from x to y⁻¹ for
//! each place where y follows x. The move for a letter a and a set A that has a but not a⁻¹ changes
//! the length by the number of edges that leave A, less the degree of a. So the best move for a is
//! given by a minimal cut.

use petgraph::algo::ford_fulkerson;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Dfs, EdgeRef};

use crate::Word;
use crate::presentation::Problem;

/// A change of generators. Both lists have a word for each generator.
pub(super) struct Substitution {
    /// The old generators in the new ones.
    pub images: Vec<Word>,
    /// The new generators in the old ones.
    pub spellings: Vec<Word>,
}

fn vertex(generator: usize, inverted: bool) -> NodeIndex {
    NodeIndex::new(2 * generator + usize::from(inverted))
}

impl Substitution {
    /// x ↦ x a for each x in the set, and x ↦ a⁻¹ x for each x⁻¹ in it.
    pub fn new(rank: usize, a: usize, in_set: impl Fn(usize, bool) -> bool) -> Self {
        let words = |sign: i64| {
            let exponent = |x, inverted| if x != a && in_set(x, inverted) { sign } else { 0 };
            (0..rank)
                .map(|x| Word::from([(a, -exponent(x, true)), (x, 1), (a, exponent(x, false))]))
                .collect()
        };
        Self { images: words(1), spellings: words(-1) }
    }

    /// The move that shortens the relators most, if any does. Their length must fit 32 bits.
    pub fn best(problem: &Problem) -> Option<Self> {
        let mut graph = DiGraph::<(), u64>::new();
        for _ in 0..2 * problem.rank() {
            graph.add_node(());
        }
        let mut join = |x, y, count| {
            for (from, to) in [(x, y), (y, x)] {
                let edge = graph.find_edge(from, to).unwrap_or_else(|| graph.add_edge(from, to, 0));
                graph[edge] += count;
            }
        };
        for relator in &problem.relators {
            let syllables = relator.syllables();
            for (place, (x, exponent)) in syllables.iter().enumerate() {
                let (y, next) = &syllables[(place + 1) % syllables.len()];
                let repeats = Word::new([(*x, exponent.clone())]).letter_count() as u64 - 1;
                join(vertex(*x, false), vertex(*x, true), repeats);
                join(vertex(*x, exponent.sign().is_lt()), vertex(*y, next.sign().is_gt()), 1);
            }
        }
        let mut best = None;
        for a in 0..problem.rank() {
            let degree: u64 = graph.edges(vertex(a, false)).map(|edge| edge.weight()).sum();
            let (cut, flows) = ford_fulkerson(&graph, vertex(a, false), vertex(a, true));
            if degree - cut > best.as_ref().map_or(0, |(gain, _, _)| *gain) {
                best = Some((degree - cut, a, flows));
            }
        }

        // The set is what can still be reached from a along edges that the flow does not fill.
        let (_, a, flows) = best?;
        let mut residual =
            graph.filter_map(|_, _| Some(()), |edge, &room| (flows[edge.index()] < room).then_some(()));
        for edge in graph.edge_references().filter(|edge| flows[edge.id().index()] > 0) {
            residual.add_edge(edge.target(), edge.source(), ());
        }
        let mut reached = Dfs::new(&residual, vertex(a, false));
        while reached.next(&residual).is_some() {}
        Some(Self::new(problem.rank(), a, |x, inverted| {
            reached.discovered.contains(vertex(x, inverted).index())
        }))
    }
}

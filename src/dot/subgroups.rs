//! Drawing a folded subgroup.

use petgraph::graph::{DiGraph, NodeIndex};

use super::drawing::{BASE_POINT, Dot, MOST_ROUTED_EDGES, colour, escape};
use super::words::typeset;
use crate::limits::{Lease, TryVec};
use crate::word::WordPrinter;
use crate::{Result, Spell, Subgroup, Word};

/// What a vertex or an edge takes while it is drawn, beside its text, which is held in so many copies.
const ITEM_BYTES: usize = 128;
const TEXT_COPIES: usize = 3;

/// A drawing of a folded graph, whose labels are words.
struct FoldedDrawing {
    graph: DiGraph<String, String>,
    printer: WordPrinter,
    generator_count: usize,
    lease: Lease,
}

impl FoldedDrawing {
    fn charge(&mut self, text: &str) -> Result<()> {
        self.lease.budget().spend(ITEM_BYTES + text.len())?;
        self.lease.resize(self.lease.bytes() + ITEM_BYTES + TEXT_COPIES * text.len())
    }

    /// Adds a vertex whose group has these generators. The first vertex is the base.
    fn vertex(&mut self, generators: &[Word]) -> Result<()> {
        let mut texts = Vec::new();
        for word in generators.iter().filter(|word| !word.is_empty()) {
            let text = typeset(&self.printer, word);
            self.charge(&text)?;
            texts.push(text);
        }
        let is_base = self.graph.node_count() == 0;
        let mut look = String::new();
        if !texts.is_empty() {
            let label = escape(&format!("⟨{}⟩", texts.join(", ")));
            look =
                format!("label=\"{label}\" shape=box style=\"rounded,filled\" fillcolor=white margin=0.05 ");
        } else if is_base {
            look = "width=0.16 ".into();
        }
        if is_base {
            look += &format!("{BASE_POINT} peripheries=2 ");
        }
        self.charge(&look)?;
        self.graph.add_node(look);
        Ok(())
    }

    /// Adds an edge. One that reads the inverse of a generator is turned round.
    fn edge(&mut self, mut from: usize, mut to: usize, mut label: Word) -> Result<()> {
        let mut look = String::new();
        if let [(generator, exponent)] = label.syllables()
            && let Some(sign @ (1 | -1)) = exponent.as_inline()
        {
            look = format!("color=\"{0}\" fontcolor=\"{0}\" ", colour(*generator, self.generator_count));
            if sign < 0 {
                (from, to, label) = (to, from, label.inverse());
            }
        }
        if label.is_empty() {
            look += "dir=none ";
        } else {
            look += &format!("label=\" {} \" ", escape(&typeset(&self.printer, &label)));
        }
        self.charge(&look)?;
        self.graph.add_edge(NodeIndex::new(from), NodeIndex::new(to), look);
        Ok(())
    }

    fn finish(self) -> Dot {
        let layout = if self.graph.edge_count() <= MOST_ROUTED_EDGES { "rankdir=LR" } else { "layout=sfdp" };
        let settings = [
            &format!("graph [ picture=subgroup {layout} ]"),
            "node [ label=\"\" shape=circle style=filled fillcolor=black width=0.08 height=0.08 fontsize=12 ]",
            "edge [ penwidth=1.2 fontsize=12 ]",
        ];
        Dot::new(self.graph, &settings.join("\n    "))
    }
}

impl<E> Subgroup<E> {
    /// Draws the folded graph of this subgroup of `group`. In a free group that is Stallings' graph.
    ///
    /// The members are read along the closed paths at the base vertex, which has a double outline. A path
    /// multiplies the labels of its edges, and at each vertex it may take in an element of the group that is
    /// written there. An edge that reads one generator has the colour of that generator, and a plain line
    /// reads the identity.
    ///
    /// # Errors
    /// Fails with [`Error::NoMethod`](crate::Error::NoMethod) if the subgroup has no such graph, or if a
    /// limit is reached.
    pub fn dot(&self, group: &impl Spell<Element = E>) -> Result<Dot> {
        let (folded, names) = (self.graph()?, group.generators());
        let mut drawing = FoldedDrawing {
            graph: DiGraph::new(),
            generator_count: names.len(),
            printer: WordPrinter::new(names),
            lease: group.circuit().budget().lease(),
        };
        let word = |g: &E| if group.is_identity(g)? { Ok(Word::default()) } else { group.word(g) };
        let mut words = folded.elements.iter().map(word);
        for generators in folded.vertices {
            drawing.vertex(&words.by_ref().take(generators).try_vec()?)?;
        }
        for ((from, to), label) in folded.edges.into_iter().zip(words) {
            drawing.edge(from, to, label?)?;
        }
        Ok(drawing.finish())
    }
}

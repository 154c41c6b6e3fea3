//! A ball of the Cayley graph, with its edges.

use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use crate::circuit::Printer;
use crate::group::append_word;
use crate::{Circuit, NormalForm, NormalForms, Result, Spheres, Word};

/// What a vertex and an edge take in the graph, in a drawing and in the text of that.
const VERTEX_BYTES: usize = 384;
const EDGE_BYTES: usize = 192;
/// A normal form is held in the graph, in its index, and as a label.
const WORD_COPIES: usize = 3;
/// The text of an exponent is held in a label and in the text of the drawing, each with room to grow.
const TEXT_COPIES: usize = 3;

/// What a word takes in a ball and its drawing. Large exponents share their digits in the circuit, but
/// each label writes them out anew.
fn drawn_bytes(word: &Word, circuit: &Circuit) -> Result<usize> {
    let mut bytes = WORD_COPIES * word.bytes();
    for (_, exponent) in word.syllables().iter().filter(|syllable| syllable.1.as_inline().is_none()) {
        bytes += TEXT_COPIES * Printer::new(&circuit.home_of(exponent), [exponent], "n")?.length();
    }
    Ok(bytes)
}

impl<G: NormalForms> Spheres<'_, G> {
    /// The ball of the given radius, if the spheres have not grown yet.
    ///
    /// Otherwise it is the shell from the current sphere, so many steps outwards.
    ///
    /// # Errors
    /// A limit.
    pub fn into_ball(mut self, radius: usize) -> Result<Ball> {
        let (group, mut graph) = (self.group, DiGraph::new());
        let mut lease = group.circuit().budget().lease();
        let mut index: FxHashMap<NormalForm, NodeIndex> = FxHashMap::default();
        for distance in 0..=radius {
            if distance > 0 && self.grow()? == 0 {
                break;
            }
            for form in self.elements() {
                lease.budget().round()?;
                let edges = EDGE_BYTES * self.moves.len() / 2;
                lease.resize(
                    lease.bytes() + VERTEX_BYTES + edges + drawn_bytes(form.word(), group.circuit())?,
                )?;
                index.insert(form.clone(), graph.add_node(form));
            }
        }
        let generators: Vec<Word> = self.moves.into_iter().step_by(2).collect();
        for from in graph.node_indices() {
            group.circuit().budget().round()?;
            let g = group.evaluate(graph[from].word())?;
            for (number, generator) in generators.iter().enumerate() {
                let mut neighbour = g.clone();
                append_word(group, &mut neighbour, generator)?;
                if let Some(&to) = index.get(&group.normal_form(&neighbour)?) {
                    graph.add_edge(from, to, number);
                }
            }
        }
        Ok(Ball { graph, generators })
    }
}

/// A ball in a Cayley graph, from [`Spheres::into_ball`].
///
/// ```
/// use britton::{AnyGroup, Group, Spheres};
///
/// let group: AnyGroup = "cyclic(5)".parse()?;
/// let ball = Spheres::new(&group)?.into_ball(2)?;
/// assert_eq!((ball.graph.node_count(), ball.graph.edge_count()), (5, 5));
/// assert!(ball.dot(&group.generators()).to_string().contains("a⁻²"));
/// # Ok::<(), britton::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Ball {
    /// The elements, sphere by sphere. An edge from g to g x carries the index of x in `generators`.
    pub graph: DiGraph<NormalForm, usize>,
    /// The generators, without their inverses.
    pub generators: Vec<Word>,
}

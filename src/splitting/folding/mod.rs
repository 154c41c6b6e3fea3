//! Subgroups by folding: Stallings' method in a graph of groups, after Kapovich, Weidmann and Myasnikov.
//!
//! A subgroup H is a finite graph over the graph of groups: the quotient by H of a part of the Bass–Serre tree.
//! Each *node* lies over a vertex, and carries a subgroup B of the group there. Each edge lies over an edge e, has a
//! label x at its start and x′ at its end, and reads as x e x′⁻¹. The graph starts as a loop for each generator, and
//! is folded until
//!
//! 1. no two edges at a node have labels in one double coset B x C, for the edge group C; and
//! 2. the part of C that x conjugates into B is the same from both sides of each edge.
//!
//! An element lies in H exactly when its reduced walk can then be read round the graph. Folding ends if the edge
//! groups are finite or cyclic. It works on words, so that it is compiled once.
//!
//! - [`graph`]: the nodes and edges, and the double cosets at a node.
//! - [`fold`]: the moves.
//! - [`read`]: the questions that a folded graph answers.
//! - [`words`]: what is asked of the splitting.

mod fold;
mod graph;
mod read;
mod words;

use crate::{Result, Subgroup, Word};
use std::sync::Arc;

use fold::Folding;
use read::Folded;
pub(super) use words::{Spelling, SplitOnWords};

/// The subgroup that some words generate, if the vertex groups can take part.
pub(super) fn folded(splitting: Arc<dyn SplitOnWords>, generators: &[Word]) -> Result<Subgroup<Word>> {
    let mut folding = Folding::new(graph::Graph::new(splitting)?);
    for (index, generator) in generators.iter().enumerate() {
        folding.add_generator(index, generator)?;
    }
    Ok(Subgroup::new(
        generators.to_vec(),
        Folded { graph: folding.finish()?, generators: generators.to_vec() },
    ))
}

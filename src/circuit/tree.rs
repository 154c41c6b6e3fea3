//! The tree representation as the paper defines it, read out of the arena.

use std::collections::BTreeMap;
use std::ops::Range;

use bitvec::slice::BitSlice;
use bitvec::vec::BitVec;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use super::arena::{Arena, DigitTerm, Power};
use super::{Circuit, Integer};
use crate::Result;
use crate::limits::{Lease, TryVec};

/// The reduced circuit of some named integers, to read and to draw.
///
/// It has the nodes that those integers use, numbered from 0 in ascending order of value. The
/// powers that a [`Circuit`] keeps implicit are nodes here like any other. A marking is a list of
/// (node, digit), compact and top node first; in base 2 the digits are ±1.
///
/// ```
/// use britton::{Circuit, Integer};
///
/// let tree = Circuit::default().tree_representation([("x", &Integer::from(15))])?;
/// // 15 = 16 − 1, on the nodes 1, 2, 4 and 16.
/// assert_eq!(tree.markings().next(), Some(("x", &[(3, 1), (0, -1)][..])));
/// assert_eq!(tree.successors(3), Some(&[(2, 1)][..]));
/// assert_eq!(tree.chains().collect::<Vec<_>>(), [0..3, 3..4]);
/// assert_eq!(tree.potential(), 8);
/// # Ok::<(), britton::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct TreeRepresentation {
    pub(crate) base: u64,
    pub(crate) nodes: Vec<Vec<(usize, i64)>>,
    doubles: BitVec,
    pub(crate) markings: Vec<(String, Vec<(usize, i64)>)>,
    _lease: Lease,
}

/// What a node and an arc take here, and in the graph and the text of a drawing.
const NODE_BYTES: usize = 384;
const ARC_BYTES: usize = 112;

impl Arena {
    /// The successor markings of all the powers below some markings.
    fn closure(
        &mut self,
        roots: &[Vec<DigitTerm>],
        lease: &mut Lease,
    ) -> Result<FxHashMap<Power, Vec<DigitTerm>>> {
        let mut successors = FxHashMap::default();
        let mut pending: Vec<Power> = roots.iter().flatten().map(|term| term.power).collect();
        lease.resize(pending.len() * ARC_BYTES)?;
        while let Some(power) = pending.pop() {
            if let std::collections::hash_map::Entry::Vacant(entry) = successors.entry(power) {
                let exponent = self.logarithm(power)?;
                let terms = self.digits(&exponent.as_operand())?;
                lease.resize(lease.bytes() + NODE_BYTES + terms.len() * ARC_BYTES)?;
                pending.extend(terms.iter().map(|term| term.power));
                entry.insert(terms);
            }
        }
        Ok(successors)
    }
}

impl Circuit {
    /// The tree representation of the nodes that these integers use. O(s log s) for its size s.
    ///
    /// # Errors
    /// A limit.
    pub fn tree_representation<'a, Name: Into<String>>(
        &self,
        markings: impl IntoIterator<Item = (Name, &'a Integer)>,
    ) -> Result<TreeRepresentation> {
        let (names, values): (Vec<String>, Vec<_>) =
            markings.into_iter().map(|(name, x)| (name.into(), x)).unzip();
        let values = values.into_iter().map(|x| self.own(x)).try_vec()?;
        let mut lease = self.budget().lease();
        self.read(|locked| {
            let mut roots = Vec::new();
            for value in &values {
                let value = locked.operand(value)?;
                roots.push(locked.arena.digits(&value)?);
                lease.resize(lease.bytes() + roots[roots.len() - 1].len() * ARC_BYTES)?;
            }
            let mut nodes: Vec<_> = locked.arena.closure(&roots, &mut lease)?.into_iter().collect();
            nodes.sort_unstable_by(|a, b| locked.arena.compare_powers(a.0, b.0));
            let index: FxHashMap<Power, usize> = nodes.iter().map(|node| node.0).zip(0..).collect();
            let list =
                |terms: Vec<DigitTerm>| terms.iter().map(|term| (index[&term.power], term.digit)).collect();
            Ok(TreeRepresentation {
                base: self.base(),
                doubles: nodes.windows(2).map(|pair| locked.arena.doubles(pair[0].0, pair[1].0)).collect(),
                nodes: nodes.into_iter().map(|node| list(node.1)).collect(),
                markings: names.into_iter().zip(roots.into_iter().map(list)).collect(),
                _lease: lease,
            })
        })
    }
}

impl TreeRepresentation {
    /// |Γ|, the number of nodes.
    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// Λ, the successor marking of a node, if there is such a node.
    pub fn successors(&self, node: usize) -> Option<&[(usize, i64)]> {
        self.nodes.get(node).map(Vec::as_slice)
    }

    /// The named markings, in the order in which they were given.
    pub fn markings(&self) -> impl Iterator<Item = (&str, &[(usize, i64)])> {
        self.markings.iter().map(|(name, terms)| (name.as_str(), terms.as_slice()))
    }

    /// The bit vector b: bit i is set when node i + 1 is q times node i.
    pub fn doubles(&self) -> &BitSlice {
        &self.doubles
    }

    /// The maximal chains, as ranges of nodes.
    pub fn chains(&self) -> impl Iterator<Item = Range<usize>> {
        let ends = self.doubles.iter_zeros().chain(self.nodes.len().checked_sub(1));
        ends.scan(0, |start, last| Some(std::mem::replace(start, last + 1)..last + 1))
    }

    /// The number of maximal chains times the number of nodes.
    pub fn potential(&self) -> u128 {
        self.chains().count() as u128 * self.nodes.len() as u128
    }

    /// The ternary tree of all successor markings and named markings, with runs of 0-edges elided.
    ///
    /// Vertex 0 is the root, and an edge carries (node, digit). A vertex lists the markings that
    /// end there: i for the successors of node i, and `node_count() + j` for named marking j.
    pub fn ternary_tree(&self) -> DiGraph<Vec<usize>, (usize, i64)> {
        let mut tree = DiGraph::<Vec<usize>, _>::new();
        let root = tree.add_node(Vec::new());
        let mut children: BTreeMap<(NodeIndex, (usize, i64)), NodeIndex> = BTreeMap::new();
        let markings = self.nodes.iter().chain(self.markings.iter().map(|marking| &marking.1));
        for (index, terms) in markings.enumerate() {
            let end = terms.iter().fold(root, |vertex, &term| {
                *children.entry((vertex, term)).or_insert_with(|| tree.add_node(Vec::new()))
            });
            tree[end].push(index);
        }
        let mut edges: Vec<_> = children.into_iter().collect();
        edges
            .sort_by_key(|&((parent, (node, digit)), _)| (parent, digit.signum() * (node as i64 + 1), digit));
        for ((parent, term), child) in edges {
            tree.add_edge(parent, child, term);
        }
        tree
    }
}

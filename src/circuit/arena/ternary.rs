//! Part (iii) of the tree representation: the tree of the nodes' compact successor markings.
//!
//! A marking is a path from the root, top digit first. Runs of 0-edges are elided, so an edge
//! carries the next non-zero digit and a new node stretches nothing. Paths that do not fork are
//! elided too, so n nodes need fewer than n forks. Compact markings are ordered by their top
//! differing digit, so the leaves stand in the order of the nodes, and the way to a new leaf
//! passes its neighbour.

use std::cmp::Ordering;

use slotmap::SlotMap;

use super::order::NodeOrder;
use super::sorted::Sorted;
use super::{DigitTerm, Node, NodeKey};
use crate::Sign;

type Nodes = SlotMap<NodeKey, Node>;

/// The next term of a marking, or `None` where only 0-edges are left.
type Label = Option<DigitTerm>;

#[derive(Clone, Copy, Debug)]
enum Vertex {
    Leaf(NodeKey),
    Fork(u32),
}

#[derive(Debug)]
struct Fork {
    /// The markings below agree with the successors of `sample` in so many terms.
    depth: usize,
    sample: NodeKey,
    children: Sorted<(Label, Vertex)>,
}

#[derive(Debug)]
pub struct TernaryTree {
    /// The first is the root.
    forks: Vec<Fork>,
}

/// What [`TernaryTree::find_or_place`] did.
pub enum Placement {
    Found(NodeKey),
    /// The new node belongs right beside `anchor`, on this side of it.
    Placed {
        node: NodeKey,
        side: Sign,
        anchor: NodeKey,
    },
}

/// Orders two compact markings that agree above these labels.
#[inline]
fn compare_labels(order: &NodeOrder, a: Label, b: Label) -> Ordering {
    match (a, b) {
        (None, None) => Ordering::Equal,
        (Some(a), None) => a.digit.cmp(&0),
        (None, Some(b)) => 0.cmp(&b.digit),
        (Some(a), Some(b)) => match a.power.compare(b.power, order) {
            Ordering::Greater => a.digit.cmp(&0),
            Ordering::Less => 0.cmp(&b.digit),
            Ordering::Equal => a.digit.cmp(&b.digit),
        },
    }
}

impl TernaryTree {
    /// The tree of a circuit whose only node has the empty marking.
    pub fn new(one: NodeKey) -> Self {
        let mut children = Sorted::default();
        children.push((None, Vertex::Leaf(one)));
        Self { forks: vec![Fork { depth: 0, sample: one, children }] }
    }

    /// The memory of the forks, without the edge that leads to each leaf.
    pub fn bytes(&self) -> usize {
        const FORK_BYTES: usize = 280;
        self.forks.len() * FORK_BYTES
    }

    /// Finds the leaf of a compact marking, or adds one for the node that `create` gives.
    pub fn find_or_place(
        &mut self,
        nodes: &mut Nodes,
        order: &NodeOrder,
        marking: &[DigitTerm],
        create: impl FnOnce(&mut Nodes) -> NodeKey,
    ) -> Placement {
        let label_at = |marking: &[DigitTerm], depth: usize| marking.get(depth).copied();
        let mut at = 0;
        loop {
            let Fork { depth, ref children, .. } = self.forks[at];
            let label = label_at(marking, depth);
            let slot = match children.search(|child| compare_labels(order, child.0, label)) {
                Ok(slot) => slot,
                Err(gap) => {
                    let (side, anchor) = match children.before(gap) {
                        Some(sibling) => (Sign::Plus, self.outermost(sibling.1, Sign::Plus)),
                        None => (Sign::Minus, self.outermost(children.get(gap).1, Sign::Minus)),
                    };
                    let node = create(nodes);
                    self.forks[at].children.insert(gap, (label, Vertex::Leaf(node)));
                    return Placement::Placed { node, side, anchor };
                }
            };

            // The path to the child is elided: read it off a marking that runs along it.
            let child = children.get(slot).1;
            let (sample, end) = match child {
                Vertex::Leaf(node) => (node, nodes[node].successors.len() + 1),
                Vertex::Fork(fork) => (self.forks[fork as usize].sample, self.forks[fork as usize].depth),
            };
            let path = &nodes[sample].successors;
            let parting = (depth + 1..end).find(|&i| label_at(marking, i) != label_at(path, i));
            let depth = match (parting, child) {
                (Some(depth), _) => depth,
                (None, Vertex::Leaf(node)) => return Placement::Found(node),
                (None, Vertex::Fork(fork)) => {
                    at = fork as usize;
                    continue;
                }
            };

            let (new, old) = (label_at(marking, depth), label_at(path, depth));
            let side = Sign::minus_if(compare_labels(order, new, old).is_lt());
            let anchor = self.outermost(child, side);
            let node = create(nodes);
            let mut edges = [(old, child), (new, Vertex::Leaf(node))];
            if side == Sign::Minus {
                edges.reverse();
            }
            let mut children = Sorted::default();
            edges.into_iter().for_each(|edge| children.push(edge));
            let fork = Vertex::Fork(self.forks.len() as u32);
            self.forks[at].children.get_mut(slot).1 = fork;
            self.forks.push(Fork { depth, sample, children });
            return Placement::Placed { node, side, anchor };
        }
    }

    /// The greatest or least leaf below a vertex.
    fn outermost(&self, mut vertex: Vertex, side: Sign) -> NodeKey {
        loop {
            let fork = match vertex {
                Vertex::Leaf(node) => return node,
                Vertex::Fork(fork) => &self.forks[fork as usize],
            };
            let edge = if side == Sign::Plus { fork.children.last() } else { fork.children.first() };
            vertex = edge.map_or(Vertex::Leaf(fork.sample), |edge| edge.1);
        }
    }
}

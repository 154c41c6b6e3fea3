//! Unreduced circuits: any signed dag, edited as in the paper.

use std::collections::BTreeMap;
use std::ops::Neg;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use petgraph::algo::toposort;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;

use super::{TreeRepresentation, checked_base};
use crate::{Error, Result};

/// A node of a [`Dag`]. Another dag recognises it as [`Error::Foreign`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId {
    index: usize,
    /// A number that no other node in the process has.
    stamp: u64,
}

impl NodeId {
    /// Returns how many nodes were added to the dag before this one.
    pub fn index(self) -> usize {
        self.index
    }
}

/// A signed set of nodes, whose value ε(M) is the signed sum of theirs.
///
/// It is collected from (node, digit). In base 2 the digits are ±1, and in base q they lie strictly
/// between −q and q. The digits of a repeated node are added up.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Marking(BTreeMap<NodeId, i64>);

impl Marking {
    /// Returns the marked nodes with their digits.
    pub fn terms(&self) -> impl Iterator<Item = (NodeId, i64)> {
        self.0.iter().map(|(&node, &digit)| (node, digit))
    }

    /// Returns the marked nodes, which the paper calls the support σ(M).
    pub fn support(&self) -> impl Iterator<Item = NodeId> {
        self.0.keys().copied()
    }

    /// Returns the number of marked nodes.
    pub fn weight(&self) -> usize {
        self.0.len()
    }
}

impl FromIterator<(NodeId, i64)> for Marking {
    fn from_iter<I: IntoIterator<Item = (NodeId, i64)>>(terms: I) -> Self {
        let mut digits = BTreeMap::<NodeId, i128>::new();
        terms.into_iter().for_each(|(node, digit)| *digits.entry(node).or_default() += i128::from(digit));
        // A clamped digit is beyond every base, so a dag refuses it.
        let clamp =
            |(node, digit): (NodeId, i128)| (node, digit.clamp((-i64::MAX).into(), i64::MAX.into()) as i64);
        Self(digits.into_iter().filter(|term| term.1 != 0).map(clamp).collect())
    }
}

impl<const N: usize> From<[(NodeId, i64); N]> for Marking {
    fn from(terms: [(NodeId, i64); N]) -> Self {
        terms.into_iter().collect()
    }
}

impl Neg for Marking {
    type Output = Self;

    fn neg(self) -> Self {
        self.terms().map(|(node, digit)| (node, -digit)).collect()
    }
}

/// A signed graph in which a node has the value q^ε(Λ), for its successor marking Λ.
///
/// Nothing is evaluated while it is built, so it may have equal nodes, fractions, even cycles.
/// [`Circuit::extend_tree`](crate::Circuit::extend_tree) finds out. Every method that takes a node or a marking fails with
/// [`Error::Foreign`] for a node of another dag, and with [`Error::Invalid`] for a digit that is too
/// large, and then changes nothing.
///
/// ```
/// use britton::{Circuit, Dag, Marking};
///
/// let mut dag = Dag::default();
/// let one = dag.add_node(Marking::default())?;
/// let two = dag.add_node([(one, 1)].into())?;
/// let three = Marking::from([(two, 1), (one, 1)]);
/// let six = dag.add(&three, &three)?;
/// let product = dag.shift(&three, &six)?;
///
/// let reduction = Circuit::default().extend_tree(&dag)?;
/// assert_eq!(reduction.value(&product)?, (3 * 64).into());
/// # Ok::<(), britton::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Dag {
    pub(super) base: i64,
    pub(crate) nodes: Vec<(NodeId, Marking)>,
}

/// The default is an empty dag in base 2.
impl Default for Dag {
    fn default() -> Self {
        Self { base: 2, nodes: Vec::new() }
    }
}

impl Dag {
    /// Makes an empty dag in this base.
    ///
    /// # Errors
    /// Fails in the same cases as [`Circuit::new`](crate::Circuit::new).
    pub fn new(base: u64) -> Result<Self> {
        Ok(Self { base: checked_base(base)?, nodes: Vec::new() })
    }

    /// Makes the dag of a graph whose edges carry digits. Node indices carry over.
    ///
    /// # Errors
    /// Fails in the same cases as [`new`](Self::new) and [`add_arc`](Self::add_arc).
    pub fn from_graph<N, E: Copy + Into<i64>>(base: u64, graph: &DiGraph<N, E>) -> Result<Self> {
        let mut dag = Self::new(base)?;
        let nodes: Vec<NodeId> = graph.node_indices().map(|_| dag.push(Marking::default())).collect();
        for edge in graph.edge_references() {
            dag.add_arc(nodes[edge.source().index()], nodes[edge.target().index()], (*edge.weight()).into())?;
        }
        Ok(dag)
    }

    /// Converts the dag to a graph, with the same node indices.
    pub fn to_graph(&self) -> DiGraph<NodeId, i64> {
        let mut graph = DiGraph::new();
        let vertices: Vec<_> = self.nodes().map(|node| graph.add_node(node)).collect();
        for (from, successors) in &self.nodes {
            for (to, digit) in successors.terms() {
                graph.add_edge(vertices[from.index], vertices[to.index], digit);
            }
        }
        graph
    }

    /// Returns the base q.
    pub fn base(&self) -> u64 {
        self.base as u64
    }

    /// Returns the nodes, in the order of their indices.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = NodeId> {
        self.nodes.iter().map(|node| node.0)
    }

    /// Returns the successor marking Λ of a node.
    ///
    /// # Errors
    /// Fails with [`Error::Foreign`] for a node of another dag.
    pub fn successors(&self, node: NodeId) -> Result<&Marking> {
        self.nodes.get(node.index).filter(|own| own.0 == node).map(|own| &own.1).ok_or(Error::Foreign)
    }

    /// Adds a node with these successors.
    ///
    /// # Errors
    /// Fails for a node of another dag, or a digit that is too large.
    pub fn add_node(&mut self, successors: Marking) -> Result<NodeId> {
        self.check(&successors)?;
        Ok(self.push(successors))
    }

    /// Adds an arc, which changes the value of `from` and of all above it.
    ///
    /// # Errors
    /// Fails for a node of another dag, a digit that is zero or too large, or an arc that is there
    /// already.
    pub fn add_arc(&mut self, from: NodeId, to: NodeId, digit: i64) -> Result<()> {
        self.check_term(to, digit)?;
        if self.successors(from)?.0.contains_key(&to) {
            return Err(Error::invalid("there is an arc between these nodes already"));
        }
        self.nodes[from.index].1.0.insert(to, digit);
        Ok(())
    }

    /// Adds a node with the same successors and no incoming arcs. This is the paper's Clone(P).
    ///
    /// # Errors
    /// Fails with [`Error::Foreign`] for a node of another dag.
    pub fn clone_node(&mut self, node: NodeId) -> Result<NodeId> {
        Ok(self.push(self.successors(node)?.clone()))
    }

    /// Clones the marked nodes, and returns a marking of the clones. It has the same value and is a
    /// [source](Self::is_source). This is the paper's Clone(M).
    ///
    /// # Errors
    /// Fails for a node of another dag, or a digit that is too large.
    pub fn clone_marking(&mut self, marking: &Marking) -> Result<Marking> {
        self.check(marking)?;
        marking.terms().map(|(node, digit)| Ok((self.clone_node(node)?, digit))).collect()
    }

    /// Returns a marking for the sum of two markings. A node is cloned where its two digits add up to
    /// too much.
    ///
    /// # Errors
    /// Fails for a node of another dag, or a digit that is too large.
    pub fn add(&mut self, a: &Marking, b: &Marking) -> Result<Marking> {
        self.check(a).and(self.check(b))?;
        let mut terms: Vec<_> = a.terms().collect();
        for (node, digit) in b.terms() {
            let overflows = a.0.get(&node).is_some_and(|other| (other + digit).abs() >= self.base);
            terms.push((if overflows { self.clone_node(node)? } else { node }, digit));
        }
        Ok(terms.into_iter().collect())
    }

    /// Returns a marking for ε(u) · q^ε(x), of the same weight as u: both are cloned, and arcs join
    /// each node of the one to each node of the other.
    ///
    /// # Errors
    /// Fails for a node of another dag, or a digit that is too large.
    pub fn shift(&mut self, u: &Marking, x: &Marking) -> Result<Marking> {
        self.check(u)?;
        let (x, shifted) = (self.clone_marking(x)?, self.clone_marking(u)?);
        for node in shifted.support() {
            self.nodes[node.index].1.0.extend(x.terms());
        }
        Ok(shifted)
    }

    /// Tells whether a marking is a *source*: no marked node has an incoming arc. It takes time linear
    /// in the dag.
    ///
    /// # Errors
    /// Fails for a node of another dag, or a digit that is too large.
    pub fn is_source(&self, marking: &Marking) -> Result<bool> {
        self.check(marking)?;
        Ok(!self.nodes.iter().flat_map(|node| node.1.support()).any(|to| marking.0.contains_key(&to)))
    }

    pub(crate) fn push(&mut self, successors: Marking) -> NodeId {
        static STAMPS: AtomicU64 = AtomicU64::new(0);
        let node = NodeId { index: self.nodes.len(), stamp: STAMPS.fetch_add(1, Relaxed) };
        self.nodes.push((node, successors));
        node
    }

    pub(crate) fn check(&self, marking: &Marking) -> Result<()> {
        marking.terms().try_for_each(|(node, digit)| self.check_term(node, digit))
    }

    pub(crate) fn check_term(&self, node: NodeId, digit: i64) -> Result<()> {
        self.successors(node)?;
        if digit == 0 || digit.unsigned_abs() >= self.base() {
            return Err(Error::invalid(format!("{digit} is not a non-zero digit in base {}", self.base)));
        }
        Ok(())
    }

    /// Sorts the node indices so that each comes after its successors.
    pub(crate) fn bottom_up(&self) -> Result<Vec<usize>> {
        let mut graph = DiGraph::<(), ()>::with_capacity(self.nodes.len(), 0);
        for _ in &self.nodes {
            graph.add_node(());
        }
        for (from, successors) in &self.nodes {
            // The order of the arcs decides which of several faulty nodes a message names.
            for to in successors.0.keys().rev() {
                graph.add_edge(NodeIndex::new(from.index), NodeIndex::new(to.index), ());
            }
        }
        let top_down = toposort(&graph, None).map_err(|cycle| Error::Cycle(cycle.node_id().index()))?;
        Ok(top_down.into_iter().rev().map(NodeIndex::index).collect())
    }
}

/// Copies the nodes of a reduced circuit with their indices, so that more can be built on them.
impl From<&TreeRepresentation> for Dag {
    fn from(tree: &TreeRepresentation) -> Self {
        let mut dag = Self { base: tree.base as i64, nodes: Vec::new() };
        for successors in &tree.nodes {
            dag.push(successors.iter().map(|&(node, digit)| (dag.nodes[node].0, digit)).collect());
        }
        dag
    }
}

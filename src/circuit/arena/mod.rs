//! The arena: a power circuit that is in tree representation at all times.
//!
//! - [`Node`]: one for each value, with its compact successor marking Λ.
//! - [`Power`]: a power of the base. A node stands for the whole chain of Q powers around it
//!   (see [`Radix`]), so a power is a node and a small offset. The chain around the node 1 is
//!   1, q, q², .... With no inline digits every power is a node of its own, as in the paper.
//! - [`order`] and [`ternary`]: the three parts of the tree representation.
//! - [`marking`] and [`number`]: the integers on the circuit.
//! - [`factor`] and [`residue`]: their products, quotients and remainders by a machine word.
//! - [`store`]: which markings are in use, and reclaiming the rest.
//!
//! A marking keeps its powers relative to a pending shift, so the arena also has nodes with
//! negative exponents. No integer's value depends on one.

mod compact;
mod factor;
mod marking;
mod number;
mod order;
mod radix;
mod residue;
mod sorted;
mod store;
mod ternary;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;

use rustc_hash::FxHashMap;
use slotmap::{SlotMap, new_key_type};

pub use marking::WorkingMarking;
pub use number::{Number, Operand};
pub use radix::{MAX_BASE, Radix};
pub use store::{MarkingKey, Store};

use crate::limits::Lease;
use crate::{Budget, Result, Sign};
use order::NodeOrder;
use residue::Residues;
use ternary::{Placement, TernaryTree};

new_key_type! { pub struct NodeKey; }

/// q^(ε(Λ) + offset), where Λ is the node's successor marking. Equal powers have equal fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Power {
    pub node: NodeKey,
    pub offset: i64,
}

impl Power {
    #[inline]
    fn compare(self, other: Self, order: &NodeOrder) -> Ordering {
        order.compare(self.node, other.node).then(self.offset.cmp(&other.offset))
    }
}

/// A non-zero digit times a power.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DigitTerm {
    pub power: Power,
    pub digit: i64,
}

#[derive(Debug)]
pub struct Node {
    /// Λ: compact, top term first, and a multiple of the span.
    pub successors: Box<[DigitTerm]>,
    /// A hash of the value, the same in every circuit of this radix.
    pub fingerprint: u64,
}

/// Which limits of the budget an operation keeps to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Metering {
    Full,
    /// Neither the clock nor a cancellation stops it.
    Memory,
    Off,
}

impl Metering {
    /// Counts steps of work, and asks whether it may go on.
    pub fn spend(self, steps: usize, budget: &Budget) -> Result<()> {
        if self == Self::Full {
            budget.spend(steps)?;
        }
        self.check(budget)
    }

    pub fn check(self, budget: &Budget) -> Result<()> {
        match self {
            Self::Full => budget.check(),
            Self::Memory => budget.admit(0),
            Self::Off => Ok(()),
        }
    }
}

/// Takes one more word into a hash, which has 64 bits on every target.
fn mix(hash: u64, word: u64) -> u64 {
    const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;
    let product = hash.wrapping_add(word).wrapping_add(1).wrapping_mul(GOLDEN_RATIO);
    product ^ (product >> 32)
}

/// What a node takes in the arena, the order and the tree, without its successors.
pub const NODE_BYTES: usize = 144;
/// What a term takes in a marking.
pub const TERM_BYTES: usize = 36;

#[derive(Debug)]
pub struct Arena {
    pub radix: Radix,
    pub nodes: SlotMap<NodeKey, Node>,
    order: NodeOrder,
    tree: TernaryTree,
    /// The node with no successors.
    one: NodeKey,
    /// Q, the least power in any high part.
    span: Power,
    /// The products and quotients of nodes found since the last collection.
    products: FxHashMap<(NodeKey, NodeKey, Sign), NodeKey>,
    residues: Residues,
    /// τ(0), τ(1), ..., as far as they exist.
    towers: Vec<Power>,
    node_bytes: usize,
    marking_bytes: usize,
    lease: Lease,
    /// What may refuse the current operation. The memory of one that cannot fail still counts.
    metering: Metering,
    /// Whether the graph grew since the collector last looked.
    grew: bool,
    work: usize,
}

impl Arena {
    fn new(radix: Radix, budget: &Budget) -> Self {
        let mut nodes = SlotMap::with_key();
        let one = nodes.insert(Node { successors: Box::default(), fingerprint: 0 });
        Self {
            span: Power { node: one, offset: radix.digits },
            radix,
            nodes,
            order: NodeOrder::new(one),
            tree: TernaryTree::new(one),
            one,
            products: FxHashMap::default(),
            residues: Residues::default(),
            towers: Vec::new(),
            node_bytes: 0,
            marking_bytes: 0,
            lease: budget.lease(),
            metering: Metering::Full,
            grew: false,
            work: 0,
        }
    }

    /// q^0.
    pub fn unit(&self) -> Power {
        Power { node: self.one, offset: 0 }
    }

    pub fn compare_powers(&self, a: Power, b: Power) -> Ordering {
        a.compare(b, &self.order)
    }

    /// Whether `upper` is q times `lower`.
    pub fn doubles(&self, lower: Power, upper: Power) -> bool {
        if lower.offset < self.radix.max {
            return upper == Power { offset: lower.offset + 1, ..lower };
        }
        upper.offset == self.radix.min && self.order.chained(lower.node, Sign::Plus) == Some(upper.node)
    }

    /// q times `power`: where a carry goes.
    fn double(&mut self, power: Power) -> Result<Power> {
        self.in_chain(power.node, power.offset + 1)
    }

    /// The power `offset` steps along the chain of `node`, which is prolonged as needed.
    #[inline]
    pub fn in_chain(&mut self, node: NodeKey, offset: i64) -> Result<Power> {
        if self.radix.is_low(offset) { Ok(Power { node, offset }) } else { self.prolong(node, offset) }
    }

    #[cold]
    fn prolong(&mut self, mut node: NodeKey, offset: i64) -> Result<Power> {
        let (steps, offset) = self.radix.split(offset.into());
        let side = Sign::minus_if(steps < 0);
        for _ in 0..steps.abs() {
            node = match self.order.chained(node, side) {
                Some(neighbour) => neighbour,
                None => self.node_of_sum(node, side, &[DigitTerm { power: self.span, digit: 1 }])?,
            };
        }
        Ok(Power { node, offset })
    }

    /// a · b^sign.
    #[inline(always)]
    pub fn product(&mut self, a: Power, sign: Sign, b: Power) -> Result<Power> {
        let node = if b.node == self.one { a.node } else { self.node_product(a.node, sign, b.node)? };
        self.in_chain(node, a.offset + i64::from(sign) * b.offset)
    }

    fn node_product(&mut self, a: NodeKey, sign: Sign, b: NodeKey) -> Result<NodeKey> {
        match sign {
            Sign::Plus if a == self.one => return Ok(b),
            Sign::Minus if a == b => return Ok(self.one),
            _ => {}
        }
        if let Some(&known) = self.products.get(&(a, b, sign)) {
            return Ok(known);
        }
        let successors = self.nodes[b].successors.clone();
        let product = self.node_of_sum(a, sign, &successors)?;
        self.products.insert((a, b, sign), product);
        self.products.insert((product, b, -sign), a);
        Ok(product)
    }

    /// The node whose exponent is that of `node`, plus or minus a marking given top first.
    fn node_of_sum(&mut self, node: NodeKey, sign: Sign, marking: &[DigitTerm]) -> Result<NodeKey> {
        let sum = self.merge(&self.nodes[node].successors, sign, marking).collect();
        let sum = self.compact(sum)?;
        self.node(&sum)
    }

    /// The node with these compact successors, inserted if it is new (the paper's lemma
    /// "Insertion of a new node").
    fn node(&mut self, successors: &[DigitTerm]) -> Result<NodeKey> {
        self.spend(1 + successors.len())?;
        let create = |nodes: &mut SlotMap<NodeKey, Node>| {
            let mut fingerprint = 0;
            for DigitTerm { power, digit } in successors {
                for word in [nodes[power.node].fingerprint, power.offset as u64, *digit as u64] {
                    fingerprint = mix(fingerprint, word);
                }
            }
            nodes.insert(Node { successors: successors.into(), fingerprint })
        };
        match self.tree.find_or_place(&mut self.nodes, &self.order, successors, create) {
            Placement::Found(node) => Ok(node),
            Placement::Placed { node, side, anchor } => {
                self.order.insert(node, side, anchor);
                let below = self.order.neighbour(node, Sign::Minus).map(|below| (below, node));
                let above = self.order.neighbour(node, Sign::Plus).map(|above| (node, above));
                for (lower, upper) in below.into_iter().chain(above) {
                    self.order.set_doubles(lower, self.continues_chain(lower, upper));
                }
                self.grew = true;
                self.node_bytes += NODE_BYTES + size_of_val(successors);
                self.settle_account()?;
                Ok(node)
            }
        }
    }

    /// τ(height): q, raised `height` times over 1.
    pub fn tower(&mut self, height: usize) -> Result<Number> {
        let mut power = self.towers.last().copied().unwrap_or(self.unit());
        while self.towers.len() <= height {
            if !self.towers.is_empty() {
                power = if self.compare_powers(power, self.span).is_lt() {
                    let value = self.number_of(power)?;
                    self.exponential(&value.as_operand())?
                } else {
                    Power { node: self.node(&[DigitTerm { power, digit: 1 }])?, offset: 0 }
                };
            }
            self.towers.push(power);
        }
        self.number_of(self.towers[height])
    }

    /// The height up to which towers exist already.
    pub fn towers_built(&self) -> usize {
        self.towers.len()
    }

    /// Counts steps of work, and looks at the clock now and then.
    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<()> {
        const STEPS_BETWEEN_CHECKS: usize = 1024;
        /// The steps of the budget that the work on one term takes.
        const TERM_STEPS: usize = 8;
        self.work += steps;
        if self.work >= STEPS_BETWEEN_CHECKS {
            return self.metering.spend(std::mem::take(&mut self.work) * TERM_STEPS, self.lease.budget());
        }
        Ok(())
    }

    /// The memory that a collection might free.
    fn graph_bytes(&self) -> usize {
        /// What an entry takes in the table of products.
        const PRODUCT_BYTES: usize = 36;
        let remembered =
            self.products.capacity() * PRODUCT_BYTES + self.residues.bytes() + size_of_val(&*self.towers);
        self.node_bytes + self.tree.bytes() + remembered
    }

    /// Charges the budget for what the arena holds, in whole pages so that it rarely has to.
    #[inline]
    fn settle_account(&mut self) -> Result<()> {
        const PAGE: usize = 4096;
        let (bytes, held) = (self.graph_bytes() + self.marking_bytes, self.lease.bytes());
        if bytes > held || bytes + 2 * PAGE < held {
            self.lease.force(bytes + PAGE);
            if self.metering != Metering::Off && bytes > held {
                return self.lease.budget().admit(0);
            }
        }
        Ok(())
    }
}

//! Parts (i) and (ii) of the tree representation: the order of the nodes, and the doubling bits.
//!
//! The nodes form a linked list with increasing labels, so two of them compare in O(1). When an
//! insertion finds no free label, the smallest sparse enough range of labels around it is spread
//! out evenly, which costs O(log n) amortised.

use std::cmp::Ordering;

use bitvec::vec::BitVec;
use slotmap::SecondaryMap;

use super::NodeKey;
use crate::Sign;

#[derive(Clone, Copy, Debug)]
struct Link {
    label: u64,
    slot: u32,
    below: Option<NodeKey>,
    above: Option<NodeKey>,
}

#[derive(Debug)]
pub struct NodeOrder {
    links: SecondaryMap<NodeKey, Link>,
    lowest: NodeKey,
    /// The paper's b(i), by [slot](Self::slot): does the next node continue this node's chain?
    doubles: BitVec,
    /// The slots of removed nodes, to be used again.
    free_slots: Vec<u32>,
}

/// Insertions at an end of the list step by this much, where halving would run out at once.
const STRIDE: u64 = 1 << 32;

impl NodeOrder {
    pub fn new(only: NodeKey) -> Self {
        let link = Link { label: 1 << 63, slot: 0, below: None, above: None };
        let links = [(only, link)].into_iter().collect();
        Self { links, lowest: only, doubles: BitVec::repeat(false, 1), free_slots: Vec::new() }
    }

    /// An index below [`slots`](Self::slots) that no other live node has.
    pub fn slot(&self, node: NodeKey) -> usize {
        self.links[node].slot as usize
    }

    pub fn slots(&self) -> usize {
        self.doubles.len()
    }

    #[inline]
    pub fn compare(&self, a: NodeKey, b: NodeKey) -> Ordering {
        if a == b { Ordering::Equal } else { self.links[a].label.cmp(&self.links[b].label) }
    }

    pub fn ascending(&self) -> impl Iterator<Item = NodeKey> {
        std::iter::successors(Some(self.lowest), |&node| self.links[node].above)
    }

    pub fn neighbour(&self, node: NodeKey, side: Sign) -> Option<NodeKey> {
        match side {
            Sign::Plus => self.links[node].above,
            Sign::Minus => self.links[node].below,
        }
    }

    /// The neighbour on this side, if one chain runs through both nodes.
    pub fn chained(&self, node: NodeKey, side: Sign) -> Option<NodeKey> {
        let neighbour = self.neighbour(node, side)?;
        let lower = if side == Sign::Plus { node } else { neighbour };
        self.doubles[self.slot(lower)].then_some(neighbour)
    }

    pub fn set_doubles(&mut self, lower: NodeKey, doubles: bool) {
        let slot = self.slot(lower);
        self.doubles.set(slot, doubles);
    }

    /// Puts `node` right beside `anchor`. Its doubling bit starts unset.
    pub fn insert(&mut self, node: NodeKey, side: Sign, anchor: NodeKey) {
        let (below, above) = match side {
            Sign::Plus => (Some(anchor), self.links[anchor].above),
            Sign::Minus => (self.links[anchor].below, Some(anchor)),
        };
        let floor = below.map_or(0, |below| self.links[below].label);
        let ceiling = above.map_or(u64::MAX, |above| self.links[above].label);
        let half = (ceiling - floor) / 2;
        let label = match (below, above) {
            (None, _) => ceiling - half.min(STRIDE),
            (_, None) => floor + half.min(STRIDE),
            _ => floor + half,
        };
        let slot = self.free_slots.pop().unwrap_or_else(|| {
            self.doubles.push(false);
            // A slot map holds fewer than 2^32 nodes.
            (self.doubles.len() - 1) as u32
        });
        self.links.insert(node, Link { label, slot, below, above });
        self.join(below, Some(node));
        self.join(Some(node), above);
        self.set_doubles(node, false);
        if half == 0 {
            self.spread_around(node);
        }
    }

    /// Takes out a node that is not the only one.
    pub fn remove(&mut self, node: NodeKey) {
        if let Some(Link { slot, below, above, .. }) = self.links.remove(node) {
            self.free_slots.push(slot);
            self.join(below, above);
            if let Some(below) = below {
                self.set_doubles(below, false);
            }
        }
    }

    fn join(&mut self, below: Option<NodeKey>, above: Option<NodeKey>) {
        match below {
            Some(below) => self.links[below].above = above,
            None => self.lowest = above.unwrap_or(self.lowest),
        }
        if let Some(above) = above {
            self.links[above].below = below;
        }
    }

    /// Relabels the smallest aligned range of 2^i labels that holds at most 1.5^i nodes.
    fn spread_around(&mut self, node: NodeKey) {
        let label = self.links[node].label;
        let (mut first, mut last, mut count) = (node, node, 1);
        let (mut mask, mut room) = (0, 1.0);
        while count == 1 || count as f64 > room {
            (mask, room) = (mask << 1 | 1, room * 1.5);
            let in_range = |node: &NodeKey| self.links[*node].label & !mask == label & !mask;
            while let Some(below) = self.links[first].below.filter(in_range) {
                (first, count) = (below, count + 1);
            }
            while let Some(above) = self.links[last].above.filter(in_range) {
                (last, count) = (above, count + 1);
            }
        }
        let step = mask / count;
        for index in 0..count {
            self.links[first].label = (label & !mask) + index * step + step / 2;
            first = self.links[first].above.unwrap_or(first);
        }
    }
}

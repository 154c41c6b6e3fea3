//! A copy of the part of a circuit that some integers use, as plain data in a canonical order.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::arena::{Arena, NodeKey, Power};
use super::{Circuit, Integer};
use crate::Result;
use crate::limits::TryVec;

/// The value of a listed marking, plus a machine word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Reference {
    pub marking: usize,
    pub offset: i64,
}

#[derive(Debug)]
pub(super) struct Listing {
    /// Compact markings as (digit, exponent), top first. The first is empty, then come the positive
    /// ones and the negative ones, each ascending. So a marking refers only to earlier ones.
    pub markings: Vec<Vec<(i64, Reference)>>,
    /// The integers that were asked for.
    pub roots: Vec<Reference>,
}

impl Arena {
    fn listing(&mut self, roots: &[Power]) -> Result<Listing> {
        let unit = self.unit();
        let mut index: FxHashMap<NodeKey, usize> = FxHashMap::default();
        let mut pending: Vec<NodeKey> = roots.iter().chain([&unit]).map(|root| root.node).collect();
        while let Some(node) = pending.pop() {
            if index.insert(node, 0).is_none() {
                self.spend(1)?;
                pending.extend(self.nodes[node].successors.iter().map(|term| term.power.node));
            }
        }
        let compare = |a: NodeKey, b: NodeKey| {
            self.compare_powers(Power { node: a, offset: 0 }, Power { node: b, offset: 0 })
        };
        let negative = |node: NodeKey| compare(node, unit.node) == Ordering::Less;
        let mut nodes: Vec<NodeKey> = index.keys().copied().collect();
        nodes.sort_unstable_by(|&a, &b| negative(a).cmp(&negative(b)).then_with(|| compare(a, b)));
        index.extend(nodes.iter().copied().zip(0..));

        let refer = |power: &Power| Reference { marking: index[&power.node], offset: power.offset };
        let list = |node: &NodeKey| {
            self.nodes[*node].successors.iter().map(|term| (term.digit, refer(&term.power))).collect()
        };
        Ok(Listing { markings: nodes.iter().map(list).collect(), roots: roots.iter().map(refer).collect() })
    }
}

impl Circuit {
    pub(super) fn listing<'a>(&self, roots: impl IntoIterator<Item = &'a Integer>) -> Result<Listing> {
        let roots = roots.into_iter().map(|x| self.own(x)).try_vec()?;
        self.read(|locked| {
            // As exponents, equal integers are one node and are listed once.
            let roots = roots.iter().map(|x| locked.exponential(x)).try_vec()?;
            locked.arena.listing(&roots)
        })
    }
}

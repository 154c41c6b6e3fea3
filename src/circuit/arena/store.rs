//! The markings in use, and the collector that reclaims the nodes none of them reaches.

use std::cmp::Ordering;

use bitvec::vec::BitVec;
use slotmap::{DenseSlotMap, new_key_type};

use super::{Arena, Metering, NODE_BYTES, Radix, TernaryTree, WorkingMarking};
use crate::{Budget, Result};

new_key_type! { pub struct MarkingKey; }

/// Garbage below this is not worth a collection.
const SLACK: usize = if cfg!(test) { 2 << 10 } else { 256 << 10 };

/// An arena and its roots.
#[derive(Debug)]
pub struct Store {
    pub arena: Arena,
    pub markings: DenseSlotMap<MarkingKey, WorkingMarking>,
    /// Collect when the graph is larger than this: twice what was live, so that a collection is
    /// paid for by the work since the last.
    threshold: usize,
    /// Whether the last operation was refused, and may have left much garbage.
    pub interrupted: bool,
}

impl Store {
    pub fn new(radix: Radix, budget: &Budget) -> Self {
        let (arena, markings) = (Arena::new(radix, budget), DenseSlotMap::with_key());
        Self { arena, markings, threshold: SLACK, interrupted: false }
    }

    /// Starts an operation. Only here are all live markings in the store, so only here can nodes
    /// be reclaimed.
    #[inline(always)]
    pub fn begin(&mut self, metering: Metering) -> Result<()> {
        if self.interrupted || (std::mem::take(&mut self.arena.grew) && self.is_due()) {
            self.collect();
        }
        self.arena.metering = metering;
        self.arena.spend(1)
    }

    /// A collection comes early when the graph could not double again.
    fn is_due(&self) -> bool {
        let (graph, budget) = (self.arena.graph_bytes(), self.arena.lease.budget());
        let short = graph > SLACK && budget.used_memory().saturating_add(graph) > budget.allowed_memory();
        graph > if short { self.threshold / 8 * 5 } else { self.threshold }
    }

    pub fn insert(&mut self, marking: WorkingMarking) -> MarkingKey {
        self.arena.marking_bytes += marking.bytes();
        self.markings.insert(marking)
    }

    /// Lends out a stored marking for an empty one. Until it is back, its memory is not counted.
    pub fn lend(&mut self, key: MarkingKey, empty: &mut WorkingMarking) {
        std::mem::swap(&mut self.markings[key], empty);
        self.arena.marking_bytes -= empty.bytes() - WorkingMarking::EMPTY_BYTES;
    }

    pub fn take_back(&mut self, key: MarkingKey, marking: &mut WorkingMarking) {
        self.arena.marking_bytes += marking.bytes() - WorkingMarking::EMPTY_BYTES;
        std::mem::swap(&mut self.markings[key], marking);
    }

    /// Edits a stored marking, and gives its weight and its sign.
    pub fn edit(
        &mut self,
        key: MarkingKey,
        work: impl FnOnce(&mut Arena, &mut WorkingMarking) -> Result<()>,
    ) -> Result<(usize, Ordering)> {
        let marking = &mut self.markings[key];
        self.arena.marking_bytes -= marking.bytes();
        let edited = work(&mut self.arena, marking);
        self.arena.marking_bytes += marking.bytes();
        edited.and_then(|()| self.arena.settle_account()).map(|()| (marking.weight(), marking.signum()))
    }

    pub fn remove(&mut self, key: MarkingKey) {
        self.arena.marking_bytes -= self.markings.remove(key).map_or(0, |marking| marking.bytes());
        self.release();
    }

    /// Ends an operation by charging the budget.
    pub fn finish(&mut self) -> Result<()> {
        self.arena.settle_account()
    }

    /// Gives the budget back what is no longer held.
    fn release(&mut self) {
        self.arena.metering = Metering::Off;
        let settled = self.finish();
        debug_assert!(settled.is_ok(), "unmetered work is never refused");
    }

    /// Reclaims every node that no marking reaches. Linear in the arena.
    pub fn collect(&mut self) {
        let arena = &mut self.arena;
        let mut live: BitVec = BitVec::repeat(false, arena.order.slots());
        let mut pending = Vec::new();
        for root in self.markings.values().flat_map(WorkingMarking::uses).chain([arena.one]) {
            pending.push(root);
            while let Some(node) = pending.pop() {
                if !live.replace(arena.order.slot(node), true) {
                    pending.extend(arena.nodes[node].successors.iter().map(|term| term.power.node));
                }
            }
        }

        arena.products = Default::default();
        arena.residues = Default::default();
        arena.towers.truncate(arena.towers.partition_point(|tower| live[arena.order.slot(tower.node)]));
        arena.towers.shrink_to_fit();
        let (kept, dead): (Vec<_>, Vec<_>) =
            arena.order.ascending().partition(|&node| live[arena.order.slot(node)]);
        for &node in &dead {
            arena.order.remove(node);
            let successors = arena.nodes.remove(node).map_or(0, |node| size_of_val(&*node.successors));
            arena.node_bytes -= NODE_BYTES + successors;
        }
        if !dead.is_empty() {
            arena.tree = TernaryTree::new(arena.one);
            for node in kept {
                let successors = arena.nodes[node].successors.clone();
                arena.tree.find_or_place(&mut arena.nodes, &arena.order, &successors, |_| node);
            }
        }
        self.threshold = 2 * arena.graph_bytes() + arena.marking_bytes + SLACK;
        self.interrupted = false;
        // The account starts anew, so that it depends on the live nodes alone.
        self.arena.lease.force(0);
        self.release();
    }
}

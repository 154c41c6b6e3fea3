//! Groups, their subgroups, the constructions that build new groups, and the one reducer behind
//! them all.
//!
//! This layer uses [`Integer`](crate::Integer) as the type of exponents, and imports no particular
//! group.

mod abbreviations;
mod amalgam;
mod compact_word;
mod conjugacy;
mod forward;
mod gluing;
mod graph;
mod group;
mod growth;
mod hnn;
mod homomorphism;
mod matched;
mod names;
mod normal;
mod order;
mod print;
mod subgroup;
mod trace;
mod walk;
mod word;

pub(crate) use abbreviations::{Abbreviations, spell_part};
pub use amalgam::{Amalgam, AmalgamCosets, AmalgamElement, AmalgamatedProduct, Factor};
pub(crate) use conjugacy::{
    DoubleCoset, Run, confirmed, conjugator, free_conjugator, is_inconclusive, merge_runs, rotations,
    undecided,
};
pub use forward::Named;
pub(crate) use forward::{forward, pass_on};
pub(crate) use gluing::{BrokenRelation, Gluing, Pairs};
pub(crate) use graph::SplittingDrawing;
pub use graph::{FreeProduct, FreeProductElement, GraphBuilder, GraphElement, GraphOfGroups};
pub use group::{Group, Spell, Syllables};
pub(crate) use group::{letter, power_by_squaring, stated_relators, unstated};
pub use growth::{Ball, Spheres};
pub(crate) use hnn::Loop;
pub use hnn::{Hnn, HnnCosets, HnnElement, HnnExtension};
pub use homomorphism::{FailedRelator, Homomorphism};
pub use matched::{MatchedAmalgam, MatchedHnn};
pub(crate) use names::{admit_generators, numbered};
pub use normal::{NormalForm, NormalForms};
pub use order::Order;
pub(crate) use print::{WordPrinter, within_budget};
pub(crate) use subgroup::{Exponent, MembershipTest, Powers, cyclic_subgroup, membership_test};
pub use subgroup::{Membership, Shareable, Subgroup, Subgroups};
pub use trace::Rewriting;
pub(crate) use trace::{
    Factors, Move, Place, PlacedWord, Record, Trace, WordSplitting, joined, retrace_extension,
    retrace_solitar, retrace_splitting,
};
pub(crate) use walk::{
    Graph, Transversals, VertexSubgroups, Walk, direction, fundamental_group, fundamental_subgroups,
};
pub(crate) use word::Syllable;
pub use word::{ToWord, Word};

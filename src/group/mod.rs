//! What a group is: the traits, subgroups, homomorphisms and growth. This layer knows no particular group
//! and no construction.

mod abbreviated;
mod abelianised;
mod conjugacy;
pub(crate) mod cosets;
mod definition;
mod double_coset;
mod forward;
mod growth;
mod homomorphism;
mod lattice;
mod meeting;
mod names;
mod normal;
mod order;
pub(crate) mod quotients;
mod sketch;
mod spell;
mod subgroup;
mod trace;
mod vertex;

pub(crate) use abbreviated::Abbreviated;
pub(crate) use abelianised::Abelianised;
pub(crate) use conjugacy::{confirmed, guess_conjugator, undecided};
pub use definition::Group;
pub(crate) use definition::{append_word, letter, power_by_squaring, stated_relators, unstated};
pub(crate) use double_coset::{DoubleCoset, divide_modulo};
pub use forward::Named;
pub(crate) use forward::{forward, pass_on};
pub use growth::{Ball, Growth, Spheres};
pub use homomorphism::{FailedRelator, Homomorphism};
pub use lattice::AbelianInvariants;
pub(crate) use lattice::{Quotient, Row, Sparse, sparse};
pub(crate) use meeting::meet;
pub(crate) use names::{admit_generators, distinct, numbered};
pub use normal::{NormalForm, NormalForms};
pub use order::Order;
pub(crate) use sketch::{Sketch, SketchedEdge};
pub use spell::Spell;
pub(crate) use subgroup::{
    Exponent, KernelIndex, MembershipTest, OnWords, Powers, SubgroupGraph, by_height, cyclic_subgroup,
    membership_test, or_further, retract, substitute, unknown_exponents, unknown_index, whole_group,
    with_basic_methods, with_definitions, words_of,
};
pub use subgroup::{Membership, Progression, Shareable, Subgroup, Subgroups, WithSubgroups};
pub use trace::Rewriting;
pub(crate) use trace::{Place, PlacedWord, Record, Trace, joined};
pub(crate) use vertex::{
    VertexGroup, append_gathering, as_vertex, copies, kind, label, power_by, power_in_full,
};

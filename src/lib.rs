#![doc = include_str!("manual/links.md")]
#![doc = include_str!("../README.md")]
// rustdoc copies no images.
#![doc = "<style>img[src='docs/tower.svg'] { display: none }</style>"]

mod any;
mod circuit;
mod dot;
mod group;
pub mod groups;
mod hydra;
#[cfg(feature = "quickcheck")]
pub mod laws;
#[cfg(test)]
mod layers;
mod limits;
#[cfg(doc)]
pub mod manual;
mod one_relator;
mod presentation;
#[cfg(feature = "python")]
mod python;
mod search;
mod session;
mod splitting;
mod text;
mod word;

#[doc = include_str!("manual/links.md")]
#[doc = include_str!("../docs/tutorial.md")]
pub mod tutorial {}

/// The crates whose types and traits appear in this one's, in the versions that it uses.
pub mod reexports {
    #[cfg(feature = "quickcheck")]
    pub use quickcheck;
    pub use {bitvec, num_bigint, num_traits, petgraph};
}

pub use any::{AnyElement, AnyGroup, Part, Step};
pub use circuit::{
    BigIntegers, Circuit, Dag, Integer, Integers, Marking, NodeId, Reduction, Sign, TreeRepresentation,
};
pub use dot::{Dot, DotFile};
pub use group::{
    AbelianInvariants, Ball, FailedRelator, Group, Growth, Homomorphism, Membership, Named, NormalForm,
    NormalForms, Order, Progression, Rewriting, Shareable, Spell, Spheres, Subgroup, Subgroups,
    WithSubgroups,
};
pub use groups::free::LongWord;
pub use hydra::{Hydra, HydraBase, HydraElement};
pub use limits::{Budget, Error, Limit, Located, Mismatch, Result, Shortfall};
pub use one_relator::OneRelator;
pub use session::{Answer, Calculator, Explanation, Options, Parse, Session, SwapCalculator, Verdict};
pub use splitting::{
    Amalgam, AmalgamCosets, AmalgamElement, AmalgamatedProduct, Factor, FreeProduct, FreeProductElement,
    GraphBuilder, GraphElement, GraphOfGroups, Hnn, HnnCosets, HnnElement, HnnExtension, MatchedAmalgam,
    MatchedHnn,
};
pub use text::{Convention, Decoder, Presentation, Statement, Warning};
pub use word::{Syllables, ToWord, Word};

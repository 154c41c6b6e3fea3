#![doc = include_str!("manual/links.md")]
#![doc = include_str!("../README.md")]
// rustdoc copies no images.
#![doc = "<style>img[src='docs/tower.svg'] { display: none }</style>"]

mod budget;
mod circuit;
mod compressed;
mod error;
mod framework;
pub mod groups;
#[cfg(feature = "quickcheck")]
pub mod laws;
#[cfg(doc)]
pub mod manual;
mod presentations;
#[cfg(feature = "python")]
mod python;
mod sign;
mod steps;
mod syntax;

#[doc = include_str!("manual/links.md")]
#[doc = include_str!("../docs/tutorial.md")]
pub mod tutorial {}

/// The crates whose types and traits appear in this one's, in the versions that it uses.
pub mod reexports {
    #[cfg(feature = "quickcheck")]
    pub use quickcheck;
    pub use {bitvec, num_bigint, num_traits, petgraph};
}

pub use budget::{Budget, Shortfall};
pub use circuit::{
    BigIntegers, Circuit, Dag, Dot, DotFile, Integer, Integers, Marking, NodeId, Reduction,
    TreeRepresentation,
};
pub use error::{Error, Limit, Located, Mismatch, Result};
pub use framework::{
    Amalgam, AmalgamCosets, AmalgamElement, AmalgamatedProduct, Ball, Factor, FailedRelator, FreeProduct,
    FreeProductElement, GraphBuilder, GraphElement, GraphOfGroups, Group, Hnn, HnnCosets, HnnElement,
    HnnExtension, Homomorphism, MatchedAmalgam, MatchedHnn, Membership, Named, NormalForm, NormalForms,
    Order, Rewriting, Shareable, Spell, Spheres, Subgroup, Subgroups, Syllables, ToWord, Word,
};
pub use presentations::{AnyElement, AnyGroup, LongWord, OneRelator, Part, Step};
pub use sign::Sign;
pub use syntax::{
    Answer, Calculator, Convention, Decoder, Explanation, Options, Parse, Presentation, Session, Statement,
    SwapCalculator, Verdict, Warning,
};

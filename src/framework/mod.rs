//! Groups, the constructions that build new ones, and the one reducer behind them all.
//!
//! This layer uses [`Integer`](crate::Integer) as the type of exponents, and knows nothing of how
//! it works.

mod amalgam;
mod free_product;
mod group;
mod growth;
mod hnn;
mod names;
mod normal;
mod walk;
mod word;

pub use amalgam::{Amalgam, AmalgamCosets, AmalgamElement, AmalgamatedProduct, Factor};
pub use free_product::{FreeProduct, FreeProductElement};
pub use group::{Group, Spell, Syllables};
pub(crate) use group::{letter, power_by_squaring, stated_relators};
pub use growth::{Ball, Spheres};
pub(crate) use hnn::Loop;
pub use hnn::{Hnn, HnnCosets, HnnElement, HnnExtension};
pub(crate) use names::{admit_generators, numbered};
pub use normal::{NormalForm, NormalForms};
pub(crate) use walk::{Graph, Transversals, Walk, direction, fundamental_group};
pub use word::Word;

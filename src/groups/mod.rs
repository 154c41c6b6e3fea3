//! The built-in groups, as types. Each says what its edge subgroups are, and leaves reduction to
//! the framework.
//!
//! | group | type |
//! |---|---|
//! | BS(1,q) = Z\[1/q\] ⋊ Z | [`Semidirect`] |
//! | the Baumslag group G(1,q) | [`HnnExtension`](crate::HnnExtension) of [`Baumslag`] |
//! | Higman's H_f(1,q) | [`Higman`] |
//! | BS(m,n) | [`HnnExtension`](crate::HnnExtension) of [`BaumslagSolitar`] |
//! | torus knot groups, SL(2,Z) | [`Amalgam`](crate::Amalgam) of [`CyclicAmalgam`] |
//! | free and cyclic groups | [`Free`], [`Cyclic`] |
//!
//! [`AnyGroup`](crate::AnyGroup) picks among these at run time, and adds surface groups and graphs
//! of cyclic groups.

pub(crate) mod any;
mod baumslag;
mod baumslag_solitar;
mod cyclic;
mod cyclic_amalgam;
mod cyclic_graph;
mod engine;
mod family;
mod free;
mod gluing;
mod higman;

mod recognise;
mod semidirect;
mod surface;
mod swap;
#[cfg(test)]
mod tests;

pub use baumslag::Baumslag;
pub use baumslag_solitar::BaumslagSolitar;
pub use cyclic::{Cyclic, CyclicElement};
pub use cyclic_amalgam::CyclicAmalgam;
pub(crate) use family::Family;
pub use free::{Free, FreeElement};
pub use higman::{Higman, HigmanElement};
pub use semidirect::{Semidirect, Triple};
pub use swap::Term;

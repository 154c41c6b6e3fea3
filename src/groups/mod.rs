//! The built-in groups, as types: the building blocks for the vertices of a splitting, and the
//! groups of the paper.
//!
//! | group | type | [subgroups](crate::Subgroups) |
//! |---|---|---|
//! | finite groups, from permutations | [`Finite`] | all |
//! | finitely generated abelian groups | [`Abelian`], [`Cyclic`] | all |
//! | free groups | [`Free`] | all that are finitely generated |
//! | BS(1,q) = Z\[1/q\] ⋊ Z | [`Semidirect`] | cyclic |
//! | the Baumslag group G(1,q) | [`HnnExtension`](crate::HnnExtension) of [`Baumslag`] | cyclic |
//! | Higman's H_f(1,q) | [`Higman`] | cyclic, and those in a free group ⟨a_p, a_(p+2)⟩ |
//! | BS(m,n) | [`HnnExtension`](crate::HnnExtension) of [`BaumslagSolitar`] | cyclic |
//! | torus knot groups, SL(2,Z) | [`Amalgam`](crate::Amalgam) of [`CyclicAmalgam`] | cyclic |
//!
//! [`AnyGroup`](crate::AnyGroup) assembles these at run time, from a name or a presentation.

mod abelian;
mod baumslag;
mod baumslag_solitar;
mod cyclic;
mod cyclic_amalgam;
mod finite;
pub(crate) mod free;
mod higher_baumslag;
mod higman;
mod infinite_cyclic;
mod polycyclic;
mod semidirect;
mod swap;

pub use abelian::{Abelian, AbelianElement};
pub use baumslag::Baumslag;
pub use baumslag_solitar::BaumslagSolitar;
pub use cyclic::{Cyclic, CyclicElement};
pub use cyclic_amalgam::CyclicAmalgam;
pub use finite::{Finite, FiniteElement};
pub(crate) use finite::{Strategy, enumerate};
pub(crate) use free::{Folded, SHORT_FORM};
pub use free::{Free, FreeElement};
pub(crate) use higher_baumslag::HigherBaumslag;
pub(crate) use higman::relators as higman_relators;
pub use higman::{Higman, HigmanElement};
pub(crate) use infinite_cyclic::InfiniteCyclic;
pub(crate) use polycyclic::{Polycyclic, Series};
pub use semidirect::{Semidirect, Triple};
pub use swap::Term;

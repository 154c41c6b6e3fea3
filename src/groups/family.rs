//! The named families, and the engine that serves each.

use std::fmt;

use num_bigint::BigInt;
use num_traits::{One, ToPrimitive};

use super::engine::Engine;
use super::surface::Surface;
use super::{Baumslag, BaumslagSolitar, Cyclic, CyclicAmalgam, Free, Higman, Semidirect};
use crate::{Amalgam, Circuit, HnnExtension, Result};

#[derive(Clone, Debug)]
pub(crate) enum Family {
    BaumslagSolitar(BigInt, BigInt),
    Baumslag { q: u64 },
    Higman { f: usize, q: u64 },
    Free(usize),
    Cyclic(BigInt),
    Torus(BigInt, BigInt),
    Sl2z,
    Surface(usize),
}

impl Family {
    /// The base of its power circuits, if it runs on them.
    pub(super) fn base(&self) -> Option<u64> {
        match self {
            Self::BaumslagSolitar(m, n) if m.is_one() => {
                n.to_u64().filter(|n| (2..=Circuit::MAX_BASE).contains(n))
            }
            Self::Baumslag { q } | Self::Higman { q, .. } => Some(*q),
            _ => None,
        }
    }

    /// The engine, on a circuit of the family's base if it has one.
    pub(super) fn engine(&self, circuit: Circuit) -> Result<Engine> {
        Ok(match self.clone() {
            Self::BaumslagSolitar(..) if self.base().is_some() => Semidirect::new(circuit).into(),
            Self::BaumslagSolitar(m, n) => HnnExtension::new(BaumslagSolitar::new(m, n, circuit)?).into(),
            Self::Baumslag { .. } => HnnExtension::new(Baumslag::new(circuit)).into(),
            Self::Higman { f: 1..=3, q: 2 } => Cyclic::new(1, circuit).into(),
            Self::Higman { f, .. } => Higman::new(f, circuit)?.into(),
            Self::Free(rank) => Free::new(rank, circuit)?.into(),
            Self::Cyclic(order) if order == BigInt::ZERO => Free::new(1, circuit)?.into(),
            Self::Cyclic(order) => Cyclic::new(order, circuit).into(),
            Self::Torus(p, q) => Amalgam::new(CyclicAmalgam::torus_knot(p, q, circuit)?).into(),
            Self::Sl2z => Amalgam::new(CyclicAmalgam::sl2z(circuit)).into(),
            Self::Surface(0) => Free::new(0, circuit)?.into(),
            Self::Surface(1) => HnnExtension::new(BaumslagSolitar::new(1, 1, circuit)?).into(),
            Self::Surface(genus) => Amalgam::new(Surface::new(genus, circuit)?).into(),
        })
    }

    /// The names of the generators, where they are not the engine's own.
    pub(super) fn names(&self) -> Option<Vec<String>> {
        match self {
            Self::Higman { f: f @ 1..=3, .. } => Some(crate::framework::numbered("a", *f)),
            Self::Cyclic(_) => Some(vec!["a".into()]),
            Self::Surface(1) => Some(vec!["a1".into(), "b1".into()]),
            _ => None,
        }
    }
}

impl fmt::Display for Family {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::BaumslagSolitar(m, n) => write!(out, "bs({m},{n})"),
            Self::Baumslag { q } => write!(out, "baumslag(1,{q})"),
            Self::Higman { f, q } => write!(out, "higman({f},{q})"),
            Self::Free(rank) => write!(out, "free({rank})"),
            Self::Cyclic(order) => write!(out, "cyclic({order})"),
            Self::Torus(p, q) => write!(out, "torus({p},{q})"),
            Self::Sl2z => write!(out, "sl2z"),
            Self::Surface(genus) => write!(out, "surface({genus})"),
        }
    }
}

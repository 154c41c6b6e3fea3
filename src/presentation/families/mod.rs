//! The named families. The file of each has its presentation, how it is assembled, and how it is recognised.

pub(super) mod baumslag;
pub(super) mod cyclic;
pub(super) mod higman;
pub(super) mod hydra;
pub(super) mod solitar;
pub(super) mod surface;

use num_bigint::BigInt;
use num_traits::Signed;

use super::shape::Family;
use crate::{Budget, Error, Limit, Result};
use baumslag::BaumslagFamily;
use cyclic::{CyclicFamily, FreeFamily, Modular, TorusKnot};
use higman::HigmanFamily;
use hydra::HydraFamily;
use solitar::Solitar;
use surface::Surface;

/// Each family's stem, its spellings and its presentation.
pub(crate) const FAMILIES: [(&str, &str, &str); 10] = [
    ("bs", "bs(m,n)", "<a, t | t a^m t^-1 = a^n>"),
    (
        "baumslag",
        "baumslag, baumslag(m,n)",
        "<a, b | t a^m t^-1 = a^n> where t = b a b^-1; m = 1, n = 2 by default",
    ),
    (
        "higman",
        "higman, higman(f), higman(f,q)",
        "<a1, ..., af | a_p a_(p-1) a_p^-1 = a_(p-1)^q for all p mod f>; f = 4, q = 2 by default",
    ),
    ("free", "free(n)", "<x1, ..., xn | >"),
    ("cyclic", "cyclic(n)", "<a | a^n>"),
    ("torus", "torus(p,q)", "<a, b | a^p = b^q>"),
    ("sl2z", "sl2z", "<s, u | s^4, u^6, s^2 = u^3>"),
    ("psl2z", "psl2z", "<s, u | s^2, u^3>"),
    ("surface", "surface(g)", "<a1, b1, ..., ag, bg | [a1,b1] ... [ag,bg]>"),
    (
        "hydra",
        "hydra(k)",
        "<a1, ..., ak, t, p | t^-1 a1 t = a1, t^-1 a_i t = a_i a_(i-1), [p, a_i t] for all i>",
    ),
];

/// The member of a family with these parameters, unless it takes another number of them.
pub(crate) fn member(stem: &str, parameters: &[BigInt], budget: &Budget) -> Result<Option<Box<dyn Family>>> {
    Ok(Some(match (stem, parameters) {
        ("bs", [m, n]) => Box::new(Solitar { m: m.clone(), n: n.clone() }),
        ("baumslag", []) => Box::new(BaumslagFamily(Solitar { m: 1.into(), n: 2.into() })),
        ("baumslag", [m, n]) => Box::new(BaumslagFamily(Solitar { m: m.clone(), n: n.clone() })),
        ("higman", []) => Box::new(HigmanFamily { f: 4, q: 2 }),
        ("higman", [f]) => Box::new(HigmanFamily { f: natural(f, budget)?, q: 2 }),
        ("higman", [f, q]) => Box::new(HigmanFamily { f: natural(f, budget)?, q: natural(q, budget)? }),
        ("free", [rank]) => Box::new(FreeFamily(natural(rank, budget)?)),
        ("cyclic", [order]) => Box::new(CyclicFamily(order.abs())),
        ("torus", [p, q]) => Box::new(TorusKnot(p.clone(), q.clone())),
        ("sl2z", []) => Box::new(Modular::Special),
        ("psl2z", []) => Box::new(Modular::Projective),
        ("surface", [genus]) => Box::new(Surface(natural(genus, budget)?)),
        ("hydra", [k]) => Box::new(HydraFamily::new(natural(k, budget)?)?),
        _ => return Ok(None),
    }))
}

fn natural<T: for<'a> TryFrom<&'a BigInt>>(parameter: &BigInt, budget: &Budget) -> Result<T> {
    if parameter.is_negative() {
        return Err(Error::invalid("this parameter of the group cannot be negative"));
    }
    let most = 8 * size_of::<T>() as u64;
    T::try_from(parameter)
        .map_err(|_| budget.exceed(Limit::Size, "bits in a parameter", parameter.bits(), most))
}

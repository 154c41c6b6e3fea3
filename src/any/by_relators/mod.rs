//! The methods that know nothing of the structure of a group, only its relators and its word problem. They
//! come after all others.
//!
//! - [`finite_index`] decides a subgroup by enumerating its cosets.
//! - [`undecided`] proves what it can of any other subgroup, and of conjugacy.
//! - [`products`] holds its searches for a witness.
//! - [`fingerprint`] tells elements apart for hashing.

mod fingerprint;
mod finite_index;
mod products;
mod undecided;

pub(super) use fingerprint::Fingerprint;
pub(super) use undecided::are_not_conjugate;

use crate::group::{Abbreviated, or_further};
use crate::limits::attempt;
use crate::{AnyElement, AnyGroup, Result, Subgroup};

/// Completes the outcome of the other methods for a subgroup. Where they have decided it, these are kept in
/// reserve for its index. Where it was too large for them, their limit stands unless its index is finite,
/// or a generator has a tower that no budget would let them write out.
pub(super) fn complete(
    outcome: Result<Subgroup<AnyElement>>,
    group: &AnyGroup,
    generators: &[AnyElement],
) -> Result<Subgroup<AnyElement>> {
    match outcome.and_then(Subgroup::decided) {
        Ok(decided) => {
            let (group, generators) = (group.clone(), generators.to_vec());
            Ok(decided.with_reserve(move || subgroup(&group, &generators)))
        }
        Err(limit) if limit.is_too_large() => {
            let enumerated =
                or_further(Err(undecided::no_method()), || finite_index::subgroup(group, generators));
            match attempt(enumerated)? {
                None if has_tower(group, generators) => or_further(Err(undecided::no_method()), || {
                    Ok(Some(undecided::subgroup(group, generators)))
                })
                .or(Err(limit)),
                enumerated => enumerated.ok_or(limit),
            }
        }
        missing => or_further(missing, || subgroup(group, generators).map(Some)),
    }
}

fn has_tower(group: &AnyGroup, generators: &[AnyElement]) -> bool {
    let is_huge = |word: Abbreviated| word.lines().flatten().any(|syllable| syllable.1.as_inline().is_none());
    generators.iter().any(|g| group.abbreviated(g).is_ok_and(is_huge))
}

fn subgroup(group: &AnyGroup, generators: &[AnyElement]) -> Result<Subgroup<AnyElement>> {
    Ok(finite_index::subgroup(group, generators)?.unwrap_or_else(|| undecided::subgroup(group, generators)))
}

impl AnyGroup {
    pub(super) fn abbreviated(&self, g: &AnyElement) -> Result<Abbreviated> {
        Abbreviated::new(self, self.0.names.len(), g)
    }
}

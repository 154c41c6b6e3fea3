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
/// reserve for its index. Where it was too large for them, their limit stands unless its index is finite.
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
            attempt(enumerated)?.ok_or(limit)
        }
        missing => or_further(missing, || subgroup(group, generators).map(Some)),
    }
}

fn subgroup(group: &AnyGroup, generators: &[AnyElement]) -> Result<Subgroup<AnyElement>> {
    Ok(finite_index::subgroup(group, generators)?.unwrap_or_else(|| undecided::subgroup(group, generators)))
}

impl AnyGroup {
    pub(super) fn abbreviated(&self, g: &AnyElement) -> Result<Abbreviated> {
        Abbreviated::new(self, self.0.names.len(), g)
    }
}

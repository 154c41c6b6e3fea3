//! Names for the generators of constructed groups.

use rustc_hash::FxHashSet;

use crate::{Circuit, Limit, Result};

/// Refuses a number of generators whose names and relators could not be held.
pub(crate) fn admit_generators(count: usize, circuit: &Circuit) -> Result<()> {
    circuit.budget().admit(count.saturating_mul(512))?;
    if count > i32::MAX as usize { Err(Limit::Size.into()) } else { Ok(()) }
}

/// x1, x2, ... for the stem x.
pub(crate) fn numbered(stem: &str, count: usize) -> Vec<String> {
    (1..=count).map(|number| format!("{stem}{number}")).collect()
}

/// The names, with a number appended to each one that an earlier one has taken.
pub(super) fn distinct(names: impl IntoIterator<Item = String>) -> Vec<String> {
    let mut names: Vec<String> = names.into_iter().collect();
    let mut taken: FxHashSet<String> = names.iter().cloned().collect();
    let (mut seen, mut number) = (FxHashSet::default(), 1);
    for name in &mut names {
        if !seen.insert(name.clone()) {
            let joint = if name.ends_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
            *name = loop {
                number += 1;
                let fresh = format!("{name}{joint}{number}");
                if taken.insert(fresh.clone()) {
                    break fresh;
                }
            };
        }
    }
    names
}

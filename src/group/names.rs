//! Names for the generators of constructed groups.

use rustc_hash::FxHashSet;

use crate::{Circuit, Error, Limit, Result};

/// Refuses a number of generators whose names and relators could not be held.
pub(crate) fn admit_generators(count: usize, circuit: &Circuit) -> Result<()> {
    const GENERATOR_BYTES: usize = 512;
    const MOST_GENERATORS: u64 = i32::MAX as u64;
    circuit.budget().admit(count.saturating_mul(GENERATOR_BYTES))?;
    if count as u64 > MOST_GENERATORS {
        return Err(circuit.budget().exceed(Limit::Size, "generators", count as u64, MOST_GENERATORS));
    }
    Ok(())
}

/// x1, x2, ... for the stem x.
pub(crate) fn numbered(stem: &str, count: usize) -> Vec<String> {
    (1..=count).map(|number| format!("{stem}{number}")).collect()
}

/// The names, with a number appended to each one that an earlier one has taken.
pub(crate) fn distinct(names: impl IntoIterator<Item = String>) -> Vec<String> {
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

/// A user's names for so many generators.
pub(crate) fn check_names(names: impl IntoIterator<Item: Into<String>>, count: usize) -> Result<Vec<String>> {
    let names: Vec<String> = names.into_iter().map(Into::into).collect();
    if names.len() != count {
        return Err(Error::invalid(format!("there are {count} generators, but {} names", names.len())));
    }
    let mut seen = FxHashSet::default();
    match names.iter().find(|name| !seen.insert(*name)) {
        Some(name) => Err(Error::invalid(format!("two generators are called `{name}`"))),
        None => Ok(names),
    }
}

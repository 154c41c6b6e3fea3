//! Matching cyclic sequences, in linear time.

use crate::{Budget, Circuit, Integer, Result, Word};

/// Every r for which g, read from its r-th symbol on and around, is h; in rising order. The test
/// `same` must be an equivalence, and is called at most 6 n times (Knuth, Morris and Pratt).
pub(crate) fn rotations<T>(
    g: &[T],
    h: &[T],
    budget: &Budget,
    mut same: impl FnMut(&T, &T) -> Result<bool>,
) -> Result<Vec<usize>> {
    let (length, mut found) = (h.len(), Vec::new());
    if g.len() != length || length == 0 {
        return Ok(if g.len() == length { vec![0] } else { found });
    }
    budget.admit(2 * length * size_of::<usize>())?;
    // borders[i] is the length of the longest proper prefix of h[..=i] that is also a suffix of it.
    let mut borders = vec![0; length];
    let mut matched = 0;
    let mut extend = |borders: &[usize], mut matched: usize, symbol: &T| -> Result<usize> {
        while !same(symbol, &h[matched])? {
            if matched == 0 {
                return Ok(0);
            }
            matched = borders[matched - 1];
        }
        Ok(matched + 1)
    };
    for place in 1..length {
        budget.round()?;
        borders[place] = extend(&borders, borders[place - 1], &h[place])?;
    }
    for (place, symbol) in g.iter().chain(&g[..length - 1]).enumerate() {
        budget.round()?;
        matched = extend(&borders, matched, symbol)?;
        if matched == length {
            found.push(place + 1 - length);
            matched = borders[length - 1];
        }
    }
    Ok(found)
}

/// A symbol, so many times in a row.
pub(crate) struct Run<T> {
    pub symbol: T,
    pub count: Integer,
}

/// Joins the neighbours that belong together in a cyclic sequence, the last and the first too. A
/// joined run keeps the symbol with which it starts.
pub(crate) fn merge_runs<T>(
    runs: &mut Vec<Run<T>>,
    circuit: &Circuit,
    joins: impl Fn(&T, &T) -> bool,
) -> Result<()> {
    let mut kept = 0;
    for next in 1..runs.len() {
        circuit.budget().round()?;
        if joins(&runs[kept].symbol, &runs[next].symbol) {
            runs[kept].count = circuit.add(&runs[kept].count, &runs[next].count)?;
        } else {
            kept += 1;
            runs.swap(kept, next);
        }
    }
    runs.truncate(kept + 1);
    if kept > 0 && joins(&runs[kept].symbol, &runs[0].symbol) {
        runs[kept].count = circuit.add(&runs[kept].count, &runs[0].count)?;
        runs.remove(0);
    }
    Ok(())
}

/// Some c with c g c⁻¹ = h in the free group.
pub(crate) fn free_conjugator(g: &Word, h: &Word, budget: &Budget) -> Result<Option<Word>> {
    budget.admit(2 * (g.bytes() + h.bytes()))?;
    let ((mut to_g, g), (to_h, h)) = (g.cyclically_reduced(), h.cyclically_reduced());
    let found = rotations(g.syllables(), h.syllables(), budget, |x, y| Ok(x == y))?;
    let Some(&rotation) = found.first() else { return Ok(None) };
    to_g.extend(g.syllables()[..rotation].iter().cloned());
    Ok(Some(to_h.then(&to_g.inverse())))
}

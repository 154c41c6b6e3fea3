//! Conjugacy, from that in the subgroup H.
//!
//! An element moves the cosets in cycles, and once round a cycle of length l its l-th power is an element of H,
//! the *turn*. If c g c⁻¹ = h, then c takes each cycle of h to one of g, and conjugates their turns in H. So it
//! is enough to compare one turn of h with those of g. A conjugator of the turns conjugates gˡ to hˡ. That
//! settles the question if l = 1, or if roots are unique, as for the elements of infinite order in a Fuchsian group.
//! If H is abelian and normal, as the lattice of a crystallographic group is, what is left is a linear equation.

use super::{FiniteCover, Lift};
use crate::group::undecided;
use crate::limits::{attempt, guess, question};
use crate::word::SortStably;
use crate::{Group, Result, Subgroups};

/// Returns the length and the turn of each cycle of g, the shortest first.
fn cycles(group: &FiniteCover, g: &Lift) -> Result<Vec<(usize, Lift)>> {
    let (mut cycles, mut is_passed) = (Vec::new(), vec![false; group.index()]);
    for coset in 0..group.index() as u32 {
        let (mut turn, mut length) = (group.at(coset), 0);
        while !std::mem::replace(&mut is_passed[turn.end as usize], true) {
            group.append_element(&mut turn, g.clone())?;
            length += 1;
        }
        cycles.extend((length > 0).then_some((length, turn)));
    }
    cycles.sort_stably_by(|cycle| cycle.0);
    Ok(cycles)
}

pub(super) fn conjugator(group: &FiniteCover, g: &Lift, h: &Lift) -> Result<Option<Lift>> {
    question(group.circuit().budget(), || {
        let (of_g, of_h) = (cycles(group, g)?, cycles(group, h)?);
        if !of_g.iter().map(|cycle| cycle.0).eq(of_h.iter().map(|cycle| cycle.0)) {
            return Ok(None);
        }
        let (length, goal) = &of_h[0];
        // Where covers nest, the number of comparisons multiplies from level to level.
        let compare = || {
            let mut outcome = Ok(None);
            for (_, turn) in of_g.iter().take_while(|cycle| cycle.0 == *length) {
                match group.0.subgroup.conjugator(&turn.h, &goal.h) {
                    Ok(None) => {}
                    Ok(Some(k)) => {
                        let weight = turn.weight.saturating_add(goal.weight);
                        let c = Lift { start: goal.start, h: k, end: turn.start, weight };
                        if group.equal(&group.conjugate(g, &c)?, h)? {
                            return Ok(Some(c));
                        }
                        match attempt(by_translation(group, g, h, c))? {
                            Some(None) => {}
                            Some(found) => return Ok(found),
                            None => outcome = Err(undecided()),
                        }
                    }
                    Err(error) if error.is_inconclusive() => outcome = Err(error),
                    Err(error) => return Err(error),
                }
            }
            outcome
        };
        guess(compare)?.ok_or_else(undecided)
    })
}

/// Looks for a conjugator among the paths with the same ends as c. They are the y c, for y in the conjugate Y of H
/// at the start of c. If Y is abelian and f = c g c⁻¹ normalises it, then y ↦ [y, f] is a homomorphism, and the
/// question is whether h f⁻¹ lies in its image.
fn by_translation(group: &FiniteCover, g: &Lift, h: &Lift, c: Lift) -> Result<Option<Lift>> {
    let (subgroup, f) = (&group.0.subgroup, group.conjugate(g, &c)?);
    let translation = |h| Lift { h, ..group.at(c.start) };
    let as_translation = |g: Lift| group.lifted(&g, c.start).map(|g| (g.end == c.start).then_some(g.h));
    let mut images = Vec::new();
    for generator in 0..subgroup.rank() {
        let y = subgroup.generator(generator)?;
        for earlier in 0..generator {
            if !subgroup.is_identity(&subgroup.commutator(&y, &subgroup.generator(earlier)?)?)? {
                return Err(undecided());
            }
        }
        images.push(as_translation(group.commutator(&translation(y), &f)?)?.ok_or_else(undecided)?);
    }
    let Some(goal) = as_translation(group.product(h, &group.inverse(&f)?)?)? else { return Ok(None) };
    let Some(word) = subgroup.subgroup(&images)?.express(&goal)? else { return Ok(None) };
    group.product(&translation(subgroup.evaluate(&word)?), &c).map(Some)
}

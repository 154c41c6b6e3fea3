//! What can be said about conjugacy where the engine has no method: invariants prove "no", and a
//! short search proves "yes".

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::{AnyElement, AnyGroup};
use crate::framework::{confirmed, free_conjugator, is_inconclusive, stated_relators};
use crate::groups::Abelian;
use crate::{Error, Group, NormalForms, Result, Spell, Word};

/// The Smith form takes cubic time, so a group with more generators than this is not abelianised.
const MOST_RANK: usize = 256;
/// The search ends after so many conjugates, or after so many syllables in their normal forms.
const MOST_CONJUGATES: usize = 1000;
const MOST_SYLLABLES: usize = 50_000;

pub(super) fn conjugator(group: &AnyGroup, g: &AnyElement, h: &AnyElement) -> Result<Option<AnyElement>> {
    let error = match group.engine().conjugator(group.0.stamp, g, h) {
        Err(error) if is_inconclusive(&error) => error,
        answer => return answer,
    };
    if optional(differ_in_order(group, g, h))? || optional(differ_when_abelianised(group, g, h))? {
        return Ok(None);
    }
    let found = match optional(rotation(group, g, h))? {
        None => optional(search(group, g, h))?,
        found => found,
    };
    confirmed(group, g, h, Some(found.ok_or(error)?))
}

/// Turns the failure of a method that need not succeed into "nothing found".
fn optional<T: Default>(answer: Result<T>) -> Result<T> {
    answer.or_else(|error: Error| if is_inconclusive(&error) { Ok(T::default()) } else { Err(error) })
}

fn differ_in_order(group: &AnyGroup, g: &AnyElement, h: &AnyElement) -> Result<bool> {
    Ok(group.order_of(g)? != group.order_of(h)?)
}

fn differ_when_abelianised(group: &AnyGroup, g: &AnyElement, h: &AnyElement) -> Result<bool> {
    if group.0.names.len() > MOST_RANK {
        return Ok(false);
    }
    let abelian =
        Abelian::with_relators(group.0.names.len(), stated_relators(group)?, group.circuit().clone())?;
    Ok(!abelian.equal(&abelian.evaluate(&group.word(g)?)?, &abelian.evaluate(&group.word(h)?)?)?)
}

/// A conjugator, if the words of the two elements are conjugate in the free group.
fn rotation(group: &AnyGroup, g: &AnyElement, h: &AnyElement) -> Result<Option<AnyElement>> {
    let found = free_conjugator(&group.word(g)?, &group.word(h)?, group.circuit().budget())?;
    found.map(|c| group.evaluate(&c)).transpose()
}

/// The conjugates of one element that the search has met.
#[derive(Default)]
struct Side {
    /// For each normal form x, a c with c x c⁻¹ equal to the element.
    conjugators: FxHashMap<Word, AnyElement>,
    /// Those that have not been conjugated further, each with its length.
    waiting: BinaryHeap<Reverse<(usize, Word)>>,
}

/// Conjugates both elements by generators, always going on from the shortest conjugate, until the
/// two sides meet.
fn search(group: &AnyGroup, g: &AnyElement, h: &AnyElement) -> Result<Option<AnyElement>> {
    let budget = group.circuit().budget();
    let mut sides = [Side::default(), Side::default()];
    let mut conjugates = 0;
    let mut syllables = 0;
    let mut lease = budget.lease();
    // Each of these is a side, a conjugator and a conjugate that is yet to be filed there.
    let mut pending = Vec::new();
    for (side, element) in [g, h].into_iter().enumerate() {
        let (c, core) = group.cyclically_reduce(element.clone())?;
        pending.push((side, c, core));
    }
    for turn in 0..MOST_CONJUGATES {
        for (side, c, conjugate) in pending.drain(..) {
            let form = group.normal_form(&conjugate)?.word().clone();
            if let Some(other) = sides[1 - side].conjugators.get(&form) {
                let (to_g, to_h) = if side == 0 { (&c, other) } else { (other, &c) };
                return group.product(to_h, &group.inverse(to_g)?).map(Some);
            }
            (conjugates, syllables) = (conjugates + 1, syllables + form.len());
            if conjugates > MOST_CONJUGATES || (turn > 0 && syllables > MOST_SYLLABLES) {
                return Ok(None);
            }
            if !sides[side].conjugators.contains_key(&form) {
                lease.resize(lease.bytes() + 2 * form.bytes())?;
                sides[side].waiting.push(Reverse((form.letter_count(), form.clone())));
                sides[side].conjugators.insert(form, c);
            }
        }
        let side = turn % 2;
        let Some(Reverse((_, form))) = sides[side].waiting.pop() else { continue };
        let c = &sides[side].conjugators[&form];
        let conjugate = group.evaluate(&form)?;
        for step in steps(&form, group.0.names.len()) {
            budget.check()?;
            let step = group.evaluate(&step)?;
            pending.push((
                side,
                group.product(c, &step)?,
                group.conjugate(&conjugate, &group.inverse(&step)?)?,
            ));
        }
    }
    Ok(None)
}

/// Returns what to conjugate a word by next: the syllables at its ends, and the letters. Of many
/// letters, only those that it uses are taken.
fn steps(form: &Word, generators: usize) -> Vec<Word> {
    const MOST_LETTERS: usize = 16;
    let mut steps = Vec::new();
    if let [first, .., last] = form.syllables() {
        steps.extend([Word::new([first.clone()]), Word::new([last.clone()]).inverse()]);
    }
    let letters = (0..generators).filter(|&letter| generators <= MOST_LETTERS || form.mentions(letter));
    for letter in letters.take(MOST_LETTERS) {
        steps.extend([Word::letter(letter), Word::letter(letter).inverse()]);
    }
    steps.sort();
    steps.dedup();
    steps
}

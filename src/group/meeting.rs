//! A search from two elements at once, for a way from one to the other.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use crate::{Budget, Error, Result, Word};

/// Beside its steps, the search is held to so many elements, and to so many syllables in their normal
/// forms. That lets it give up early in a group whose words are cheap.
const MOST_ELEMENTS: usize = 1000;
const MOST_SYLLABLES: usize = 50_000;
/// About the steps of a normal form, for each syllable, beside those that the group counts itself.
const SYLLABLE_STEPS: usize = 100;

/// The elements that the search has reached from one of its two starts.
#[derive(Default)]
struct Side {
    /// For each normal form, the product of the moves that led to it.
    ways: FxHashMap<Word, Word>,
    /// Those from which no move has been made yet, each with its length.
    waiting: BinaryHeap<Reverse<(usize, Word)>>,
}

/// Makes moves from two normal forms, always going on from the shortest form, until the two sides meet.
/// Returns for each side the product of its moves.
///
/// The moves are words that act on the right. `moves` lists those to try at a form, and `moved` gives the form
/// to which one of them leads.
pub(crate) fn meet(
    forms: [Word; 2],
    moves: &dyn Fn(&Word) -> Vec<Word>,
    moved: &dyn Fn(&Word, &Word) -> Result<Word>,
    budget: &Budget,
) -> Result<Option<[Word; 2]>> {
    let factor = budget.search() as usize;
    let (mut elements_left, mut syllables_left) =
        (MOST_ELEMENTS.saturating_mul(factor), MOST_SYLLABLES.saturating_mul(factor));
    let mut sides = [Side::default(), Side::default()];
    let mut lease = budget.lease();
    // Files a form on its side, unless the other side has it.
    let mut file = |sides: &mut [Side; 2], side: usize, way: Word, form: Word| {
        if let Some(other) = sides[1 - side].ways.get(&form).cloned() {
            return Ok(Some(if side == 0 { [way, other] } else { [other, way] }));
        }
        if !sides[side].ways.contains_key(&form) {
            lease.resize(lease.bytes() + 2 * form.bytes() + way.bytes())?;
            sides[side].waiting.push(Reverse((form.letter_count(), form.clone())));
            sides[side].ways.insert(form, way);
        }
        Ok::<_, Error>(None)
    };
    for (side, form) in forms.into_iter().enumerate() {
        syllables_left = syllables_left.saturating_sub(form.len());
        if let Some(meeting) = file(&mut sides, side, Word::default(), form)? {
            return Ok(Some(meeting));
        }
    }
    for side in [0, 1].into_iter().cycle() {
        let Some(Reverse((_, form))) = sides[side].waiting.pop() else {
            if sides[1 - side].waiting.is_empty() {
                break;
            }
            continue;
        };
        let way = sides[side].ways[&form].clone();
        for step in moves(&form) {
            budget.spend(SYLLABLE_STEPS * (form.len() + 8))?;
            let next = moved(&form, &step)?;
            elements_left -= 1;
            syllables_left = syllables_left.saturating_sub(next.len());
            let meeting = file(&mut sides, side, way.clone().then(&step), next)?;
            if meeting.is_some() || elements_left == 0 || syllables_left == 0 {
                return Ok(meeting);
            }
        }
    }
    Ok(None)
}

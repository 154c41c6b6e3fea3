//! What can be said about conjugacy where no method decides it: invariants prove "no", and a short
//! search proves "yes".

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use crate::circuit::Arithmetic;
use crate::group::{Quotient, append_word, stated_relators};
use crate::limits::{guess, question};
use crate::word::free_conjugator;
use crate::{Budget, Circuit, Error, Group, Integer, NormalForms, Result, Word};

/// The Smith form takes cubic time, so a group with more generators than this is not abelianised.
const MOST_RANK: usize = 256;
/// Beside its steps, the search is held to so many conjugates, and to so many syllables in their normal
/// forms. That lets it give up early in a group whose words are cheap.
const MOST_CONJUGATES: usize = 1000;
const MOST_SYLLABLES: usize = 50_000;
/// About the steps of a normal form, for each syllable, beside those that the group counts itself.
const SYLLABLE_STEPS: usize = 100;

/// Returns the error for a pair that nothing settles.
pub(crate) fn undecided() -> Error {
    Error::no_method("there is no method for the conjugacy of these elements in this group")
}

/// Passes an answer on. With debug assertions, its conjugator is multiplied out first.
pub(crate) fn confirmed<G: Group>(
    group: &G,
    g: &G::Element,
    h: &G::Element,
    answer: Option<G::Element>,
) -> Result<Option<G::Element>> {
    if cfg!(debug_assertions)
        && let Some(c) = &answer
        && !group.equal(&group.conjugate(g, c)?, h)?
    {
        return Err(Error::Internal("a conjugator does not conjugate"));
    }
    Ok(answer)
}

/// Returns what `decide` answers. If that is inconclusive, it tries the invariants and then the search.
pub(crate) fn guess_conjugator<G: NormalForms>(
    group: &G,
    g: &G::Element,
    h: &G::Element,
    decide: &dyn Fn() -> Result<Option<G::Element>>,
) -> Result<Option<G::Element>> {
    let circuit = group.circuit();
    question(circuit.budget(), || {
        let error = match decide() {
            Err(error) if error.is_inconclusive() => error,
            answer => return answer,
        };
        if on_trial(|| Ok(group.order_of(g)? != group.order_of(h)?))? {
            return Ok(None);
        }
        let rank = group.generators().len();
        if let Some([u, v]) = on_trial(|| Ok(Some([group.word(g)?, group.word(h)?])))? {
            if rank <= MOST_RANK
                && on_trial(|| differ_when_abelianised(&u, &v, rank, stated_relators(group)?, circuit))?
            {
                return Ok(None);
            }
            let rotation =
                || free_conjugator(&u, &v, circuit.budget())?.map(|c| group.evaluate(&c)).transpose();
            if let Some(c) = on_trial(rotation)? {
                return confirmed(group, g, h, Some(c));
            }
        }
        let c = on_trial(|| search(group, g, h, rank))?;
        confirmed(group, g, h, Some(c.ok_or(error)?))
    })
}

/// Makes a guess, and turns its failure into "nothing found".
fn on_trial<T: Default>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    match guess(work) {
        Err(error) if error.is_inconclusive() => Ok(T::default()),
        outcome => outcome.map(Option::unwrap_or_default),
    }
}

fn differ_when_abelianised(
    u: &Word,
    v: &Word,
    rank: usize,
    relators: Vec<Word>,
    circuit: &Circuit,
) -> Result<bool> {
    circuit.budget().spend(SYLLABLE_STEPS * rank * (rank + relators.len()))?;
    let mut sums = vec![Integer::default(); rank];
    for (generator, exponent) in u.syllables().iter().chain(v.inverse().syllables()) {
        let sum = sums.get_mut(*generator).ok_or(Error::UnknownGenerator(*generator))?;
        circuit.add_to(sum, exponent.clone())?;
    }
    Ok(!Quotient::by_relators(rank, relators, circuit)?.0.is_zero(&sums)?)
}

/// Looks for a common conjugate of the cyclic reductions of g and h.
fn search<G: NormalForms>(
    group: &G,
    g: &G::Element,
    h: &G::Element,
    rank: usize,
) -> Result<Option<G::Element>> {
    let (mut to_g, g) = group.cyclically_reduce(g.clone())?;
    let (mut to_h, h) = group.cyclically_reduce(h.clone())?;
    let forms = [group.normal_form(&g)?.0, group.normal_form(&h)?.0];
    let normal = |word: &Word| Ok(group.normal_form(&group.evaluate(word)?)?.0);
    let Some([u, v]) = meet(forms, rank, &normal, group.circuit().budget())? else { return Ok(None) };
    append_word(group, &mut to_g, &u)?;
    append_word(group, &mut to_h, &v)?;
    group.invert(&mut to_g)?;
    group.multiply(&mut to_h, to_g).map(|()| Some(to_h))
}

/// The conjugates of one element that the search has met.
#[derive(Default)]
struct Conjugates {
    /// For each normal form x, a c with c x c⁻¹ equal to the element.
    conjugators: FxHashMap<Word, Word>,
    /// Those that have not been conjugated further, each with its length.
    waiting: BinaryHeap<Reverse<(usize, Word)>>,
}

/// Conjugates two normal forms by generators, always going on from the shortest conjugate, until the two
/// sides meet in some x. Returns for each form the c with which it is c x c⁻¹.
fn meet(
    forms: [Word; 2],
    rank: usize,
    normal: &dyn Fn(&Word) -> Result<Word>,
    budget: &Budget,
) -> Result<Option<[Word; 2]>> {
    let factor = budget.search() as usize;
    let (mut conjugates_left, mut syllables_left) =
        (MOST_CONJUGATES.saturating_mul(factor), MOST_SYLLABLES.saturating_mul(factor));
    let mut sides = [Conjugates::default(), Conjugates::default()];
    let mut lease = budget.lease();
    // Files a conjugate on its side, unless the other side has it.
    let mut file = |sides: &mut [Conjugates; 2], side: usize, c: Word, form: Word| {
        if let Some(other) = sides[1 - side].conjugators.get(&form).cloned() {
            return Ok(Some(if side == 0 { [c, other] } else { [other, c] }));
        }
        if !sides[side].conjugators.contains_key(&form) {
            lease.resize(lease.bytes() + 2 * form.bytes() + c.bytes())?;
            sides[side].waiting.push(Reverse((form.letter_count(), form.clone())));
            sides[side].conjugators.insert(form, c);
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
        let c = sides[side].conjugators[&form].clone();
        for step in conjugating_steps(&form, rank) {
            budget.spend(SYLLABLE_STEPS * (form.len() + 8))?;
            let conjugate = normal(&step.inverse().then(&form).then(&step))?;
            conjugates_left -= 1;
            syllables_left = syllables_left.saturating_sub(conjugate.len());
            let meeting = file(&mut sides, side, c.clone().then(&step), conjugate)?;
            if meeting.is_some() || conjugates_left == 0 || syllables_left == 0 {
                return Ok(meeting);
            }
        }
    }
    Ok(None)
}

/// Returns what to conjugate a word by next: the syllables at its ends, and the letters. Of many
/// letters, only those that it uses are taken.
fn conjugating_steps(form: &Word, generators: usize) -> Vec<Word> {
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

//! What can be said about conjugacy where no method decides it: invariants prove "no", and a short
//! search proves "yes".

use crate::group::{Abelianised, append_word, meet, stated_relators};
use crate::limits::{on_trial, question};
use crate::word::{SortStably, free_conjugator};
use crate::{Circuit, Error, Group, NormalForms, Result, Word};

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
            if on_trial(|| differ_when_abelianised(&u, &v, rank, stated_relators(group)?, circuit))? {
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

fn differ_when_abelianised(
    u: &Word,
    v: &Word,
    rank: usize,
    relators: Vec<Word>,
    circuit: &Circuit,
) -> Result<bool> {
    let quotient = u.syllables().iter().cloned().chain(v.syllables().iter().map(|(x, n)| (*x, -n)));
    Ok(!Abelianised::new(rank, relators, circuit)?.kills(quotient)?)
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
    let steps = |form: &Word| conjugating_steps(form, rank);
    let conjugate = |form: &Word, step: &Word| {
        Ok(group.normal_form(&group.evaluate(&step.inverse().then(form).then(step))?)?.0)
    };
    let Some([u, v]) = meet(forms, &steps, &conjugate, group.circuit().budget())? else { return Ok(None) };
    append_word(group, &mut to_g, &u)?;
    append_word(group, &mut to_h, &v)?;
    group.invert(&mut to_g)?;
    group.multiply(&mut to_h, to_g).map(|()| Some(to_h))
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
    steps.sort_stably();
    steps.dedup();
    steps
}

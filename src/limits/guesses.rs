//! The allowance for *guesses*: searches that may settle a question which no method decides.
//!
//! Groups nest, and each level may guess, so no single search can know what is reasonable. Instead all
//! the guesses for one question share an allowance. It is a fixed number of steps, and a multiple of the
//! work that the question takes anyway, so that it grows with the words. Each guess may take half of what
//! is left, which leaves something for those that follow.

use std::cell::Cell;

use super::{Budget, Result, steps};

/// The allowances with which a question is asked in turn, at the default setting. The small one comes
/// first, so that a quick guess need not wait for a slow one.
const ALLOWANCES: [u64; 2] = [4_000_000, 400_000_000];
/// The steps for guesses that each other step earns.
const EARNED_STEPS: u64 = 16;

#[derive(Clone, Copy)]
struct Question {
    allowance: u64,
    /// The count of steps when it was asked, and how many of the later ones went to guesses.
    start: u64,
    guessed: u64,
    /// Whether some guess has run out of steps.
    was_cut: bool,
}

thread_local! {
    static QUESTION: Cell<Option<Question>> = const { Cell::new(None) };
}

/// Answers a question whose method may [guess]. A question inside another is a part of that one.
pub(crate) fn question<T>(budget: &Budget, mut answer: impl FnMut() -> Result<T>) -> Result<T> {
    /// Closes the question, also after a panic.
    struct Open;

    impl Drop for Open {
        fn drop(&mut self) {
            QUESTION.set(None);
        }
    }

    if QUESTION.get().is_some() {
        return answer();
    }
    let _open = Open;
    let mut ask = |allowance: u64| {
        QUESTION.set(Some(Question { allowance, start: steps::taken(), guessed: 0, was_cut: false }));
        answer()
    };
    match ask(ALLOWANCES[0]) {
        Err(error) if error.is_inconclusive() && QUESTION.get().is_some_and(|asked| asked.was_cut) => {
            ask(ALLOWANCES[1].saturating_mul(budget.search().into()))
        }
        outcome => outcome,
    }
}

/// Does some work for a [question], or returns `None` if it takes more than its share of the allowance.
pub(crate) fn guess<T>(work: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
    let start = steps::taken();
    let Some(asked) = QUESTION.get() else { return steps::within(ALLOWANCES[0], work) };
    let earned = EARNED_STEPS.saturating_mul((start - asked.start).saturating_sub(asked.guessed));
    let left = steps::left().unwrap_or(asked.allowance.saturating_add(earned).saturating_sub(asked.guessed));
    let outcome = steps::within(left / 2, work);
    let was_cut = matches!(outcome, Ok(None)) || QUESTION.get().is_some_and(|asked| asked.was_cut);
    QUESTION.set(Some(Question { guessed: asked.guessed + (steps::taken() - start), was_cut, ..asked }));
    outcome
}

/// Makes a [guess], and turns its failure into "nothing found".
pub(crate) fn on_trial<T: Default>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    match guess(work) {
        Err(error) if error.is_inconclusive() => Ok(T::default()),
        outcome => outcome.map(Option::unwrap_or_default),
    }
}

//! Counting steps of work, so that a search can give up on a branch without asking the clock.

use std::cell::Cell;

use crate::{Budget, Error, Result};

/// The budget is checked once in so many steps.
const STEPS_PER_CHECK: u64 = 1 << 16;
const OUT_OF_STEPS: Error = Error::Internal("a branch of a search has run out of steps");

thread_local! {
    /// The steps that this thread has taken, and the number at which its work is given up.
    static STEPS: Cell<(u64, u64)> = const { Cell::new((0, u64::MAX)) };
}

impl Budget {
    /// Counts steps of some nanoseconds each, and now and then asks whether work may go on. This is
    /// for recursions, in which no single loop is long.
    pub(crate) fn spend(&self, steps: usize) -> Result<()> {
        let (before, most) = STEPS.get();
        let taken = before.saturating_add((steps as u64).min(u64::from(u32::MAX)));
        STEPS.set((taken, most));
        if taken > most {
            return Err(OUT_OF_STEPS);
        }
        if taken / STEPS_PER_CHECK == before / STEPS_PER_CHECK { Ok(()) } else { self.check() }
    }
}

/// Does some work, unless it takes more than `most` steps. The steps that it took are taken off `left`.
pub(crate) fn within<T>(most: i64, left: &mut i64, work: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
    let (start, outer) = STEPS.get();
    STEPS.set((start, start.saturating_add(most.max(0) as u64)));
    let outcome = work();
    let end = STEPS.get().0;
    STEPS.set((end, outer));
    *left -= ((end - start) as i64).min(most.max(0));
    match outcome {
        Err(error) if error == OUT_OF_STEPS => Ok(None),
        outcome => outcome.map(Some),
    }
}

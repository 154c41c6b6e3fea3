//! The one count of work. It lets a search give up without asking the clock, and so alike on every
//! machine. A step takes a few nanoseconds.

use std::cell::Cell;

use crate::{Budget, Limit, Result};

/// The budget is checked once in so many steps.
const STEPS_PER_CHECK: u64 = 1 << 12;
/// The steps of one round of a short loop.
const ROUND_STEPS: usize = 16;

thread_local! {
    /// The steps that this thread has taken.
    static TAKEN: Cell<u64> = const { Cell::new(0) };
    /// The number of steps at which its present work is given up.
    static END: Cell<u64> = const { Cell::new(u64::MAX) };
}

impl Budget {
    /// Counts so many steps, and now and then [asks](Self::check) whether work may go on.
    #[inline]
    pub(crate) fn spend(&self, steps: usize) -> Result<()> {
        let steps = (steps as u64).min(u32::MAX.into());
        let before = TAKEN.with(|taken| taken.replace(taken.get().saturating_add(steps)));
        let taken = before.saturating_add(steps);
        if taken / STEPS_PER_CHECK == before / STEPS_PER_CHECK && taken <= END.get() {
            return Ok(());
        }
        self.check_steps()
    }

    /// Counts one round of a short loop.
    #[inline]
    pub(crate) fn round(&self) -> Result<()> {
        self.spend(ROUND_STEPS)
    }

    #[cold]
    fn check_steps(&self) -> Result<()> {
        if TAKEN.get() > END.get() { Err(Limit::Steps.into()) } else { self.check() }
    }
}

/// Returns the steps that this thread has taken. Only differences of that number mean anything.
pub(crate) fn taken() -> u64 {
    TAKEN.get()
}

/// Returns the steps that are left, if a bound is in force.
pub(super) fn left() -> Option<u64> {
    (END.get() != u64::MAX).then(|| END.get().saturating_sub(taken()))
}

/// Refuses unless so many steps are left. None is taken.
pub(crate) fn admit(steps: u64) -> Result<()> {
    if left().is_some_and(|left| left < steps) { Err(Limit::Steps.into()) } else { Ok(()) }
}

/// Does some work, or returns `None` if it takes more than `most` steps. A bound that is in force already
/// stays so, and passing that one is a [`Limit::Steps`].
pub(crate) fn within<T>(most: u64, work: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
    /// Puts the outer bound back, also after a panic.
    struct Outer(u64);

    impl Drop for Outer {
        fn drop(&mut self) {
            END.set(self.0);
        }
    }

    let outer = Outer(END.get());
    let end = taken().saturating_add(most);
    END.set(end.min(outer.0));
    match work() {
        Err(error) if error.limit() == Some(Limit::Steps) && end < outer.0 => {
            // A large step is counted before it is taken, and this one was not taken.
            TAKEN.set(taken().min(end));
            Ok(None)
        }
        outcome => outcome.map(Some),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_inner_bound_keeps_to_the_outer_one() {
        let budget = Budget::default();
        assert_eq!(within(100, || within(10, || budget.spend(50))), Ok(Some(None)));
        assert_eq!(within(10, || within(100, || budget.spend(50))), Ok(None));
        assert_eq!(within(100, || within(60, || budget.spend(50))), Ok(Some(Some(()))));
    }

    #[test]
    fn a_panic_leaves_no_bound_behind() {
        let outcome = std::panic::catch_unwind(|| within::<()>(10, || panic!("a user's group panics")));
        assert!(outcome.is_err());
        assert_eq!(Budget::default().spend(1000), Ok(()));
    }
}

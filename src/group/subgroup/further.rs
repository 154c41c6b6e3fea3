//! The two tiers of methods for subgroups.
//!
//! The *basic* methods decide the subgroups of finite, abelian and free groups, cyclic subgroups, and
//! conjugates of those. The *further* ones cost more to set up. The search for the structure of a presentation
//! first does without them: what it finds fixes the base of `tower`, and stored words rely on that.

use std::cell::Cell;

use crate::Result;
use crate::limits::or_else;

thread_local! {
    static ONLY_BASIC: Cell<bool> = const { Cell::new(false) };
}

/// Does some work in which no further method is tried.
pub(crate) fn with_basic_methods<T>(work: impl FnOnce() -> T) -> T {
    /// Puts the outer setting back, also after a panic.
    struct Outer(bool);

    impl Drop for Outer {
        fn drop(&mut self) {
            ONLY_BASIC.set(self.0);
        }
    }

    let _outer = Outer(ONLY_BASIC.replace(true));
    work()
}

/// Tries a further method where the first is missing. If that finds nothing either, the first error stands.
pub(crate) fn or_further<T>(first: Result<T>, further: impl FnOnce() -> Result<Option<T>>) -> Result<T> {
    if ONLY_BASIC.get() { first } else { or_else(first, further) }
}

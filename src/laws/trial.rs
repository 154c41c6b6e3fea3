//! One call of the law kit, which keeps a list of the laws that it could not check.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::io::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Mutex, PoisonError};

use super::{Checked, Laws, Violation};
use crate::{Error, Result};

/// The settings under which some of the laws are tried.
#[derive(Clone, Copy)]
pub struct Trial<'a> {
    pub seed: u64,
    pub cases: usize,
    pub size: usize,
    /// The call that crosses an edge, while the laws of that direction are tried.
    pub direction: Option<&'static str>,
    /// A sentence for each law that was not checked.
    pub unchecked: &'a RefCell<Vec<String>>,
}

impl Laws {
    /// Makes some checks, and then says what they left out.
    pub(super) fn run(&self, checks: impl FnOnce(Trial) -> Checked) -> Checked {
        let unchecked = RefCell::default();
        let Self { seed, cases, size, .. } = *self;
        checks(Trial { seed, cases, size, direction: None, unchecked: &unchecked })?;
        self.report(unchecked.into_inner())
    }

    fn report(&self, unchecked: Vec<String>) -> Checked {
        /// A test that checks a hundred groups would otherwise say the same a hundred times.
        static SAID: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());
        if self.strict && !unchecked.is_empty() {
            return Err(Violation { law: "every law can be checked", counterexample: unchecked.join("\n") });
        }
        let mut said = SAID.lock().unwrap_or_else(PoisonError::into_inner);
        for sentence in unchecked {
            if !said.contains(&sentence) {
                // Unlike `eprintln!`, this is seen when a test passes, and it cannot panic.
                let _ = writeln!(std::io::stderr(), "note: {sentence}");
                said.insert(sentence);
            }
        }
        Ok(())
    }
}

impl Trial<'_> {
    /// The same trial, for the direction in which this call crosses.
    pub fn going(&self, direction: &'static str) -> Self {
        Self { direction: Some(direction), ..*self }
    }

    /// The text, with the direction if there is one.
    pub fn directed(&self, text: String) -> String {
        match self.direction {
            Some(direction) => format!("{text} (in the direction of {direction})"),
            None => text,
        }
    }

    /// Notes that a law was checked in no case, or only in some.
    pub fn skip(&self, law: &str, is_checked_in_part: bool, reason: &Error) {
        let extent = if is_checked_in_part { "checked only in part" } else { "not checked" };
        let sentence = self.directed(format!("the law \"{law}\" was {extent}: {reason}"));
        let mut unchecked = self.unchecked.borrow_mut();
        if !unchecked.contains(&sentence) {
            unchecked.push(sentence);
        }
    }
}

/// Does work that goes beyond what a correct group must bear. If that meets a limit or panics, as a machine
/// integer does when it overflows, the result is [`Error::NoMethod`]. Other errors stay as they are.
pub fn leniently<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    match catch_unwind(AssertUnwindSafe(work)) {
        Ok(Err(error)) if error.limit().is_some() => Err(Error::no_method(error.to_string())),
        Ok(outcome) => outcome,
        Err(_) => Err(Error::no_method("the group panics on large elements")),
    }
}

/// Returns `None` in place of [`Error::NoMethod`].
pub fn if_possible<T>(outcome: Result<T>) -> Result<Option<T>> {
    match outcome {
        Err(error) if error.is_no_method() => Ok(None),
        outcome => outcome.map(Some),
    }
}

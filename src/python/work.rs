//! How a call of the library is made: within a budget, open to Ctrl-C, and with any panic caught.
//!
//! Python notices Ctrl-C only while its main thread is free to look, so long work needs a thread of its
//! own. But a thread costs a hundred times as much as a product. A call is therefore first tried in place
//! for a moment, and only then begun again on a thread, with the GIL released. That is sound because a
//! limit leaves every group and element as it was.
//!
//! The work itself never touches Python, so no thread waits for the GIL while it holds a lock.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use super::errors::Failure;
use super::fork::{self, Permit};
use crate::{Budget, Circuit, Limit, Result};

/// How long a call is tried in place.
const MOMENT: Duration = Duration::from_millis(1);
/// How often the waiting thread looks for a signal.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(20);
/// The deepest nest of groups takes less stack than this. A caller that has less left gets a new stack.
const NEEDED_STACK: usize = 1 << 20;
/// The size of a new stack, which is enough even without optimisation.
const STACK: usize = 16 << 20;

/// A budget of the library, with what it takes to share it between Python's threads.
#[derive(Clone, Debug)]
pub struct Limits(Arc<Shared>);

#[derive(Debug)]
struct Shared {
    budget: Budget,
    /// The circuit of all integers in base 2 on this budget.
    binary: Circuit,
    /// The time for one call. The clock of `budget` is set anew for each attempt.
    timeout: Mutex<Option<Duration>>,
    /// Held during a call, since a budget has only one clock and one way to cancel.
    turn: Mutex<()>,
}

/// How far a call on a thread has come. Only a call that has its turn may cancel the budget.
#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Waiting,
    Working,
    Over,
}

/// Work for a thread, and the time that earlier attempts have spent on it.
struct Job<T> {
    work: Box<dyn Fn() -> Result<T> + Send>,
    spent: Duration,
}

/// What a thread hands back.
enum Report<T> {
    Finished(Result<T, Failure>),
    /// A fork has stopped the work.
    Stopped(Job<T>),
}

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Limits {
    pub fn new(budget: Budget, timeout: Option<Duration>) -> Self {
        let binary = Circuit::binary(&budget);
        Self(Arc::new(Shared { budget, binary, timeout: Mutex::new(timeout), turn: Mutex::default() }))
    }

    pub fn budget(&self) -> &Budget {
        &self.0.budget
    }

    pub fn timeout(&self) -> Option<Duration> {
        *lock(&self.0.timeout)
    }

    pub fn set_timeout(&self, timeout: Option<Duration>) {
        *lock(&self.0.timeout) = timeout;
    }

    /// A circuit in this base, on this budget.
    pub fn circuit(&self, base: u64) -> Result<Circuit> {
        if base == 2 { Ok(self.0.binary.clone()) } else { Circuit::new(base, self.budget()) }
    }

    /// Does work that is often short. It may be begun twice.
    pub fn call<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl Fn() -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        match self.try_in_place(&work) {
            Some(outcome) => outcome.map_err(|failure| failure.into_exception(py)),
            None => self.call_on_thread(py, work),
        }
    }

    /// The outcome of the work, unless the budget is in use or the work takes more than a moment.
    fn try_in_place<T>(&self, work: impl FnOnce() -> Result<T>) -> Option<Result<T, Failure>> {
        let _turn = self.0.turn.try_lock().ok()?;
        self.start_clock(Some(self.timeout().map_or(MOMENT, |timeout| timeout.min(MOMENT))));
        let outcome = stacker::maybe_grow(NEEDED_STACK, STACK, || self.attempt(work));
        if outcome.is_err() && self.has_met(Limit::Time) { None } else { Some(outcome) }
    }

    /// Does work on a thread of its own, and waits without the GIL.
    ///
    /// When a signal handler raises an exception, the work is cancelled but not waited for. A step that
    /// cannot be interrupted, such as one product of big integers, then ends in the background.
    ///
    /// Work that a fork has stopped is begun again, with the time that it had left.
    pub fn call_on_thread<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl Fn() -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let mut job = Job { work: Box::new(work), spent: Duration::ZERO };
        loop {
            match self.attempt_on_thread(py, job)? {
                Report::Finished(outcome) => return outcome.map_err(|failure| failure.into_exception(py)),
                Report::Stopped(unfinished) => job = unfinished,
            }
        }
    }

    fn attempt_on_thread<T: Send + 'static>(&self, py: Python<'_>, job: Job<T>) -> PyResult<Report<T>> {
        let (sender, mut receiver) = channel();
        let stage = Arc::new(Mutex::new(Stage::Waiting));
        let (limits, shared_stage) = (self.clone(), Arc::clone(&stage));
        let run = move || {
            if let Some(report) = limits.take_turn(&shared_stage, job) {
                // After an interruption there is no receiver.
                sender.send(report).ok();
            }
        };
        let permit = Permit::wait_for(py, self.budget())?;
        std::thread::Builder::new().name("britton".into()).stack_size(STACK).spawn(move || {
            run();
            // This comes last, since even dropping an integer locks its circuit.
            drop(permit);
        })?;
        loop {
            let receiver = &mut receiver;
            match py.detach(move || receiver.recv_timeout(SIGNAL_INTERVAL)) {
                Ok(report) => return Ok(report),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(PyRuntimeError::new_err("internal error: the work ended without a result"));
                }
            }
            if let Err(interruption) = py.check_signals() {
                let mut stage = lock(&stage);
                if *stage == Stage::Working {
                    self.budget().cancel();
                }
                *stage = Stage::Over;
                return Err(interruption);
            }
        }
    }

    /// Waits until the budget is free and does the work, unless the caller has given up by then.
    fn take_turn<T>(&self, stage: &Mutex<Stage>, mut job: Job<T>) -> Option<Report<T>> {
        let _turn = lock(&self.0.turn);
        let start = Instant::now();
        self.start_clock(self.timeout().map(|timeout| timeout.saturating_sub(job.spent)));
        if std::mem::replace(&mut *lock(stage), Stage::Working) == Stage::Over {
            return None;
        }
        let outcome = self.attempt(&job.work);
        *lock(stage) = Stage::Over;
        if outcome.is_err() && fork::is_pending() && self.has_met(Limit::Cancelled) {
            job.spent += start.elapsed();
            return Some(Report::Stopped(job));
        }
        Some(Report::Finished(outcome))
    }

    fn has_met(&self, limit: Limit) -> bool {
        self.budget().check().is_err_and(|error| error.limit() == Some(limit))
    }

    fn start_clock(&self, timeout: Option<Duration>) {
        self.budget().set_timeout(timeout);
        self.budget().restart();
    }

    fn attempt<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T, Failure> {
        match catch_unwind(AssertUnwindSafe(work)) {
            Ok(outcome) => outcome.map_err(|error| Failure::of_error(error, self.budget())),
            Err(panic) => Err(Failure::of_panic(&*panic)),
        }
    }
}

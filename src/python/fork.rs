//! Keeping the library's locks out of a forked process.
//!
//! A child has only the thread that forked, so a lock that another thread held is never released there.
//! That could be the turn on a budget, the lock of any circuit, or that of a cache. Work in place holds
//! the GIL, and so cannot meet a fork. Work on a thread is stopped before each fork, and its caller
//! begins it again afterwards.

use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Mutex, Weak};
use std::thread::sleep;
use std::time::Duration;

use pyo3::prelude::*;
use pyo3::types::PyDict;

use super::work::lock;
use crate::Budget;

/// How often a thread looks whether what it waits for has happened.
const INTERVAL: Duration = Duration::from_millis(1);

/// The budget of each thread that is at work. This list is locked only while the GIL is held.
static WORKERS: Mutex<Vec<Weak<Budget>>> = Mutex::new(Vec::new());
/// How many threads are about to fork.
static FORKS: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    /// Whether this thread is one of them.
    static IS_FORKING: Cell<bool> = const { Cell::new(false) };
}

/// The right to work on a thread. As long as it lives, a fork cancels its budget and waits.
pub struct Permit {
    _budget: Arc<Budget>,
}

impl Permit {
    /// Waits until no fork is under way. The thread that forks does not wait for itself, since other
    /// hooks of the fork may call the library.
    pub fn wait_for(py: Python<'_>, budget: &Budget) -> PyResult<Self> {
        while is_pending() && !IS_FORKING.get() {
            py.detach(|| sleep(INTERVAL));
            py.check_signals()?;
        }
        let budget = Arc::new(budget.clone());
        let mut workers = lock(&WORKERS);
        workers.retain(|worker| worker.strong_count() > 0);
        workers.push(Arc::downgrade(&budget));
        Ok(Self { _budget: budget })
    }
}

/// Whether some thread is about to fork.
pub fn is_pending() -> bool {
    FORKS.load(SeqCst) > 0
}

/// Stops all work on threads. The GIL is kept meanwhile, so that no call in place is cancelled.
#[pyfunction]
fn before() {
    FORKS.fetch_add(1, SeqCst);
    IS_FORKING.set(true);
    for worker in lock(&WORKERS).drain(..) {
        // A call that gets its turn withdraws the cancellation, so once is not enough.
        while let Some(budget) = worker.upgrade() {
            budget.cancel();
            sleep(INTERVAL);
        }
    }
}

#[pyfunction]
fn after_in_parent() {
    if IS_FORKING.replace(false) {
        FORKS.fetch_sub(1, SeqCst);
    }
}

#[pyfunction]
fn after_in_child() {
    IS_FORKING.set(false);
    FORKS.store(0, SeqCst);
}

/// Has Python call the three functions above at each fork, on a system that can fork.
pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    let Some(register_at_fork) = module.py().import("os")?.getattr_opt("register_at_fork")? else {
        return Ok(());
    };
    let hooks = PyDict::new(module.py());
    hooks.set_item("before", wrap_pyfunction!(before, module)?)?;
    hooks.set_item("after_in_parent", wrap_pyfunction!(after_in_parent, module)?)?;
    hooks.set_item("after_in_child", wrap_pyfunction!(after_in_child, module)?)?;
    register_at_fork.call((), Some(&hooks)).map(drop)
}

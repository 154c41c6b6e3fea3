//! Limits on memory and time, and cancellation.
//!
//! Whatever can grow with the input holds a [`Lease`] on its bytes, and gives them back when it
//! is dropped. Loops count their [steps](super::steps), which checks the budget now and then.

mod lease;
mod shortfall;

use std::fmt;
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::time::{Duration, Instant};

use crate::{Error, Limit, Result};
pub(crate) use lease::Lease;
pub use shortfall::Shortfall;

/// How much memory and time computations may take, and a way to cancel them.
///
/// A clone is another handle to the same budget. A [`Circuit`](crate::Circuit) is built on a
/// budget, and a group on a circuit. Passing a limit is an [`Error::Limit`](crate::Error::Limit),
/// after which the group and its earlier elements are as good as before.
///
/// ```
/// use britton::{Budget, Circuit, Limit};
///
/// let budget = Budget::new(1 << 20);
/// let circuit = Circuit::new(2, &budget)?;
/// assert_eq!(circuit.tower(1_000_000).unwrap_err().limit(), Some(Limit::Memory));
///
/// budget.cancel(); // from any thread
/// assert_eq!(circuit.tower(2000).unwrap_err().limit(), Some(Limit::Cancelled));
/// budget.restart();
/// assert!(circuit.tower(2000).is_ok());
/// # Ok::<(), britton::Error>(())
/// ```
#[derive(Clone)]
pub struct Budget(Arc<Account>);

// Aligned so that the budgets of two threads never share a cache line.
#[repr(align(128))]
struct Account {
    used: AtomicUsize,
    max_memory: AtomicUsize,
    share: AtomicUsize,
    cancelled: AtomicBool,
    search: AtomicU32,
    /// The bytes that the last refused step needed, plus one; or 0.
    refusal: AtomicUsize,
    /// The last fixed bound that was passed. It counts only while `has_passed_bound` is set.
    passed_bound: Mutex<Option<(Limit, Shortfall)>>,
    has_passed_bound: AtomicBool,
    gauge: Option<fn() -> usize>,
    /// Another budget whose clock and cancellation stop this one too.
    parent: Option<Budget>,
    /// `timeout` and `started` count nanoseconds, the latter from `epoch`.
    epoch: Instant,
    timeout: AtomicU64,
    started: AtomicU64,
    collectors: Mutex<Vec<Weak<dyn Reclaim>>>,
}

const NO_TIMEOUT: u64 = u64::MAX;
const DEFAULT_MEMORY: usize = 2 << 30;
/// The bytes that the allocator adds to each allocation.
pub(crate) const BOX_OVERHEAD: usize = 16;
/// A working copy of fewer bytes than this is not charged.
const NEGLIGIBLE_BYTES: usize = 32 << 10;
/// A gauge may show twice the budget and this much more, for the buffers of fixed size.
const GAUGE_SLACK: usize = 2 << 20;

/// Something that keeps garbage for a while, and can give it up when memory runs short.
pub(crate) trait Reclaim: Send + Sync {
    fn reclaim(&self);
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn nanoseconds(duration: Duration) -> u64 {
    duration.as_nanos().try_into().unwrap_or(u64::MAX)
}

impl Budget {
    /// More bytes than any machine has: 256 TiB, or all that can be addressed if that is less.
    pub(crate) const BEYOND_ANY_MACHINE: usize = (usize::MAX / 2) >> usize::BITS.saturating_sub(49);

    /// A budget of so many bytes, with no time limit.
    pub fn new(max_memory: usize) -> Self {
        Self::with_parts(max_memory, None, None)
    }

    /// A budget that also consults a counting allocator, in case its own accounts have missed
    /// something.
    ///
    /// `gauge` tells how many bytes the work on the calling thread holds. It is asked at each
    /// [`check`](Self::check), which fails with [`Limit::Memory`] once that is more than twice the
    /// budget and 2 MiB.
    pub fn with_gauge(max_memory: usize, gauge: fn() -> usize) -> Self {
        Self::with_parts(max_memory, Some(gauge), None)
    }

    /// A budget with memory of its own, which is stopped by the clock and the cancellation of this one.
    pub(crate) fn subsidiary(&self, max_memory: usize) -> Self {
        Self::with_parts(max_memory, None, Some(self.clone()))
    }

    fn with_parts(max_memory: usize, gauge: Option<fn() -> usize>, parent: Option<Self>) -> Self {
        Self(Arc::new(Account {
            used: AtomicUsize::new(0),
            max_memory: AtomicUsize::new(max_memory),
            share: AtomicUsize::new(usize::MAX),
            cancelled: AtomicBool::new(false),
            search: AtomicU32::new(1),
            refusal: AtomicUsize::new(0),
            passed_bound: Mutex::default(),
            has_passed_bound: AtomicBool::new(false),
            gauge,
            parent,
            epoch: Instant::now(),
            timeout: AtomicU64::new(NO_TIMEOUT),
            started: AtomicU64::new(0),
            collectors: Mutex::default(),
        }))
    }

    /// The bytes that may be held at once.
    pub fn max_memory(&self) -> usize {
        self.0.max_memory.load(Relaxed)
    }

    /// Changes the bytes that may be held at once. What is held already stays.
    pub fn set_max_memory(&self, bytes: usize) {
        self.0.max_memory.store(bytes, Relaxed);
    }

    /// Holds the work to so many of the budget's bytes, while the rest is needed elsewhere; or with
    /// `None` to all of them again.
    ///
    /// Some groups choose their method by [`max_memory`](Self::max_memory), but none by the share. So
    /// work that is never refused any memory on a share goes just as it would on the whole budget.
    pub fn set_share(&self, bytes: Option<usize>) {
        self.0.share.store(bytes.unwrap_or(usize::MAX), Relaxed);
    }

    /// The bytes that may be held now.
    pub(crate) fn allowed_memory(&self) -> usize {
        // No allocation can exceed half the address space, whatever the budget says.
        self.max_memory().min(self.0.share.load(Relaxed)).min(usize::MAX / 2)
    }

    /// The bytes that circuits and elements hold now, garbage not yet reclaimed included.
    #[inline]
    pub fn used_memory(&self) -> usize {
        self.0.used.load(Relaxed)
    }

    /// After a [`Limit::Memory`]: whether a larger budget might help. It cannot where the refused step
    /// needs more memory than any machine has. `None` if nothing was refused since the last
    /// [`restart`](Self::restart).
    ///
    /// ```
    /// use britton::{Budget, Circuit};
    ///
    /// let budget = Budget::new(1 << 20);
    /// let circuit = Circuit::new(2, &budget)?;
    /// assert!(circuit.parse("3^(10^8)").is_err() && budget.more_memory_may_help() == Some(true));
    /// assert!(circuit.parse("3^tower(9)").is_err() && budget.more_memory_may_help() == Some(false));
    /// # Ok::<(), britton::Error>(())
    /// ```
    pub fn more_memory_may_help(&self) -> Option<bool> {
        self.0.refusal.load(Relaxed).checked_sub(1).map(|bytes| bytes < Self::BEYOND_ANY_MACHINE)
    }

    /// What was needed and what is allowed, after work on this budget has met this limit. It is `None`
    /// if no figures were recorded since the last [`restart`](Self::restart).
    ///
    /// ```
    /// use britton::{Budget, Circuit};
    ///
    /// let budget = Budget::new(1 << 20);
    /// let limit = Circuit::new(2, &budget)?.tower(1_000_000).unwrap_err().limit().unwrap();
    /// let message = budget.shortfall(limit).unwrap().to_string();
    /// assert!(message.starts_with("it needs at least") && message.ends_with("with 1 MiB allowed"));
    /// # Ok::<(), britton::Error>(())
    /// ```
    pub fn shortfall(&self, limit: Limit) -> Option<Shortfall> {
        match limit {
            Limit::Memory => {
                let needed = self.0.refusal.load(Relaxed).checked_sub(1)?;
                Some(Shortfall::Memory { needed, allowed: self.max_memory() })
            }
            Limit::Time => {
                let timeout = self.0.timeout.load(Relaxed);
                (timeout != NO_TIMEOUT).then(|| Shortfall::Time { allowed: Duration::from_nanos(timeout) })
            }
            _ => {
                let (passed, shortfall) = (*lock(&self.0.passed_bound))?;
                (passed == limit && self.0.has_passed_bound.load(Relaxed)).then_some(shortfall)
            }
        }
    }

    /// The error for a request of so many more bytes that does not fit.
    #[cold]
    pub(crate) fn refuse(&self, bytes: usize) -> Error {
        // What is held counts only where it is the reason, since it may include garbage otherwise.
        let held = if bytes > self.max_memory() { 0 } else { self.used_memory() };
        self.0.refusal.store(bytes.saturating_add(held).saturating_add(1), Relaxed);
        Limit::Memory.into()
    }

    /// The error for a count that passes a fixed bound. `what` names the things counted, in the plural.
    #[cold]
    pub(crate) fn exceed(&self, limit: Limit, what: &'static str, needed: u64, allowed: u64) -> Error {
        *lock(&self.0.passed_bound) = Some((limit, Shortfall::Count { what, needed, allowed }));
        self.0.has_passed_bound.store(true, Relaxed);
        limit.into()
    }

    /// Reclaims the garbage of all circuits on this budget, in time linear in their size. That happens
    /// by itself when memory runs short, but not in the middle of an operation. So after this call,
    /// whether some work fits does not depend on the garbage of earlier work.
    pub fn reclaim(&self) {
        let collectors = lock(&self.0.collectors).clone();
        collectors.iter().filter_map(Weak::upgrade).for_each(|collector| collector.reclaim());
    }

    /// Sets or lifts the time limit. It runs from now, and from each [`restart`](Self::restart).
    pub fn set_timeout(&self, timeout: Option<Duration>) {
        self.0.timeout.store(timeout.map_or(NO_TIMEOUT, nanoseconds), Relaxed);
        self.restart_clock();
    }

    /// Lets [`AnyGroup`](crate::AnyGroup) search so many times as long as by default for the
    /// structure of a presentation. The search counts steps and not seconds, so its outcome is the
    /// same on every machine.
    pub fn set_search(&self, factor: u32) {
        self.0.search.store(factor.max(1), Relaxed);
    }

    pub(crate) fn search(&self) -> u32 {
        self.0.search.load(Relaxed)
    }

    /// Stops all work on this budget at its next check, until [`restart`](Self::restart).
    pub fn cancel(&self) {
        self.0.cancelled.store(true, Relaxed);
    }

    /// Grants the full time again, and withdraws a cancellation.
    pub fn restart(&self) {
        self.0.cancelled.store(false, Relaxed);
        self.0.refusal.store(0, Relaxed);
        self.0.has_passed_bound.store(false, Relaxed);
        self.restart_clock();
    }

    fn restart_clock(&self) {
        if self.0.timeout.load(Relaxed) != NO_TIMEOUT {
            self.0.started.store(nanoseconds(self.0.epoch.elapsed()), Relaxed);
        }
    }

    /// Asks whether work may go on. Call it in the long loops of your own groups.
    ///
    /// # Errors
    /// [`Limit::Cancelled`], [`Limit::Time`] or [`Limit::Memory`].
    pub fn check(&self) -> Result<()> {
        self.check_clock()?;
        if let Some(gauge) = self.0.gauge
            && gauge() > self.allowed_memory().saturating_mul(2).saturating_add(GAUGE_SLACK)
        {
            return Err(self.refuse(self.max_memory().saturating_sub(self.used_memory())));
        }
        self.admit(0)
    }

    fn check_clock(&self) -> Result<()> {
        if self.0.cancelled.load(Relaxed) {
            return Err(Limit::Cancelled.into());
        }
        let timeout = self.0.timeout.load(Relaxed);
        if timeout != NO_TIMEOUT {
            let deadline = self.0.started.load(Relaxed).saturating_add(timeout);
            if nanoseconds(self.0.epoch.elapsed()) >= deadline {
                return Err(Limit::Time.into());
            }
        }
        self.0.parent.as_ref().map_or(Ok(()), Self::check_clock)
    }

    /// Refuses unless so many more bytes would fit. Nothing is taken.
    #[inline]
    pub(crate) fn admit(&self, bytes: usize) -> Result<()> {
        if self.fits(bytes) { Ok(()) } else { self.admit_after_reclaiming(bytes) }
    }

    fn fits(&self, bytes: usize) -> bool {
        self.used_memory().saturating_add(bytes) <= self.allowed_memory()
    }

    #[cold]
    fn admit_after_reclaiming(&self, bytes: usize) -> Result<()> {
        if bytes <= self.allowed_memory() {
            self.reclaim();
        }
        if self.fits(bytes) { Ok(()) } else { Err(self.refuse(bytes)) }
    }

    pub(crate) fn register(&self, collector: Weak<dyn Reclaim>) {
        let mut collectors = lock(&self.0.collectors);
        if collectors.len() == collectors.capacity() {
            collectors.retain(|collector| collector.strong_count() > 0);
        }
        collectors.push(collector);
    }

    /// Refuses unless a working copy of so many bytes would fit, or is too small to count. Nothing is taken.
    pub(crate) fn admit_copy(&self, bytes: usize) -> Result<()> {
        if bytes < NEGLIGIBLE_BYTES { Ok(()) } else { self.admit(bytes) }
    }

    /// A lease on the bytes of a working copy, unless they are too few to be worth one.
    pub(crate) fn hold(&self, bytes: usize) -> Result<Option<Lease>> {
        if bytes < NEGLIGIBLE_BYTES {
            return Ok(None);
        }
        let mut lease = self.lease();
        lease.resize(bytes).map(|()| Some(lease))
    }

    /// A lease on no bytes yet.
    pub(crate) fn lease(&self) -> Lease {
        Lease::new(self.clone())
    }
}

/// 2 GiB and no time limit.
impl Default for Budget {
    fn default() -> Self {
        Self::new(DEFAULT_MEMORY)
    }
}

impl fmt::Debug for Budget {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Budget")
            .field("used_memory", &self.used_memory())
            .field("max_memory", &self.max_memory())
            .finish_non_exhaustive()
    }
}

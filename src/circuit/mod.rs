//! Power circuits and the integers on them. This layer imports nothing from the layers of groups.

mod access;
mod arena;
mod arithmetic;
mod big;
mod convert;
mod dag;
mod hash;
mod integer;
mod integers;
mod listing;
mod modular;
mod operators;
mod power;
mod print;
mod product;
mod quotient;
mod reduction;
mod remainder;
mod sign;
mod tree;

use std::fmt;
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};

pub use dag::{Dag, Marking, NodeId};
pub use integer::Integer;
pub(crate) use integers::Arithmetic;
pub use integers::{BigIntegers, Integers};
pub(crate) use print::Printer;
pub use reduction::Reduction;
pub use sign::Sign;
pub use tree::TreeRepresentation;

use crate::limits::Reclaim;
use crate::{Budget, Error, Limit, Result};
use arena::{MAX_BASE, Metering, Radix, Store};

/// A power circuit in a base q ≥ 2: the place where large [`Integer`]s live.
///
/// The circuit is always reduced, and reclaims the nodes that no integer uses. A clone is another
/// handle to the same circuit. It may be shared between threads, which then take turns at large
/// values.
///
/// Its methods are the checked arithmetic: they keep to the [`Budget`] and leave their operands as
/// they were. An operand from another circuit is recognised and [imported](Self::import).
/// In the costs below, the *weight* of an integer is its number of non-zero digits.
///
/// ```
/// use britton::Circuit;
///
/// let circuit = Circuit::default();
/// let huge = circuit.tower(100)?;
/// let next = circuit.shift_left(&1.into(), &huge)?;
/// assert_eq!(next, circuit.tower(101)?);
/// assert_eq!((next + 5 - huge).to_string(), "tower(101) - tower(100) + 5");
/// # Ok::<(), britton::Error>(())
/// ```
#[derive(Clone)]
pub struct Circuit {
    shared: Arc<Shared>,
    /// Which limits this handle keeps to. Those that serve operators keep to fewer, since an operator
    /// cannot report one.
    metering: Metering,
}

struct Shared {
    radix: Radix,
    budget: Budget,
    store: Mutex<Store>,
}

impl Shared {
    #[inline]
    fn lock(&self) -> MutexGuard<'_, Store> {
        self.store.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Reclaim for Shared {
    fn reclaim(&self) {
        // A circuit that is in the middle of an operation collects at its next.
        if let Ok(mut store) = self.store.try_lock() {
            store.collect();
        }
    }
}

impl Circuit {
    pub(crate) const MAX_BASE: u64 = MAX_BASE;

    /// Makes an empty circuit in this base, which keeps to this budget.
    ///
    /// # Errors
    /// Fails with [`Error::Invalid`] for a base below 2, and [`Limit::Size`] for one above 2^60.
    pub fn new(base: u64, budget: &Budget) -> Result<Self> {
        Self::with_inline_digits(base, budget, u32::MAX)
    }

    /// Makes an empty circuit that keeps at most so many low digits of each number in a machine word.
    ///
    /// This is for tests. With 0, every value but zero goes through the arena and every power of
    /// the base is a node of its own.
    ///
    /// # Errors
    /// Fails in the same cases as [`new`](Self::new).
    pub fn with_inline_digits(base: u64, budget: &Budget, digits: u32) -> Result<Self> {
        if base > MAX_BASE {
            return Err(budget.exceed(Limit::Size, "different digits", base, MAX_BASE));
        }
        Ok(Self::on(Radix::new(checked_base(base)?, digits), budget))
    }

    /// Makes an empty circuit in base 2.
    pub fn binary(budget: &Budget) -> Self {
        Self::on(Radix::new(2, u32::MAX), budget)
    }

    fn on(radix: Radix, budget: &Budget) -> Self {
        let store = Mutex::new(Store::new(radix.clone(), budget));
        let shared = Arc::new(Shared { radix, budget: budget.clone(), store });
        budget.register(Arc::<Shared>::downgrade(&shared));
        Self { shared, metering: Metering::Full }
    }

    /// The circuit for values that name none: base 2, on a default budget of its own.
    pub(crate) fn global() -> &'static Self {
        static GLOBAL: LazyLock<Circuit> = LazyLock::new(Circuit::default);
        &GLOBAL
    }

    /// Returns the base q.
    pub fn base(&self) -> u64 {
        self.radix().base as u64
    }

    /// Returns the budget that the circuit, and any group on it, keeps to.
    #[inline]
    pub fn budget(&self) -> &Budget {
        &self.shared.budget
    }

    /// Reclaims all unused nodes now, and tells how many nodes are stored after that. The circuit does
    /// this by itself as it grows. It takes time linear in the size of the circuit.
    pub fn collect_garbage(&self) -> usize {
        let mut store = self.shared.lock();
        store.collect();
        store.arena.nodes.len()
    }

    #[inline]
    fn radix(&self) -> &Radix {
        &self.shared.radix
    }

    /// This circuit, or a fresh one if it has fewer inline digits than usual. Hashes and printed
    /// text follow the split into high and low parts, and must not depend on that setting.
    fn standard(&self) -> Self {
        let radix = self.radix();
        if radix.span() * i128::from(radix.base) > 1 << 63 {
            return self.clone();
        }
        Self { metering: self.metering, ..Self::on(Radix::new(radix.base, u32::MAX), self.budget()) }
    }

    /// The circuit that holds x, metered as this handle is.
    pub(crate) fn home_of(&self, x: &Integer) -> Self {
        x.home().map_or_else(|| self.clone(), |home| Self { metering: self.metering, ..home })
    }

    fn unmetered(&self) -> Self {
        Self { shared: self.shared.clone(), metering: Metering::Off }
    }

    /// A handle that keeps to the memory of the budget, and ignores its clock and cancellation.
    fn untimed(&self) -> Self {
        Self { shared: self.shared.clone(), metering: Metering::Memory }
    }

    /// Asks whether work may go on, as far as this handle is metered.
    fn check(&self) -> Result<()> {
        self.metering.check(self.budget())
    }
}

fn checked_base(base: u64) -> Result<i64> {
    match base {
        0 | 1 => Err(Error::invalid("the base of a power circuit must be at least 2")),
        2..=MAX_BASE => Ok(base as i64),
        _ => Err(Limit::Size.into()),
    }
}

/// The default circuit has base 2 and a default [`Budget`].
impl Default for Circuit {
    fn default() -> Self {
        Self::binary(&Budget::default())
    }
}

impl fmt::Debug for Circuit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Circuit").field("base", &self.base()).finish_non_exhaustive()
    }
}

//! The counting allocator, which stands behind the library's own accounts of its memory.
//!
//! Each thread counts for itself. So counting takes no atomic operation, and what it shows for a
//! statement depends neither on other threads nor on timing.

use std::alloc::System;
use std::cell::Cell;

use alloc_metrics::{MetricAlloc, thread_metrics};
use britton::Budget;

#[global_allocator]
static ALLOCATOR: MetricAlloc<System> = MetricAlloc::new(System);

thread_local! {
    /// The count of this thread at which its present work would hold nothing.
    static ORIGIN: Cell<isize> = const { Cell::new(0) };
}

/// Starts some work on this thread, with the full time. It begins with what the budget holds already.
pub fn start_work(budget: &Budget) {
    budget.restart();
    ORIGIN.set(thread_metrics().allocated_bytes.wrapping_sub_unsigned(budget.used_memory()));
}

/// The bytes that the work on this thread holds.
pub fn gauge() -> usize {
    thread_metrics().allocated_bytes.wrapping_sub(ORIGIN.get()).try_into().unwrap_or(0)
}

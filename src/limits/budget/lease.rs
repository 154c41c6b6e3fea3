//! The bytes that a value has charged to a budget.

use std::sync::atomic::Ordering::Relaxed;

use super::Budget;
use crate::Result;

/// Bytes charged to a budget for as long as this value lives.
#[derive(Debug)]
pub(crate) struct Lease {
    budget: Budget,
    bytes: usize,
}

impl Lease {
    pub(super) fn new(budget: Budget) -> Self {
        Self { budget, bytes: 0 }
    }

    pub fn budget(&self) -> &Budget {
        &self.budget
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// Holds `bytes` from now on, if the budget allows.
    #[inline]
    pub fn resize(&mut self, bytes: usize) -> Result<()> {
        if bytes > self.bytes {
            self.budget.admit(bytes - self.bytes)?;
        }
        self.force(bytes);
        Ok(())
    }

    /// Holds `bytes` whatever the budget says. Its next check notices an overdraft.
    pub fn force(&mut self, bytes: usize) {
        if bytes != self.bytes {
            self.budget.0.used.fetch_add(bytes.wrapping_sub(self.bytes), Relaxed);
            self.bytes = bytes;
        }
    }
}

impl Clone for Lease {
    fn clone(&self) -> Self {
        let mut copy = self.budget.lease();
        copy.force(self.bytes);
        copy
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        self.force(0);
    }
}

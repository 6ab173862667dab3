//! A work budget: what may still be done, in units of roughly one propagation of the solver.
//!
//! Counting work rather than time gives the same result on every machine. An engine is given, say,
//! `refill(100_000)`, calls `spend` as it goes, and stops once `is_spent`. No clock is read here: a
//! caller with a deadline passes a function that says when to cancel.

use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

/// A clone draws on the same account. One thread at a time uses an account, so it needs no lock.
#[derive(Clone)]
pub(crate) struct Budget<'a> {
    account: Arc<Account>,
    is_cancelled: &'a (dyn Fn() -> bool + Sync),
}

/// On a cache line of its own, since each thread writes to one all the time.
#[repr(align(64))]
struct Account {
    left: AtomicI64,
    spent: AtomicI64,
}

impl<'a> Budget<'a> {
    pub fn new(work: i64, is_cancelled: &'a (dyn Fn() -> bool + Sync)) -> Self {
        Budget { account: Arc::new(Account { left: work.into(), spent: 0.into() }), is_cancelled }
    }

    /// An empty account of its own, with the same deadline.
    pub fn sibling(&self) -> Self {
        Budget::new(0, self.is_cancelled)
    }

    pub fn refill(&self, work: i64) {
        self.account.left.store(work, Relaxed);
    }

    pub fn spend(&self, work: usize) {
        self.refill(self.left().saturating_sub(work as i64));
        self.account.spent.store(self.spent() + work as i64, Relaxed);
    }

    pub fn left(&self) -> i64 {
        self.account.left.load(Relaxed)
    }

    /// Over all refills.
    pub fn spent(&self) -> i64 {
        self.account.spent.load(Relaxed)
    }

    pub fn is_cancelled(&self) -> bool {
        (self.is_cancelled)()
    }

    pub fn is_spent(&self) -> bool {
        self.left() <= 0 || self.is_cancelled()
    }
}

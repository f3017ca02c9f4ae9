//! Stopping a computation from outside.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// A request to stop, which any thread may raise. Clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct Interrupt {
    raised: Arc<AtomicBool>,
    deadline: Option<Instant>,
}

/// A computation saw its [`Interrupt`] and gave up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("interrupted")]
pub struct Interrupted;

impl Interrupt {
    /// An interrupt that has not been raised.
    pub fn new() -> Self {
        Self::default()
    }

    /// A clone that also counts as raised once `limit` has passed from now.
    pub fn with_time_limit(&self, limit: Duration) -> Self {
        let deadline = [self.deadline, Instant::now().checked_add(limit)];
        Self { raised: Arc::clone(&self.raised), deadline: deadline.into_iter().flatten().min() }
    }

    /// Asks every computation that holds a clone to stop.
    pub fn raise(&self) {
        self.raised.store(true, Ordering::Relaxed);
    }

    /// Withdraws the request, so that later computations run.
    pub fn clear(&self) {
        self.raised.store(false, Ordering::Relaxed);
    }

    /// Whether the interrupt was raised or its time limit has passed.
    pub fn is_raised(&self) -> bool {
        self.raised.load(Ordering::Relaxed) || self.is_overdue()
    }

    /// Whether the time limit has passed.
    pub fn is_overdue(&self) -> bool {
        self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// Fails once the interrupt is raised.
    pub fn check(&self) -> Result<(), Interrupted> {
        if self.is_raised() { Err(Interrupted) } else { Ok(()) }
    }

    /// Like [`check`](Self::check), but cheap enough for every `iteration` of a tight loop.
    #[inline]
    pub fn poll(&self, iteration: usize) -> Result<(), Interrupted> {
        if iteration % 1024 == 1023 { self.check() } else { Ok(()) }
    }
}

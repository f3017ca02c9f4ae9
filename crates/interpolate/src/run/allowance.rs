//! What a method that can be exponential may make and do before it gives up.

use craig_logic::{Interrupt, QuantifyError};

use super::tuning::exponential::{FREE_SIZE, POLL_INTERVAL, STEPS_PER_UNIT};
use super::{Error, Settings};

/// The result of a method that may pass its limit or be interrupted.
pub(crate) type Limited<T> = Result<T, QuantifyError>;

/// The size and the steps that are left.
pub(crate) struct Allowance<'a> {
    size: usize,
    steps: u64,
    since_poll: u64,
    pub(crate) interrupt: &'a Interrupt,
}

impl<'a> Allowance<'a> {
    pub(crate) fn new(size: usize, interrupt: &'a Interrupt) -> Self {
        let steps = (size as u64).saturating_add(FREE_SIZE as u64).saturating_mul(STEPS_PER_UNIT);
        Self { size, steps, since_poll: POLL_INTERVAL, interrupt }
    }

    /// Allows the steps that reading an input of this size takes.
    pub(crate) fn grant(&mut self, input_size: usize) {
        self.steps = self.steps.saturating_add(input_size as u64 * STEPS_PER_UNIT);
    }

    pub(crate) fn steps_left(&self) -> u64 {
        self.steps
    }

    /// Counts gates, literals or tableau nodes.
    pub(crate) fn make(&mut self, size: usize) -> Limited<()> {
        self.size = self.size.checked_sub(size).ok_or(QuantifyError::SizeLimit)?;
        Ok(())
    }

    /// Counts steps of about one memory access each.
    pub(crate) fn spend(&mut self, steps: u64) -> Limited<()> {
        self.since_poll += steps + 1;
        if self.since_poll > POLL_INTERVAL {
            self.since_poll = 0;
            self.interrupt.check()?;
        }
        self.steps = self.steps.checked_sub(steps).ok_or(QuantifyError::SizeLimit)?;
        Ok(())
    }
}

/// The error for a method that has stopped; `what` passed the limit, and `better` might not.
pub(crate) fn stopped(
    cause: QuantifyError,
    what: &str,
    better: &str,
    settings: &Settings,
) -> Error {
    match cause {
        QuantifyError::Interrupted(interrupted) => interrupted.into(),
        QuantifyError::SizeLimit => Error::SizeLimit(format!(
            "{what} passed the size limit of {}; {better} may do better",
            settings.size_limit
        )),
    }
}

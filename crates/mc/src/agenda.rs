//! The properties that a check has yet to decide.

use std::collections::VecDeque;
use std::ops::{ControlFlow, Range};

use craig::Result;

use crate::tuning::properties::{FIRST_BUDGET, GROWTH};
use crate::witness::require_printable;
use crate::{Report, Verdict};

pub(crate) struct Agenda<'a> {
    /// The properties that need a report, in the order of their turns, each with its next budget.
    pub(crate) open: VecDeque<(usize, u64)>,
    /// The properties that are checked as one: all that are not known to fail, or none.
    pub(crate) pool: Vec<usize>,
    /// The values in all witnesses so far.
    witness_values: usize,
    receive: &'a mut dyn FnMut(Report) -> ControlFlow<()>,
}

impl<'a> Agenda<'a> {
    /// The `wanted` ones of `count` properties, whose reports go to `receive` until it has had enough.
    pub(crate) fn new(
        wanted: Range<usize>,
        count: usize,
        receive: &'a mut dyn FnMut(Report) -> ControlFlow<()>,
    ) -> Self {
        let open = wanted.map(|property| (property, FIRST_BUDGET)).collect();
        Self { open, pool: (0..count).filter(|_| count > 1).collect(), witness_values: 0, receive }
    }

    /// Gives the first open property a later turn, with more work.
    pub(crate) fn postpone(&mut self) {
        let first = self.open.pop_front();
        self.open.extend(first.map(|(at, budget)| (at, budget.saturating_mul(GROWTH))));
    }

    /// Takes note of `report`, and hands it on if its property was open.
    pub(crate) fn settle(&mut self, report: Report) -> Result<()> {
        let Report { property, verdict, engine } = &report;
        log::info!("property {property} {verdict}, by {engine}");
        if let Verdict::Unsafe(witness) = verdict {
            self.witness_values += witness.initial.len() + witness.inputs.iter().flatten().count();
            require_printable(self.witness_values)?;
            self.pool.retain(|other| other != property);
            if self.pool.len() == 1 {
                self.pool.clear();
            }
        }
        if let Some(at) = self.open.iter().position(|(other, _)| other == property) {
            self.open.remove(at);
            if (self.receive)(report).is_break() {
                self.open.clear();
            }
        }
        Ok(())
    }
}

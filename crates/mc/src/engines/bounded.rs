//! Bounded model checking (Biere, Cimatti, Clarke and Zhu, TACAS 1999): looking for a bad state
//! after 0, 1, 2, ... steps.

use std::fmt;

use craig::{Options, Result};

use super::unrolling::{Reach, Unrolling};
use super::{Conclusion, Search, run_of};
use crate::circuit::Circuit;

pub(super) struct BoundedSearch<'a> {
    circuit: &'a Circuit,
    runs: Unrolling<'a>,
    max_depth: Option<usize>,
    options: Options,
}

impl<'a> BoundedSearch<'a> {
    pub(super) fn new(
        circuit: &'a Circuit,
        max_depth: Option<usize>,
        options: &Options,
    ) -> Result<Self> {
        Ok(Self {
            circuit,
            runs: Unrolling::from_reset(circuit, options)?,
            max_depth,
            options: options.clone(),
        })
    }

    /// No run of fewer steps is bad.
    pub(super) fn depth(&self) -> usize {
        self.runs.depth
    }
}

impl Search for BoundedSearch<'_> {
    fn work(&self) -> u64 {
        self.runs.work()
    }

    fn safe_steps(&self) -> Option<usize> {
        self.depth().checked_sub(1)
    }

    fn advance(&mut self) -> Result<Option<Conclusion>> {
        if self.max_depth.is_none() {
            self.runs.check_size(&self.options)?;
        }
        Ok(match self.runs.search()? {
            Reach::Bad(model) => {
                Some(Conclusion::BadRun(run_of(self.circuit, &model, 0..=self.depth())))
            }
            Reach::Good if self.max_depth == Some(self.depth()) => {
                Some(Conclusion::Bounded(self.depth()))
            }
            Reach::Good => self.runs.deepen().map(|()| None)?,
            Reach::Unknown => None,
        })
    }
}

impl fmt::Display for BoundedSearch<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "depth {}", self.depth())
    }
}

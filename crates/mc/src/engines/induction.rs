//! k-induction (Sheeran, Singh and Stålmarck, FMCAD 2000): no k different good states in a row are
//! followed by a bad one.
//!
//! That proves the property if no run of fewer steps is bad, but it gives no invariant. Where one is
//! wanted, the fixed point makes it, and at bound k need not restart: a state that can reach a bad
//! one can do so within k steps.

use std::fmt;

use craig::{Options, Result};

use super::fixed_point::FixedPoint;
use super::unrolling::{Reach, Unrolling};
use super::{BoundedSearch, Conclusion, Search};
use crate::circuit::Circuit;

pub(super) struct Induction<'a> {
    circuit: &'a Circuit,
    options: Options,
    base: BoundedSearch<'a>,
    /// The step case, whose depth is k.
    step: Unrolling<'a>,
    wants_invariant: bool,
    /// Present once the step case holds, if an invariant is wanted.
    fixed_point: Option<FixedPoint<'a>>,
}

impl<'a> Induction<'a> {
    pub(super) fn new(
        circuit: &'a Circuit,
        wants_invariant: bool,
        options: &Options,
    ) -> Result<Self> {
        let base = BoundedSearch::new(circuit, None, options)?;
        let step = Unrolling::from_any_state(circuit, options)?;
        Ok(Self {
            circuit,
            options: options.clone(),
            base,
            step,
            wants_invariant,
            fixed_point: None,
        })
    }
}

impl Search for Induction<'_> {
    fn work(&self) -> u64 {
        self.base.work() + self.step.work() + self.fixed_point.as_ref().map_or(0, Search::work)
    }

    fn safe_steps(&self) -> Option<usize> {
        self.base.safe_steps()
    }

    fn advance(&mut self) -> Result<Option<Conclusion>> {
        let k = self.step.depth;
        if let Some(fixed_point) = &mut self.fixed_point {
            return fixed_point.advance();
        } else if self.base.depth() < k {
            return self.base.advance();
        }
        self.step.check_size(&self.options)?;
        match self.step.search()? {
            Reach::Unknown => {}
            Reach::Bad(model) if self.step.forbid_loop(&model)? => {}
            Reach::Bad(_) => self.step.deepen()?,
            Reach::Good if !self.wants_invariant => {
                let needs_simple_paths = self.step.is_simple;
                return Ok(Some(Conclusion::Inductive { depth: k, needs_simple_paths }));
            }
            Reach::Good => {
                log::info!("the property is {k}-inductive");
                self.fixed_point = Some(FixedPoint::new(self.circuit, k.max(1), &self.options)?);
            }
        }
        Ok(None)
    }
}

impl fmt::Display for Induction<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "k = {}", self.step.depth)?;
        self.fixed_point.iter().try_for_each(|fixed_point| write!(f, " suffices; {fixed_point}"))
    }
}

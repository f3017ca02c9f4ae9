//! A safety model checker for AIGER, written on the public `craig` library alone.
//!
//! Three engines take turns. In `reachability`, McMillan's algorithm over-approximates the states
//! reachable in one more step by interpolants, until they add nothing new; start there to see how a
//! [`craig::Session`] is used. `ic3` learns clauses by relative induction, with no interpolant, and
//! `bounded` looks for short counterexamples. Progress goes to the `log` crate.
//!
//! ```
//! use craig::{Options, Source, TransitionSystem};
//! use craig_mc::{Checker, Verdict};
//!
//! // One latch that starts at 0 and keeps its value; it is bad if it is 1.
//! let source = Source::bytes("stuck.aag", b"aag 1 0 1 0 0 1\n2 2\n2\n");
//! let system = TransitionSystem::read(source, &Options::new())?;
//! let Verdict::Safe(invariant) = Checker::new(&system).check()? else { panic!() };
//! assert_eq!(invariant.to_string(), "!1");
//! # Ok::<(), craig::Error>(())
//! ```

mod bounded;
mod circuit;
mod engine;
mod equivalences;
mod ic3;
mod invariant;
mod reachability;
mod resets;
mod tuning;
mod unrolling;
mod witness;

use std::collections::VecDeque;

use craig::{Formula, Options, Result, TransitionSystem};

use crate::bounded::BoundedSearch;
use crate::circuit::{Circuit, safety_properties};
use crate::engine::{Conclusion, Engine};
use crate::ic3::Ic3;
use crate::reachability::Reachability;
use crate::resets::ResetFunctions;
use crate::tuning::rounds;
pub use crate::witness::Witness;

/// Whether a bad state can be reached.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Verdict {
    /// It cannot. This formula over the latches holds initially, is kept by every step that obeys
    /// the constraints, and excludes the bad states; all three have been checked. It also
    /// has the inputs that reset functions read, if any do.
    Safe(Formula),
    /// It can, by this run, which has been replayed by simulation.
    Unsafe(Witness),
}

/// A safety check, ready to run.
#[derive(Clone, Debug)]
pub struct Checker<'a> {
    system: &'a TransitionSystem,
    property: usize,
    options: Options,
    fixed_point_only: bool,
}

impl<'a> Checker<'a> {
    /// A check of the first property of `system`.
    pub fn new(system: &'a TransitionSystem) -> Self {
        Self { system, property: 0, options: Options::new(), fixed_point_only: false }
    }

    /// Chooses among the bad-state properties, or among the outputs if there are none.
    pub fn property(self, property: usize) -> Self {
        Self { property, ..self }
    }

    /// Sets how interpolants are made, and the interrupt that stops the check.
    pub fn options(self, options: &Options) -> Self {
        Self { options: options.clone(), ..self }
    }

    /// Leaves out IC3, so that only McMillan's fixed point can prove the property.
    pub fn fixed_point_only(self, only: bool) -> Self {
        Self { fixed_point_only: only, ..self }
    }

    /// Runs the check. The engines take turns by counted work, so the result is reproducible.
    pub fn check(&self) -> Result<Verdict> {
        let verdict = self.check_within(self.property, None)?;
        Ok(verdict.expect("only a budget ends a check without a verdict"))
    }

    /// The number of safety properties, or the reason why the system has none to check.
    pub fn property_count(&self) -> Result<usize> {
        match safety_properties(self.system)?.len() {
            0 => Err(craig::Error::InvalidArgument("the model has no safety property".into())),
            count => Ok(count),
        }
    }

    /// Checks every property, whichever was [chosen](Self::property), and calls `report` with the
    /// number and verdict of each as soon as it is known.
    ///
    /// The properties get growing amounts of work in turn, so a hard one does not hide the failure
    /// of another from a check that is interrupted. Each verdict is that of [`check`](Self::check).
    pub fn check_all(&self, mut report: impl FnMut(usize, Verdict)) -> Result<()> {
        let mut open: VecDeque<(usize, u64)> =
            (0..self.property_count()?).map(|property| (property, rounds::FIRST)).collect();
        while let Some((property, budget)) = open.pop_front() {
            match self.check_within(property, (!open.is_empty()).then_some(budget))? {
                Some(verdict) => report(property, verdict),
                None => open.push_back((property, budget.saturating_mul(rounds::GROWTH))),
            }
        }
        Ok(())
    }

    /// The verdict on `property`, unless each engine has done `budget` work without one.
    fn check_within(&self, property: usize, budget: Option<u64>) -> Result<Option<Verdict>> {
        let options = &self.options;
        let original = Circuit::new(self.system, property)?;
        let (circuit, equivalences) = equivalences::merge_latches(&original, options)?;
        log::info!(
            "property {property}: {} latches in its cone, {} after merging equivalent ones",
            original.latches.len(),
            circuit.latches.len()
        );
        let mut bounded = BoundedSearch::new(&circuit, options);
        let mut reachability = Reachability::new(&circuit, options)?;
        let mut ic3 = (!self.fixed_point_only).then(|| Ic3::new(&circuit, options)).transpose()?;
        let mut engines: Vec<&mut dyn Engine> = vec![&mut bounded, &mut reachability];
        engines.extend(ic3.as_mut().map(|ic3| ic3 as &mut dyn Engine));
        Ok(match engine::race(&mut engines, budget)? {
            None => None,
            Some(Conclusion::BadRun(run)) => {
                log::info!("property {property} fails after {} steps", run.len() - 1);
                Some(Verdict::Unsafe(Witness::replayed(self.system, property, &run)?))
            }
            Some(Conclusion::Invariant(reachable)) => {
                let mut invariant = reachable & equivalences;
                invariant::certify(&original, &invariant, options)?;
                if let Some(resets) = ResetFunctions::of(self.system) {
                    invariant = resets.restore(&invariant);
                }
                log::info!(
                    "property {property} holds, by an invariant of {} gates",
                    invariant.gate_count()
                );
                Some(Verdict::Safe(invariant))
            }
        })
    }
}

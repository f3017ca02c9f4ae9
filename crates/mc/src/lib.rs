//! A safety model checker for AIGER, written on the public `craig` library alone.
//!
//! Three engines take turns. In `reachability`, McMillan's algorithm over-approximates the states
//! reachable in one more step by interpolants, until they add nothing new; start there to see how a
//! [`craig::Session`] is used. `sequence` maintains a whole sequence of interpolants as clauses,
//! and `bounded` looks for short counterexamples.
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
mod equivalences;
mod invariant;
mod reachability;
mod sequence;
mod unrolling;
mod witness;

use std::collections::BTreeSet;

use craig::{Atom, Formula, Options, Result, TransitionSystem};

use crate::bounded::BoundedSearch;
use crate::circuit::Circuit;
use crate::reachability::Reachability;
use crate::sequence::Sequence;
pub use crate::witness::Witness;

/// The work that an engine does before another may have its turn.
const SLICE: u64 = 2_000_000;

/// Whether a bad state can be reached.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Verdict {
    /// It cannot. This formula over the latches holds initially, is kept by every step that obeys
    /// the constraints, and excludes the bad states; all three have been checked.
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

    /// Leaves out the sequence of clause interpolants, so that only McMillan's fixed point can
    /// prove the property.
    pub fn fixed_point_only(self, only: bool) -> Self {
        Self { fixed_point_only: only, ..self }
    }

    /// Runs the check. The engines take turns by counted work, so the result is reproducible.
    pub fn check(&self) -> Result<Verdict> {
        let options = &self.options;
        let original = Circuit::new(self.system, self.property)?;
        let (circuit, equivalences) = equivalences::merge_latches(&original, options)?;
        let mut engines: Vec<Box<dyn Engine>> = vec![
            Box::new(BoundedSearch::new(&circuit, options)),
            Box::new(Reachability::new(&circuit, options)?),
        ];
        if !self.fixed_point_only {
            engines.push(Box::new(Sequence::new(&circuit, options)?));
        }
        loop {
            let engine = engines.iter_mut().min_by_key(|engine| engine.work());
            match engine.map_or(Ok(None), |engine| engine.advance())? {
                None => {}
                Some(Conclusion::BadRun(run)) => {
                    return Witness::replayed(self.system, self.property, &run)
                        .map(Verdict::Unsafe);
                }
                Some(Conclusion::Invariant(reachable)) => {
                    let invariant = reachable & equivalences;
                    invariant::certify(&original, &invariant, options)?;
                    return Ok(Verdict::Safe(invariant));
                }
            }
        }
    }
}

/// A way to a verdict that can be run in small steps.
trait Engine {
    /// The work so far; the engine that has done least goes next.
    fn work(&self) -> u64;

    /// Takes one step.
    fn advance(&mut self) -> Result<Option<Conclusion>>;
}

/// An engine's claim, which is checked before anyone sees it.
enum Conclusion {
    Invariant(Formula),
    /// The inputs and latches that are true in each step.
    BadRun(Vec<BTreeSet<Atom>>),
}

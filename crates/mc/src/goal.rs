//! Between the user's system and the engines: the circuits that they get, and the check of their
//! conclusions.

use craig::{Atom, Formula, Options, Result, TransitionSystem};

use crate::circuit::Circuit;
use crate::engines::Conclusion;
use crate::properties::chosen;
use crate::resets::ResetFunctions;
use crate::simplify::{Simplified, simplify};
use crate::{Engine, Induction, Verdict, Witness, invariant};

/// Properties that are checked as one.
pub(crate) struct Goal<'a> {
    system: &'a TransitionSystem,
    pub(crate) properties: Vec<usize>,
    /// That one of them fails.
    bad: Formula,
    simplified: Simplified,
    /// The system itself, with the equalities that simplification has found as hypotheses.
    ///
    /// Merging two gates forgets that they are equal, which an induction step from any state may
    /// need. And a proof by k-induction on this circuit rests on nothing but those equalities.
    strengthened: Circuit,
}

impl<'a> Goal<'a> {
    pub(crate) fn new(
        system: &'a TransitionSystem,
        properties: Vec<usize>,
        options: &Options,
    ) -> Result<Self> {
        let store = &system.store;
        let bad = store.any(&chosen(system, &properties)?);
        let cone = Circuit::new(system, &bad, &store.constant(true), &[])?;
        let simplified = simplify(cone, store, options)?;
        let strengthened =
            Circuit::new(system, &bad, &simplified.invariant, &simplified.merged_latches)?;
        Ok(Self { system, properties, bad, simplified, strengthened })
    }

    /// What `engine` works on.
    pub(crate) fn circuit(&self, engine: Engine) -> &Circuit {
        if engine == Engine::KInduction { &self.strengthened } else { &self.simplified.circuit }
    }

    /// The verdict on the system for the `conclusion` of `engine`, with its evidence checked.
    pub(crate) fn confirm(
        &self,
        engine: Engine,
        conclusion: Conclusion,
        options: &Options,
    ) -> Result<Verdict> {
        let (Self { system, properties, simplified, .. }, circuit) = (self, self.circuit(engine));
        Ok(match conclusion {
            Conclusion::Bounded(steps) => Verdict::Bounded(steps),
            Conclusion::BadRun(run) => {
                Verdict::Unsafe(Witness::replayed(system, properties, circuit, &run)?)
            }
            Conclusion::Invariant(found) => {
                let invariant = &simplified.invariant & circuit.in_origins(&found);
                Verdict::Safe(self.certified(invariant, properties, options)?)
            }
            Conclusion::Inductive { depth, needs_simple_paths } => {
                let equalities = self.certified(simplified.invariant.clone(), &[], options)?;
                let hypothesis = equalities & !&self.bad;
                Verdict::Inductive(Induction { depth, needs_simple_paths, hypothesis })
            }
        })
    }

    /// `invariant` over the system's own atoms, once it is known to be one that proves `properties`.
    fn certified(
        &self,
        mut invariant: Formula,
        properties: &[usize],
        options: &Options,
    ) -> Result<Formula> {
        let mut merged: Vec<(Atom, Formula)> = self.simplified.merged_latches.clone();
        if let Some(resets) = ResetFunctions::of(self.system) {
            invariant = resets.restore(&invariant);
            merged.retain(|(latch, _)| *latch != resets.first_step);
        }
        invariant::certify(self.system, properties, &invariant, &merged, options)?;
        Ok(invariant)
    }
}

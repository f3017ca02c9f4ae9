//! The list of compaction passes.

use std::sync::Arc;

use craig_logic::Interrupt;
use craig_solvers::Budget;

use super::{collapse, dont_cares, refactor, regroup, rewrite};
use crate::engines::evidence::{Images, PassTrace, Step};
use crate::engines::sides::Sides;
use crate::engines::sweep::sweep;
use crate::problem::{Confined, Interpolant, Side};
use crate::run::tuning::cost;
use crate::run::{Parameters, scaled};

/// Sweeping leaves two gates apart unless they are this easy to prove equal.
const SWEEP_BUDGET: Budget = Budget::conflicts(100);
/// Resubstitution is quadratic in the gates, so larger circuits do not get it.
const MAX_RESUBSTITUTED_GATES: usize = 20_000;

#[derive(Clone, Copy, Debug)]
pub(super) enum Pass {
    Refactor,
    Regroup,
    Rewrite,
    Reshape,
    Sweep,
    Collapse,
    DontCares,
}

/// What a pass works with.
#[derive(Clone, Copy)]
pub(super) struct Means<'a> {
    /// If there are any, the function may change to that of another interpolant of these.
    pub(super) sides: Option<&'a Sides>,
    /// Whether any shared atom of those sides is likely to be of use in the result.
    pub(super) is_redundant: bool,
    pub(super) parameters: &'a Parameters,
    pub(super) interrupt: &'a Interrupt,
}

impl Pass {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Refactor => "refactor",
            Self::Regroup => "regroup",
            Self::Rewrite | Self::Reshape => "rewrite",
            Self::Sweep => "sweep",
            Self::Collapse => "collapse",
            Self::DontCares => "dont-cares",
        }
    }

    /// Whether it is switched on and can take `found`.
    pub(super) fn applies(
        self,
        found: &Interpolant,
        Means { sides, parameters, .. }: Means,
    ) -> bool {
        match self {
            Self::Refactor => parameters.refactor,
            Self::Regroup => parameters.regroup,
            Self::Rewrite => parameters.rewrite,
            Self::Reshape => parameters.reshape,
            Self::Sweep => parameters.sweep,
            Self::Collapse => parameters.collapse && collapse::can_take(found),
            Self::DontCares => {
                parameters.dont_cares && sides.is_some() && found.gates() <= MAX_RESUBSTITUTED_GATES
            }
        }
    }

    /// The fraction of the remaining budget that it may use, so that later passes get some. Decision
    /// diagrams seldom succeed, and resubstitution gains most.
    fn fraction(self) -> f64 {
        match self {
            Self::Collapse => 0.33,
            Self::Refactor => 0.4,
            Self::Sweep => 0.5,
            Self::DontCares => 0.75,
            Self::Regroup | Self::Rewrite | Self::Reshape => 1.0,
        }
    }

    /// The work that it typically takes for each gate.
    pub(super) fn work_per_gate(self) -> u64 {
        match self {
            Self::Refactor => cost::REFACTOR_PER_GATE,
            Self::Regroup => cost::REGROUP_PER_GATE,
            Self::Rewrite | Self::Reshape | Self::Sweep | Self::Collapse => cost::REWRITE_PER_GATE,
            Self::DontCares => cost::RESUBSTITUTE_PER_GATE,
        }
    }

    /// The result and the work spent, which is about `work` at most. If there are `steps`, they get each
    /// side's way from the result back to the old circuit.
    pub(super) fn apply(
        self,
        confined: &Confined,
        work: u64,
        mut steps: Option<&mut [Vec<Step>; 2]>,
        means: Means,
    ) -> (Interpolant, u64) {
        let (old, Means { sides, interrupt, .. }) = (&confined.interpolant, means);
        let (typical, mut images) = (self.work_per_gate() * old.gates() as u64, Images::default());
        let work = scaled(work, self.fraction());
        let traced = steps.is_some().then_some(&mut images);
        let outcome = match (self, sides) {
            (Self::Refactor, _) => refactor::refactor(old, work, traced, interrupt),
            (Self::Regroup, _) => (regroup::regroup(old, traced, interrupt), typical),
            (Self::Rewrite, _) => {
                (rewrite::rewrite(old, false, work, traced, interrupt), typical.min(work))
            }
            (Self::Reshape, _) => {
                (rewrite::rewrite(old, true, work, traced, interrupt), typical.min(work))
            }
            (Self::Sweep, _) => sweep(confined, work, traced, SWEEP_BUDGET, interrupt),
            (Self::Collapse, _) => collapse::collapse(old, work),
            (Self::DontCares, Some(sides)) => {
                return dont_cares::exploit(old, sides, work, steps.take(), means);
            }
            (Self::DontCares, None) => (old.clone(), 0),
        };
        if let Some(steps) = steps {
            *steps = if images.of_nodes.is_empty() {
                [Side::A, Side::B].map(|side| vec![Step::wrong_value(old, side)])
            } else {
                let step = Step::Pass(Arc::new(PassTrace { old: old.clone(), images }));
                [vec![step.clone()], vec![step]]
            };
        }
        outcome
    }
}

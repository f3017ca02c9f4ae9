//! What a check has found.

use std::fmt;

use craig::Formula;

use crate::{Engine, Witness};

/// Whether a bad state can be reached. It displays as a phrase such as "fails after 3 steps".
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Verdict {
    /// It cannot. This formula over the latches holds initially, is kept by every step that obeys
    /// the constraints, and excludes the bad states; all three have been checked. It also
    /// has the inputs that reset functions read, if any do.
    Safe(Formula),
    /// It can, by this run, which has been replayed by simulation.
    Unsafe(Witness),
    /// It cannot within this many steps, which is the [bound](crate::Checker::max_depth) of the check.
    Bounded(usize),
    /// It cannot, by k-induction. Only a check that wants no [invariants](crate::Checker::invariants)
    /// gives this verdict.
    Inductive(Induction),
}

/// A proof by k-induction, whose base and step have been checked.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Induction {
    /// The k: after this many steps in a row with the hypothesis, the next has it too.
    pub depth: usize,
    /// Whether that holds only for runs that do not repeat a state.
    pub needs_simple_paths: bool,
    /// A formula over the latches and the inputs that excludes the bad states. It holds in every
    /// step of every run that obeys the constraints.
    pub hypothesis: Formula,
}

impl Verdict {
    /// Whether it says that no bad state can be reached in any number of steps.
    pub fn holds(&self) -> bool {
        matches!(self, Self::Safe(_) | Self::Inductive(_))
    }

    /// The verdict on the properties of both, which must be of one system and one depth bound.
    pub fn and(self, other: Self) -> Self {
        match (self, other) {
            (failure @ Self::Unsafe(_), _) | (_, failure @ Self::Unsafe(_)) => failure,
            (bounded @ Self::Bounded(_), _) | (_, bounded @ Self::Bounded(_)) => bounded,
            (Self::Safe(first), Self::Safe(second)) => Self::Safe(first & second),
            (Self::Inductive(proof), Self::Safe(invariant))
            | (Self::Safe(invariant), Self::Inductive(proof)) => {
                Self::Inductive(Induction { hypothesis: proof.hypothesis & invariant, ..proof })
            }
            (Self::Inductive(first), Self::Inductive(second)) => Self::Inductive(Induction {
                depth: first.depth.max(second.depth),
                needs_simple_paths: first.needs_simple_paths || second.needs_simple_paths,
                hypothesis: first.hypothesis & second.hypothesis,
            }),
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Safe(invariant) => {
                write!(f, "holds, with an invariant of {} gates", invariant.gate_count())
            }
            Self::Unsafe(witness) => {
                write!(f, "fails after {} steps", witness.inputs.len().saturating_sub(1))
            }
            Self::Bounded(steps) => write!(f, "holds for {steps} steps"),
            Self::Inductive(proof) => write!(f, "holds, by induction at depth {}", proof.depth),
        }
    }
}

/// The verdict on one property, and where it came from.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The number of the property.
    pub property: usize,
    /// Whether it holds.
    pub verdict: Verdict,
    /// The engine that was the first to tell.
    pub engine: Engine,
}

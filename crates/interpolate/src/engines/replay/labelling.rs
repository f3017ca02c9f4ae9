//! The labels that tell the interpolation systems apart.

use craig_logic::Var;

use crate::problem::{Cut, IndexMap, Tree};
use crate::run::System;

/// A labelled interpolation system. On one proof, McMillan's interpolant implies those of all
/// the others, and theirs imply the dual's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Labelling {
    /// Shared variables are labelled b.
    McMillan,
    /// Shared variables are labelled ab.
    Hkpym,
    /// Shared variables are labelled a.
    McMillanDual,
    /// A shared variable is labelled by the side whose leaves mention it more often.
    ProofSensitive,
}

impl Labelling {
    /// The labelling of `system`, if it replays a proof by one.
    pub fn of(system: System) -> Option<Self> {
        match system {
            System::Hkpym => Some(Self::Hkpym),
            System::McMillan => Some(Self::McMillan),
            System::McMillanDual => Some(Self::McMillanDual),
            System::ProofSensitive => Some(Self::ProofSensitive),
            _ => None,
        }
    }

    /// Whether one proof gives all the interpolants of `tree`. The dual and proof-sensitive labels
    /// chain along a path, but not across branches.
    pub(crate) fn chains_on(self, tree: &Tree) -> bool {
        tree.is_path() || matches!(self, Self::McMillan | Self::Hkpym)
    }

    /// The name of its system.
    pub fn name(self) -> &'static str {
        match self {
            Self::McMillan => System::McMillan,
            Self::Hkpym => System::Hkpym,
            Self::McMillanDual => System::McMillanDual,
            Self::ProofSensitive => System::ProofSensitive,
        }
        .name()
    }
}

/// How resolution on a variable combines the partial interpolants of its antecedents.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Label {
    /// By disjunction.
    A,
    /// By conjunction.
    #[default]
    B,
    /// By a multiplexer on the variable.
    Ab,
}

/// The label of every variable in a proof's leaves.
#[derive(Clone, Debug)]
pub struct Labels {
    labelling: Labelling,
    labels: IndexMap<Label>,
}

/// Which occurrences make a variable shared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sharing {
    /// Those in the problem, as the systems are defined.
    InProblem,
    /// Only those in the proof's leaves, which gives a smaller support.
    InProof,
}

impl Labels {
    /// The labels for a proof that uses the input clauses at `leaves`.
    pub fn new(labelling: Labelling, sharing: Sharing, cut: &impl Cut, leaves: &[usize]) -> Self {
        let mut counts: IndexMap<[u32; 2]> = IndexMap::new(leaves.len(), cut.var_count());
        let mut vars = Vec::new();
        for &position in leaves {
            let side = usize::from(!cut.in_a(position));
            for lit in cut.clause(position) {
                let count = counts.entry(lit.var().index());
                if *count == [0, 0] {
                    vars.push(lit.var());
                }
                count[side] += 1;
            }
        }
        let counts_as_shared = |var| sharing == Sharing::InProblem && cut.is_shared(var);
        let label = |var, [in_a, in_b]: [u32; 2]| match labelling {
            _ if in_b == 0 && !counts_as_shared(var) => Label::A,
            _ if in_a == 0 && !counts_as_shared(var) => Label::B,
            Labelling::Hkpym => Label::Ab,
            Labelling::McMillanDual => Label::A,
            Labelling::ProofSensitive if in_a >= in_b => Label::A,
            Labelling::McMillan | Labelling::ProofSensitive => Label::B,
        };
        let mut labels = IndexMap::new(vars.len(), cut.var_count());
        for var in vars {
            *labels.entry(var.index()) = label(var, counts.get(var.index()));
        }
        Self { labelling, labels }
    }

    /// The system that chose them.
    pub fn labelling(&self) -> Labelling {
        self.labelling
    }

    /// The label of `var`.
    #[inline]
    pub fn get(&self, var: Var) -> Label {
        self.labels.get(var.index())
    }
}

//! The labels that tell the interpolation systems apart.

use craig_logic::Var;

use crate::index_map::IndexMap;
use crate::{Cut, Scope, System};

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
        let label = |var, [in_a, in_b]: [u32; 2]| match (cut.scope(var), labelling) {
            (Scope::A, _) => Label::A,
            (Scope::B, _) => Label::B,
            _ if sharing == Sharing::InProof && in_b == 0 => Label::A,
            _ if sharing == Sharing::InProof && in_a == 0 => Label::B,
            (_, Labelling::Hkpym) => Label::Ab,
            (_, Labelling::McMillanDual) => Label::A,
            (_, Labelling::ProofSensitive) if in_a >= in_b => Label::A,
            (_, Labelling::McMillan | Labelling::ProofSensitive) => Label::B,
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

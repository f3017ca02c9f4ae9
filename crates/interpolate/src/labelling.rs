//! The labels that tell the interpolation systems apart.

use craig_logic::Var;
use rustc_hash::FxHashMap;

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
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Label {
    /// By disjunction.
    A,
    /// By conjunction.
    B,
    /// By a multiplexer on the variable.
    Ab,
}

/// The label of every variable in a proof's leaves.
#[derive(Clone, Debug)]
pub struct Labels {
    labelling: Labelling,
    labels: Vec<Label>,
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
        let mut labels = vec![Label::B; cut.var_count()];
        let mut scopes = vec![None; cut.var_count()];
        let mut shared: FxHashMap<Var, [usize; 2]> = FxHashMap::default();
        for &position in leaves {
            let side = usize::from(!cut.in_a(position));
            for var in cut.clause(position).iter().map(|lit| lit.var()) {
                match *scopes[var.index()].get_or_insert_with(|| cut.scope(var)) {
                    Scope::A => labels[var.index()] = Label::A,
                    Scope::B => {}
                    Scope::Shared => shared.entry(var).or_default()[side] += 1,
                }
            }
        }
        for (var, [in_a, in_b]) in shared {
            labels[var.index()] = match labelling {
                _ if sharing == Sharing::InProof && in_b == 0 => Label::A,
                _ if sharing == Sharing::InProof && in_a == 0 => Label::B,
                Labelling::Hkpym => Label::Ab,
                Labelling::McMillanDual => Label::A,
                Labelling::ProofSensitive if in_a >= in_b => Label::A,
                Labelling::McMillan | Labelling::ProofSensitive => Label::B,
            };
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
        self.labels[var.index()]
    }
}

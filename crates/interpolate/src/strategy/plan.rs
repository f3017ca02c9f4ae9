//! Choosing the engines for some settings and a tree. All such choices are made here.

use crate::engines::Engine;
use crate::engines::cubes::Enumeration;
use crate::engines::replay::Labelling;
use crate::engines::sides::Sides;
use crate::problem::{Side, Tree};
use crate::run::{Effort, Error, Settings, System};

/// How the interpolants of a tree are made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Plan {
    /// One proof is replayed at every cut.
    Replay(Labelling),
    /// The only cut is separated.
    OneCut(Method),
    /// A cut in the middle is separated, and then each half against the result.
    Bisect(Method),
    /// Each node is separated from the rest, bottom up, on the formulas as written.
    NodeByNode(Direct),
}

/// A way to separate two sets of clauses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// The solver and all engines take turns, and the smallest result wins.
    Contest,
    /// Cubes are enumerated in both directions, and the first to finish wins.
    Cubes,
    /// A proof is found for just these two sides, and replayed.
    Replay(Labelling),
}

/// A way to separate two formulas that depends on how they are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direct {
    /// By the disjunctive normal forms.
    Dnf,
    /// By a closed tableau.
    Tableau,
    /// By forgetting in A.
    Strongest,
    /// By forgetting in B.
    Weakest,
}

impl Plan {
    /// The plan that `settings` call for on `tree`.
    pub fn new(settings: &Settings, tree: &Tree) -> Self {
        let method = match settings.system {
            System::Dnf => return Self::NodeByNode(Direct::Dnf),
            System::Tableau => return Self::NodeByNode(Direct::Tableau),
            System::Strongest => return Self::NodeByNode(Direct::Strongest),
            System::Weakest => return Self::NodeByNode(Direct::Weakest),
            System::Cubes => Method::Cubes,
            System::Auto if settings.effort != Effort::Fast => Method::Contest,
            System::Auto | System::McMillan => Method::Replay(Labelling::McMillan),
            System::Hkpym => Method::Replay(Labelling::Hkpym),
            System::McMillanDual => Method::Replay(Labelling::McMillanDual),
            System::ProofSensitive => Method::Replay(Labelling::ProofSensitive),
        };
        match method {
            // A Lyndon interpolant needs clauses that are prepared for its own cut.
            Method::Replay(labelling) if !settings.lyndon && labelling.chains_on(tree) => {
                Self::Replay(labelling)
            }
            _ if tree.node_count() == 2 => Self::OneCut(method),
            _ => Self::Bisect(method),
        }
    }

    /// Whether a refutation of the parts as they are is of use.
    pub fn uses_proof(self, settings: &Settings) -> bool {
        let is_contest =
            matches!(self, Self::OneCut(Method::Contest) | Self::Bisect(Method::Contest));
        matches!(self, Self::Replay(_)) || is_contest && !settings.lyndon
    }

    /// Fails if the settings do not go together, or with a given proof.
    pub(crate) fn admit(self, has_proof: bool, settings: &Settings) -> Result<(), Error> {
        let system = settings.system;
        let cause = if settings.lyndon && system == System::Hkpym {
            "hkpym cannot give a Lyndon interpolant, as it branches on shared atoms; use mcmillan"
                .into()
        } else if has_proof && settings.lyndon {
            "a Lyndon interpolant needs its own encoding of the problem, so it cannot use a given proof"
                .into()
        } else if has_proof && !self.uses_proof(settings) {
            format!(
                "{system} cannot use a given proof for these interpolants; mcmillan and hkpym can"
            )
        } else {
            return settings.solver.backend().map(drop);
        };
        Err(Error::Unsupported(cause))
    }
}

/// The engines that take turns with the solver in a contest.
pub(super) fn entrants(sides: &Sides) -> Vec<Box<dyn Engine + '_>> {
    vec![Box::new(Enumeration::new(sides, Side::A)), Box::new(Enumeration::new(sides, Side::B))]
}

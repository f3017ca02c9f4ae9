//! The ways to separate two sides, one in each module, and the solvers and tables that they share.
//!
//! Those that work on clauses implement [`Engine`], and have a row in `portfolio/schedule.rs`. The
//! modules `dnf`, `tableau`, `extreme` and `elimination` work on formulas as written, and run only when
//! they are asked for by name.

mod board;
pub(crate) mod core;
pub(crate) mod cubes;
pub(crate) mod dnf;
pub(crate) mod elimination;
pub(crate) mod equivalences;
pub(crate) mod evidence;
pub(crate) mod extreme;
pub(crate) mod gauss;
pub(crate) mod preparation;
pub(crate) mod projection;
pub(crate) mod reconstruction;
pub(crate) mod replay;
pub(crate) mod selection;
pub(crate) mod sides;
pub(crate) mod solver;
pub(crate) mod support;
pub(crate) mod sweep;
pub(crate) mod table;
pub(crate) mod tableau;

use std::sync::Arc;

use craig_proofs::Refutation;

pub(crate) use self::board::{
    Board, Candidate, Context, Lemmas, Origin, Proof, Scope, Seeds, Support,
};
use self::core::Core;
use self::sides::SideSolver;
use crate::problem::Side;
use crate::run::Halt;

/// A search that takes turns with others on one cut.
///
/// Making an engine and asking for its bid must cost next to nothing: all its work belongs in
/// [`advance`](Self::advance), which runs beside the other engines.
pub(crate) trait Engine: Send {
    /// What it offers for its next turn, unless it has nothing to do on this `board`.
    fn bid(&self, board: &Board) -> Option<Bid>;

    /// Takes one turn, or less if the interrupt is raised.
    fn advance(&mut self, turn: Turn, board: &Board) -> Report;
}

/// What an engine needs for its next turn, and what it expects to come of its work.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bid {
    /// The gates that it expects to end with. It has none if its work is needed in any case, as that
    /// for the first answer is.
    pub(crate) estimate: Option<usize>,
    /// The chance that it applies at all, by which the gates that it expects to save are discounted.
    pub(crate) chance: f64,
    /// The factor on its work in the auction, which is above one if it is slow to make progress.
    pub(crate) slowness: f64,
    /// The expected work of the turn, if that cannot be cut short.
    pub(crate) indivisible: Option<u64>,
    /// By side: the solver that must have been prepared.
    pub(crate) solvers: [Option<Scope>; 2],
}

impl Bid {
    /// The bid for work that is needed in any case.
    pub(crate) const REQUIRED: Self =
        Self { estimate: None, chance: 1.0, slowness: 1.0, indivisible: None, solvers: [None; 2] };

    /// The bid for work that is expected to end with so many `gates`.
    pub(crate) fn expecting(gates: usize) -> Self {
        Self { estimate: Some(gates), ..Self::REQUIRED }
    }

    /// The same for a turn of about `work` that cannot be cut short.
    pub(crate) fn at_once(self, work: u64) -> Self {
        Self { indivisible: Some(work), ..self }
    }

    /// The same for a turn that needs the solver of `side` for the clauses of `scope`.
    pub(crate) fn with_solver(mut self, side: Side, scope: Scope) -> Self {
        self.solvers[side.index()] = Some(scope);
        self
    }
}

/// What an engine may do in one turn.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Turn {
    /// The work after which it should hand over, if it can.
    pub(crate) slice: u64,
    /// All that is left of its budget.
    pub(crate) left: u64,
}

/// What one turn has come to.
#[derive(Default)]
pub(crate) struct Report {
    pub(crate) work: u64,
    pub(crate) findings: Vec<Finding>,
    /// Whether the engine has nothing more to do.
    pub(crate) is_over: bool,
}

impl Report {
    /// The engine wants another turn.
    pub(crate) fn running(work: u64, findings: impl IntoIterator<Item = Finding>) -> Self {
        Self { work, findings: findings.into_iter().collect(), is_over: false }
    }

    /// The engine wants no other.
    pub(crate) fn over(work: u64, findings: impl IntoIterator<Item = Finding>) -> Self {
        Self { is_over: true, ..Self::running(work, findings) }
    }
}

/// Something for the [`Board`].
pub(crate) enum Finding {
    /// A candidate that compaction may improve.
    Raw(Candidate),
    /// A candidate that is not for compaction: it has had that, or its engine is still improving it.
    Ready(Candidate),
    /// The sides are contradictory.
    Refuted,
    /// They are, by this proof.
    Proof(Proof),
    /// They are, by a proof that is only for evidence, so that asking for evidence changes no result.
    SilentProof(Arc<Refutation>),
    Core(Core),
    Solver(Side, Scope, Box<SideSolver>),
    Seeds(Seeds),
    Support(Support),
    /// The sides have a common model, or a solver has failed.
    Halt(Halt),
}

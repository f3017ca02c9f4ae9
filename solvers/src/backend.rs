//! What the pipeline asks of any solver.

use craig_logic::{Assignment, Cnf, Interrupt, Interrupted};
use craig_proofs::Refutation;

/// How to solve, apart from the clauses.
#[derive(Clone, Debug, Default)]
pub struct Request {
    /// Whether an unsatisfiable verdict comes with its refutation.
    pub record_proof: bool,
    /// Seeds the solver's random choices.
    pub seed: u64,
    /// Stops the search.
    pub interrupt: Interrupt,
    /// Whether the clauses are taken to have no model, which the native solver tunes its search for.
    pub expects_refutation: bool,
    /// Whether this is one of many calls, so that its progress is not worth logging.
    pub is_quiet: bool,
    /// Whether the solver may start a thread. Its answer is the same either way.
    pub has_second_thread: bool,
    /// The switches and intervals of the native solver. The fields above override its own.
    pub config: crate::Config,
}

/// The answer of a solver.
#[derive(Debug)]
pub enum Verdict {
    /// An assignment that satisfies every clause.
    Satisfiable(Assignment),
    /// There is none; the refutation is present if it was requested.
    Unsatisfiable(Option<Refutation>),
}

/// Why a solver gave no verdict.
#[derive(Debug, thiserror::Error)]
pub enum SolveError {
    /// The interrupt was raised.
    #[error(transparent)]
    Interrupted(#[from] Interrupted),
    /// The solver, or the reconstruction of its proof, failed.
    #[error("{0}")]
    Failed(String),
}

/// A SAT solver that can justify its verdict.
pub trait Backend: Sync {
    /// Decides `cnf`, whose clauses a refutation refers to by position.
    fn solve(&self, cnf: &Cnf, request: &Request) -> Result<Verdict, SolveError>;
}

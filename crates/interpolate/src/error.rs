//! Why there is no answer.

use craig_logic::Interrupted;
use craig_solvers::SolveError;

/// Why a task got no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    /// The interrupt was raised before any answer existed.
    #[error(transparent)]
    Interrupted(#[from] Interrupted),
    /// A method that can be exponential passed the size limit.
    #[error("{0}")]
    SizeLimit(String),
    /// The settings do not go together, or this build lacks what they ask for.
    #[error("{0}")]
    Unsupported(String),
    /// A solver failed.
    #[error("{0}")]
    Solver(String),
}

impl From<SolveError> for Error {
    fn from(error: SolveError) -> Self {
        match error {
            SolveError::Interrupted(interrupted) => interrupted.into(),
            SolveError::Failed(cause) => Self::Solver(cause),
        }
    }
}

//! Other people's solvers as back ends, each behind the cargo feature of its name.
//!
//! None of them is trusted: models are evaluated, proofs are rebuilt step by step, and a panic
//! becomes an error.

#[cfg(feature = "batsat")]
mod batsat;
#[cfg(feature = "cadical")]
mod cadical;
#[cfg(feature = "splr")]
mod splr;
#[cfg(feature = "varisat")]
mod varisat;

use std::panic::{AssertUnwindSafe, catch_unwind};

use craig_logic::{Assignment, Cnf};
use craig_proofs::{Refutation, StepError};

#[cfg(feature = "batsat")]
pub use self::batsat::Batsat;
#[cfg(feature = "cadical")]
pub use self::cadical::Cadical;
#[cfg(feature = "splr")]
pub use self::splr::Splr;
#[cfg(feature = "varisat")]
pub use self::varisat::Varisat;
use crate::{Request, SolveError, Verdict};

/// Runs the foreign solver `name`, which never sees an empty clause or an empty formula.
fn guarded(
    name: &str,
    cnf: &Cnf,
    request: &Request,
    solve: impl FnOnce(&Cnf, &Request) -> Result<Verdict, SolveError>,
) -> Result<Verdict, SolveError> {
    request.interrupt.check()?;
    if cnf.is_empty() {
        return Ok(Verdict::Satisfiable(Assignment::default()));
    } else if let Some(refutation) = Refutation::of_empty_input(cnf) {
        return Ok(Verdict::Unsatisfiable(request.record_proof.then_some(refutation)));
    }
    let cause = match catch_unwind(AssertUnwindSafe(|| solve(cnf, request))) {
        Ok(Ok(Verdict::Satisfiable(model))) if !model.satisfies(cnf) => {
            "its model falsifies a clause".to_owned()
        }
        Ok(Err(SolveError::Failed(cause))) => cause,
        Ok(result) => return result,
        Err(panic) => {
            let formatted = panic.downcast_ref::<String>().map(String::as_str);
            let message = formatted.or(panic.downcast_ref::<&str>().copied());
            format!("it panicked: {}", message.unwrap_or("no message"))
        }
    };
    Err(SolveError::Failed(format!("{name} failed: {cause}")))
}

/// The verdict of a solver that found no model, from its proof if one was recorded.
fn refuted(proof: Option<Result<Refutation, StepError>>) -> Result<Verdict, SolveError> {
    proof.transpose().map(Verdict::Unsatisfiable).map_err(|error| match error {
        StepError::Interrupted(interrupted) => interrupted.into(),
        _ => SolveError::Failed(format!("its proof is unusable: {error}")),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn failure(solve: impl FnOnce() -> Result<Verdict, SolveError>) -> String {
        let cnf = Cnf::from_dimacs([[1]]);
        match guarded("mock", &cnf, &Request::default(), |_, _| solve()) {
            Err(SolveError::Failed(message)) => message,
            other => panic!("expected a failure, got {other:?}"),
        }
    }

    #[test]
    fn foreign_faults_become_errors() {
        assert_eq!(failure(|| panic!("lost")), "mock failed: it panicked: lost");
        assert_eq!(
            failure(|| Ok(Verdict::Satisfiable(Assignment::default()))),
            "mock failed: its model falsifies a clause"
        );
        assert_eq!(
            failure(|| refuted(Some(Err(StepError::NoEmptyClause)))),
            "mock failed: its proof is unusable: the proof does not derive the empty clause"
        );
    }
}

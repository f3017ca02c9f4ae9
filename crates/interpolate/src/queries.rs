//! Many small questions to one incremental solver.

use craig_logic::{Cnf, Interrupted, Lit};
use craig_solvers::{Budget, Cdcl, Config, Status};

use crate::Settings;

/// A solver for `cnf` that keeps all its variables.
pub(crate) fn solver_for(cnf: &Cnf, record_proof: bool, settings: &Settings) -> Cdcl {
    let config =
        Config { record_proof, seed: settings.seed, eliminate: false, ..Config::for_short_calls() };
    Cdcl::with_clauses(config, cnf, &settings.interrupt)
}

/// Whether the clauses have a model in which `assumptions` hold.
pub(crate) fn is_satisfiable(solver: &mut Cdcl, assumptions: &[Lit]) -> Result<bool, Interrupted> {
    match solver.solve(assumptions, Budget::UNLIMITED) {
        Status::Unknown => Err(Interrupted),
        status => Ok(status == Status::Satisfiable),
    }
}

/// A subset of `cube` that the solver refutes under `given`, as it must the whole cube. It is
/// minimal unless it is `small_enough` before that.
pub(crate) fn shrink_core(
    solver: &mut Cdcl,
    given: &[Lit],
    mut cube: Vec<Lit>,
    small_enough: impl Fn(&[Lit]) -> bool,
    settings: &Settings,
) -> Result<Vec<Lit>, Interrupted> {
    // The literals before `needed` are in every core. The first call drops none on trial.
    let (mut needed, mut tried) = (0, cube.len());
    while needed < cube.len() && !small_enough(&cube) {
        settings.interrupt.check()?;
        if is_satisfiable(solver, &[given, &cube[..tried]].concat())? {
            cube[needed..].rotate_right(1);
            needed += 1;
        } else {
            let mut core = solver.core().to_vec();
            core.sort_unstable();
            cube.retain(|lit| core.binary_search(lit).is_ok());
        }
        tried = cube.len().saturating_sub(1);
    }
    Ok(cube)
}

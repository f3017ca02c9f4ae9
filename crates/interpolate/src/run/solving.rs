//! Calls to solvers: one large question to the chosen one, or many small ones to the native one.

use std::sync::Arc;

use craig_logic::{ClauseSink, Cnf, Interrupted, Lit};
use craig_proofs::Refutation;
use craig_solvers::{Budget, Cdcl, Config, Native, SolveError, Status, Tandem, Verdict};

use super::tuning::cost;
use super::{Error, Halt, Run, Settings, Solver};

/// Decides `cnf` with the solver of the settings.
pub fn solve(cnf: &Cnf, record_proof: bool, settings: &Settings) -> Result<Verdict, Error> {
    Ok(settings.solver.backend()?.solve(cnf, &settings.request(record_proof, false, false))?)
}

/// A refutation of `cnf`. Only the native solver counts its work, and so keeps to the ledger.
pub(crate) fn refute(cnf: &Cnf, run: &mut Run) -> Result<Arc<Refutation>, Halt> {
    let (backend, limit) = (run.settings.solver.backend()?, run.ledger.left());
    let request = run.settings.request(true, true, run.is_inner());
    let (verdict, counted) = run.stage("solve", |run| {
        if run.settings.solver != Solver::Native {
            return (backend.solve(cnf, &request), None);
        }
        let mut tandem = Tandem::new(Native::prepare(cnf, &request), request.has_second_thread);
        let status = tandem.solve(limit);
        let work = tandem.solver().work() + cost::SETUP_PER_LITERAL * cnf.literals().len() as u64;
        (tandem.into_verdict(status), Some(work))
    });
    run.charge(counted.unwrap_or(0));
    match verdict {
        Ok(Verdict::Satisfiable(model)) => Err(Halt::Satisfiable(Some(model))),
        Ok(Verdict::Unsatisfiable(Some(proof))) => {
            run.ledger.note_refuted(
                counted.unwrap_or_else(|| estimate_work(cnf.literals().len(), &proof)),
            );
            Ok(Arc::new(proof))
        }
        Ok(Verdict::Unsatisfiable(None)) => {
            Err(Error::Solver("the solver gave no proof".into()).into())
        }
        Err(SolveError::Interrupted(_)) if !run.interrupt().is_raised() => Err(Halt::OverBudget),
        Err(error) => Err(error.into()),
    }
}

/// The work that finding `proof` is taken to have cost, whoever found it.
pub(crate) fn estimate_work(literals: usize, proof: &Refutation) -> u64 {
    let resolutions = proof.resolution_count();
    let loaded = (literals as u64).min(cost::LITERALS_PER_RESOLUTION * resolutions);
    cost::SEARCH_PER_RESOLUTION * resolutions + cost::SEARCH_PER_LITERAL * loaded
}

/// A solver for `cnf` that keeps all its variables.
pub(crate) fn solver_for(cnf: &Cnf, record_proof: bool, settings: &Settings) -> Cdcl {
    let config =
        Config { record_proof, seed: settings.seed, eliminate: false, ..Config::for_short_calls() };
    let config =
        if record_proof && settings.keep_evidence { config.keeping_proofs() } else { config };
    Cdcl::with_clauses(config, cnf, &settings.interrupt)
}

/// Whether the clauses have a model in which `assumptions` hold.
pub(crate) fn is_satisfiable(solver: &mut Cdcl, assumptions: &[Lit]) -> Result<bool, Interrupted> {
    match solver.solve(assumptions, Budget::UNLIMITED) {
        Status::Unknown => Err(Interrupted),
        status => Ok(status == Status::Satisfiable),
    }
}

/// Looks for a model in which `a` and `b` differ, as SAT sweeping does. Each case that is refuted
/// becomes a clause, which makes the questions about later gates easy.
pub(crate) fn prove_equal(solver: &mut Cdcl, [a, b]: [Lit; 2], budget: Budget) -> Status {
    for case in [[a, !b], [!a, b]] {
        match solver.solve(&case, budget) {
            Status::Unsatisfiable => solver.add_clause(&case.map(|lit| !lit)),
            status => return status,
        }
    }
    Status::Unsatisfiable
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

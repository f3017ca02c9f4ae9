//! Splr, which writes its DRAT proof only to a file, and stops only at a timeout set beforehand.
//!
//! It therefore runs on a thread of its own, which an interrupt leaves behind. So that such a
//! thread ends, the search is a series of attempts with growing timeouts. Each starts afresh and
//! repeats the one before, so the result does not depend on the clock.

use std::fs::File;
use std::io::{self, BufReader};
use std::panic::resume_unwind;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use craig_logic::{Assignment, Cnf, Interrupt, Interrupted, Lit};
use craig_proofs::{ImportErrorKind, Numbering, read_proof};
use splr::solver::SolverResult;
use splr::types::{CNFDescription, Instantiate};
use splr::{Certificate, Config, SatSolverIF, SolveIF, Solver, SolverError};

use super::guarded;
use crate::{Backend, Request, SolveError, Verdict};

const FIRST_TIMEOUT_SECONDS: f64 = 60.0;
const TIMEOUT_GROWTH: f64 = 4.0;
const POLL_INTERVAL: Duration = Duration::from_millis(20);
const PROOF_FILE: &str = "proof.drat";

/// The Splr solver. It makes no random choice, so the seed has no effect.
#[derive(Clone, Copy, Debug, Default)]
pub struct Splr;

impl Backend for Splr {
    fn solve(&self, cnf: &Cnf, request: &Request) -> Result<Verdict, SolveError> {
        guarded("Splr", cnf, request, solve)
    }
}

fn solve(cnf: &Cnf, request: &Request) -> Result<Verdict, SolveError> {
    let no_file = |error: io::Error| SolveError::Failed(format!("no file for its proof: {error}"));
    let directory = request.record_proof.then(tempfile::tempdir).transpose().map_err(no_file)?;
    let mut config = Config {
        c_timeout: FIRST_TIMEOUT_SECONDS,
        quiet_mode: true,
        splr_interface: false,
        use_certification: request.record_proof,
        io_odir: directory.as_ref().map(|directory| directory.path().into()).unwrap_or_default(),
        io_pfile: PROOF_FILE.into(),
        ..Config::default()
    };
    let certificate = loop {
        match attempt_on_thread(cnf, &config, &request.interrupt)? {
            Ok(certificate) => break certificate,
            Err(SolverError::TimeOut) => config.c_timeout *= TIMEOUT_GROWTH,
            Err(error) => return Err(SolveError::Failed(error.to_string())),
        }
    };
    if let Certificate::SAT(numbers) = certificate {
        let mut model = Assignment::default();
        for number in numbers {
            model.set(Lit::from_dimacs(number));
        }
        return Ok(Verdict::Satisfiable(model));
    }
    let Some(directory) = directory else { return Ok(Verdict::Unsatisfiable(None)) };
    let file = BufReader::new(File::open(directory.path().join(PROOF_FILE)).map_err(no_file)?);
    match read_proof(file, PROOF_FILE, cnf, &Numbering::default(), &request.interrupt) {
        Ok(imported) => Ok(Verdict::Unsatisfiable(Some(imported.refutation))),
        Err(error) if error.kind() == ImportErrorKind::Interrupted => Err(Interrupted.into()),
        Err(error) => Err(SolveError::Failed(format!("its proof is unusable: {error}"))),
    }
}

fn attempt_on_thread(
    cnf: &Cnf,
    config: &Config,
    interrupt: &Interrupt,
) -> Result<SolverResult, SolveError> {
    let (sender, receiver) = mpsc::channel();
    let (cnf, config) = (cnf.clone(), config.clone());
    let worker = std::thread::Builder::new()
        .name("splr".to_owned())
        .spawn(move || drop(sender.send(attempt(&cnf, &config))))
        .map_err(|error| SolveError::Failed(format!("no thread for it: {error}")))?;
    loop {
        match receiver.recv_timeout(POLL_INTERVAL) {
            Ok(result) => return Ok(result),
            Err(RecvTimeoutError::Timeout) => interrupt.check()?,
            Err(RecvTimeoutError::Disconnected) => {
                resume_unwind(worker.join().expect_err("only a panic sends no result"))
            }
        }
    }
}

fn attempt(cnf: &Cnf, config: &Config) -> SolverResult {
    let description = CNFDescription {
        num_of_variables: cnf.var_count(),
        num_of_clauses: cnf.len(),
        ..CNFDescription::default()
    };
    let mut solver = Solver::instantiate(config, &description);
    let loaded = cnf.iter().try_for_each(|clause| {
        solver.add_clause(clause.iter().map(|lit| lit.to_dimacs()).collect::<Vec<_>>()).map(drop)
    });
    let result = match loaded {
        Ok(()) => solver.solve(),
        Err(SolverError::EmptyClause | SolverError::RootLevelConflict(_)) => Ok(Certificate::UNSAT),
        Err(error) => Err(error),
    };
    solver.save_certification();
    result
}

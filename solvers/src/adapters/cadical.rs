//! CaDiCaL, whose tracer reports each derived clause with its antecedents.

use std::cell::RefCell;
use std::rc::Rc;

use cadical_sys::{CaDiCal, ProofTracer, Status, Terminator};
use craig_logic::{Cnf, Interrupt, Interrupted, Lit, Var};
use craig_proofs::HintLog;

use super::{guarded, refuted};
use crate::{Backend, Request, SolveError, Verdict};

/// The largest value of CaDiCaL's option `seed`.
const MAX_SEED: u64 = 2_000_000_000;

const OPTIONS: &[(&str, i32)] = &[
    // Added variables belong to no part, and their definitions are no consequences.
    ("factor", 0),
    // Interpolation problems are unsatisfiable, and local search only looks for models.
    ("walk", 0),
    // Shrinking learnt clauses makes their chains much longer.
    ("shrink", 0),
];

/// The CaDiCaL solver, with its inprocessing.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cadical;

impl Backend for Cadical {
    fn solve(&self, cnf: &Cnf, request: &Request) -> Result<Verdict, SolveError> {
        guarded("CaDiCaL", cnf, request, solve)
    }
}

fn solve(cnf: &Cnf, request: &Request) -> Result<Verdict, SolveError> {
    let mut solver = CaDiCal::new();
    for &(name, value) in OPTIONS.iter().chain(&[("seed", (request.seed % MAX_SEED) as i32)]) {
        if !solver.set(name, value) {
            return Err(SolveError::Failed(format!("it has no option `{name}`")));
        }
    }
    let log = Rc::new(RefCell::new(HintLog::new()));
    if request.record_proof {
        solver.connect_proof_tracer1(Tracer(Rc::clone(&log)), true, false);
    }
    solver.connect_terminator(Stop(request.interrupt.clone()));
    solver.resize(cnf.var_count() as i32);
    let mut numbers = Vec::new();
    for (index, clause) in cnf.iter().enumerate() {
        request.interrupt.poll(index)?;
        numbers.clear();
        numbers.extend(clause.iter().map(|lit| lit.to_dimacs()));
        solver.clause6(&numbers);
    }
    match solver.solve() {
        Status::UNKNOWN => Err(Interrupted.into()),
        Status::SATISFIABLE => {
            let value = |var: Var| solver.val(var.positive().to_dimacs()) > 0;
            Ok(Verdict::Satisfiable(Var::range(cnf.var_count()).map(value).collect()))
        }
        Status::UNSATISFIABLE => {
            // The chains then fit in the memory that the solver had.
            drop(solver);
            refuted(request.record_proof.then(|| log.take().refute(cnf, &request.interrupt)))
        }
    }
}

struct Stop(Interrupt);

impl Terminator for Stop {
    fn terminated(&mut self) -> bool {
        self.0.is_raised()
    }
}

/// CaDiCaL draws the ids of input and derived clauses from one counter, so they are dense.
struct Tracer(Rc<RefCell<HintLog>>);

impl ProofTracer for Tracer {
    fn add_original_clause(&mut self, id: i64, _redundant: bool, _clause: &[i32], restored: bool) {
        // A restored clause comes back under the id that it had.
        if !restored {
            self.0.borrow_mut().add_input(id as usize);
        }
    }

    fn add_derived_clause(
        &mut self,
        id: i64,
        _redundant: bool,
        _witness: i32,
        clause: &[i32],
        antecedents: &[i64],
    ) {
        let clause = clause.iter().map(|&number| Lit::from_dimacs(number));
        let hints = antecedents.iter().map(|id| id.unsigned_abs() as usize);
        self.0.borrow_mut().derive(id as usize, clause, hints);
    }

    // Eliminated clauses need not be kept for restoring: only a second call would restore them.
    fn delete_clause(&mut self, id: i64, _redundant: bool, _clause: &[i32]) {
        self.0.borrow_mut().delete(id as usize);
    }

    fn weaken_minus(&mut self, _: i64, _: &[i32]) {}
    fn strengthen(&mut self, _: i64) {}
    fn finalize_clause(&mut self, _: i64, _: &[i32]) {}
    fn add_assumption(&mut self, _: i32) {}
    fn add_constraint(&mut self, _: &[i32]) {}
    fn reset_assumptions(&mut self) {}
    fn add_assumption_clause(&mut self, _: i64, _: &[i32], _: &[i64]) {}
    fn conclude_sat(&mut self, _: i32, _: &[i32]) {}
    fn conclude_unsat(&mut self, _: i32, _: &[i64]) {}
    fn conclude_unknown(&mut self, _: &[i32]) {}
}

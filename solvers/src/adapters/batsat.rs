//! BatSat, whose callbacks report learnt clauses but not their antecedents.

use batsat::{Callbacks, ClauseKind, Solver, SolverInterface, SolverOpts, lbool};
use craig_logic::{Cnf, Interrupt, Interrupted, Lit, Var};
use craig_proofs::ClausalProof;

use super::{guarded, refuted};
use crate::{Backend, Request, SolveError, Verdict};

/// BatSat's generator needs a seed strictly between zero and this modulus.
const SEED_MODULUS: u64 = 2_147_483_647;

/// The BatSat solver, a descendant of MiniSat.
#[derive(Clone, Copy, Debug, Default)]
pub struct Batsat;

impl Backend for Batsat {
    fn solve(&self, cnf: &Cnf, request: &Request) -> Result<Verdict, SolveError> {
        guarded("BatSat", cnf, request, solve)
    }
}

fn solve(cnf: &Cnf, request: &Request) -> Result<Verdict, SolveError> {
    let interrupt = &request.interrupt;
    let mut proof = request.record_proof.then(|| ClausalProof::new(cnf, interrupt)).transpose()?;
    let options = SolverOpts {
        random_seed: (request.seed % (SEED_MODULUS - 1) + 1) as f64,
        rnd_init_act: request.seed != 0,
        ..SolverOpts::default()
    };
    let recorder = Recorder { proof: proof.as_mut(), interrupt, clause: Vec::new() };
    let mut solver = Solver::new(options, recorder);
    let vars: Vec<_> = (0..cnf.var_count()).map(|_| solver.new_var_default()).collect();
    let foreign = |lit: &Lit| batsat::Lit::new(vars[lit.var().index()], lit.is_positive());
    let mut literals = Vec::new();
    for (index, clause) in cnf.iter().enumerate() {
        interrupt.poll(index)?;
        literals.clear();
        literals.extend(clause.iter().map(foreign));
        solver.add_clause_reuse(&mut literals);
    }
    let status = solver.solve_limited(&[]);
    if status == lbool::TRUE {
        let values = vars.iter().map(|&var| solver.value_var(var) == lbool::TRUE);
        Ok(Verdict::Satisfiable(values.collect()))
    } else if status == lbool::FALSE {
        drop(solver);
        refuted(proof.map(|proof| proof.refute(interrupt)))
    } else {
        Err(Interrupted.into())
    }
}

struct Recorder<'a, 'b> {
    proof: Option<&'a mut ClausalProof<'b>>,
    interrupt: &'a Interrupt,
    clause: Vec<Lit>,
}

impl<'b> Recorder<'_, 'b> {
    fn record(&mut self, clause: &[batsat::Lit], step: fn(&mut ClausalProof<'b>, &[Lit])) {
        if let Some(proof) = &mut self.proof {
            let native = |lit: &batsat::Lit| Var::new(lit.var().idx() as usize).lit(lit.sign());
            self.clause.clear();
            self.clause.extend(clause.iter().map(native));
            step(proof, &self.clause);
        }
    }
}

impl Callbacks for Recorder<'_, '_> {
    fn on_new_clause(&mut self, clause: &[batsat::Lit], _kind: ClauseKind) {
        self.record(clause, ClausalProof::add);
    }

    fn on_delete_clause(&mut self, clause: &[batsat::Lit]) {
        self.record(clause, ClausalProof::delete);
    }

    fn stop(&self) -> bool {
        self.interrupt.is_raised()
    }
}

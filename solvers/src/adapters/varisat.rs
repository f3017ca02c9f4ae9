//! Varisat, whose built-in checker hands each step to a proof processor.
//!
//! Varisat has no call that interrupts it, but it stops when its proof cannot be delivered.

use std::io::{self, Write};

use craig_logic::{Assignment, Cnf, Interrupt, Lit, Var};
use craig_proofs::HintLog;
use varisat::checker::{CheckedProofStep, CheckerData, ProofProcessor};
use varisat::{ExtendFormula, ProofFormat, Solver};

use super::{guarded, refuted};
use crate::{Backend, Request, SolveError, Verdict};

/// The Varisat solver. It makes no random choice, so the seed has no effect.
#[derive(Clone, Copy, Debug, Default)]
pub struct Varisat;

impl Backend for Varisat {
    fn solve(&self, cnf: &Cnf, request: &Request) -> Result<Verdict, SolveError> {
        guarded("Varisat", cnf, request, solve)
    }
}

fn solve(cnf: &Cnf, request: &Request) -> Result<Verdict, SolveError> {
    let interrupt = &request.interrupt;
    let mut recorder = Recorder { log: HintLog::new(), interrupt, step_count: 0 };
    let mut solver = Solver::new();
    if request.record_proof {
        solver.add_proof_processor(&mut recorder);
    } else {
        solver.write_proof(Discard(interrupt), ProofFormat::BinaryDrat);
    }
    let foreign = |lit: &Lit| varisat::Lit::from_index(lit.var().index(), lit.is_positive());
    let mut literals = Vec::new();
    for (index, clause) in cnf.iter().enumerate() {
        interrupt.poll(index)?;
        literals.clear();
        literals.extend(clause.iter().map(foreign));
        solver.add_clause(&literals);
    }
    if let Err(error) = solver.solve() {
        interrupt.check()?;
        return Err(SolveError::Failed(error.to_string()));
    }
    if let Some(literals) = solver.model() {
        let mut model = Assignment::default();
        for lit in literals {
            model.set(Var::new(lit.index()).lit(lit.is_positive()));
        }
        return Ok(Verdict::Satisfiable(model));
    }
    drop(solver);
    refuted(request.record_proof.then(|| recorder.log.refute(cnf, interrupt)))
}

struct Recorder<'a> {
    log: HintLog,
    interrupt: &'a Interrupt,
    step_count: usize,
}

impl ProofProcessor for Recorder<'_> {
    fn process_step(&mut self, step: &CheckedProofStep, data: CheckerData) -> anyhow::Result<()> {
        self.step_count += 1;
        if self.step_count.is_multiple_of(16) {
            self.interrupt.check()?;
        }
        match *step {
            // Duplicates and tautologies get ids that no step names, but they count as inputs.
            CheckedProofStep::AddClause { id, .. }
            | CheckedProofStep::DuplicatedClause { id, .. }
            | CheckedProofStep::TautologicalClause { id, .. } => self.log.add_input(id as usize),
            CheckedProofStep::AtClause { id, clause, propagations, .. } => {
                // Proofs have variables of their own, numbered by first occurrence.
                let clause = clause.iter().map(|lit| {
                    let var = data.user_from_proof_var(lit.var()).expect("no variable is hidden");
                    Var::new(var.index()).lit(lit.is_positive())
                });
                self.log.derive(id as usize, clause, propagations.iter().map(|&id| id as usize));
            }
            CheckedProofStep::DeleteClause { id, .. }
            | CheckedProofStep::DeleteAtClause { id, keep_as_redundant: false, .. } => {
                self.log.delete(id as usize);
            }
            _ => {}
        }
        Ok(())
    }
}

/// Takes a proof that nobody wants, until the interrupt is raised.
struct Discard<'a>(&'a Interrupt);

impl Write for Discard<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.check().map(|()| bytes.len()).map_err(io::Error::other)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

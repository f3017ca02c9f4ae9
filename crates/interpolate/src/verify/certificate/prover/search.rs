//! Proving a clause from all published ones, by a solver that records its steps.

use std::io;

use craig_logic::{ClauseSink, Cnf, Lit};
use craig_solvers::{Budget, Cdcl, Config, Native, Status, Verdict};

use super::derivations::{Reading, Transcript};
use super::{Lemma, Proved, Prover};

/// An incremental solver whose inputs are the published lemmas, in their order.
pub(super) struct Search {
    solver: Cdcl,
    transcript: Transcript,
}

/// Reads a solver's literals as they are, and its inputs as the published lemmas.
struct Verbatim;

impl Reading for Verbatim {
    fn lit(&mut self, lit: Lit, _: &mut Prover) -> io::Result<Lit> {
        Ok(lit)
    }

    fn premise(
        &mut self,
        position: usize,
        _: &[Lit],
        prover: &mut Prover,
    ) -> io::Result<Option<Lemma>> {
        Ok(Some(prover.published[position]))
    }
}

impl Prover<'_, '_> {
    pub(super) fn prove_by_search(&mut self, lits: &[Lit]) -> io::Result<Proved> {
        let Some(clause) = self.normalized(lits) else { return Ok(Proved::Trivially) };
        if self.lemmas.is_refuted() {
            return Ok(Proved::Not);
        }
        self.check_interrupt()?;
        let mut search = self.search.take().unwrap_or_else(|| {
            let config = Config { eliminate: false, vivify: false, ..Config::for_short_calls() }
                .keeping_proofs();
            let solver = Cdcl::with_clauses(config, &Cnf::new(), &self.settings.interrupt);
            Search { solver, transcript: Transcript::default() }
        });
        let Search { solver, transcript } = &mut search;
        self.published[solver.input_count()..]
            .iter()
            .for_each(|&lemma| solver.add_clause(self.lemmas.clause(lemma)));
        let assumptions: Vec<Lit> = clause.iter().map(|&lit| !lit).collect();
        let budget = Budget::conflicts(self.settings.parameters().certificate_lemma_conflicts);
        let is_refuted = solver.solve(&assumptions, budget) == Status::Unsatisfiable;
        let lemma = match solver.core_clause().filter(|_| is_refuted) {
            Some(root) => {
                transcript.copy((solver.proof_log(), solver.inputs()), root, &mut Verbatim, self)?
            }
            None => None,
        };
        self.search = Some(search);
        Ok(lemma.map_or(Proved::Not, Proved::By))
    }

    /// Derives the empty clause, unless the evidence has, however long that takes.
    pub(super) fn conclude(&mut self) -> io::Result<()> {
        let mut last = self.prove_by_search(&[])?.lemma();
        if last.is_none() && !self.lemmas.is_refuted() {
            log::info!("the evidence is incomplete, so the rest is solved afresh");
            self.search = None;
            let cnf: Cnf = self.published.iter().map(|&lemma| self.lemmas.clause(lemma)).collect();
            let verdict =
                Native::solve_within(&cnf, &self.settings.request(true, false, true), u64::MAX);
            self.check_interrupt()?;
            if let Ok(Verdict::Unsatisfiable(Some(proof))) = verdict {
                last = Transcript::default().copy(
                    (proof.log(), &cnf),
                    proof.root(),
                    &mut Verbatim,
                    self,
                )?;
            }
        }
        // An empty input still has to be restated, as checkers look for it among the steps.
        self.prove_in_order(&[], last.into_iter()).map(drop)
    }
}

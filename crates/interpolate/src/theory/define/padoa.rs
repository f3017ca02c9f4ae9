//! Padoa's test for any variable and any signature, with one incremental solver.
//!
//! The solver holds the clauses, a primed copy of them, and for each variable a selector that
//! equates it with its copy. The copy and the equations are the B side of every refutation.

use craig_logic::{Cnf, Interrupted, Lit, Var};
use craig_solvers::{Budget, Cdcl, Status};

use crate::engines::replay::{Labelling, Rules};
use crate::problem::{Cut, Interpolant};
use crate::run::{Settings, solver_for};

pub(super) struct Padoa {
    solver: Cdcl,
    clauses: Cnf,
    /// The variables and the clauses of the original, which come first.
    var_count: usize,
    clause_count: usize,
}

impl Padoa {
    /// A tester for `cnf` in which the first `atom_count` variables can be equated.
    pub(super) fn new(cnf: &Cnf, atom_count: usize, settings: &Settings) -> Self {
        let (var_count, mut clauses) = (cnf.var_count(), cnf.clone());
        clauses.append(&cnf.map_literals(|lit| Some(shifted(lit, var_count))));
        for var in Var::range(atom_count) {
            let selector = shifted(var.positive(), 2 * var_count);
            for lit in [var.positive(), var.negative()] {
                clauses.push(&[!selector, lit, !shifted(lit, var_count)]);
            }
        }
        let solver = solver_for(&clauses, true, settings);
        Self { solver, clauses, var_count, clause_count: cnf.len() }
    }

    /// Whether two models can agree on `using` and differ on `var`.
    pub(super) fn test(
        &mut self,
        var: Var,
        using: impl Iterator<Item = Var>,
        budget: Budget,
    ) -> Status {
        let selectors = using.map(|other| shifted(other.positive(), 2 * self.var_count));
        let differ = [var.positive(), shifted(var.negative(), self.var_count)];
        self.solver.solve(&selectors.chain(differ).collect::<Vec<_>>(), budget)
    }

    /// After a satisfiable test, the value of `var` in the first of the two models.
    pub(super) fn value(&self, var: Var) -> bool {
        self.solver.holds(var.positive())
    }

    pub(super) fn work(&self) -> u64 {
        self.solver.work()
    }

    /// After an unsatisfiable test, the definition. Only an assumed selector can leave the proof,
    /// so no other variable's equations are among its leaves.
    pub(super) fn definition(&self, settings: &Settings) -> Result<Interpolant, Interrupted> {
        let proof = self.solver.refutation();
        let leaves = proof.leaves();
        let replay = |labelling| {
            let replayed =
                Rules::smallest(labelling).replay(&proof, &leaves, self, &settings.interrupt);
            replayed.map(|replayed| replayed.interpolant)
        };
        let (first, second) = (replay(Labelling::McMillan)?, replay(Labelling::McMillanDual)?);
        Ok(std::cmp::min_by_key(first, second, Interpolant::gates))
    }
}

fn shifted(lit: Lit, offset: usize) -> Lit {
    Var::new(lit.var().index() + offset).lit(lit.is_positive())
}

impl Cut for Padoa {
    fn var_count(&self) -> usize {
        self.solver.var_count()
    }

    fn clause(&self, position: usize) -> &[Lit] {
        match position.checked_sub(self.clauses.len()) {
            Some(assumption) => &self.solver.core()[assumption..=assumption],
            None => &self.clauses[position],
        }
    }

    fn in_a(&self, position: usize) -> bool {
        let is_assumption = position >= self.clauses.len();
        position < self.clause_count
            || is_assumption && self.clause(position)[0].var().index() < self.var_count
    }

    fn is_shared(&self, var: Var) -> bool {
        var.index() < self.var_count
    }
}

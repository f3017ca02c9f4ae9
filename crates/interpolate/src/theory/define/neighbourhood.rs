//! Refuting assumptions by the few clauses around them, in a time that the others do not add to.

use craig_logic::{ClauseSink, Cnf, Lit, Var};
use craig_solvers::{Budget, Status};

use crate::run::{Settings, solver_for};

/// Clauses: a gate with its neighbours fits into the first, and one that was rewritten into the
/// second.
const SIZES: [usize; 2] = [24, 160];
/// Clauses: a variable with more leads everywhere, so it is not followed.
const MAX_OCCURRENCES: usize = 48;
/// A refutation that takes more is not local.
const SEARCH: Budget = Budget::conflicts(50);

/// A growing set of clauses, indexed by variable.
#[derive(Default)]
pub(super) struct Neighbourhoods {
    pub(super) clauses: Cnf,
    occurrences: Vec<Vec<usize>>,
}

impl Neighbourhoods {
    pub(super) fn new(cnf: &Cnf) -> Self {
        let mut all = Self { clauses: Cnf::with_vars(cnf.var_count()), ..Self::default() };
        cnf.iter().for_each(|clause| all.add_clause(clause));
        all
    }

    /// Whether the clauses near `assumptions` contradict them.
    pub(super) fn refute(&self, assumptions: &[Lit], settings: &Settings) -> bool {
        SIZES.into_iter().any(|size| {
            let mut cnf: Cnf = assumptions.iter().map(|&lit| [lit]).collect();
            cnf.extend(self.around(assumptions, size).into_iter().map(|at| &self.clauses[at]));
            let mut solver = solver_for(&cnf.condensed().0, false, settings);
            solver.solve(&[], SEARCH) == Status::Unsatisfiable
        })
    }

    /// The positions of about `size` clauses, found breadth first.
    fn around(&self, start: &[Lit], size: usize) -> Vec<usize> {
        let mut vars: Vec<Var> = start.iter().map(|lit| lit.var()).collect();
        let (mut found, mut next) = (Vec::new(), 0);
        while let Some(var) = vars.get(next).filter(|_| found.len() < size) {
            let clauses = self.occurrences.get(var.index()).filter(|c| c.len() <= MAX_OCCURRENCES);
            for &at in clauses.into_iter().flatten() {
                if self.clauses[at].len() <= size && !found.contains(&at) {
                    found.push(at);
                    vars.extend(self.clauses[at].iter().map(|lit| lit.var()));
                }
            }
            next += 1;
        }
        found
    }
}

impl ClauseSink for Neighbourhoods {
    fn fresh_var(&mut self) -> Var {
        self.clauses.fresh_var()
    }

    fn add_clause(&mut self, clause: &[Lit]) {
        self.clauses.push(clause);
        self.occurrences.resize(self.clauses.var_count(), Vec::new());
        for lit in clause {
            self.occurrences[lit.var().index()].push(self.clauses.len() - 1);
        }
    }
}

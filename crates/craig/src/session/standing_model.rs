//! A model that is kept from query to query while many scopes are open.
//!
//! The solver assumes a selector for each open scope, so every search costs as much as there are.
//! But a pop leaves a model valid, and new clauses can mostly be satisfied by their new variables.

use std::sync::Arc;

use craig_logic::{Assignment, Cnf, Lit, Var};
use craig_solvers::{Budget, Cdcl, Config, Status};

/// With fewer open scopes, a search costs no more than keeping the model does.
pub(super) const MIN_SCOPES: usize = 64;

/// New clauses that are harder than this are left to the solver.
const EXTENSION: Budget = Budget::conflicts(100);

#[derive(Clone, Debug)]
pub(super) struct StandingModel {
    pub(super) values: Arc<Assignment>,
    /// It satisfies this many of the first clauses.
    satisfied: usize,
    /// By variable: none of those before this position has it.
    first_use: Vec<usize>,
}

impl StandingModel {
    /// From `values` that satisfy `clauses`.
    pub(super) fn new(values: Assignment, clauses: &Cnf) -> Self {
        let mut model = Self { values: Arc::new(values), satisfied: 0, first_use: Vec::new() };
        model.cover(clauses);
        model
    }

    /// Notes that only the first `len` clauses stay.
    pub(super) fn truncate(&mut self, len: usize) {
        self.satisfied = self.satisfied.min(len);
    }

    /// Tries to satisfy all `clauses` and `assumptions` by changing only variables that the clauses
    /// satisfied so far lack. Returns whether it has, and the work.
    pub(super) fn extend(&mut self, clauses: &Cnf, assumptions: &[Lit]) -> (bool, u64) {
        let is_free = |lit: &Lit| {
            self.first_use.get(lit.var().index()).is_none_or(|&first| first >= self.satisfied)
        };
        let mut open = Cnf::new();
        for clause in
            (self.satisfied..clauses.len()).map(|at| &clauses[at]).chain(assumptions.chunks(1))
        {
            if !clause.iter().any(|lit| !is_free(lit) && self.values.holds(*lit)) {
                open.push_iter(clause.iter().copied().filter(is_free));
            }
        }
        let (open, vars) = open.condensed();
        let mut solver = Cdcl::new(Config { eliminate: false, ..Config::for_sessions() });
        solver.add_clauses(&open);
        let is_extended = solver.solve(&[], EXTENSION) == Status::Satisfiable;
        if is_extended {
            let found = solver.model();
            for (inner, var) in Var::range(vars.len()).zip(vars) {
                Arc::make_mut(&mut self.values).set(var.lit(found.value(inner)));
            }
            self.cover(clauses);
        }
        (is_extended, solver.work())
    }

    fn cover(&mut self, clauses: &Cnf) {
        self.first_use.resize(self.first_use.len().max(clauses.var_count()), usize::MAX);
        for position in self.satisfied..clauses.len() {
            for lit in &clauses[position] {
                let first = &mut self.first_use[lit.var().index()];
                *first = position.min(*first);
            }
        }
        self.satisfied = clauses.len();
    }
}

//! Dropping the clauses of an interpolant that the other side contradicts it without.

use craig_logic::{ClauseSink, Cnf, Lit};
use craig_solvers::{Budget, Cdcl, Status};

/// The conflict limit for one attempt to drop a clause. At the limit, the clause is kept.
const MAX_CONFLICTS: u64 = 500;

/// Long clauses cost most and exclude least, so they come last and are tried first.
pub(super) fn in_pruning_order(clauses: &Cnf) -> Vec<&[Lit]> {
    let mut order: Vec<&[Lit]> = clauses.iter().rev().collect();
    order.sort_by_key(|clause| clause.len());
    order
}

/// A subset of `clauses` that still contradicts the clauses of `solver`, found within `work`.
/// Returns the work too.
pub(crate) fn irredundant(mut solver: Cdcl, clauses: &Cnf, work: u64) -> (Cnf, u64) {
    let (start, budget) = (solver.work(), Budget::conflicts(MAX_CONFLICTS));
    let limit = solver.work().saturating_add(work);
    let order = in_pruning_order(clauses);
    let mut assumptions = Vec::new();
    for clause in &order {
        let selector = solver.fresh_var();
        solver.freeze(selector);
        solver.add_clause(&[clause, &[selector.negative()][..]].concat());
        assumptions.push(selector.positive());
    }
    let mut kept = Cnf::new();
    for (index, clause) in order.iter().enumerate().rev() {
        let selector = assumptions[index];
        assumptions.truncate(index);
        // A model that only this clause excludes must falsify it, which narrows the search.
        assumptions.extend(clause.iter().map(|&lit| !lit));
        if solver.work() >= limit {
            kept.push(clause);
        } else if solver.solve(&assumptions, budget) == Status::Unsatisfiable {
            solver.add_clause(&[!selector]);
        } else {
            solver.add_clause(&[selector]);
            kept.push(clause);
        }
    }
    (kept, solver.work() - start)
}

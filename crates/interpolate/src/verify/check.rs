//! Judging anyone's interpolants by their vocabulary and by fresh calls to a solver.

use craig_logic::{Assignment, Cnf, Edge, Encoding, Lit, Part, Var};
use craig_solvers::{Native, Verdict};

use crate::engines::equivalences::equivalences;
use crate::engines::gauss::{Equation, summands};

use crate::problem::{Interpolant, Task, Tree};
use crate::run::{Error, Settings, Solver, Workers, solve};
use crate::shapes::fill;

/// What is wrong with some formulas as interpolants. Interpolants are counted from zero.
#[derive(Clone, Debug)]
pub enum Fault {
    /// An interpolant uses a variable that one side of its cut lacks.
    Unshared(usize, Var),
    /// An interpolant has a literal whose polarity Lyndon's condition forbids.
    Polarity(usize, Lit),
    /// An interpolant is false in a model of its node's parts and its children's interpolants.
    NotImplied(usize, Assignment),
    /// The root's parts and its children's interpolants have this model.
    Consistent(Assignment),
}

/// The first fault of `claimed`, which are formulas of the task's circuit, one for each cut.
pub fn check(
    task: Task,
    tree: &Tree,
    claimed: &[Edge],
    settings: &Settings,
) -> Result<Option<Fault>, Error> {
    let cuts: Vec<usize> = tree.cuts().collect();
    if let Some(fault) = check_vocabulary(task, tree, claimed, settings.lyndon) {
        return Ok(Some(fault));
    }
    let formulas: Vec<[Part; 2]> = claimed.iter().map(|&f| [f, !f].map(Part::Formula)).collect();
    let mut cases = vec![(None, Vec::new()); tree.node_count()];
    for (index, part) in task.parts.iter().enumerate() {
        cases[tree.node_of(index)].1.push(part);
    }
    for (index, (&node, [asserted, denied])) in cuts.iter().zip(&formulas).enumerate() {
        cases[node].0 = Some(index);
        cases[node].1.push(denied);
        cases[tree.parent(node).unwrap_or(node)].1.push(asserted);
    }
    refute_all(task, cases, settings)
}

/// Like [`check`] for disjunctive interpolants, one for each part.
pub fn check_disjunctive(
    task: Task,
    skeleton: &Interpolant,
    claimed: &[Edge],
    settings: &Settings,
) -> Result<Option<Fault>, Error> {
    let star = Tree::star(task.parts.len(), task.parts.len());
    if let Some(fault) = check_vocabulary(task, &star, claimed, settings.lyndon) {
        return Ok(Some(fault));
    }
    let mut circuit = task.circuit.clone();
    let whole = Part::Formula(fill(skeleton, claimed, &mut circuit));
    let denied: Vec<Part> = claimed.iter().map(|&formula| Part::Formula(!formula)).collect();
    let pairs = task.parts.iter().zip(&denied).enumerate();
    let cases = pairs.map(|(index, (part, denied))| (Some(index), vec![part, denied]));
    let cases = cases.chain([(None, vec![&whole])]).collect();
    refute_all(Task { circuit: &circuit, ..task }, cases, settings)
}

/// The first fault of `claimed` that needs no solver to find.
pub fn check_vocabulary(task: Task, tree: &Tree, claimed: &[Edge], lyndon: bool) -> Option<Fault> {
    let support = task.circuit.support(claimed);
    let stray = |lyndon| task.allowed(tree, lyndon, &support).violation(task.circuit, claimed);
    let unshared = stray(false).map(|(index, lit)| Fault::Unshared(index, lit.var()));
    unshared
        .or_else(|| lyndon.then(|| stray(true))?.map(|(index, lit)| Fault::Polarity(index, lit)))
}

/// The work after which `cnf` is worth sweeping.
pub(super) fn plain_work(cnf: &Cnf, settings: &Settings) -> u64 {
    settings.parameters().check_work_per_literal.saturating_mul(cnf.literals().len() as u64)
}

/// Decides `cnf` with the solver of the settings. The native one gives up after `work`.
pub(super) fn solve_briefly(
    cnf: &Cnf,
    record_proof: bool,
    work: u64,
    settings: &Settings,
) -> Result<Option<Verdict>, Error> {
    if settings.solver != Solver::Native {
        return solve(cnf, record_proof, settings).map(Some);
    }

    let verdict =
        Native::solve_within(cnf, &settings.request(record_proof, false, true), work).ok();
    if verdict.is_none() {
        settings.interrupt.check()?;
    }
    Ok(verdict)
}

/// Decides `cnf`. If that is not soon done, its parity constraints are added up and its equal signals
/// merged: a result often copies much of a side's circuit, which a solver finds out only slowly.
fn solve_sweeping(mut cnf: Cnf, settings: &Settings) -> Result<Verdict, Error> {
    if let Some(verdict) = solve_briefly(&cnf, false, plain_work(&cnf, settings), settings)? {
        return Ok(verdict);
    }
    if summands(&cnf, &Equation::CONTRADICTION, settings.parameters().check_gauss_work).is_some() {
        return Ok(Verdict::Unsatisfiable(None));
    }
    cnf.append(&equivalences(&cnf, u64::MAX, settings.parameters(), &settings.interrupt).0);
    solve(&cnf, false, settings)
}

/// Each case is the interpolant that it denies, if any, and parts that must be contradictory.
fn refute_all(
    task: Task,
    cases: Vec<(Option<usize>, Vec<&Part>)>,
    settings: &Settings,
) -> Result<Option<Fault>, Error> {
    let size = task.circuit.node_count() + task.var_count;
    let faults = Workers::new(settings.threads).map(size, cases, |(denied, parts)| {
        let clauses = task.encode_groups([parts], Encoding::Full, &settings.interrupt)?;
        // A solver for all the variables of the task would make many small cases quadratic.
        let (clauses, vars) = clauses.into_cnf().condensed();
        let Verdict::Satisfiable(dense) = solve_sweeping(clauses, settings)? else {
            return Ok(None);
        };
        let mut model = Assignment::default();
        for (index, var) in vars.into_iter().enumerate() {
            model.set(var.lit(dense.value(Var::new(index))));
        }
        Ok(Some(match denied {
            Some(index) => Fault::NotImplied(index, model),
            None => Fault::Consistent(model),
        }))
    });
    faults.into_iter().find_map(Result::transpose).transpose()
}

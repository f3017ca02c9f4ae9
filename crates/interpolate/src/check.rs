//! Judging anyone's interpolants by their vocabulary and by fresh calls to a solver.

use craig_logic::{Assignment, Edge, Encoding, Lit, Part, Polarity, Signature, Var};
use craig_solvers::Verdict;

use crate::disjunctive::fill;
use crate::workers::Workers;
use crate::{Error, Interpolant, Settings, Task, Tree};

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
    if let Some(fault) = stray_atom(task, claimed, |part, own| part == own, settings.lyndon) {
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
    let cuts: Vec<usize> = tree.cuts().collect();
    stray_atom(task, claimed, |part, index| tree.is_below(part, cuts[index]), lyndon)
}

fn stray_atom(
    task: Task,
    claimed: &[Edge],
    in_a: impl Fn(usize, usize) -> bool,
    lyndon: bool,
) -> Option<Fault> {
    let signatures: Vec<Signature> = task.parts.iter().map(|p| p.signature(task.circuit)).collect();
    claimed.iter().enumerate().find_map(|(index, &formula)| {
        let own = task.circuit.signature(&[formula]);
        own.vars().find_map(|var| {
            let [a, b] = [true, false].map(|side| {
                let parts = (0..signatures.len()).filter(|&part| in_a(part, index) == side);
                parts.fold(Polarity::NONE, |all, p| all | signatures[p].polarity(var))
            });
            if [a, b].contains(&Polarity::NONE) {
                return Some(Fault::Unshared(index, var));
            }
            let forbidden =
                |&lit: &Lit| own.contains_lit(lit) && !(a & !b).contains(Polarity::of(lit));
            let lit = [var.positive(), var.negative()].into_iter().find(forbidden);
            lit.filter(|_| lyndon).map(|lit| Fault::Polarity(index, lit))
        })
    })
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
        Ok(match (crate::solve(clauses.cnf(), false, settings)?, denied) {
            (Verdict::Unsatisfiable(_), _) => None,
            (Verdict::Satisfiable(model), Some(index)) => Some(Fault::NotImplied(index, model)),
            (Verdict::Satisfiable(model), None) => Some(Fault::Consistent(model)),
        })
    });
    faults.into_iter().find_map(Result::transpose).transpose()
}

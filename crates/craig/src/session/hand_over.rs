//! Interpolating a query as a problem of its own.

use std::sync::Arc;

use craig_interpolate::{Answer, Leaves, Method, Plan, Settings, Task, Tree, renumbered};
use craig_logic::{Circuit, Cnf, Lit, Part, Var};

use super::inputs::{Inputs, Source};
use super::interpolation::Found;
use crate::{Form, Result, Strength};

/// Unused clauses can make for smaller interpolants, but not enough to read more than this many
/// for each that the proof uses.
const MAX_UNUSED_PER_LEAF: usize = 20;

/// The interpolants of `tree`, from the proof where `plan` can use it. Returns the clauses of A that a
/// single one was made from too.
pub(super) fn interpolate(
    inputs: &Inputs,
    plan: Plan,
    tree: &Tree,
    part_count: usize,
    settings: &Settings,
) -> Result<(Found, Option<Cnf>)> {
    let (database, assumptions) = (&inputs.session.database, &inputs.session.assumptions);
    let proof = inputs.recorded_proof().filter(|_| plan.uses_proof(settings));
    let leaves = proof.map(craig_proofs::Refutation::leaves).unwrap_or_default();
    let is_plain = settings.strength == Strength::Any && settings.form == Form::Circuit;
    let is_mostly_idle = database.clauses.len() / MAX_UNUSED_PER_LEAF > leaves.len();
    // A clause is known by its position among the live ones, and the assumptions follow those.
    let key = |input: usize| match inputs.source(input) {
        Source::Clause(position) => Some(position),
        Source::Assumption(position) => Some(database.clauses.len() + position),
        Source::Selector => None,
    };
    let member = |key: usize| match key.checked_sub(database.clauses.len()) {
        Some(at) => (assumptions[at].0, std::slice::from_ref(&assumptions[at].1)),
        None => (database.owners[key], &database.clauses[key]),
    };
    let mut members: Vec<(usize, usize)> =
        if matches!(plan, Plan::OneCut(Method::Portfolio) | Plan::Bisect(Method::Portfolio))
            && proof.is_some()
            && is_plain
            && is_mostly_idle
        {
            leaves.iter().filter_map(|&leaf| inputs.part(leaf).zip(key(leaf))).collect()
        } else {
            (0..database.clauses.len() + assumptions.len())
                .map(|key| (member(key).0, key))
                .collect()
        };
    members.sort_unstable();
    let (cnf, vars) = members.iter().map(|&(_, key)| member(key).1).collect::<Cnf>().condensed();
    let dense = |var: Var| vars.binary_search(&var).ok().map(Var::new);
    let mut parts = vec![Cnf::new(); part_count];
    members.iter().zip(cnf.iter()).for_each(|(&(part, _), clause)| parts[part].push(clause));
    let proof = proof.map(|proof| {
        let position = |input| members.binary_search(&inputs.part(input).zip(key(input))?).ok();
        let rename = |lit: Lit| lit.with_var(dense(lit.var()).expect("a pivot is in some leaf"));
        renumbered(proof, position, rename)
    });
    let parts: Vec<Part> = parts.into_iter().map(Part::Clauses).collect();
    let task = Task { circuit: &Circuit::new(), var_count: vars.len(), parts: &parts };
    let settings =
        Settings { keep_proof: false, hints: settings.hints.renamed(dense), ..settings.clone() };
    let solving = inputs.session.question_work;
    match craig_interpolate::interpolate_solved(
        task,
        tree,
        proof.map(Arc::new),
        solving,
        &settings,
    )? {
        Answer::Interpolated(found) => {
            let outer = |var: Var| vars[var.index()];
            let clauses = found
                .clauses
                .map(|cnf| cnf.map_literals(|lit| Some(lit.with_var(outer(lit.var())))));
            Ok(((found.interpolant.renamed(outer), found.statistics), clauses))
        }
        Answer::Satisfiable(_) => Err(craig_interpolate::Error::model_after_proof().into()),
    }
}

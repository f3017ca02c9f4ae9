//! From parts to interpolants: a [`Plan`] is chosen and run, and its result is checked.

mod bisect;
mod contest;
mod disjunctive;
mod lyndon;
mod memory;
mod node_by_node;
mod one_cut;
mod one_proof;
mod plan;
mod steering;

use std::borrow::Cow;

use craig_logic::{Assignment, Encoding};
use craig_proofs::Refutation;
use craig_solvers::Verdict;

pub(crate) use self::disjunctive::fill;
pub use self::disjunctive::interpolate_disjunctive;
pub(crate) use self::lyndon::match_polarities;
pub use self::memory::{Memory, Place, Scoped, Seen, renumbered};
pub use self::one_proof::replay_leaves;
pub use self::plan::{Direct, Method, Plan};
use crate::engines::replay::Labelling;
use crate::problem::{Interpolant, Task, Tree};
use crate::run::{Error, Halt, Run, Settings, Statistics, Strength, refute, solve};

/// The interpolants of a task.
#[derive(Debug)]
pub struct Interpolation {
    /// One formula for each cut of the tree.
    pub interpolant: Interpolant,
    /// If the settings ask for it, a refutation of the parts under the full encoding.
    pub proof: Option<Refutation>,
    /// The labelling by which they were all replayed from that refutation, if they were.
    pub labelling: Option<Labelling>,
    /// How they came about.
    pub statistics: Statistics,
}

/// What became of a task.
#[derive(Debug)]
pub enum Answer {
    /// The parts are contradictory.
    Interpolated(Box<Interpolation>),
    /// They have this model.
    Satisfiable(Assignment),
}

/// The interpolants of `tree`. A `given` proof refutes the parts under the full encoding.
pub fn interpolate(
    task: Task,
    tree: &Tree,
    given: Option<&Refutation>,
    settings: &Settings,
) -> Result<Answer, Error> {
    let plan = Plan::new(settings, tree);
    plan.admit(given.is_some(), settings)?;
    log::info!("plan {plan:?} for {} parts", task.parts.len());
    let (mut run, mut proof) = (Run::new(settings), given.map(Cow::Borrowed));
    let outcome = follow(plan, task, tree, &mut proof, &mut run)
        .and_then(|found| steering::finish(found, task, tree, &mut run).map_err(Halt::after_proof));
    let interpolant = match outcome.map_err(|h| if proof.is_some() { h.after_proof() } else { h }) {
        Ok(interpolant) => interpolant,
        Err(Halt::Satisfiable(Some(model))) => return Ok(Answer::Satisfiable(model)),
        Err(Halt::Satisfiable(None)) => return find_model(task, settings).map(Answer::Satisfiable),
        Err(halt) => return Err(halt.into_error()),
    };
    let allowed = task.allowed(tree, settings.lyndon, &interpolant.support());
    if let Some((output, _)) = allowed.violation(&interpolant.circuit, &interpolant.roots) {
        return Err(Error::stray_atom(output));
    }
    let Statistics { engine, work, .. } = run.statistics;
    log::info!("{} gates by {engine}, after {work} units of work", interpolant.gates());
    Ok(Answer::Interpolated(Box::new(Interpolation {
        interpolant,
        proof: proof.filter(|_| settings.keep_proof).map(Cow::into_owned),
        labelling: match plan {
            Plan::Replay(labelling) if settings.strength == Strength::Any => Some(labelling),
            _ => None,
        },
        statistics: run.statistics,
    })))
}

/// Runs `plan`. A proof that it needs, or that the settings ask for, is left in `proof`.
fn follow(
    plan: Plan,
    task: Task,
    tree: &Tree,
    proof: &mut Option<Cow<Refutation>>,
    run: &mut Run,
) -> Result<Interpolant, Halt> {
    let settings = run.settings;
    let encode =
        |encoding, run: &mut Run| run.stage("encode", |r| task.encode(encoding, r.interrupt()));
    let mut full = None;
    if proof.is_none() && (settings.keep_proof || matches!(plan, Plan::Replay(_))) {
        let partition = full.insert(encode(Encoding::Full, run)?);
        *proof = Some(Cow::Owned(refute(partition.cnf(), partition.ends(), run)?));
    }
    let proof = proof.as_deref().filter(|_| plan.uses_proof(settings));
    let clauses = |run: &mut Run| match full {
        _ if settings.lyndon => encode(Encoding::ByPolarity, run),
        Some(partition) => Ok(partition),
        None => encode(Encoding::Full, run),
    };
    match plan {
        Plan::Replay(labelling) => {
            let proof = proof.expect("it was given or has just been found");
            Ok(one_proof::interpolate(&clauses(run)?, tree, proof, labelling, run)?)
        }
        Plan::OneCut(method) => one_cut::separate(
            method,
            &clauses(run)?.cut_above(tree, tree.bottom_up()[0]),
            proof,
            run,
        ),
        Plan::Bisect(method) | Plan::Guided(method) => {
            bisect::interpolate(method, clauses(run)?, tree, proof, run)
        }
        Plan::NodeByNode(direct) => node_by_node::interpolate(direct, task, tree, run),
    }
}

/// A model of the parts, which an engine has found to have one.
fn find_model(task: Task, settings: &Settings) -> Result<Assignment, Error> {
    let partition = task.encode(Encoding::Full, &settings.interrupt)?;
    match solve(partition.cnf(), false, settings)? {
        Verdict::Satisfiable(model) => Ok(model),
        Verdict::Unsatisfiable(_) => Err(Error::model_after_proof()),
    }
}

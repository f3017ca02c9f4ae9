//! From parts to interpolants: a [`Plan`] is chosen and run, and its result is checked.

mod bisect;
mod disjunctive;
mod lyndon;
mod many_cuts;
mod node_by_node;
mod one_cut;
mod one_proof;
mod plan;
mod steering;
mod weakening;

use std::sync::Arc;

use craig_logic::{Assignment, Cnf, Encoding};
use craig_proofs::Refutation;
use craig_solvers::Verdict;

pub(crate) use self::disjunctive::fill;
pub use self::disjunctive::interpolate_disjunctive;
pub use self::one_proof::replay_leaves;
pub use self::plan::{Direct, Method, Plan};
use crate::engines::evidence::{Evidence, TreeEvidence};
use crate::engines::replay::Labelling;
use crate::problem::{Interpolant, Partition, Task, Tree};
use crate::run::{
    DraftObserver, Error, Halt, Run, Settings, Statistics, Strength, estimate_work, refute, solve,
};

/// The last stage that a call announces. It has its result by then, and looks at no limit any more.
pub const DELIVERY: &str = "deliver";

/// The interpolants of a tree, and their evidence if that was made.
struct Found {
    interpolant: Interpolant,
    evidence: Option<TreeEvidence>,
}

/// Formulas that were made together, mostly just one, and their evidence if that was made.
struct Separator {
    interpolant: Interpolant,
    evidence: Option<Arc<Evidence>>,
}

impl Separator {
    /// The same as the interpolants of all cuts of `tree`.
    fn on(self, tree: &Tree) -> Found {
        let evidence = self.evidence.map(|evidence| TreeEvidence::of(&evidence, tree));
        Found { interpolant: self.interpolant, evidence }
    }
}

/// The interpolants of a task.
#[derive(Debug)]
pub struct Interpolation {
    /// One formula for each cut of the tree.
    pub interpolant: Interpolant,
    /// If the settings ask for it, a refutation of the parts under the full encoding.
    pub proof: Option<Arc<Refutation>>,
    /// The labelling by which they were all replayed from that refutation, if they were.
    pub labelling: Option<Labelling>,
    /// If the settings ask for it, what a certificate can be written from.
    pub evidence: Option<Arc<TreeEvidence>>,
    /// For a single cut, the clauses that A implies and that the result was made from, if it was.
    pub clauses: Option<Cnf>,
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
    given: Option<Arc<Refutation>>,
    settings: &Settings,
) -> Result<Answer, Error> {
    interpolate_solved(task, tree, given, 0, settings)
}

/// Like [`interpolate`], where the caller knows that the `given` proof took at least `solving` to find.
pub fn interpolate_solved(
    task: Task,
    tree: &Tree,
    given: Option<Arc<Refutation>>,
    solving: u64,
    settings: &Settings,
) -> Result<Answer, Error> {
    let plan = Plan::new(settings, tree);
    plan.admit(given.is_some(), settings)?;
    log::info!("plan {plan:?} for {} parts", task.parts.len());
    let (mut run, mut proof) = (Run::new(settings), given);
    let outcome = follow(plan, task, tree, &mut proof, solving, &mut run)
        .and_then(|found| steering::finish(found, task, tree, &mut run).map_err(Halt::after_proof));
    let Found { interpolant, evidence } = match outcome
        .map_err(|h| if proof.is_some() { h.after_proof() } else { h })
    {
        Ok(interpolant) => interpolant,
        Err(Halt::Satisfiable(Some(model))) => return Ok(Answer::Satisfiable(model)),
        Err(Halt::Satisfiable(None)) => return find_model(task, settings).map(Answer::Satisfiable),
        Err(Halt::OverBudget) if settings.work_limit < u64::MAX => {
            return Err(craig_logic::Interrupted.into());
        }
        Err(halt) => return Err(halt.into_error()),
    };
    settings.on_stage.notify(DELIVERY);
    let allowed = task.allowed(tree, settings.lyndon, &interpolant.support());
    if let Some((output, _)) = allowed.violation(&interpolant.circuit, &interpolant.roots) {
        return Err(Error::stray_atom(output));
    }
    let clauses = run.clauses.take();
    let statistics = run.finish();
    let Statistics { engine, work, .. } = statistics;
    log::info!("{} gates by {engine}, after {work} units of work", interpolant.gates());
    Ok(Answer::Interpolated(Box::new(Interpolation {
        interpolant,
        evidence: evidence.map(Arc::new),
        proof: proof.filter(|_| settings.keep_proof),
        labelling: match plan {
            Plan::Replay(labelling)
                if plan.uses_proof(settings) && settings.strength == Strength::Any =>
            {
                Some(labelling)
            }
            _ => None,
        },
        clauses,
        statistics,
    })))
}

/// Runs `plan`. A proof that the settings ask for is left in `proof`. One that is there already
/// took at least `solving` to find.
fn follow(
    plan: Plan,
    task: Task,
    tree: &Tree,
    proof: &mut Option<Arc<Refutation>>,
    mut solving: u64,
    run: &mut Run,
) -> Result<Found, Halt> {
    let settings = run.settings;
    let encode =
        |encoding, run: &mut Run| run.stage("encode", |r| task.encode(encoding, r.interrupt()));
    let (mut full, is_given) = (None, proof.is_some());
    if proof.is_none() && settings.keep_proof {
        let partition = full.insert(encode(Encoding::Full, run)?);
        let search = |run: &mut Run| (refute(partition.cnf(), run), run.ledger.solving());
        let (found, work) = run.apart(search);
        (*proof, solving) = (Some(found?), work);
    }
    let partition = match (plan, full) {
        (Plan::NodeByNode(direct), _) => {
            let interpolant = node_by_node::interpolate(direct, task, tree, run)?;
            return Ok(Found { interpolant, evidence: None });
        }
        _ if settings.lyndon => encode(Encoding::ByPolarity, run)?,
        (_, Some(partition)) => partition,
        (_, None) => encode(Encoding::Full, run)?,
    };
    let proof = proof.clone().filter(|_| plan.uses_proof(settings));
    if let Some(proof) = &proof {
        let estimate = || estimate_work(partition.cnf().literals().len(), proof);
        run.ledger.note_refuted(if is_given { solving.max(estimate()) } else { solving });
    }
    steering::by_hints(plan, partition, tree, run, &|partition, run| {
        // A plan's own drafts are results only if nothing has to be done to them afterwards.
        let is_direct = matches!(
            plan,
            Plan::Replay(_) | Plan::OneCut(Method::Portfolio) | Plan::Bisect(Method::Portfolio)
        );
        if is_direct && !settings.lyndon {
            run.on_draft = settings.on_draft.clone();
        }
        let found = if settings.lyndon {
            lyndon::interpolate(&partition, tree, |partition, tree| {
                separate(plan, partition, tree, None, run)
            })
        } else {
            separate(plan, partition, tree, proof.clone(), run)
        }?;
        run.on_draft = DraftObserver::default();
        // A plan that separates the cuts one by one has its first answer only now.
        run.ledger.note_refuted(run.ledger.spent());
        run.ledger.note_answer(found.interpolant.gates());
        if !settings.hints.is_empty() || settings.strength != Strength::Any {
            settings.on_draft.notify(|| Arc::new(found.interpolant.clone()));
        }
        Ok(found)
    })
}

/// The interpolants of `tree` by a `plan` that works on clauses.
fn separate(
    plan: Plan,
    partition: Partition,
    tree: &Tree,
    proof: Option<Arc<Refutation>>,
    run: &mut Run,
) -> Result<Found, Halt> {
    match plan {
        Plan::Replay(labelling) => {
            let proof = proof.map_or_else(|| refute(partition.cnf(), run), Ok)?;
            Ok(one_proof::interpolate(&partition, tree, &proof, labelling, run)?.on(tree))
        }
        Plan::OneCut(method) => {
            let cut = partition.cut_above(tree, tree.bottom_up()[0]);
            Ok(one_cut::separate(method, &cut, proof, run)?.on(tree))
        }
        Plan::Bisect(Method::Portfolio) => many_cuts::interpolate(&partition, tree, proof, run),
        Plan::Bisect(method) => bisect::interpolate(method, partition, tree, &[], run),
        Plan::NodeByNode(_) => {
            Err(Error::Bug("a plan for formulas was given clauses".into()).into())
        }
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

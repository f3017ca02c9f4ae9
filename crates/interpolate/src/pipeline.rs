//! From parts to interpolants: choosing the engine, and running the stages around it.

use std::borrow::Cow;

use craig_logic::{Assignment, Circuit, Cnf, Encoding, Interrupted, Part, Signature};
use craig_proofs::Refutation;
use craig_solvers::Verdict;

use crate::compact::{Freedom, compact};
use crate::run::Run;
use crate::{
    Error, Interpolant, Labelling, Partition, Replay, Settings, Statistics, System, Task, Tree,
    auto, direct, lyndon, node_by_node,
};

/// What encoding and loading a literal costs, in the solver's units of work.
const READING_WORK: u64 = 20;

/// The interpolants of a task.
#[derive(Debug)]
pub struct Interpolation {
    /// One formula for each cut of the tree.
    pub interpolant: Interpolant,
    /// If the settings ask for it, a refutation of the parts under the full encoding.
    pub proof: Option<Refutation>,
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

/// Why an engine has no interpolant.
pub(crate) enum Halt {
    /// With a model of the task's own parts, if the engine has one.
    Satisfiable(Option<Assignment>),
    /// A further attempt at a smaller result was given up.
    OverBudget,
    Failed(Error),
}

impl<E: Into<Error>> From<E> for Halt {
    fn from(error: E) -> Self {
        Self::Failed(error.into())
    }
}

/// Decides `cnf` with the solver of the settings.
pub fn solve(cnf: &Cnf, record_proof: bool, settings: &Settings) -> Result<Verdict, Error> {
    Ok(settings.solver.backend()?.solve(cnf, &settings.request(record_proof, &[]))?)
}

/// The interpolants of `tree`. A `given` proof refutes the parts under the full encoding.
pub fn interpolate(
    task: Task,
    tree: &Tree,
    given: Option<&Refutation>,
    settings: &Settings,
) -> Result<Answer, Error> {
    refuse_conflicts(tree, given.is_some(), settings)?;
    let mut run = Run::new(settings);
    let mut proof = given.map(Cow::Borrowed);
    let interpolant = match dispatch(task, tree, &mut proof, &mut run) {
        Ok(interpolant) => interpolant,
        Err(Halt::Failed(error)) => return Err(error),
        Err(Halt::Satisfiable(Some(model))) => return Ok(Answer::Satisfiable(model)),
        Err(Halt::Satisfiable(None) | Halt::OverBudget) => {
            let partition = task.encode(Encoding::Full, &settings.interrupt)?;
            return match solve(partition.cnf(), false, settings)? {
                Verdict::Satisfiable(model) => Ok(Answer::Satisfiable(model)),
                Verdict::Unsatisfiable(_) => Err(Error::Solver("two solvers disagree".into())),
            };
        }
    };
    let proof = proof.filter(|_| settings.keep_proof).map(Cow::into_owned);
    let statistics = run.statistics;
    Ok(Answer::Interpolated(Box::new(Interpolation { interpolant, proof, statistics })))
}

pub(crate) fn refuse_conflicts(
    tree: &Tree,
    has_proof: bool,
    settings: &Settings,
) -> Result<(), Error> {
    let system = settings.system;
    let cause = if settings.lyndon && system == System::Hkpym {
        "hkpym cannot give a Lyndon interpolant, as it branches on shared atoms; use mcmillan"
            .into()
    } else if has_proof && settings.lyndon {
        "a Lyndon interpolant needs its own encoding of the problem, so it cannot use a given proof"
            .into()
    } else if has_proof && !settings.uses_proof(tree) {
        format!("{system} cannot use a given proof for these interpolants; mcmillan and hkpym can")
    } else {
        return settings.solver.backend().map(drop);
    };
    Err(Error::Unsupported(cause))
}

fn dispatch(
    task: Task,
    tree: &Tree,
    proof: &mut Option<Cow<Refutation>>,
    run: &mut Run,
) -> Result<Interpolant, Halt> {
    let settings = run.settings;
    let labelling = settings.replay_labelling(tree);
    let from_one_proof =
        !settings.lyndon && (labelling.is_some() || settings.system == System::Auto);
    if !from_one_proof && !settings.keep_proof {
        return by_nodes(task, tree, run);
    }
    let partition = run.stage("encode", |run| task.encode(Encoding::Full, run.interrupt()))?;
    let races = from_one_proof && labelling.is_none() && tree.node_count() == 2;
    if races && proof.is_none() && !settings.keep_proof {
        return auto::interpolate(&cut_of(&partition, tree), None, None, None, run);
    }
    let proof = match proof {
        Some(proof) => proof,
        None => proof.insert(Cow::Owned(refute(partition.cnf(), partition.ends(), run)?)),
    };
    if !from_one_proof {
        return by_nodes(task, tree, run);
    } else if races {
        return auto::interpolate(&cut_of(&partition, tree), Some(proof), None, None, run);
    }
    let replayed = replay(&partition, tree, proof, labelling.unwrap_or(Labelling::McMillan), run)?;
    let smallest = if labelling.is_some() {
        replayed
    } else {
        outdo(replayed, task, tree, partition.cnf().literals().len(), run)
    };
    Ok(compact(smallest, Freedom::default(), run))
}

fn cut_of<'a>(partition: &'a Partition, tree: &Tree) -> crate::PartitionCut<'a> {
    partition.cut(|part| tree.is_below(part, tree.bottom_up()[0]))
}

pub(crate) fn refute(cnf: &Cnf, group_ends: &[usize], run: &mut Run) -> Result<Refutation, Halt> {
    let (backend, request) =
        (run.settings.solver.backend()?, run.settings.request(true, group_ends));
    match run.stage("solve", |_| backend.solve(cnf, &request))? {
        Verdict::Satisfiable(model) => Err(Halt::Satisfiable(Some(model))),
        Verdict::Unsatisfiable(proof) => {
            proof.ok_or_else(|| Error::Solver("the solver gave no proof".into()).into())
        }
    }
}

/// The work that finding `proof` is taken to have cost, whoever found it.
pub(crate) fn estimate_work(cnf: &Cnf, proof: &Refutation) -> u64 {
    let literals = cnf.literals().len() as u64;
    100 * proof.resolution_count() + (50 * literals).min(2000 * proof.resolution_count())
}

/// Replays every cut of `tree`, in parallel.
fn replay(
    partition: &Partition,
    tree: &Tree,
    proof: &Refutation,
    labelling: Labelling,
    run: &mut Run,
) -> Result<Interpolant, Halt> {
    run.note_proof(proof);
    run.work = estimate_work(partition.cnf(), proof);
    let (interpolant, bound) = run.stage("replay", |run| {
        let replay_cut = |node| {
            let (cut, mut circuit) =
                (partition.cut(|part| tree.is_below(part, node)), Circuit::new());
            let replay = Replay::of_system(proof, &cut, labelling, &mut circuit, run.interrupt())?;
            Ok((Interpolant::new(&circuit, &[replay.interpolant()]), replay.size_bound()))
        };
        let cuts = run.workers.map(proof.step_count(), tree.cuts().collect(), replay_cut);
        let (cuts, bounds): (Vec<_>, Vec<u64>) =
            cuts.into_iter().collect::<Result<_, Interrupted>>()?;
        Ok::<_, Interrupted>((Interpolant::concat(cuts), bounds.into_iter().sum::<u64>()))
    })?;
    *run.statistics.size_bound.get_or_insert(0) += bound;
    run.statistics.engine = labelling.name();
    run.note_gates(interpolant.gates());
    Ok(interpolant)
}

/// Tries to beat the interpolants of one proof by running all engines on each node in turn.
fn outdo(
    replayed: Interpolant,
    task: Task,
    tree: &Tree,
    literals: usize,
    run: &mut Run,
) -> Interpolant {
    let cuts = tree.cuts().count() as u64;
    // Each node reads the whole problem, so a long sequence must not get a budget for each.
    let (budget, reading) = (run.budget(4.0, 16.0) * cuts.min(6), READING_WORK * literals as u64);
    if replayed.gates() == 0 || cuts * reading > budget {
        return replayed;
    }
    let (attempt, work) = run.stage("node-by-node", |run| {
        let mut inner = Run::new(run.settings);
        let attempt = node_by_node::interpolate(task, tree, |task, sides| {
            inner.statistics.work += reading + inner.work;
            let left = budget.checked_sub(inner.statistics.work).ok_or(Halt::OverBudget)?;
            separate(task, sides, Some(left), &mut inner)
        });
        (attempt, inner.statistics.work)
    });
    run.statistics.work += work;
    match attempt {
        Ok(smaller) if smaller.gates() < replayed.gates() => {
            run.statistics.engine = "node-by-node";
            run.note_gates(smaller.gates());
            smaller
        }
        _ => replayed,
    }
}

/// Solves once for each node.
fn by_nodes(task: Task, tree: &Tree, run: &mut Run) -> Result<Interpolant, Halt> {
    node_by_node::interpolate(task, tree, |task, sides| separate(task, sides, None, run))
}

/// One interpolant for two sides; under `auto`, with at most `limit` work for the proof.
fn separate(
    task: Task,
    sides: [Vec<&Part>; 2],
    limit: Option<u64>,
    run: &mut Run,
) -> Result<Interpolant, Halt> {
    let (settings, pair) = (run.settings, Tree::sequence(2));
    if let Some(result) = direct::separate(task, &sides, run) {
        return result;
    }
    let partition = run.stage("encode", |_| encode_sides(task, sides, settings))?;
    let allowed: Option<Signature> =
        settings.lyndon.then(|| partition.part(0).flatten().copied().collect());
    let (cut, allowed) = (cut_of(&partition, &pair), allowed.as_ref());
    let result = match settings.replay_labelling(&pair) {
        None if settings.system == System::Auto => {
            auto::interpolate(&cut, None, allowed, limit, run)
        }
        None => {
            auto::enumerate(&cut, run).map(|found| compact(found, Freedom::within(allowed), run))
        }
        Some(labelling) => refute(partition.cnf(), partition.ends(), run)
            .and_then(|proof| replay(&partition, &pair, &proof, labelling, run))
            .map(|found| compact(found, Freedom::within(allowed), run)),
    };
    result.map_err(|halt| match halt {
        // The model may be of clauses with renamed variables.
        Halt::Satisfiable(_) if settings.lyndon => Halt::Satisfiable(None),
        other => other,
    })
}

/// The clauses of two sides, prepared for a Lyndon interpolant if the settings ask for one.
pub(crate) fn encode_sides(
    task: Task,
    sides: [Vec<&Part>; 2],
    settings: &Settings,
) -> Result<Partition, Interrupted> {
    let encoding = if settings.lyndon { Encoding::ByPolarity } else { Encoding::Full };
    let plain = task.encode_groups(sides, encoding, &settings.interrupt)?;
    Ok(if settings.lyndon { lyndon::match_polarities(&plain) } else { plain })
}

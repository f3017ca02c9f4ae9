//! The `auto` system: several engines side by side, and the smallest result delivered.
//!
//! Every decision depends on counted work alone, so the result is the same on any number of
//! threads and under any load.

mod candidates;
mod race;

use craig_logic::Signature;
use craig_proofs::Refutation;
use craig_solvers::{Budget, Native};

use self::candidates::Candidates;
use self::race::{Race, enumeration_budget};
use crate::compact::{Freedom, compact};
use crate::pipeline::{Halt, estimate_work, refute};
use crate::run::Run;
use crate::sides::Sides;
use crate::{Effort, Error, Interpolant, PartitionCut, Solver};

/// The work in which the solver runs alone, so that easy problems start nothing else.
const HEAD_START: u64 = 1_000_000;

/// What preparing the sides costs for each literal.
const PREPARATION_WORK: u64 = 40;

/// The smallest interpolant found for `cut`, within the polarities `allowed`. With a `limit`,
/// gives up if that much work yields none.
pub(crate) fn interpolate(
    cut: &PartitionCut,
    given: Option<&Refutation>,
    allowed: Option<&Signature>,
    limit: Option<u64>,
    run: &mut Run,
) -> Result<Interpolant, Halt> {
    let mut candidates = Candidates::new(cut, allowed);
    let (mut proof, mut solver) = (None, None);
    if given.is_none() && run.settings.solver == Solver::Native {
        solver = Some(run.stage("solve", |run| {
            let mut solver =
                Native::prepare(cut.cnf(), &run.settings.request(true, &cut.group_ends()));
            (solver.solve(&[], Budget::work(HEAD_START)), solver)
        }));
    } else if given.is_none() {
        proof = Some(refute(cut.cnf(), &cut.group_ends(), run)?);
    }
    if let Some(proof) = given.or(proof.as_ref()) {
        run.work = estimate_work(cut.cnf(), proof);
        candidates.add_proof(proof, run);
    }
    let mut race = Race::new(solver);
    let mut sides = None;
    loop {
        if let Some(found) = race.take_proof(&mut run.work)? {
            candidates.add_proof(&found, run);
            proof = Some(found);
        }
        let over = limit.is_some_and(|limit| run.work > limit);
        if run.interrupt().is_raised() || over || !race.prune(candidates.best_gates(), run) {
            break;
        }
        if sides.is_none() && !is_worth_enumerating(cut, &race, run) {
            break;
        }
        let sides = sides.get_or_insert_with(|| prepare(cut, &mut race, run));
        run.statistics.work += run.stage("race", |run| race.advance(run));
        for enumeration in race.take_finished()? {
            run.work = run.work.max(if race.is_solving() { enumeration.work() / 2 } else { 0 });
            candidates.add_cubes(enumeration, sides, run);
        }
    }
    match given.or(proof.as_ref()) {
        Some(proof) => candidates.refine_proof(proof, run),
        None => candidates.add_projections(None, run),
    }
    if let (Some(sides), Some(partial), Effort::High) = (&sides, race.leader(), run.settings.effort)
    {
        candidates.add_remainder(partial, sides, run);
    }
    drop((race, proof));
    let Some(best) = candidates.into_best(run) else {
        run.interrupt().check()?;
        return Err(Halt::OverBudget);
    };
    Ok(compact(best, Freedom { sides: sides.as_ref(), allowed }, run))
}

/// Preparing the sides reads all their clauses several times, which an easy proof does not pay for.
fn is_worth_enumerating(cut: &PartitionCut, race: &Race, run: &Run) -> bool {
    race.is_solving()
        || enumeration_budget(run) > PREPARATION_WORK * cut.cnf().literals().len() as u64
}

fn prepare(cut: &PartitionCut, race: &mut Race, run: &mut Run) -> Sides {
    let sides = run.stage("prepare", |run| Sides::new(cut, run));
    run.statistics.work += PREPARATION_WORK * cut.cnf().literals().len() as u64;
    race.start_enumerations(&sides);
    sides
}

/// The `cubes` system: the interpolant of whichever direction completes first.
pub(crate) fn enumerate(cut: &PartitionCut, run: &mut Run) -> Result<Interpolant, Halt> {
    let (mut race, mut candidates) = (Race::new(None), Candidates::new(cut, None));
    let sides = prepare(cut, &mut race, run);
    while candidates.best_gates().is_none() {
        run.interrupt().check()?;
        if !race.drop_larger_than(run.settings.size_limit) {
            return Err(Halt::Failed(Error::SizeLimit(format!(
                "cube enumeration passed the size limit of {} literals; the system mcmillan may do better",
                run.settings.size_limit
            ))));
        }
        run.statistics.work += run.stage("race", |run| race.advance(run));
        for enumeration in race.take_finished()? {
            run.work = enumeration.work();
            candidates.add_cubes(enumeration, &sides, run);
        }
    }
    candidates.into_best(run).ok_or(Halt::OverBudget)
}

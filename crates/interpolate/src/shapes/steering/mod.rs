//! Giving the caller the kind of interpolant that it asks for.
//!
//! Steering starts from an unsteered result, and returns it if a wish changes nothing or the call's bound is
//! reached.

mod costs;
mod form;
mod lemmas;
mod strength;

pub(super) use self::lemmas::on_lemmas;
use super::plan::Plan;
use super::{Found, bisect};
use crate::problem::{Interpolant, Partition, Side, Task, Tree};
use crate::run::{Error, Form, Halt, Run, Strength};

/// A way to interpolate some parts that knows nothing of hints.
type Separate<'s> = &'s dyn Fn(Partition, &mut Run) -> Result<Found, Halt>;

/// The interpolants of `tree`, made of the atoms and lemmas that the settings wish for.
pub(super) fn by_hints(
    plan: Plan,
    partition: Partition,
    tree: &Tree,
    run: &mut Run,
    separate: Separate,
) -> Result<Found, Halt> {
    let lemmas = &run.settings.hints.lemmas;
    costs::cheapest(partition, tree, run, &|partition, run| {
        let Some(method) = plan.method().filter(|_| !lemmas.is_empty()) else {
            return separate(partition, run);
        };
        let first = separate(partition.clone(), run)?;
        let (are_of_use, work) =
            run.stage("lemmas", |run| lemmas::are_of_use(lemmas, &partition, tree, run));
        run.charge(work);
        if !are_of_use {
            run.statistics.cut_short |= run.interrupt().is_raised();
            return Ok(first);
        }
        let guided = attempt(run, |run| bisect::interpolate(method, partition, tree, lemmas, run))?;
        Ok(guided.unwrap_or(first))
    })
}

/// The work that one step toward a wish may take. It leaves as much to the steps after it.
fn budget(run: &Run) -> u64 {
    run.ledger.left() / 2
}

/// The result of a further `job` on the task, unless its parts have a model or it reaches a limit.
fn attempt(
    run: &mut Run,
    job: impl FnOnce(&mut Run) -> Result<Found, Halt>,
) -> Result<Option<Found>, Halt> {
    let mut attempt = run.attempt();
    attempt.ledger = attempt.ledger.capped(budget(run));
    let outcome = run.interrupt().check().map_err(Halt::from).and_then(|()| job(&mut attempt));
    run.absorb(attempt, outcome.is_ok());
    match outcome {
        Err(Halt::Failed(error @ (Error::Bug(_) | Error::Solver(_)))) => Err(error.into()),
        outcome => Ok(outcome.ok()),
    }
}

/// The interpolants `found` for `tree`, with the strength and in the form of the settings.
pub(super) fn finish(found: Found, task: Task, tree: &Tree, run: &mut Run) -> Result<Found, Halt> {
    let toward = match run.settings.strength {
        Strength::Any => None,
        Strength::Stronger => Some(Side::A),
        Strength::Weaker => Some(Side::B),
    };
    let spelled = |found: &Interpolant, run: &mut Run| match run.settings.form {
        Form::Circuit => Ok(None),
        Form::Clauses => form::normalize(found, Side::A, run).map(Some),
        Form::Cubes => form::normalize(found, Side::B, run).map(Some),
    };
    if let Some(side) = toward {
        let Found { interpolant: moved, evidence: moves } =
            strength::move_toward(side, &found.interpolant, task, tree, run);
        match spelled(&moved, run) {
            // The result that was to be moved is in the form already.
            Err(Halt::Failed(Error::Interrupted(_))) => run.statistics.cut_short = true,
            spelled => {
                let evidence = moves.zip(found.evidence).map(|(moves, old)| moves.before(old));
                return Ok(Found { interpolant: spelled?.unwrap_or(moved), evidence });
            }
        }
    }
    let interpolant = spelled(&found.interpolant, run)?.unwrap_or(found.interpolant);
    Ok(Found { interpolant, ..found })
}

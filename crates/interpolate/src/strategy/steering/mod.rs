//! Giving the caller the kind of interpolant that it asks for.
//!
//! Hints act on the two sides of a cut before any method sees them. Strength and form act on the
//! finished result.

mod atoms;
mod form;
mod lemmas;
mod strength;

pub(super) use self::atoms::without_avoided;
use super::one_cut;
use super::plan::Method;
use crate::problem::{Interpolant, PartitionCut, Side, Task, Tree};
use crate::run::{Form, Halt, Hints, Run, Strength};

/// The interpolant of `cut` by `method`, made of what `hints` wish for as far as possible.
pub(super) fn separate(
    method: Method,
    cut: &PartitionCut,
    hints: &Hints,
    run: &mut Run,
) -> Result<Interpolant, Halt> {
    if hints.is_empty() {
        return one_cut::separate(method, cut, None, run);
    }
    let pair = without_avoided(cut.to_pair(), hints, run)?;
    lemmas::separate(method, &pair, &hints.lemmas, run).map_err(Halt::without_model)
}

/// The interpolants `found` for `tree`, with the strength and in the form of the settings.
pub(super) fn finish(
    mut found: Interpolant,
    task: Task,
    tree: &Tree,
    run: &mut Run,
) -> Result<Interpolant, Halt> {
    match run.settings.strength {
        Strength::Any => {}
        Strength::Stronger => found = strength::move_toward(Side::A, &found, task, tree, run)?,
        Strength::Weaker => found = strength::move_toward(Side::B, &found, task, tree, run)?,
    }
    match run.settings.form {
        Form::Circuit => Ok(found),
        Form::Clauses => form::normalize(&found, Side::A, run),
        Form::Cubes => form::normalize(&found, Side::B, run),
    }
}

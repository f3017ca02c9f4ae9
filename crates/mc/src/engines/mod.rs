//! The engines, and what they have in common.

mod avy;
mod bounded;
mod fixed_point;
mod ic3;
mod induction;
mod random;
mod unrolling;

use std::fmt::Display;

use craig::{Atom, Formula, Model, Options, Result, Session, Store, Unroller};

use self::avy::Avy;
use self::bounded::BoundedSearch;
use self::fixed_point::FixedPoint;
pub(crate) use self::ic3::Frames;
use self::ic3::Ic3;
use self::induction::Induction;
use self::random::RandomSearch;
use crate::Engine;
use crate::circuit::Circuit;

/// An engine at work, which can be run in small steps. It displays as its statistics.
pub(crate) trait Search: Display + Send {
    /// The work so far.
    fn work(&self) -> u64;

    /// Takes one step.
    fn advance(&mut self) -> Result<Option<Conclusion>>;

    /// The most steps within which it has shown that no bad state is reached.
    fn safe_steps(&self) -> Option<usize> {
        None
    }

    /// The lemmas that it has, if it keeps frames.
    fn frames(&self) -> Option<&Frames> {
        None
    }

    /// Offers it the frames of another engine.
    fn adopt(&mut self, _frames: &Frames) {}
}

/// The variables that are true in each step of a run.
pub(crate) type Run = Vec<Vec<usize>>;

/// An engine's claim about its circuit, which is checked before anyone sees it.
pub(crate) enum Conclusion {
    Invariant(Formula),
    /// A run that is legal up to a bad state, and may go on after that.
    BadRun(Run),
    /// No bad state is reached within this many steps, which is the depth bound.
    Bounded(usize),
    /// The base and the step of k-induction hold at this depth.
    Inductive {
        depth: usize,
        needs_simple_paths: bool,
    },
}

/// What the user asks of all engines.
#[derive(Clone, Debug)]
pub(crate) struct Request {
    pub(crate) options: Options,
    pub(crate) max_depth: Option<usize>,
    pub(crate) wants_invariants: bool,
}

/// Sets `engine` to work. Each has a store of its own, so that none waits for another.
pub(crate) fn start<'a>(
    engine: Engine,
    circuit: &'a Circuit,
    request: &Request,
) -> Result<Box<dyn Search + 'a>> {
    let Request { ref options, max_depth, wants_invariants } = *request;
    Ok(match engine {
        Engine::Bmc => Box::new(BoundedSearch::new(circuit, max_depth, options)?),
        Engine::Ic3 => Box::new(Ic3::new(circuit, options)?),
        Engine::FixedPoint => Box::new(FixedPoint::new(circuit, 1, options)?),
        Engine::Avy => Box::new(Avy::new(circuit, options)?),
        Engine::KInduction => Box::new(Induction::new(circuit, wants_invariants, options)?),
        Engine::Simulation => Box::new(RandomSearch::new(circuit, max_depth, options)),
    })
}

/// A session for verdicts, models and cores.
pub(crate) fn plain_session(store: &Store, options: &Options) -> Session {
    let mut session = Session::with_options(store, options);
    session.record_proofs(false);
    session
}

/// The same for very many easy questions about one circuit.
pub(crate) fn cone_session(store: &Store, options: &Options) -> Session {
    let mut session = plain_session(store, options);
    session.search_in_cones(true);
    session
}

/// The definitions of the latches in the frame after `frame` by their `next` values.
fn successors(unroller: &Unroller, next: Vec<Formula>, frame: usize) -> Vec<(Atom, Formula)> {
    unroller.latches(frame + 1).into_iter().zip(next).collect()
}

/// The run that `model` has in these `frames` of an unrolling.
fn run_of(circuit: &Circuit, model: &Model, frames: impl Iterator<Item = usize>) -> Run {
    let true_variables = |frame| {
        let is_true = |&node: &usize| model.value(circuit.in_frame(node, frame)) == Some(true);
        (1..=circuit.variable_count()).filter(is_true).collect()
    };
    frames.map(true_variables).collect()
}

//! Proof obligations: cubes that lead to a bad state, and so must be blocked.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use craig::Atom;

use super::queries::Cube;

/// States that lead to a bad one, and how.
pub(super) struct Obligation {
    /// Sorted.
    pub(super) cube: Cube,
    /// With these, each of the states steps into the successor, or without one is bad.
    pub(super) inputs: Vec<i32>,
    pub(super) successor: Option<Rc<Obligation>>,
}

impl Obligation {
    /// The inputs and latches that are true in each step from here to the bad state.
    pub(super) fn run(&self) -> Vec<BTreeSet<Atom>> {
        let true_atoms = |step: &Self| {
            let literals = step.cube.iter().chain(&step.inputs).filter(|&&literal| literal > 0);
            literals.map(|literal| Atom::from(literal.unsigned_abs())).collect()
        };
        std::iter::successors(Some(self), |step| step.successor.as_deref())
            .map(true_atoms)
            .collect()
    }
}

/// A long run must not be dropped by recursion.
impl Drop for Obligation {
    fn drop(&mut self) {
        let mut next = self.successor.take();
        while let Some(mut obligation) = next.and_then(Rc::into_inner) {
            next = obligation.successor.take();
        }
    }
}

/// The open obligations, by the frame at which each is to be blocked.
#[derive(Default)]
pub(super) struct Obligations(BTreeMap<usize, Vec<Rc<Obligation>>>);

impl Obligations {
    pub(super) fn push(&mut self, frame: usize, obligation: Rc<Obligation>) {
        self.0.entry(frame).or_default().push(obligation);
    }

    /// The latest one of the lowest frame, which is nearest to the initial states.
    pub(super) fn pop(&mut self) -> Option<(usize, Rc<Obligation>)> {
        let mut lowest = self.0.first_entry()?;
        let (frame, obligation) = (*lowest.key(), lowest.get_mut().pop()?);
        if lowest.get().is_empty() {
            lowest.remove();
        }
        Some((frame, obligation))
    }
}

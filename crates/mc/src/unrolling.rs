//! Copies of a circuit, one for each step of a run.

use std::collections::BTreeMap;

use craig::{Atom, Formula};

use crate::circuit::Circuit;

pub(crate) struct Unrolling<'a> {
    circuit: &'a Circuit,
    /// The frame that the next step reads its inputs in.
    frame: u32,
    /// The value of each latch in that frame; one that is absent is its own atom there.
    state: BTreeMap<Atom, Formula>,
    /// Whether the constraint has held in every step so far.
    legal: Formula,
}

impl<'a> Unrolling<'a> {
    /// The runs from an initial state in frame 0.
    pub(crate) fn from_reset(circuit: &'a Circuit) -> Self {
        let resets = circuit.latches.iter().filter_map(|(atom, (reset, _))| {
            reset.map(|value| (atom.clone(), circuit.store.constant(value)))
        });
        Self { state: resets.collect(), ..Self::from_any_state(circuit, 0) }
    }

    /// The runs from any state in `frame`.
    pub(crate) fn from_any_state(circuit: &'a Circuit, frame: u32) -> Self {
        Self { circuit, frame, state: BTreeMap::new(), legal: circuit.store.constant(true) }
    }

    /// Adds a step, and returns the condition that the run is legal so far and bad in it.
    pub(crate) fn extend(&mut self) -> Formula {
        let circuit = self.circuit;
        let step = circuit.step(|atom| {
            let free = || circuit.store.atom(circuit.in_frame(atom, self.frame));
            Some(self.state.get(atom).cloned().unwrap_or_else(free))
        });
        (self.state, self.frame) = (step.next, self.frame + 1);
        self.legal = &self.legal & step.constraint;
        &self.legal & step.bad
    }
}

//! Random runs of a circuit, 64 at a time.

use fastrand::Rng;

use crate::circuit::{Circuit, word_of};

/// In these lanes an input seldom changes, so that a design can stay out of its reset.
const STEADY_LANES: u64 = u64::MAX << 32;

pub(crate) struct Simulation<'a> {
    circuit: &'a Circuit,
    /// By node.
    pub(crate) values: Vec<u64>,
    pub(crate) rng: Rng,
}

impl<'a> Simulation<'a> {
    /// Runs from initial states.
    pub(crate) fn new(circuit: &'a Circuit, seed: u64) -> Self {
        let values = vec![0; circuit.graph.node_count()];
        let mut simulation = Self { circuit, values, rng: Rng::with_seed(seed) };
        simulation.start(|node, random| {
            circuit.latch(node).and_then(|l| l.reset).map_or(random, word_of)
        });
        simulation
    }

    /// Starts again. `value` gets the node of each variable and a random word.
    pub(crate) fn start(&mut self, mut value: impl FnMut(usize, u64) -> u64) {
        for node in 1..=self.circuit.variable_count() {
            self.values[node] = value(node, self.rng.u64(..));
        }
        self.circuit.graph.simulate(&mut self.values);
    }

    /// Takes a step in the lanes that obey the constraint; the others try again with new inputs.
    pub(crate) fn step(&mut self) {
        let Self { circuit, values, rng } = self;
        let legal = circuit.constraint.word(values);
        let next: Vec<u64> = circuit.latches.iter().map(|latch| latch.next.word(values)).collect();
        for (node, next) in circuit.latch_nodes().zip(next) {
            values[node] = next & legal | values[node] & !legal;
        }
        for value in &mut values[1..=circuit.input_count()] {
            let seldom = rng.u64(..) & rng.u64(..) & rng.u64(..);
            *value ^= rng.u64(..) & (seldom | !(STEADY_LANES & legal));
        }
        circuit.graph.simulate(values);
    }
}

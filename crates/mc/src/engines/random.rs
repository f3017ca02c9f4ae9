//! Random simulation: runs from initial states with random inputs, 64 at a time.

use std::fmt;

use craig::{Options, Result};

use super::{Conclusion, Run, Search};
use crate::circuit::Circuit;
use crate::simulation::Simulation;
use crate::tuning::cost::{SIMULATE_PER_NODE, SIMULATE_STEP};
use crate::tuning::simulation::{MAX_RUN_NODES, SHORTEST_RUN};

pub(super) struct RandomSearch<'a> {
    circuit: &'a Circuit,
    options: Options,
    simulation: Simulation<'a>,
    /// The number of the current runs, from 1, which is also their seed.
    attempt: u64,
    /// The steps of the current runs so far, and the most that any may take.
    steps: usize,
    max_steps: usize,
    work: u64,
}

impl<'a> RandomSearch<'a> {
    pub(super) fn new(circuit: &'a Circuit, max_depth: Option<usize>, options: &Options) -> Self {
        let longest = (MAX_RUN_NODES / circuit.graph.node_count()).max(SHORTEST_RUN);
        let max_steps = max_depth.map_or(longest, |depth| depth.min(longest));
        let simulation = Simulation::new(circuit, 1);
        Self {
            circuit,
            options: options.clone(),
            simulation,
            attempt: 1,
            steps: 0,
            max_steps,
            work: 0,
        }
    }

    /// The legal steps that `lane` has taken. They are simulated again, which spares storing them.
    fn run(&self, lane: u32) -> Run {
        let (mut simulation, mut run) = (Simulation::new(self.circuit, self.attempt), Run::new());
        let is_set = |word: u64| word >> lane & 1 == 1;
        for _ in 0..=self.steps {
            let values = &simulation.values;
            if is_set(self.circuit.constraint.word(values)) {
                let variables = 1..=self.circuit.variable_count();
                run.push(variables.filter(|&node| is_set(values[node])).collect());
            }
            simulation.step();
        }
        run
    }
}

impl Search for RandomSearch<'_> {
    fn work(&self) -> u64 {
        self.work
    }

    fn advance(&mut self) -> Result<Option<Conclusion>> {
        let (circuit, values) = (self.circuit, &self.simulation.values);
        let failures = circuit.bad.word(values) & circuit.constraint.word(values);
        if failures != 0 {
            return Ok(Some(Conclusion::BadRun(self.run(failures.trailing_zeros()))));
        }
        self.options.check_limits("a random run", 0)?;
        // As the lengths follow the ruler sequence, each of them gets the same part of the work.
        if self.steps < (SHORTEST_RUN << self.attempt.trailing_zeros()).min(self.max_steps) {
            self.steps += 1;
            self.simulation.step();
        } else {
            (self.attempt, self.steps) = (self.attempt + 1, 0);
            self.simulation = Simulation::new(circuit, self.attempt);
        }
        self.work += SIMULATE_STEP + SIMULATE_PER_NODE * circuit.graph.node_count() as u64;
        Ok(None)
    }
}

impl fmt::Display for RandomSearch<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} runs", 64 * self.attempt)
    }
}

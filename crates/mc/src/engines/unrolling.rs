//! Runs of a circuit that grow by a step at a time, and the search for one that ends in a bad state.

use craig::{Answer, Formula, Model, Options, Result, Session, Store};
use rustc_hash::FxHashMap;

use super::plain_session;
use crate::circuit::{Circuit, Step};
use crate::netlist::word_of;
use crate::tuning::SLICE;
use crate::tuning::cost::{FRAME, READ_VALUE, UNROLL_PER_NODE};

/// Whether a run can be bad after just the current number of steps.
pub(super) enum Reach {
    Bad(Model),
    Good,
    /// One slice of work was not enough to tell.
    Unknown,
}

pub(super) struct Unrolling<'a> {
    circuit: &'a Circuit,
    session: Session,
    /// The step over the circuit's own variables.
    step: Step,
    /// The steps of the runs, all of which start in a good state.
    pub(super) depth: usize,
    /// The value of each latch in each frame, up to the first that the session lacks.
    states: Vec<Vec<Formula>>,
    /// An atom for a bad state after the steps, once the session has that frame.
    target: Option<Formula>,
    /// The work of building and encoding the frames, which the session does not count.
    work: u64,
}

impl<'a> Unrolling<'a> {
    /// The runs from an initial state.
    pub(super) fn from_reset(circuit: &'a Circuit, options: &Options) -> Self {
        let mut unrolling = Self::from_any_state(circuit, options);
        for (value, latch) in unrolling.states[0].iter_mut().zip(&circuit.latches) {
            if let Some(reset) = latch.reset {
                *value = value.store().constant(reset);
            }
        }
        unrolling
    }

    pub(super) fn from_any_state(circuit: &'a Circuit, options: &Options) -> Self {
        let store = Store::new();
        let mut session = plain_session(&store, options);
        session.set_budget(Some(SLICE));
        let state =
            circuit.latch_nodes().map(|node| store.atom(circuit.in_frame(node, 0))).collect();
        Self {
            circuit,
            session,
            step: circuit.step(&store, 0),
            depth: 0,
            states: vec![state],
            target: None,
            work: 0,
        }
    }

    pub(super) fn work(&self) -> u64 {
        self.session.work() + self.work
    }

    pub(super) fn search(&mut self) -> Result<Reach> {
        let target = self.target()?;
        Ok(match self.session.solve(&[(0, target)])? {
            Answer::Satisfiable(model) => Reach::Bad(model),
            Answer::Unsatisfiable(_) => Reach::Good,
            Answer::Unknown => Reach::Unknown,
        })
    }

    /// Keeps the runs that are good at the current depth, and adds a step to them.
    pub(super) fn deepen(&mut self) -> Result<()> {
        let target = self.target()?;
        (self.target, self.depth) = (None, self.depth + 1);
        self.session.add_formula(0, &!target)
    }

    /// If the run of `model` meets a state twice, rules out that any run has one state at those two
    /// times, and says so.
    pub(super) fn forbid_loop(&mut self, model: &Model) -> Result<bool> {
        let (circuit, mut times) = (self.circuit, FxHashMap::default());
        let mut values = vec![0; circuit.netlist.node_count()];
        self.work += (self.depth + 1) as u64 * READ_VALUE * values.len() as u64;
        for time in 0..=self.depth {
            let read = if time == 0 { circuit.variable_count() } else { circuit.input_count() };
            for (node, value) in values.iter_mut().enumerate().take(read + 1).skip(1) {
                *value = word_of(model.value(circuit.in_frame(node, time)) == Some(true));
            }
            let state: Vec<bool> =
                values[circuit.latch_nodes()].iter().map(|&word| word != 0).collect();
            if let Some(earlier) = times.insert(state, time) {
                let differences: Vec<Formula> = self.states[earlier]
                    .iter()
                    .zip(&self.states[time])
                    .map(|(a, b)| a ^ b)
                    .collect();
                self.work += UNROLL_PER_NODE * differences.len() as u64;
                return self
                    .session
                    .add_formula(0, &self.session.store().any(&differences))
                    .map(|()| true);
            }
            circuit.netlist.simulate(&mut values);
            let next: Vec<u64> =
                circuit.latches.iter().map(|latch| latch.next.word(&values)).collect();
            values[circuit.latch_nodes()].copy_from_slice(&next);
        }
        Ok(false)
    }

    fn target(&mut self) -> Result<Formula> {
        if let Some(target) = &self.target {
            return Ok(target.clone());
        }
        let (circuit, store) = (self.circuit, self.session.store());
        let Step { next, constraint, bad } = self.step.substituted(|atom| {
            let node = atom.number()? as usize;
            Some(match node.checked_sub(circuit.input_count() + 1) {
                Some(latch) => self.states[self.depth][latch].clone(),
                None => store.atom(circuit.in_frame(node, self.depth)),
            })
        });
        // Naming the condition keeps its gates, and what is learned of them, beyond one query.
        let target = store.atom(format!("bad {}", self.depth));
        self.session.add_formula(0, &(target.iff(&bad) & constraint))?;
        self.work += FRAME + UNROLL_PER_NODE * circuit.netlist.node_count() as u64;
        self.states.push(next);
        self.target = Some(target.clone());
        Ok(target)
    }
}

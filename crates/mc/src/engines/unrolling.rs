//! Runs of a circuit that grow by a step at a time, and the search for one that ends in a bad state.

use craig::{Answer, Formula, Model, Options, Result, Session, Step, Store, Unroller};
use rustc_hash::FxHashMap;

use super::plain_session;
use crate::circuit::{Circuit, word_of};
use crate::tuning::SLICE;
use crate::tuning::cost::{FRAME, READ_VALUE, UNROLL_PER_NODE};
use crate::tuning::unrolling::{FRAME_NODES, FREE_FRAMES, SIZE_PER_NODE};

/// The atom that switches the simple-path constraints on.
const SIMPLE: &str = "simple";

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
    unroller: Unroller,
    /// The steps of the runs, all of which start in a good state.
    pub(super) depth: usize,
    /// Whether the search at this depth is only among the runs without a forbidden loop. Each depth
    /// starts with all runs, because a proof about those has a witness circuit.
    pub(super) is_simple: bool,
    /// The value of each latch in each frame, up to the first that the session lacks. Runs from an
    /// initial state forbid no loop, so they keep only the latest.
    states: Vec<Vec<Formula>>,
    keeps_states: bool,
    /// An atom for a bad state after the steps, once the session has that frame.
    target: Option<Formula>,
    /// The work of building and encoding the frames, which the session does not count.
    work: u64,
}

impl<'a> Unrolling<'a> {
    /// The runs from an initial state.
    pub(super) fn from_reset(circuit: &'a Circuit, options: &Options) -> Result<Self> {
        let mut unrolling = Self::from_any_state(circuit, options)?;
        unrolling.states = vec![unrolling.unroller.initial_state()];
        unrolling.keeps_states = false;
        Ok(unrolling)
    }

    pub(super) fn from_any_state(circuit: &'a Circuit, options: &Options) -> Result<Self> {
        let store = Store::new();
        let (mut session, unroller) = (plain_session(&store, options), circuit.unroller(&store)?);
        session.set_budget(Some(SLICE));
        let states = vec![unroller.latches(0).iter().map(|latch| store.atom(latch)).collect()];
        Ok(Self {
            circuit,
            session,
            unroller,
            depth: 0,
            is_simple: false,
            states,
            keeps_states: true,
            target: None,
            work: 0,
        })
    }

    pub(super) fn work(&self) -> u64 {
        self.session.work() + self.work
    }

    /// Fails if the runs are long and have passed the size limit. An unrolling that no depth bound
    /// ends would otherwise fill any memory, however small the circuit is.
    pub(super) fn check_size(&self, options: &Options) -> Result<()> {
        let per_frame =
            FRAME_NODES + if self.keeps_states { self.circuit.latches.len() / 8 } else { 0 };
        let nodes = self.session.store().node_count() + self.depth * per_frame;
        let size = if self.depth > FREE_FRAMES { SIZE_PER_NODE * nodes } else { 0 };
        options.check_limits("an unrolling", size)
    }

    pub(super) fn search(&mut self) -> Result<Reach> {
        let mut assumptions = vec![(0, self.target()?)];
        assumptions.extend(self.is_simple.then(|| (0, self.session.store().atom(SIMPLE))));
        Ok(match self.session.solve(&assumptions)? {
            Answer::Satisfiable(model) => Reach::Bad(model),
            Answer::Unsatisfiable(_) => Reach::Good,
            Answer::Unknown => Reach::Unknown,
        })
    }

    /// Keeps the runs that are good at the current depth, and adds a step to them.
    pub(super) fn deepen(&mut self) -> Result<()> {
        let target = self.target()?;
        (self.target, self.depth, self.is_simple) = (None, self.depth + 1, false);
        self.session.add_formula(0, &!target)
    }

    /// Adds a simple-path constraint on demand: if the run of `model` is in the same state at two
    /// times, no run may be. Returns whether it was.
    pub(super) fn forbid_loop(&mut self, model: &Model) -> Result<bool> {
        let (circuit, mut times) = (self.circuit, FxHashMap::default());
        let mut values = vec![0; circuit.graph.node_count()];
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
                let store = self.session.store();
                let constraint = store.atom(SIMPLE).implies(&store.any(&differences));
                self.is_simple = true;
                return self.session.add_formula(0, &constraint).map(|()| true);
            }
            circuit.graph.simulate(&mut values);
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
        let Step { next, constraint, bad, .. } =
            self.unroller.step_from(&self.states[self.depth], self.depth)?;
        // Naming the condition keeps its gates, and what is learned of them, beyond one query.
        let target = store.atom(format!("bad {}", self.depth));
        self.session.add_formula(0, &(target.iff(&bad[0]) & constraint))?;
        self.work += FRAME + UNROLL_PER_NODE * circuit.graph.node_count() as u64;
        if !self.keeps_states {
            self.states[self.depth] = Vec::new();
        }
        self.states.push(next);
        self.target = Some(target.clone());
        Ok(target)
    }
}

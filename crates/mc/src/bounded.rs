//! Bounded model checking: looking for a bad state after 0, 1, 2, ... steps.

use std::fmt;

use craig::{Answer, Atom, Formula, Model, Options, Result, Session};

use crate::circuit::Circuit;
use crate::engine::{Conclusion, Engine};
use crate::tuning::SLICE;
use crate::tuning::bounded::{GATES_PER_FRAME, WORK_PER_GATE};
use crate::unrolling::Unrolling;

pub(crate) struct BoundedSearch<'a> {
    circuit: &'a Circuit,
    session: Session,
    unrolling: Unrolling<'a>,
    /// The number of steps in which there is known to be no bad state.
    depth: u32,
    /// An atom that implies a bad state in the step after those.
    target: Option<Formula>,
    frame_work: u64,
}

impl<'a> BoundedSearch<'a> {
    pub(crate) fn new(circuit: &'a Circuit, options: &Options) -> Self {
        let mut session = Session::with_options(&circuit.store, options);
        session.set_budget(Some(SLICE));
        let frame_work = WORK_PER_GATE * (circuit.gate_count() as u64 + GATES_PER_FRAME);
        Self {
            circuit,
            session,
            unrolling: Unrolling::from_reset(circuit),
            depth: 0,
            target: None,
            frame_work,
        }
    }

    fn run_of(&self, model: &Model) -> Conclusion {
        let true_atoms = |frame| {
            let atoms = (1..=self.circuit.atom_count).map(Atom::from);
            atoms
                .filter(|atom| model.value(self.circuit.in_frame(atom, frame)) == Some(true))
                .collect()
        };
        Conclusion::BadRun((0..=self.depth).map(true_atoms).collect())
    }

    /// Naming the condition keeps its gates, and what is learned of them, beyond one query.
    fn next_target(&mut self) -> Result<Formula> {
        let target = self.session.store().atom(Atom::from(format!("bad {}", self.depth)));
        self.session.add_formula(0, &target.iff(&self.unrolling.extend()))?;
        Ok(target)
    }
}

impl Engine for BoundedSearch<'_> {
    fn work(&self) -> u64 {
        self.session.work() + u64::from(self.depth) * self.frame_work
    }

    /// Searches for one slice of work at the current depth.
    fn advance(&mut self) -> Result<Option<Conclusion>> {
        let target = match self.target.take() {
            Some(target) => target,
            None => self.next_target()?,
        };
        match self.session.solve(&[(0, target.clone())])? {
            Answer::Satisfiable(model) => return Ok(Some(self.run_of(&model))),
            Answer::Unknown => self.target = Some(target),
            Answer::Unsatisfiable(_) => {
                self.session.add_formula(0, &!target)?;
                self.depth += 1;
            }
        }
        Ok(None)
    }
}

impl fmt::Display for BoundedSearch<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "bounded search: depth {}, {} work", self.depth, self.work())
    }
}

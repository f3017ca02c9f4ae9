//! McMillan's fixed point of interpolants.
//!
//! A is one step from the frontier, and B is a run from there that is bad within the bound. Their
//! interpolant covers the frontier's successors and becomes the next frontier. If B can be reached,
//! the approximation was too coarse, and the search starts again with a larger bound.

use std::fmt;

use craig::{Answer, Atom, Formula, Options, Result, Session, Shape};

use crate::circuit::Circuit;
use crate::engine::{Conclusion, Engine};
use crate::tuning::reachability::{IMAGE_SLICE, INTERPOLATION_WEIGHT};
use crate::unrolling::Unrolling;

const A: usize = 0;
const B: usize = 1;

pub(crate) struct Reachability<'a> {
    circuit: &'a Circuit,
    options: Options,
    /// The step from frame 0 to frame 1 as A, and the runs from frame 1 as B.
    image: Session,
    /// Decides whether a frontier is new.
    containment: Session,
    unrolling: Unrolling<'a>,
    bound: usize,
    /// An atom that implies a bad state within the bound.
    bad_soon: Formula,
    reached: Formula,
    frontier: Formula,
    /// The frontiers since the latest start.
    iterations: usize,
    has_seen_bad: bool,
    interpolants: u64,
    interpolation_work: u64,
}

impl<'a> Reachability<'a> {
    pub(crate) fn new(circuit: &'a Circuit, options: &Options) -> Result<Self> {
        let mut image = Session::with_options(&circuit.store, options);
        image.set_budget(Some(IMAGE_SLICE));
        image.add_formula(A, &circuit.constraint)?;
        for (latch, (_, next)) in &circuit.latches {
            image.add_formula(A, &circuit.store.atom(circuit.in_frame(latch, 1)).iff(next))?;
        }
        let mut reachability = Self {
            circuit,
            options: options.clone(),
            image,
            containment: Session::with_options(&circuit.store, options),
            unrolling: Unrolling::from_any_state(circuit, 1),
            bound: 0,
            bad_soon: circuit.store.constant(false),
            reached: circuit.initial(),
            frontier: circuit.initial(),
            iterations: 0,
            has_seen_bad: false,
            interpolants: 0,
            interpolation_work: 0,
        };
        // The interpolants exclude the bad states, but the initial states might not.
        let bad_at_once = [(A, circuit.initial() & &circuit.constraint & &circuit.bad)];
        let answer = reachability.containment.solve(&bad_at_once)?;
        reachability.has_seen_bad = matches!(answer, Answer::Satisfiable(_));
        reachability.start(1)?;
        Ok(reachability)
    }

    /// Raises the bound by `steps`, and starts from the initial states.
    fn start(&mut self, steps: usize) -> Result<()> {
        let store = &self.circuit.store;
        let bad_later: Vec<Formula> = (0..steps).map(|_| self.unrolling.extend()).collect();
        let bad_soon = store.any(&bad_later) | &self.bad_soon;
        self.bound += steps;
        self.bad_soon = store.atom(format!("bad within {}", self.bound));
        self.image.add_formula(B, &self.bad_soon.implies(&bad_soon))?;
        self.reached = self.circuit.initial();
        (self.frontier, self.iterations) = (self.reached.clone(), 0);
        self.assert_frontier()
    }

    fn work_done(&self) -> u64 {
        self.image.work() + self.containment.work() + self.interpolation_work
    }

    fn assert_frontier(&mut self) -> Result<()> {
        self.image.push();
        self.image.add_formula(A, &self.frontier)
    }
}

impl Engine for Reachability<'_> {
    /// Once a bad state is reachable without approximation, the rest is up to the other engines.
    fn work(&self) -> u64 {
        if self.has_seen_bad { u64::MAX } else { self.work_done() }
    }

    /// Takes one more step.
    fn advance(&mut self) -> Result<Option<Conclusion>> {
        let interpolants = match self.image.solve(&[(B, self.bad_soon.clone())])? {
            Answer::Unsatisfiable(refutation) => {
                refutation.interpolants(&Shape::sequence(), &self.options)?
            }
            Answer::Unknown => return Ok(None),
            Answer::Satisfiable(_) => {
                self.has_seen_bad = self.iterations == 0;
                self.image.pop()?;
                // The frontiers so far show that no shorter run is bad.
                self.start(self.iterations.max(1))?;
                return Ok(None);
            }
        };
        self.interpolation_work += INTERPOLATION_WEIGHT * interpolants.statistics().work;
        self.interpolants += 1;
        let earlier =
            |atom: &Atom| Atom::from(atom.number().unwrap_or(0) - self.circuit.atom_count);
        self.frontier = interpolants[0].rename(earlier);
        let new_states = [(A, &self.frontier & !&self.reached)];
        if let Answer::Unsatisfiable(_) = self.containment.solve(&new_states)? {
            return Ok(Some(Conclusion::Invariant(self.reached.clone())));
        }
        self.reached = &self.reached | &self.frontier;
        self.iterations += 1;
        log::debug!("{self}");
        self.image.pop()?;
        self.assert_frontier()?;
        Ok(None)
    }
}

impl fmt::Display for Reachability<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { bound, iterations, interpolants, .. } = self;
        let (gates, work) = (self.frontier.gate_count(), self.work_done());
        write!(
            f,
            "fixed point: bound {bound}, image {iterations} of {gates} gates, {interpolants} interpolants, {work} work"
        )
    }
}

//! Cube enumeration: the DNF method, done lazily.
//!
//! One side yields a model. The other side refutes the model's shared literals, and the negation
//! of a small core becomes a clause that it implies and that excludes the model. When no model is
//! left, the clauses are an interpolant.

mod activity;
mod cumulative;
mod prune;
mod shrink;

use craig_logic::{Circuit, ClauseSink, Cnf, Edge, Lit, factor};
use craig_solvers::{Budget, Cdcl, Status};

use self::activity::Activity;
pub(crate) use self::cumulative::Cumulative;
pub(crate) use self::prune::irredundant;
pub(crate) use self::shrink::{Cube, Refuter};
use super::sides::Sides;
use super::{Candidate, Engine, Lemmas, Progress};
use crate::problem::{Interpolant, Side};
use crate::run::tuning::cubes::{
    LENGTH_RESOLUTION, PRIOR_LITERALS, PRUNING_DIVISOR, PRUNING_FLOOR, QUIET_DIVISOR,
};

/// An enumeration of the clauses that one side implies.
pub(crate) struct Enumeration<'a> {
    sides: &'a Sides,
    /// The side that implies the clauses.
    side: Side,
    refuter: Refuter<'a>,
    /// The other side and the clauses so far.
    generator: Cdcl,
    /// The generator's work and inputs before it was one.
    inherited: (u64, usize),
    clauses: Cnf,
    /// The negations of clauses that the side may well imply, the next one last.
    seeds: Vec<Vec<Lit>>,
    /// A cube whose refutation ran out of budget.
    cube: Option<Cube>,
    /// The work granted so far; what one round overspends, the next repays.
    allowance: u64,
    /// The work when the latest clause was found.
    work_at_clause: u64,
    activity: Activity<'a>,
    progress: Progress,
}

impl<'a> Enumeration<'a> {
    /// An enumeration that starts with those of `seeds` that are shared and that `side` implies.
    pub(crate) fn new(sides: &'a Sides, side: Side, seeds: &Cnf) -> Self {
        let mut generator = sides.get(side.opposite()).copy();
        generator.trace_later_inputs();
        let negated = |clause: &[Lit]| {
            clause.iter().map(|&lit| Some(!lit.with_var(sides.inner(lit.var())?))).collect()
        };
        Self {
            sides,
            side,
            refuter: Refuter::new(sides, side),
            inherited: (generator.work(), generator.input_count()),
            generator,
            clauses: Cnf::new(),
            seeds: seeds.iter().rev().filter_map(negated).collect(),
            cube: None,
            allowance: 0,
            work_at_clause: 0,
            activity: Activity::new(sides),
            progress: Progress::Running,
        }
    }

    /// The shared literals of a model that no clause excludes yet, the most active first.
    fn next_cube(&mut self, work: u64) -> Option<Cube> {
        match self.generator.solve(&[], Budget::work(work)) {
            Status::Satisfiable => {}
            Status::Unknown => return None,
            Status::Unsatisfiable => {
                self.progress = Progress::Complete;
                return None;
            }
        }
        Some(self.activity.cube(&self.generator, self.side))
    }

    fn block(&mut self, core: &[Lit]) {
        self.activity.bump(core);
        self.work_at_clause = self.work();
        self.clauses.push_iter(core.iter().map(|&lit| !lit));
        self.generator.add_clause(&self.clauses[self.clauses.len() - 1]);
    }

    /// The clauses of a complete enumeration, less those that prove needless.
    pub(crate) fn into_clauses(self) -> Cnf {
        debug_assert_eq!(self.progress, Progress::Complete);
        let (_, first_input) = self.inherited;
        let work = self.work() / PRUNING_DIVISOR + PRUNING_FLOOR;
        let leaves = self.generator.into_refutation().leaves().into_iter();
        let used = leaves.filter_map(|position| position.checked_sub(first_input));
        let used: Cnf = used.map(|index| &self.clauses[index]).collect();
        let other = self.sides.get(self.side.opposite());
        self.sides.outer_clauses(&irredundant(other.copy(), &used, work))
    }
}

impl Engine for Enumeration<'_> {
    fn name(&self) -> &'static str {
        if self.side == Side::A { "cubes-a" } else { "cubes-b" }
    }

    fn advance(&mut self, work: u64) {
        self.allowance = self.allowance.saturating_add(work);
        while self.progress == Progress::Running && self.work() < self.allowance {
            if let Some(mut seed) = self.seeds.pop() {
                if self.refuter.confirm(&mut seed) {
                    self.block(&seed);
                }
                continue;
            }
            let work = self.allowance - self.work();
            let Some(mut cube) = self.cube.take().or_else(|| self.next_cube(work)) else { return };
            match self.refuter.refute(&mut cube, work) {
                Status::Unsatisfiable => self.block(&cube.lits),
                Status::Satisfiable => self.progress = Progress::Satisfiable,
                Status::Unknown => {
                    self.cube = Some(cube);
                    return;
                }
            }
        }
    }

    fn progress(&self) -> Progress {
        self.progress
    }

    fn work(&self) -> u64 {
        self.refuter.work() + self.generator.work() - self.inherited.0
    }

    fn size(&self) -> usize {
        self.clauses.literals().len()
    }

    /// The mean length of a clause: short ones exclude most.
    fn outlook(&self) -> usize {
        LENGTH_RESOLUTION * (self.size() + PRIOR_LITERALS) / (self.clauses.len() + 1)
    }

    fn is_concluding(&self) -> bool {
        self.cube.is_none() && self.work() - self.work_at_clause > self.work() / QUIET_DIVISOR
    }

    fn lemmas(&self) -> Lemmas {
        Lemmas { side: self.side, clauses: self.sides.outer_clauses(&self.clauses) }
    }

    fn into_candidate(self: Box<Self>) -> Candidate {
        let (mut circuit, side, clauses) = (Circuit::new(), self.side, self.into_clauses());
        let root = conjunction(&clauses, &mut circuit) ^ (side == Side::B);
        let interpolant = Interpolant::new(&circuit, &[root]);
        Candidate { interpolant, lemmas: Some(Lemmas { side, clauses }) }
    }
}

/// The factored conjunction of `clauses`.
pub(crate) fn conjunction(clauses: &Cnf, circuit: &mut Circuit) -> Edge {
    factor(clauses.iter().map(<[Lit]>::to_vec).collect(), circuit)
}

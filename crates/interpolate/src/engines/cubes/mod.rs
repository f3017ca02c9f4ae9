//! Cube enumeration: the DNF method, done lazily.
//!
//! One side yields a model. The other side refutes the model's shared literals, and the negation
//! of a small core becomes a clause that it implies and that excludes the model. When no model is
//! left, the clauses are an interpolant.

mod prune;
mod shrink;

use craig_logic::{Circuit, ClauseSink, Cnf, Edge, Lit, Signature, Var, factor};
use craig_solvers::{Budget, Cdcl, Status};

use self::shrink::Cube;
use super::sides::Sides;
use super::{Engine, Progress};
use crate::problem::{Interpolant, Side};
use crate::run::tuning::cubes::{
    ACTIVITY_GROWTH, LENGTH_RESOLUTION, MAX_ACTIVITY, PRIOR_LITERALS, PRUNING_DIVISOR,
    PRUNING_FLOOR,
};

/// An enumeration of the clauses that one side implies.
pub(crate) struct Enumeration<'a> {
    sides: &'a Sides,
    /// The side that implies the clauses.
    side: Side,
    refuter: shrink::Refuter,
    /// The other side and the clauses so far.
    generator: Cdcl,
    /// The literals that the refuting side can object to.
    objectionable: Signature,
    shared_count: usize,
    clauses: Cnf,
    /// A cube whose refutation ran out of budget.
    cube: Option<Cube>,
    /// The work granted so far; what one round overspends, the next repays.
    allowance: u64,
    /// By literal of a cube: how often it was in a core. Reusing literals helps factoring.
    activity: Vec<f64>,
    bump: f64,
    progress: Progress,
}

impl<'a> Enumeration<'a> {
    pub(crate) fn new(sides: &'a Sides, side: Side) -> Self {
        let (own, shared_count) = (sides.get(side), sides.shared.len());
        let lits = (0..2 * shared_count as u32).map(Lit::from_code);
        Self {
            sides,
            side,
            refuter: shrink::Refuter::new(own.unrecorded(), shared_count),
            generator: sides.get(side.opposite()).solver.clone(),
            objectionable: lits.filter(|&lit| own.signature.contains_lit(!lit)).collect(),
            shared_count,
            clauses: Cnf::new(),
            cube: None,
            allowance: own.solver.work() + sides.get(side.opposite()).solver.work(),
            activity: vec![0.0; 2 * shared_count],
            bump: 1.0,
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
        let mut cube: Vec<Lit> = Var::range(self.shared_count)
            .map(|var| var.lit(self.generator.holds(var.positive())))
            .filter(|&lit| self.objectionable.contains_lit(lit))
            .collect();
        cube.sort_by(|a, b| self.activity[b.index()].total_cmp(&self.activity[a.index()]));
        Some(Cube { lits: cube, needed: None })
    }

    fn block(&mut self, core: &[Lit]) {
        for lit in core {
            self.activity[lit.index()] += self.bump;
        }
        self.bump *= ACTIVITY_GROWTH;
        if self.bump > MAX_ACTIVITY {
            self.activity.iter_mut().for_each(|activity| *activity /= self.bump);
            self.bump = 1.0;
        }
        self.clauses.push_iter(core.iter().map(|&lit| !lit));
        self.generator.add_clause(&self.clauses[self.clauses.len() - 1]);
    }

    /// The clauses of a complete enumeration, less those that prove needless.
    pub(crate) fn into_clauses(self) -> Cnf {
        debug_assert_eq!(self.progress, Progress::Complete);
        let other = self.sides.get(self.side.opposite());
        let work = self.work() / PRUNING_DIVISOR + PRUNING_FLOOR;
        let leaves = self.generator.into_refutation().leaves().into_iter();
        let used = leaves.filter_map(|position| position.checked_sub(other.solver.input_count()));
        let used: Cnf = used.map(|index| &self.clauses[index]).collect();
        self.sides.outer(&prune::irredundant(other.unrecorded(), &used, work))
    }
}

impl Engine for Enumeration<'_> {
    fn name(&self) -> &'static str {
        if self.side == Side::A { "cubes-a" } else { "cubes-b" }
    }

    fn advance(&mut self, work: u64) {
        self.allowance = self.allowance.saturating_add(work);
        while self.progress == Progress::Running && self.work() < self.allowance {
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
        self.refuter.work() + self.generator.work()
    }

    fn size(&self) -> usize {
        self.clauses.literals().len()
    }

    /// The mean length of a clause: short ones exclude most.
    fn outlook(&self) -> usize {
        LENGTH_RESOLUTION * (self.size() + PRIOR_LITERALS) / (self.clauses.len() + 1)
    }

    fn lemmas(&self) -> Option<(Side, Cnf)> {
        Some((self.side, self.sides.outer(&self.clauses)))
    }

    fn into_candidate(self: Box<Self>) -> Interpolant {
        let (mut circuit, negate) = (Circuit::new(), self.side == Side::B);
        let conjunction = conjunction(&self.into_clauses(), &mut circuit);
        Interpolant::new(&circuit, &[conjunction ^ negate])
    }
}

/// The factored conjunction of `clauses`.
pub(crate) fn conjunction(clauses: &Cnf, circuit: &mut Circuit) -> Edge {
    factor(clauses.iter().map(<[Lit]>::to_vec).collect(), circuit)
}

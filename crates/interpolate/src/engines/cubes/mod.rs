//! Cube enumeration: the DNF method done lazily, which needs no proof (Chockler, Ivrii and Matsliah,
//! 2012).
//!
//! One side yields a model. The other side refutes the model's shared literals, and the negation
//! of a small core becomes a clause that it implies and that excludes the model. When no model is
//! left, the clauses are an interpolant.

mod activity;
mod cumulative;
mod engine;
mod prune;
mod shrink;

use craig_logic::{Circuit, ClauseSink, Cnf, Edge, Lit, factor};
use craig_proofs::ClauseId;
use craig_solvers::{Budget, Cdcl, Status};

use self::activity::Activity;
pub(crate) use self::cumulative::Cumulative;
pub(crate) use self::engine::Enumeration;
pub(crate) use self::prune::irredundant;
use self::shrink::{Cube, Refuter};
use super::sides::Sides;
use crate::problem::Side;

/// The loop over cubes, for the clauses that one side implies.
pub(crate) struct Enumerator {
    sides: Sides,
    /// The side that implies the clauses.
    side: Side,
    refuter: Refuter,
    /// The other side and the clauses so far.
    pub(crate) generator: Cdcl,
    /// If there is one, the clauses hold only under it, and the generator needs its side's
    /// assumptions. So the generator can outlive the enumeration.
    guard: Option<Lit>,
    inherited_work: u64,
    /// Over the variables of the side solvers.
    pub(crate) clauses: Cnf,
    /// The id of each clause in the refuter's proof log.
    ids: Vec<Option<ClauseId>>,
    /// The negations of clauses that the side is likely to imply, the shortest first.
    seeds: Vec<Vec<Lit>>,
    /// The work of looking through those.
    seeding: u64,
    /// A cube whose refutation ran out of work.
    cube: Option<Cube>,
    activity: Activity,
}

/// What one step of an [`Enumerator`] has come to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    /// There is a further clause.
    Clause,
    /// The work ran out or the interrupt was raised. The next step resumes this one.
    Paused,
    /// The clauses contradict the other side.
    Complete,
    /// Both sides have a model with these shared literals.
    Common(Vec<Lit>),
}

impl Enumerator {
    /// An enumeration by the solver of `side` and that of the other, in this order.
    pub(crate) fn new(
        sides: &Sides,
        side: Side,
        [own, generator]: [Cdcl; 2],
        guard: Option<Lit>,
    ) -> Self {
        Self {
            sides: sides.clone(),
            seeds: Vec::new(),
            seeding: 0,
            side,
            refuter: Refuter::new(sides, side, own),
            inherited_work: generator.work(),
            generator,
            guard,
            clauses: Cnf::new(),
            ids: Vec::new(),
            cube: None,
            activity: Activity::new(sides, side),
        }
    }

    pub(crate) fn work(&self) -> u64 {
        self.refuter.work() + self.generator.work() + self.seeding - self.inherited_work
    }

    /// Looks for one more clause, for about `work`.
    pub(crate) fn step(&mut self, work: u64) -> Step {
        let mut cube = if let Some(cube) = self.cube.take() {
            cube
        } else {
            let assumed = &self.sides.get(self.side.opposite()).assumptions;
            let assumptions = self.guard.map(|guard| [&assumed[..], &[guard]].concat());
            match self.generator.solve(&assumptions.unwrap_or_default(), Budget::work(work)) {
                Status::Satisfiable => {
                    self.seed().unwrap_or_else(|| self.activity.cube(&self.generator))
                }
                Status::Unknown => return Step::Paused,
                Status::Unsatisfiable => return Step::Complete,
            }
        };
        match self.refuter.refute(&mut cube, work) {
            Status::Unsatisfiable => self.block(&cube.lits),
            Status::Satisfiable => return Step::Common(cube.lits),
            Status::Unknown => {
                self.cube = Some(cube);
                return Step::Paused;
            }
        }
        Step::Clause
    }

    /// Lets the problem's `clauses`, which the side implies, exclude a model wherever one does.
    fn set_seeds(&mut self, clauses: &Cnf) {
        self.seeds = clauses.iter().filter_map(|clause| self.cube_of(clause)).collect();
        self.seeds.sort_by_key(Vec::len);
    }

    /// The shortest seed that the generator's model satisfies. It has been shrunk already.
    fn seed(&mut self) -> Option<Cube> {
        let holds = |cube: &Vec<Lit>| cube.iter().all(|&lit| self.generator.holds(lit));
        let found = self.seeds.iter().position(holds);
        self.seeding += found.unwrap_or(self.seeds.len()) as u64;
        Some(Cube::minimal(self.seeds.remove(found?)))
    }

    /// The negation of the problem's `clause` over the solvers' variables, if they are all shared.
    fn cube_of(&self, clause: &[Lit]) -> Option<Vec<Lit>> {
        clause
            .iter()
            .map(|&lit| Some(!lit.with_var(self.sides.shared.to_inner(lit.var())?)))
            .collect()
    }

    /// Adds the negation of `core`, which the side contradicts.
    fn block(&mut self, core: &[Lit]) {
        self.activity.bump(core);
        self.ids.push(self.refuter.core_clause);
        self.clauses.push_iter(core.iter().map(|&lit| !lit));
        self.exclude(core);
    }

    /// Keeps the generator from giving another model with the literals of `cube`.
    pub(crate) fn exclude(&mut self, cube: &[Lit]) {
        let clause: Vec<Lit> = cube.iter().chain(&self.guard).map(|&lit| !lit).collect();
        self.generator.add_clause(&clause);
    }
}

/// The factored conjunction of `clauses`.
pub(crate) fn conjunction(clauses: &Cnf, circuit: &mut Circuit) -> Edge {
    factor(clauses.iter().map(<[Lit]>::to_vec).collect(), circuit)
}

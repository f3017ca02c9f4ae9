//! Cubes of some signals of a circuit that cover where another has one value.

use std::sync::Arc;

use craig_logic::{Assignment, Circuit, ClauseSink, Edge, Interrupt, Lit, Tseitin};
use craig_solvers::{Budget, Cdcl, Config, Status};

use crate::engines::Context;
use crate::run::prove_equal;

/// The conflict limit for one question about the circuit.
const MAX_CONFLICTS: u64 = 2000;

/// A signal has `value` exactly where one of the cubes holds.
pub(super) struct Cover {
    pub(super) value: bool,
    pub(super) cubes: Vec<Vec<Edge>>,
}

pub(super) enum Failure {
    /// Two models agree on the atoms and not on the signal.
    Undecided([Assignment; 2]),
    TooHard,
    TooLarge,
}

pub(super) struct Covers {
    circuit: Arc<Circuit>,
    /// Holds the gates and no condition.
    solver: Cdcl,
    encoder: Tseitin,
    rng: fastrand::Rng,
    /// For one question.
    budget: Budget,
    /// The work at which a cover is given up.
    limit: u64,
    charged: u64,
    interrupt: Interrupt,
}

impl Covers {
    /// For the signals below `roots`, whose inputs are among the first `var_count` variables.
    pub(super) fn new(
        circuit: Arc<Circuit>,
        roots: &[Edge],
        var_count: usize,
        context: &Context,
    ) -> Self {
        let config = Config {
            eliminate: false,
            vivify: false,
            seed: context.settings.seed,
            ..Config::for_short_calls()
        };
        let (mut solver, mut encoder) = (Cdcl::new(config), Tseitin::default());
        solver.set_interrupt(&context.interrupt);
        solver.reserve_vars(var_count);
        for &root in roots {
            encoder.literal(&circuit, root, &mut solver);
        }
        Self {
            circuit,
            solver,
            encoder,
            rng: fastrand::Rng::with_seed(0),
            budget: Budget::conflicts(MAX_CONFLICTS),
            limit: 0,
            charged: 0,
            interrupt: context.interrupt.clone(),
        }
    }

    pub(super) fn work(&self) -> u64 {
        self.solver.work() + self.charged
    }

    /// Counts `work` that was done outside the solver.
    pub(super) fn charge(&mut self, work: u64) {
        self.charged += work;
    }

    /// Lets covers take `work` from now on.
    pub(super) fn allow(&mut self, work: u64) {
        self.limit = self.work().saturating_add(work);
    }

    fn is_exhausted(&self) -> bool {
        self.work() > self.limit || self.interrupt.is_raised()
    }

    /// Whether the values of `atoms` imply `signal` in a random model of it.
    pub(super) fn seems_decided(&mut self, signal: Edge, atoms: &[Edge]) -> bool {
        let lit = self.lit(signal);
        self.solver.scramble_phases(&mut self.rng);
        self.solver.solve(&[lit], self.budget) == Status::Satisfiable && {
            let mut cube = self.true_edges(atoms);
            self.implies(&mut cube, lit)
        }
    }

    /// The smaller cover of `signal`, if one has at most `limit` literals. The first set of `atoms` is
    /// preferred, and in each set the earlier ones.
    pub(super) fn smallest(
        &mut self,
        signal: Edge,
        atoms: [&[Edge]; 2],
        limit: usize,
    ) -> Result<Cover, Failure> {
        let positive = match self.cover(signal, atoms, limit) {
            Err(failure @ (Failure::Undecided(_) | Failure::TooHard)) => return Err(failure),
            found => found,
        };
        let size = positive.as_ref().map_or(limit + 1, |cubes| cubes.iter().map(Vec::len).sum());
        let as_cover = |value| move |cubes| Cover { value, cubes };
        match (size > 2).then(|| self.cover(!signal, atoms, size - 1)) {
            Some(negative) if negative.is_ok() || positive.is_err() => {
                negative.map(as_cover(false))
            }
            _ => positive.map(as_cover(true)),
        }
    }

    pub(super) fn differs(&mut self, [first, second]: &[Assignment; 2], signal: Edge) -> bool {
        let lit = self.lit(signal);
        first.holds(lit) != second.holds(lit)
    }

    /// Whether the two signals are easily seen to be equal, which the solver then keeps.
    pub(super) fn are_equal(&mut self, first: Edge, second: Edge) -> bool {
        let [a, b] = [first, second].map(|edge| self.lit(edge));
        prove_equal(&mut self.solver, [a, b], self.budget) == Status::Unsatisfiable
    }

    fn cover(
        &mut self,
        signal: Edge,
        atoms: [&[Edge]; 2],
        mut limit: usize,
    ) -> Result<Vec<Vec<Edge>>, Failure> {
        let (lit, guard, mut cubes) =
            (self.lit(signal), self.solver.fresh_var().positive(), Vec::new());
        let outcome = loop {
            match self.solver.solve(&[guard, lit], self.budget) {
                Status::Unsatisfiable => break Ok(cubes),
                Status::Satisfiable if !self.is_exhausted() => {}
                _ => break Err(Failure::TooHard),
            }
            let cube = match self.implicant(lit, atoms) {
                Ok(cube) => cube,
                Err(failure) => break Err(failure),
            };
            let Some(rest) = limit.checked_sub(cube.len()) else { break Err(Failure::TooLarge) };
            let clause: Vec<Lit> =
                cube.iter().map(|&edge| !self.lit(edge)).chain([!guard]).collect();
            self.solver.add_clause(&clause);
            cubes.push(cube);
            limit = rest;
        };
        self.solver.add_clause(&[!guard]);
        outcome
    }

    /// A minimal cube of `atoms` that holds in the latest model and implies `lit`.
    fn implicant(&mut self, lit: Lit, atoms: [&[Edge]; 2]) -> Result<Vec<Edge>, Failure> {
        let [near, far] = atoms.map(|atoms| self.true_edges(atoms));
        let first = self.solver.model();
        let mut cube = near.clone();
        let mut status = self.ask(&mut cube, lit);
        if status != Status::Unsatisfiable && !far.is_empty() {
            cube = [near, far].concat();
            status = self.ask(&mut cube, lit);
        }
        match status {
            Status::Unsatisfiable => {}
            Status::Unknown => return Err(Failure::TooHard),
            Status::Satisfiable => {
                return Err(Failure::Undecided([first, self.solver.model()]));
            }
        }
        for dropped in cube.clone().into_iter().rev() {
            let mut smaller: Vec<Edge> =
                cube.iter().copied().filter(|&edge| edge != dropped).collect();
            if smaller.len() < cube.len() && self.implies(&mut smaller, lit) {
                cube = smaller;
            }
        }
        Ok(cube)
    }

    /// Whether `cube` is easily seen to imply `lit`; it is then cut down to the core.
    fn implies(&mut self, cube: &mut Vec<Edge>, lit: Lit) -> bool {
        self.ask(cube, lit) == Status::Unsatisfiable
    }

    /// Looks for a model of `cube` without `lit`.
    fn ask(&mut self, cube: &mut Vec<Edge>, lit: Lit) -> Status {
        let lits: Vec<Lit> = cube.iter().map(|&edge| self.lit(edge)).collect();
        let status = self.solver.solve(&[&[!lit][..], &lits].concat(), self.budget);
        if status == Status::Unsatisfiable {
            let (mut core, mut lits) = (self.solver.core().to_vec(), lits.into_iter());
            // An atom may be in both sets, and stays once.
            cube.retain(|_| {
                let lit = lits.next();
                core.iter()
                    .position(|&member| Some(member) == lit)
                    .map(|at| core.swap_remove(at))
                    .is_some()
            });
        }
        status
    }

    /// Each of `atoms` or its negation, whichever the latest model has.
    fn true_edges(&mut self, atoms: &[Edge]) -> Vec<Edge> {
        atoms
            .iter()
            .map(|&atom| {
                let lit = self.lit(atom);
                atom ^ !self.solver.holds(lit)
            })
            .collect()
    }

    fn lit(&mut self, edge: Edge) -> Lit {
        self.encoder.literal(&self.circuit, edge, &mut self.solver)
    }
}

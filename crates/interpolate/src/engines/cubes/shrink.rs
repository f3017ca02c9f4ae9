//! Refuting a cube, and dropping from its core the literals that are not needed.

use std::sync::Arc;

use craig_logic::{Lit, Var};
use craig_proofs::ClauseId;
use craig_solvers::{Budget, Cdcl, Status};

use crate::engines::sides::{Shared, Sides};
use crate::problem::Side;

/// The conflict limit for one attempt to drop a literal from a core. At the limit, the literal is kept.
const MAX_CONFLICTS: u64 = 200;
/// Words of 64 remembered models. Older ones rarely show that a literal is needed.
const MODEL_WORDS: usize = 16;

/// A cube on its way to a small core.
pub(super) struct Cube {
    pub(super) lits: Vec<Lit>,
    /// Once it is refuted: how many literals, from the front, could not be dropped.
    needed: Option<usize>,
    /// Whether no literal is worth an attempt to drop it.
    is_minimal: bool,
}

impl Cube {
    pub(super) fn new(lits: Vec<Lit>) -> Self {
        Self { lits, needed: None, is_minimal: false }
    }

    /// A cube that has been shrunk before.
    pub(super) fn minimal(lits: Vec<Lit>) -> Self {
        Self { is_minimal: true, ..Self::new(lits) }
    }
}

/// One side's solver, and its latest models.
pub(super) struct Refuter {
    shared: Arc<Shared>,
    /// The shared variables that the side has.
    vars: Vec<Var>,
    solver: Cdcl,
    /// The side's own assumptions, and then the latest cube.
    assumptions: Vec<Lit>,
    own_assumptions: usize,
    /// By shared variable and sign: the remembered models that satisfy it, one in each bit.
    models: Vec<[[u64; MODEL_WORDS]; 2]>,
    model_count: usize,
    own_work: u64,
    /// What the solver had done before.
    inherited_work: u64,
    /// For one attempt to drop a literal.
    budget: Budget,
    /// The clause that negates the latest core, in the solver's proof log.
    pub(super) core_clause: Option<ClauseId>,
}

impl Refuter {
    pub(super) fn new(sides: &Sides, side: Side, solver: Cdcl) -> Self {
        let (own, inherited_work) = (sides.get(side), solver.work());
        let models = vec![[[0; MODEL_WORDS]; 2]; sides.shared.len()];
        let vars = sides.shared.inner.iter().copied().filter(|&var| own.signature.contains(var));
        Self {
            shared: Arc::clone(&sides.shared),
            vars: vars.collect(),
            solver,
            assumptions: own.assumptions.clone(),
            own_assumptions: own.assumptions.len(),
            models,
            model_count: 0,
            own_work: 0,
            inherited_work,
            core_clause: None,
            budget: Budget::conflicts(MAX_CONFLICTS),
        }
    }

    pub(super) fn solver(&self) -> &Cdcl {
        &self.solver
    }

    /// The solver, with all that it has learned.
    pub(super) fn into_solver(self) -> Cdcl {
        self.solver
    }

    pub(super) fn work(&self) -> u64 {
        self.solver.work() - self.inherited_work + self.own_work
    }

    /// Whether the side is easily seen to contradict `cube`, which is then cut down to the core.
    pub(super) fn confirm(&mut self, cube: &mut Vec<Lit>) -> bool {
        let is_refuted = self.is_refuted(cube);
        if is_refuted {
            self.keep_core(cube);
        }
        is_refuted
    }

    /// Shrinks `cube` to a small subset that the side contradicts, preferring its early literals.
    /// Any status but unsatisfiable leaves it unfinished.
    pub(super) fn refute(&mut self, cube: &mut Cube, work: u64) -> Status {
        let (limit, Cube { lits, needed, is_minimal }) = (self.work().saturating_add(work), cube);
        if needed.is_none() {
            self.own_work += 4 * lits.len() as u64;
            match self.solve(lits, Budget::work(work)) {
                Status::Unsatisfiable => self.keep_core(lits),
                status => return status,
            }
        }
        // The needed literals lead and the last one is tried, so that consecutive calls share most
        // of their assumptions.
        let needed = needed.get_or_insert(if *is_minimal { lits.len() } else { 0 });
        while *needed < lits.len() {
            if self.work() >= limit {
                return Status::Unknown;
            } else if self.is_refuted(&lits[..lits.len() - 1]) {
                let kept = self.solver.core();
                *needed = lits[..*needed].iter().filter(|lit| kept.contains(lit)).count();
                self.keep_core(lits);
            } else {
                lits[*needed..].rotate_right(1);
                *needed += 1;
            }
        }
        Status::Unsatisfiable
    }

    fn solve(&mut self, cube: &[Lit], budget: Budget) -> Status {
        self.assumptions.truncate(self.own_assumptions);
        self.assumptions.extend(cube);
        self.solver.solve(&self.assumptions, budget)
    }

    fn keep_core(&mut self, lits: &mut Vec<Lit>) {
        self.core_clause = self.solver.core_clause();
        let mut core = self.solver.core().to_vec();
        core.sort_unstable();
        lits.retain(|lit| core.binary_search(lit).is_ok());
    }

    fn is_refuted(&mut self, cube: &[Lit]) -> bool {
        self.own_work += cube.len() as u64;
        let mut common = [if self.model_count > 0 { u64::MAX } else { 0 }; MODEL_WORDS];
        for lit in cube {
            let models =
                &self.models[self.shared.position(lit.var())][usize::from(lit.is_negative())];
            common.iter_mut().zip(models).for_each(|(all, one)| *all &= one);
        }
        if common != [0; MODEL_WORDS] {
            return false;
        }
        let status = self.solve(cube, self.budget);
        if status == Status::Satisfiable {
            self.remember_model();
        }
        status == Status::Unsatisfiable
    }

    fn remember_model(&mut self) {
        let (word, bit) = (self.model_count / 64 % MODEL_WORDS, 1 << (self.model_count % 64));
        for &var in &self.vars {
            let models = &mut self.models[self.shared.position(var)];
            let sign = usize::from(!self.solver.holds(var.positive()));
            models[sign][word] |= bit;
            models[1 - sign][word] &= !bit;
        }
        self.model_count += 1;
        self.own_work += self.vars.len() as u64 / 2;
    }
}

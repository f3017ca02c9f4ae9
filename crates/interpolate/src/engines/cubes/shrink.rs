//! Refuting a cube, and dropping from its core the literals that are not needed.

use craig_logic::{Lit, Var};
use craig_solvers::{Budget, Cdcl, Status};

use crate::run::tuning::cubes::{DROP_LITERAL, MODEL_WORDS};

/// A cube on its way to a small core.
pub(super) struct Cube {
    pub(super) lits: Vec<Lit>,
    /// Once it is refuted: how many literals, from the front, could not be dropped.
    pub(super) needed: Option<usize>,
}

/// One side's solver, and its latest models.
pub(super) struct Refuter {
    solver: Cdcl,
    /// By shared literal: the remembered models that satisfy it, one in each bit.
    models: Vec<[u64; MODEL_WORDS]>,
    model_count: usize,
    own_work: u64,
}

impl Refuter {
    pub(super) fn new(solver: Cdcl, shared_count: usize) -> Self {
        let models = vec![[0; MODEL_WORDS]; 2 * shared_count];
        Self { solver, models, model_count: 0, own_work: 0 }
    }

    pub(super) fn work(&self) -> u64 {
        self.solver.work() + self.own_work
    }

    /// Shrinks `cube` to a small subset that the side contradicts, preferring its early literals.
    /// Any status but unsatisfiable leaves it unfinished.
    pub(super) fn refute(&mut self, cube: &mut Cube, work: u64) -> Status {
        let (limit, Cube { lits, needed }) = (self.work().saturating_add(work), cube);
        if needed.is_none() {
            self.own_work += 4 * lits.len() as u64;
            match self.solver.solve(lits, Budget::work(work)) {
                Status::Unsatisfiable => self.keep_core(lits),
                status => return status,
            }
        }
        // The needed literals lead and the last one is tried, so that consecutive calls share most
        // of their assumptions.
        let needed = needed.get_or_insert(0);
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

    fn keep_core(&mut self, lits: &mut Vec<Lit>) {
        let mut core = self.solver.core().to_vec();
        core.sort_unstable();
        lits.retain(|lit| core.binary_search(lit).is_ok());
    }

    fn is_refuted(&mut self, cube: &[Lit]) -> bool {
        self.own_work += cube.len() as u64;
        let mut common = [if self.model_count > 0 { u64::MAX } else { 0 }; MODEL_WORDS];
        for lit in cube {
            common.iter_mut().zip(&self.models[lit.index()]).for_each(|(all, one)| *all &= one);
        }
        if common != [0; MODEL_WORDS] {
            return false;
        }
        let status = self.solver.solve(cube, DROP_LITERAL);
        if status == Status::Satisfiable {
            self.remember_model();
        }
        status == Status::Unsatisfiable
    }

    fn remember_model(&mut self) {
        let (word, bit) = (self.model_count / 64 % MODEL_WORDS, 1 << (self.model_count % 64));
        for var in Var::range(self.models.len() / 2) {
            let lit = var.lit(self.solver.holds(var.positive()));
            self.models[lit.index()][word] |= bit;
            self.models[(!lit).index()][word] &= !bit;
        }
        self.model_count += 1;
        self.own_work += self.models.len() as u64 / 4;
    }
}

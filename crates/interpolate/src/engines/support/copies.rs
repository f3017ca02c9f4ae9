//! A solver in which each part has its own copy of some atoms.

use craig_logic::{ClauseSink, Interrupt, Lit, Var};
use craig_solvers::{Budget, Cdcl, Config, Status};
use smallvec::{SmallVec, smallvec};

use crate::problem::Partition;
use crate::run::Settings;

pub(crate) struct Copies {
    solver: Cdcl,
    atoms: Vec<Atom>,
    /// The work outside the solver.
    own_work: u64,
}

struct Atom {
    /// The atom's own variable, which its first part has, and then its copies.
    vars: SmallVec<[Var; 2]>,
    /// Makes them all equal.
    selector: Lit,
}

impl Copies {
    /// The parts of `partition`, which share `vars` only on request. Those are in ascending order.
    pub(crate) fn new(
        partition: &Partition,
        vars: &[Var],
        settings: &Settings,
        interrupt: &Interrupt,
    ) -> Self {
        let (apart, copies) = partition.with_copies(vars);
        let config = Config { seed: settings.seed, sweep: true, ..Config::for_short_calls() };
        let mut solver = Cdcl::with_clauses(config, apart.cnf(), interrupt);
        let mut atoms: Vec<Atom> = vars
            .iter()
            .map(|&var| Atom { vars: smallvec![var], selector: solver.fresh_var().positive() })
            .collect();
        for (copy, original) in copies {
            let atom = &mut atoms[vars.partition_point(|&var| var < original)];
            atom.vars.push(copy);
            for value in [true, false] {
                solver.add_clause(&[!atom.selector, copy.lit(value), original.lit(!value)]);
            }
        }
        for Atom { vars, selector } in &atoms {
            vars.iter().for_each(|&var| solver.freeze(var));
            solver.set_phase(selector.var(), Some(false));
        }
        Self { solver, atoms, own_work: 0 }
    }

    /// Simplifies clauses that have not been simplified yet, as many calls will follow. Each round
    /// takes about `work` at most.
    pub(crate) fn simplify(&mut self, rounds: usize, work: u64) {
        (0..rounds).for_each(|_| self.solver.simplify_within(work));
    }

    pub(super) fn work(&self) -> u64 {
        self.solver.work() + self.own_work
    }

    /// The variables of `atoms`, in ascending order.
    pub(super) fn vars(&self, atoms: &[usize]) -> Vec<Var> {
        let mut vars: Vec<Var> = atoms.iter().map(|&atom| self.atoms[atom].vars[0]).collect();
        vars.sort_unstable();
        vars
    }

    fn selectors(&self, atoms: &[usize]) -> Vec<Lit> {
        atoms.iter().map(|&atom| self.atoms[atom].selector).collect()
    }

    /// Looks for a model in which the copies of `atoms` agree.
    pub(super) fn solve(&mut self, atoms: &[usize], budget: Budget) -> Status {
        self.solver.solve(&self.selectors(atoms), budget)
    }

    /// After an unsatisfiable call, keeps those of `atoms` that the refutation needs.
    pub(super) fn keep_core(&self, atoms: &mut Vec<usize>) {
        let mut core = self.solver.core().to_vec();
        core.sort_unstable();
        atoms.retain(|&atom| core.binary_search(&self.atoms[atom].selector).is_ok());
    }

    /// The atoms whose copies disagree in the latest model, in ascending order.
    fn difference(&self) -> Vec<usize> {
        let value = |var: &Var| self.solver.holds(var.positive());
        let differs =
            |Atom { vars, .. }: &Atom| vars[1..].iter().any(|copy| value(copy) != value(&vars[0]));
        (0..self.atoms.len()).filter(|&atom| differs(&self.atoms[atom])).collect()
    }

    /// After a satisfiable call on the atoms `equal`, a difference that avoids them and is small.
    ///
    /// One copy of each atom keeps its value, and the solver decides the others first, with that
    /// value as their phase and the last of `order` first. Then the copies change roles.
    pub(super) fn small_difference(
        &mut self,
        equal: &[usize],
        order: &[usize],
        budget: Budget,
    ) -> Vec<usize> {
        let mut best = self.difference();
        for anchors_first in [true, false] {
            if best.len() <= 1 {
                break;
            }
            let (mut assumptions, mut wishes) = (self.selectors(equal), Vec::new());
            for vars in order.iter().map(|&atom| &self.atoms[atom].vars) {
                let anchor = vars[if anchors_first { 0 } else { vars.len() - 1 }];
                let value = self.solver.holds(anchor.positive());
                assumptions.push(anchor.lit(value));
                wishes.extend(vars.iter().filter(|&&var| var != anchor).map(|var| var.lit(value)));
            }
            self.own_work += 4 * assumptions.len() as u64;
            self.solver.suggest(&wishes);
            if self.solver.solve(&assumptions, budget) != Status::Satisfiable {
                break;
            }
            best = std::cmp::min_by_key(self.difference(), best, Vec::len);
        }
        best
    }
}

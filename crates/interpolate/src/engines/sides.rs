//! A solver for each side of a cut alone, for engines that ask many questions about the shared
//! variables.

use craig_logic::{Cnf, Interrupt, Signature, Var};
use craig_solvers::{Cdcl, Config};

use crate::problem::{Cut, PartitionCut, Side};
use crate::run::Run;
use crate::run::tuning::cubes::SIMPLIFICATIONS;

/// One side's clauses, with most local variables eliminated.
#[derive(Clone)]
pub(crate) struct SideSolver {
    /// Records proofs.
    pub(crate) solver: Cdcl,
    /// The shared literals that the side mentions.
    pub(crate) signature: Signature,
}

/// In both solvers variable `i` stands for `shared[i]`, and the local variables follow.
pub(crate) struct Sides {
    pub(crate) shared: Vec<Var>,
    a: SideSolver,
    b: SideSolver,
}

impl Sides {
    pub(crate) fn new(cut: &PartitionCut, run: &Run) -> Self {
        let (shared, seed, interrupt) = (cut.shared(), run.settings.seed, run.interrupt());
        let load = |side| SideSolver::new(cut, side, &shared, seed, interrupt);
        let (a, b) = run.workers.join(cut.cnf().len(), || load(Side::A), || load(Side::B));
        Self { shared, a, b }
    }

    pub(crate) fn get(&self, side: Side) -> &SideSolver {
        if side == Side::A { &self.a } else { &self.b }
    }

    /// The clauses of the problem that `clauses` of the solvers' shared variables stand for.
    pub(crate) fn outer(&self, clauses: &Cnf) -> Cnf {
        clauses.map_literals(|lit| Some(lit.with_var(self.shared[lit.var().index()])))
    }

    /// The solvers' variable for a shared variable of the problem.
    pub(crate) fn inner(&self, var: Var) -> Var {
        Var::new(self.shared.binary_search(&var).expect("interpolants use only shared variables"))
    }
}

impl SideSolver {
    /// A copy of the solver that records nothing.
    pub(crate) fn unrecorded(&self) -> Cdcl {
        let mut solver = self.solver.clone();
        solver.stop_recording();
        solver
    }

    fn new(
        cut: &PartitionCut,
        side: Side,
        shared: &[Var],
        seed: u64,
        interrupt: &Interrupt,
    ) -> Self {
        let mut numbers: Vec<Option<Var>> = vec![None; cut.var_count()];
        for (index, var) in shared.iter().enumerate() {
            numbers[var.index()] = Some(Var::new(index));
        }
        let (mut cnf, mut next) = (Cnf::with_vars(shared.len()), shared.len());
        for clause in cut.side(side) {
            cnf.push_iter(clause.iter().map(|lit| {
                let number = numbers[lit.var().index()].get_or_insert_with(|| {
                    next += 1;
                    Var::new(next - 1)
                });
                number.lit(lit.is_positive())
            }));
        }
        let shared_lits = cnf.literals().iter().filter(|lit| lit.var().index() < shared.len());
        let signature = shared_lits.copied().collect();
        let config = Config { seed, sweep: true, ..Config::for_short_calls() };
        let mut solver = Cdcl::with_clauses(config, &cnf, interrupt);
        Var::range(shared.len()).for_each(|var| solver.freeze(var));
        (0..SIMPLIFICATIONS).for_each(|_| solver.simplify());
        let config = Config { seed, record_proof: true, ..Config::for_short_calls() };
        Self { solver: solver.condensed(shared.len(), config), signature }
    }
}

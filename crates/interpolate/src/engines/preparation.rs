//! Making the solver of one side, a step in each turn: loading, merging equal signals, and rounds of
//! simplification.

use craig_logic::{Cnf, Lit, Var};
use craig_solvers::{Cdcl, Config};

use super::equivalences::equivalences;
use super::evidence::{Derivation, Step};
use super::sides::SideSolver;
use super::{Bid, Board, Context, Engine, Finding, Report, Scope, Turn};
use crate::problem::{Cut, Side};
use crate::run::tuning::cost::{COPY_PER_LITERAL, LOAD_PER_LITERAL, SIMPLIFY_PER_LITERAL};

pub(crate) struct Preparation<'a> {
    context: Context<'a>,
    side: Side,
    scope: Scope,
    loaded: Option<Loaded>,
}

struct Loaded {
    solver: Cdcl,
    /// The cut's variable for each of the solver's.
    vars: Vec<Var>,
    /// The units and equivalences that sweeping has added to the side.
    merged: Cnf,
    rounds_left: usize,
}

impl<'a> Preparation<'a> {
    pub(crate) fn new(context: Context<'a>, side: Side, scope: Scope) -> Self {
        Self { context, side, scope, loaded: None }
    }

    fn config(&self) -> Config {
        let settings = self.context.settings;
        let config =
            Config { seed: settings.seed, initial_phase: false, ..Config::for_short_calls() };
        if settings.keep_evidence { config.keeping_proofs() } else { config }
    }

    /// The side's clauses with the shared variables first, and the cut's variable for each of theirs.
    fn clauses(&self, board: &Board) -> (Cnf, Vec<Var>) {
        let (cut, mut vars) = (self.context.cut, self.context.shared.outer.clone());
        let mut numbers: Vec<Option<Var>> = vec![None; cut.var_count()];
        vars.iter().enumerate().for_each(|(at, var)| numbers[var.index()] = Some(Var::new(at)));
        let mut cnf = Cnf::with_vars(vars.len());
        let mut add = |position: usize| {
            cnf.push_iter(cut.clause(position).iter().map(|lit: &Lit| {
                lit.with_var(*numbers[lit.var().index()].get_or_insert_with(|| {
                    vars.push(lit.var());
                    Var::new(vars.len() - 1)
                }))
            }));
        };
        let is_own = |&position: &usize| cut.in_a(position) == (self.side == Side::A);
        match board.core.as_ref().filter(|_| self.scope == Scope::Core) {
            Some(core) => core.clauses.ones().filter(is_own).for_each(&mut add),
            None => cut.positions(self.side).for_each(&mut add),
        }
        (cnf, vars)
    }

    /// Loads the side. At a redundant cut its equal signals are merged first, within about `work`.
    fn load(&self, board: &Board, work: u64) -> (Loaded, u64) {
        let (Context { interrupt, .. }, parameters) = (&self.context, self.context.parameters());
        let (mut cnf, vars) = self.clauses(board);
        let is_redundant = self.scope == Scope::Whole && self.context.is_redundant();
        let (merged, sweeping) = if is_redundant {
            equivalences(&cnf, work, parameters, interrupt)
        } else {
            (Cnf::new(), 0)
        };
        cnf.append(&merged);
        let config = Config { sweep: is_redundant, ..self.config() };
        let mut solver = Cdcl::with_clauses(config, &cnf, interrupt);
        Var::range(self.context.shared.len()).for_each(|var| solver.freeze(var));
        let rounds_left = parameters.side_simplifications + usize::from(is_redundant);
        let work = sweeping + LOAD_PER_LITERAL * cnf.literals().len() as u64;
        (Loaded { solver, vars, merged, rounds_left }, work)
    }

    /// The solver for what simplification has left, which is small to copy and quick to search.
    fn finish(&self, Loaded { mut solver, vars, merged, .. }: Loaded) -> (SideSolver, u64) {
        let steps = self.context.settings.keep_evidence.then(|| {
            let claims = merged.map_literals(|lit| Some(lit.with_var(vars[lit.var().index()])));
            let roots = solver.simplified_ids();
            vec![Step::claims(claims.iter()), Derivation::of(&solver, roots, &vars).into_step()]
        });
        let shared = self.context.shared.len();
        let (mut solver, clauses, old) = solver.condensed(shared, self.config());
        // Models take fewer conflicts if the earliest local variables, which are mostly inputs, come first.
        solver.suggest(
            &(shared..old.len()).rev().map(|at| Var::new(at).negative()).collect::<Vec<_>>(),
        );
        let origin = steps.map(|steps| (steps, old.iter().map(|var| vars[var.index()]).collect()));
        let literals = clauses.literals();
        let signature = literals.iter().copied().filter(|lit| lit.var().index() < shared).collect();
        let size = (literals.len() + shared) as u64;
        let copying = COPY_PER_LITERAL * size;
        let solver = SideSolver { solver, assumptions: Vec::new(), signature, copying, origin };
        (solver, LOAD_PER_LITERAL * size)
    }
}

impl Engine for Preparation<'_> {
    /// The bid is for all steps that are left, since a part of them is of no use.
    fn bid(&self, board: &Board) -> Option<Bid> {
        let (loading, rounds) = match &self.loaded {
            Some(loaded) => (0, loaded.rounds_left),
            None => (LOAD_PER_LITERAL, self.context.parameters().side_simplifications),
        };
        let literals = self.context.literals_of(self.side, self.scope, board) as u64;
        Some(Bid::REQUIRED.at_once((loading + SIMPLIFY_PER_LITERAL * rounds as u64) * literals))
    }

    fn advance(&mut self, turn: Turn, board: &Board) -> Report {
        let (loaded, work) = match self.loaded.take() {
            None => self.load(board, turn.left / 2),
            Some(mut loaded) => {
                let before = loaded.solver.work();
                loaded.solver.simplify_within(turn.left);
                loaded.rounds_left -= 1;
                let work = loaded.solver.work() - before;
                (loaded, work)
            }
        };
        if loaded.rounds_left > 0 {
            self.loaded = Some(loaded);
            return Report::running(work, []);
        }
        let (solver, condensing) = self.finish(loaded);
        Report::over(work + condensing, [Finding::Solver(self.side, self.scope, Box::new(solver))])
    }
}

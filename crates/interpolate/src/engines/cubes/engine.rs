//! Cube enumeration as an engine of the portfolio.

use std::sync::Arc;

use craig_logic::{Circuit, Cnf};

use super::prune::in_pruning_order;
use super::{Enumerator, Step, conjunction, irredundant};
use crate::engines::evidence::{self, Evidence};
use crate::engines::sides::Sides;
use crate::engines::{
    Bid, Board, Candidate, Context, Engine, Finding, Lemmas, Origin, Report, Scope, Seeds, Turn,
};
use crate::problem::{Interpolant, Side};
use crate::run::{Halt, scaled};

/// The mean length of the clauses is taken with so many binary ones added, as the first few say little.
const PRIOR_CLAUSES: usize = 4;

/// An enumeration of the clauses that one side implies.
pub(crate) struct Enumeration<'a> {
    context: Context<'a>,
    side: Side,
    scope: Scope,
    /// Whether it only chooses among the clauses that an enumeration on the core has ended with.
    is_choosing: bool,
    /// The factor on the usual work for dropping needless clauses.
    pruning: f64,
    phase: Phase,
}

enum Phase {
    NotStarted,
    /// With the position of the first clause among the generator's inputs.
    Enumerating(Box<Enumerator>, usize),
    Pruning(Box<Complete>),
}

/// Clauses that contradict the other side.
struct Complete {
    sides: Sides,
    /// Over the solvers' variables.
    clauses: Cnf,
    /// The work that may go into dropping some.
    pruning: u64,
    /// If evidence is wanted: the step that derives the clauses from their side, and the one that
    /// refutes them with the other.
    derivations: Option<[evidence::Step; 2]>,
}

impl<'a> Enumeration<'a> {
    pub(crate) fn new(context: Context<'a>, side: Side, scope: Scope) -> Self {
        Self { context, side, scope, is_choosing: false, pruning: 1.0, phase: Phase::NotStarted }
    }

    /// One that starts from the result on the core, and keeps the clauses that all of the other side needs.
    /// The core often needs many more, as it lacks the clauses that make them alike.
    pub(crate) fn choosing(context: Context<'a>, side: Side) -> Self {
        Self { is_choosing: true, ..Self::new(context, side, Scope::Whole) }
    }

    /// The same with this `factor` on the usual work for dropping needless clauses.
    pub(crate) fn pruning(self, factor: f64) -> Self {
        Self { pruning: factor, ..self }
    }

    /// The scope of each side's solver.
    fn scopes(&self) -> [Scope; 2] {
        let mut scopes = [self.scope; 2];
        if self.is_choosing {
            scopes[self.side.index()] = Scope::Core;
        }
        scopes
    }

    /// The gates that the enumeration is likely to end with, given the `clauses` that it has so far.
    fn estimate(&self, clauses: &Cnf, board: &Board) -> Option<usize> {
        let parameters = self.context.parameters();
        if self.is_choosing {
            let gates = board.seeds(self.side)?.gates;
            return Some(scaled(gates as u64, parameters.cube_choice_fraction) as usize);
        }
        let shared = match self.scope {
            Scope::Core => board.core.as_ref()?.shared,
            Scope::Whole => self.context.shared.len(),
        };
        // Long clauses exclude little, so the clauses that are yet to come are counted by the length of
        // those so far.
        let literals = clauses.literals().len();
        let length = (literals + 2 * PRIOR_CLAUSES) as f64 / (clauses.len() + PRIOR_CLAUSES) as f64;
        let remaining = parameters.cubes_per_atom * shared as f64 * length * length;
        Some((parameters.cubes_per_literal * literals as f64 + remaining) as usize)
    }

    /// The enumerator and the position of its first clause, and the work of making it.
    fn start(&self, board: &Board) -> (Box<Enumerator>, usize, u64) {
        let sides = board.sides(self.scopes(), &self.context).expect("the bid asks for them");
        let both = [self.side, self.side.opposite()].map(|side| sides.get(side));
        let mut solvers = both.map(|side| side.copy(&self.context.interrupt));
        solvers[1].trace_later_inputs();
        let first_input = solvers[1].input_count();
        let mut enumerator = Enumerator::new(&sides, self.side, solvers, None);
        if let Some(seeds) = board.seeds(self.side).filter(|_| self.is_choosing) {
            enumerator.set_seeds(&seeds.lemmas.clauses);
        }
        (Box::new(enumerator), first_input, both[0].copying + both[1].copying)
    }

    fn enumerate(
        &mut self,
        mut enumerator: Box<Enumerator>,
        first_input: usize,
        slice: u64,
    ) -> Report {
        let start = enumerator.work();
        while let Some(left @ 1..) = (start + slice).checked_sub(enumerator.work()) {
            match enumerator.step(left) {
                Step::Clause => {}
                Step::Paused => break,
                Step::Common(_) => {
                    return Report::over(0, [Finding::Halt(Halt::Satisfiable(None))]);
                }
                Step::Complete => {
                    let work = enumerator.work() - start;
                    let complete = self.complete(*enumerator, first_input);
                    let draft = self.candidate(&complete.clauses, &complete);
                    // Choosing among the clauses need not wait for their pruning.
                    let seeds =
                        draft.lemmas().filter(|_| self.scope == Scope::Core).map(|lemmas| {
                            Finding::Seeds(Seeds { lemmas: lemmas.clone(), gates: draft.gates() })
                        });
                    let findings =
                        [Finding::Refuted, Finding::Ready(draft)].into_iter().chain(seeds);
                    let is_over = complete.pruning == 0;
                    self.phase = Phase::Pruning(Box::new(complete));
                    return Report { work, findings: findings.collect(), is_over };
                }
            }
        }
        let work = enumerator.work() - start;
        self.phase = Phase::Enumerating(enumerator, first_input);
        Report::running(work, [])
    }

    /// The clauses that the generator's refutation uses.
    fn complete(&self, enumerator: Enumerator, first_input: usize) -> Complete {
        let (work, parameters) = (enumerator.work(), self.context.parameters());
        let Enumerator { sides, refuter, generator, clauses, ids, .. } = enumerator;
        let other = sides.get(self.side.opposite());
        let refutation =
            other.derivation(&generator, generator.core_clause().into_iter().collect());
        let leaves = generator.into_refutation().leaves();
        let used: Vec<usize> =
            leaves.iter().filter_map(|leaf| leaf.checked_sub(first_input)).collect();
        let ids = used.iter().filter_map(|&index| ids[index]).collect();
        let derivation = sides.get(self.side).derivation(refuter.solver(), ids);
        Complete {
            clauses: used.into_iter().map(|index| &clauses[index]).collect(),
            pruning: scaled(
                scaled(work, parameters.pruning_fraction) + parameters.pruning_floor,
                self.pruning,
            ),
            derivations: derivation.zip(refutation).map(Into::into),
            sides,
        }
    }

    fn prune(&self, complete: &Complete, left: u64) -> Report {
        let other = complete.sides.get(self.side.opposite());
        let solver = other.copy(&self.context.interrupt);
        let (kept, work) = irredundant(solver, &complete.clauses, complete.pruning.min(left));
        Report::over(work + other.copying, [Finding::Raw(self.candidate(&kept, complete))])
    }

    /// The interpolant that is made of `clauses`, which pruning has left of those that are `complete`.
    fn candidate(&self, clauses: &Cnf, complete: &Complete) -> Candidate {
        let (sides, side) = (&complete.sides, self.side);
        let (mut circuit, clauses) = (Circuit::new(), sides.shared.outer_clauses(clauses));
        let root = conjunction(&clauses, &mut circuit) ^ (side == Side::B);
        let evidence = complete.derivations.as_ref().map(|[own, other]| {
            Evidence::new(|of| {
                let mut steps = sides.get(of).origin();
                if of == side {
                    steps.push(own.clone());
                } else {
                    // Each clause that pruning dropped follows from the side and the clauses before it.
                    let used = sides.shared.outer_clauses(&complete.clauses);
                    steps.extend([
                        evidence::Step::claims(clauses.iter().chain(in_pruning_order(&used))),
                        other.clone(),
                    ]);
                }
                steps
            })
        });
        Candidate {
            evidence,
            engine: ["cubes-a", "cubes-b"][side.index()],
            origin: Origin::Enumeration(Arc::new(Lemmas { side, clauses })),
            interpolant: Interpolant::new(&circuit, &[root]),
        }
    }
}

impl Engine for Enumeration<'_> {
    fn bid(&self, board: &Board) -> Option<Bid> {
        let (clauses, work) = match &self.phase {
            // A's clauses mostly win, so B's solver is prepared while the search leaves a core idle.
            Phase::NotStarted if self.is_choosing && !board.is_refuted => {
                let is_wanted =
                    self.side == Side::A && board.solvers[Scope::Whole as usize][1].is_none();
                return is_wanted.then(|| Bid::expecting(0).with_solver(Side::B, Scope::Whole));
            }
            Phase::NotStarted => (&Cnf::new(), 0),
            Phase::Enumerating(enumerator, _) => (&enumerator.clauses, enumerator.work()),
            // Pruning has its own limit, and an enumeration that has come so far is not given up.
            Phase::Pruning(complete) => {
                return Some(Bid::REQUIRED.at_once(complete.pruning.min(board.ledger.left()) / 8));
            }
        };
        let fits = clauses.literals().len() <= self.context.settings.size_limit;
        let bid = Bid::expecting(self.estimate(clauses, board).filter(|_| fits)?);
        // One that finds no clause would otherwise keep its first estimate, and so its lead.
        let usual = self.context.parameters().cubes_per_clause * (clauses.len() as u64 + 1);
        Some(Bid {
            slowness: 1.0 + work as f64 / usual as f64,
            solvers: self.scopes().map(Some),
            ..bid
        })
    }

    fn advance(&mut self, turn: Turn, board: &Board) -> Report {
        match std::mem::replace(&mut self.phase, Phase::NotStarted) {
            Phase::NotStarted => {
                let (enumerator, first_input, copying) = self.start(board);
                let report = self.enumerate(enumerator, first_input, turn.slice);
                Report { work: report.work + copying, ..report }
            }
            Phase::Enumerating(enumerator, first_input) => {
                self.enumerate(enumerator, first_input, turn.slice)
            }
            Phase::Pruning(complete) => self.prune(&complete, turn.left),
        }
    }
}

//! Choosing among the conjuncts of a projection just those that the other side needs.
//!
//! This is enumeration over the gates found so far: each model of the other side is excluded by the
//! conjunct that adds the fewest gates. A proof uses whatever it meets, and so keeps more.

use std::sync::Arc;

use craig_logic::{Circuit, ClauseSink, Edge, NodeId, Tseitin};
use craig_solvers::{Budget, Cdcl, Status};
use rustc_hash::FxHashSet;

use super::evidence::{Evidence, Step};
use super::sides::SideSolver;
use super::{Bid, Board, Candidate, Context, Engine, Finding, Origin, Report, Scope, Turn};
use crate::problem::{Interpolant, Side};

/// Each model may add one conjunct more for this many so far, which bounds the number of models.
const CONJUNCTS_PER_EXTRA: usize = 100;
/// Conjuncts that add more gates than this count as equally dear.
const MAX_PRICE: usize = 60;

/// Selects from the best raw candidate, if that is a projection.
pub(crate) struct Selection<'a> {
    context: Context<'a>,
    choice: Option<Choice>,
}

struct Choice {
    /// The projection, over the variables of the side solvers.
    circuit: Circuit,
    conjuncts: Vec<Edge>,
    /// The other side, and the chosen conjuncts.
    solver: Cdcl,
    encoder: Tseitin,
    /// Each chosen conjunct, with its position among the solver's inputs.
    chosen: Vec<(usize, Edge)>,
    /// By node: whether a chosen conjunct has it.
    is_paid: Vec<bool>,
    paid: usize,
    work: u64,
}

/// The side that does not imply the conjuncts of `found`. The disjuncts of an interpolant are the
/// negations of conjuncts that B implies.
fn other_side(found: &Candidate) -> Side {
    if found.interpolant.roots[0].is_negated() { Side::A } else { Side::B }
}

impl<'a> Selection<'a> {
    pub(crate) fn new(context: Context<'a>) -> Self {
        Self { context, choice: None }
    }

    fn start(&self, old: &Interpolant, other: &SideSolver) -> Choice {
        let (mut circuit, shared) = (Circuit::new(), self.context.shared);
        let inner = |var| shared.to_inner(var).expect("interpolants use only shared variables");
        let root =
            circuit.import_as_written(&old.circuit, &old.roots, |c, var| c.input(inner(var)))[0];
        let mut solver = other.copy(&self.context.interrupt);
        solver.trace_later_inputs();
        Choice {
            conjuncts: circuit.conjuncts(root.node().edge(), |_| true),
            is_paid: vec![false; circuit.node_count()],
            circuit,
            solver,
            encoder: Tseitin::default(),
            chosen: Vec::new(),
            paid: 0,
            work: other.copying,
        }
    }

    /// The interpolant of the chosen conjuncts that the refutation uses.
    fn finish(&self, choice: Choice, raw: &Candidate, other: &SideSolver) -> Candidate {
        let Choice { mut circuit, solver, chosen, .. } = choice;
        let leaves = solver.into_refutation().leaves();
        let needed =
            chosen.into_iter().filter(|(position, _)| leaves.binary_search(position).is_ok());
        let conjunction = circuit.and_all(needed.map(|(_, conjunct)| conjunct));
        let found = Interpolant::new(&circuit, &[conjunction ^ (other_side(raw) == Side::A)]);
        // The side that implies all conjuncts implies some, and the other is as easy to refute again.
        let evidence = raw.evidence.as_ref().map(|earlier| {
            Evidence::new(|side| {
                if side == other_side(raw) {
                    return other.origin();
                }
                vec![Step::wrong_value(&raw.interpolant, side), Step::Earlier(Arc::clone(earlier))]
            })
        });
        let interpolant = found.renamed(|var| self.context.shared.to_outer(var));
        Candidate { engine: "selection", origin: Origin::Other, interpolant, evidence }
    }
}

impl Engine for Selection<'_> {
    fn bid(&self, board: &Board) -> Option<Bid> {
        let raw = board.raw.as_ref().filter(|raw| raw.is_projection())?;
        // The projection has the proof's part of the clauses. The smaller that is, the more choice there is.
        let used = board.proof.as_ref()?.leaves.len() as f64 / self.context.cut.cnf().len() as f64;
        let prior =
            (used * self.context.parameters().selection_per_used).min(1.0) * raw.gates() as f64;
        // The last refutation drops about a third of what has been chosen.
        let paid = self.choice.as_ref().map_or(0, |choice| choice.paid);
        Some(
            Bid::expecting((prior as usize).max(2 * paid / 3))
                .with_solver(other_side(raw), Scope::Whole),
        )
    }

    fn advance(&mut self, turn: Turn, board: &Board) -> Report {
        let raw = board.raw.as_ref().expect("the bid waits for a candidate");
        let other = &board.solvers[Scope::Whole as usize][other_side(raw).index()];
        let other = other.as_ref().expect("the bid asks for it");
        let before = self.choice.as_ref().map_or(0, |choice| choice.work);
        let mut choice = self.choice.take().unwrap_or_else(|| self.start(&raw.interpolant, other));
        let is_complete = choice.extend(choice.work + turn.slice);
        let work = choice.work - before;
        if is_complete {
            return Report::over(work, [Finding::Raw(self.finish(choice, raw, other))]);
        }
        self.choice = Some(choice);
        Report::running(work, [])
    }
}

impl Choice {
    /// Chooses conjuncts until they contradict the other side, or the work has reached `limit`.
    fn extend(&mut self, limit: u64) -> bool {
        while let Some(left @ 1..) = limit.checked_sub(self.work) {
            let before = self.solver.work();
            let status = self.solver.solve(&[], Budget::work(left));
            self.work += self.solver.work() - before;
            if status != Status::Satisfiable {
                return status == Status::Unsatisfiable;
            }
            let violated = self.violated();
            debug_assert!(!violated.is_empty(), "all conjuncts together contradict the side");
            for conjunct in violated.into_iter().take(1 + self.chosen.len() / CONJUNCTS_PER_EXTRA) {
                for id in self.circuit.cone(&[conjunct]).nodes() {
                    let is_new = !std::mem::replace(&mut self.is_paid[id.index()], true);
                    self.paid += usize::from(is_new && self.circuit.operands(id.edge()).is_some());
                }
                let lit = self.encoder.literal(&self.circuit, conjunct, &mut self.solver);
                self.chosen.push((self.solver.input_count(), conjunct));
                self.solver.add_clause(&[lit]);
            }
        }
        false
    }

    /// The conjuncts that the solver's model falsifies, the cheapest first.
    fn violated(&mut self) -> Vec<Edge> {
        let value = |id: NodeId| {
            self.circuit.as_literal(id.edge()).is_some_and(|lit| self.solver.holds(lit))
        };
        let mut values: Vec<u64> =
            (0..self.is_paid.len()).map(|index| value(NodeId::new(index)).into()).collect();
        self.circuit.simulate_gates(&mut values);
        let is_violated = |edge: &Edge| edge.apply(values[edge.node().index()]) & 1 == 0;
        let mut violated: Vec<Edge> = self.conjuncts.iter().copied().filter(is_violated).collect();
        violated.sort_by_cached_key(|&edge| (self.price(edge), edge));
        self.work += (values.len() / 2 + MAX_PRICE * violated.len() / 4) as u64;
        violated
    }

    /// The gates that choosing `conjunct` would add, up to a limit.
    fn price(&self, conjunct: Edge) -> usize {
        let (mut gates, mut pending) = (FxHashSet::default(), vec![conjunct]);
        while let Some(edge) = pending.pop().filter(|_| gates.len() < MAX_PRICE) {
            let operands =
                self.circuit.operands(edge).filter(|_| !self.is_paid[edge.node().index()]);
            pending.extend(operands.filter(|_| gates.insert(edge.node())).into_iter().flatten());
        }
        gates.len()
    }
}

//! Projection: one side with its local variables quantified away.
//!
//! That is the strongest or the weakest interpolant, and often far smaller than a proof's: when a
//! side has few local variables, or they are the gates of a circuit on the shared ones.

use std::sync::Arc;

use craig_logic::{Circuit, Cnf, Edge, QuantifyError, Var};

use super::evidence::{Evidence, Gates, Projected, Step};
use super::{Bid, Board, Candidate, Context, Engine, Finding, Origin, Report, Scope, Turn};
use crate::problem::{Cut, Interpolant, Side};
use crate::run::tuning::cost::{EXPAND_PER_GATE, RECOVER_PER_LITERAL};

/// A projection has about one gate for this many literals of the clauses that it is made from.
const LITERALS_PER_GATE: usize = 8;
/// Each attempt may make this many times the gates of the one before, so that failed ones cost little.
const GROWTH: usize = 8;
/// Expansion may make this many gates on any problem.
const FREE_GATES: usize = 100;

/// Attempts at the projection of one side, each of which may make more gates than the last. Once there
/// is a proof, only the clauses that it uses are projected.
pub(crate) struct Projection<'a> {
    context: Context<'a>,
    side: Side,
    body: Option<Body>,
    /// The gates that the latest attempt was allowed.
    size_limit: usize,
}

/// The side as a formula in which the local variables that gates define are substituted.
struct Body {
    circuit: Circuit,
    root: Edge,
    /// The other local variables.
    locals: Vec<Var>,
    /// The side's clauses and the formula of each variable, if evidence is wanted.
    gates: Option<(Cnf, Vec<Edge>)>,
}

impl<'a> Projection<'a> {
    pub(crate) fn new(context: Context<'a>, side: Side) -> Self {
        Self { context, side, body: None, size_limit: 0 }
    }

    fn reading(&self) -> u64 {
        let literals = self.context.cut.literal_count(self.side) as u64;
        if self.body.is_some() { 0 } else { RECOVER_PER_LITERAL * literals }
    }

    /// The most gates that an expansion is worth, given the best result.
    fn worthwhile_gates(&self, board: &Board) -> usize {
        let parameters = self.context.parameters();
        let gates = board.gates().unwrap_or(usize::MAX);
        let expanded = gates.saturating_mul(parameters.projection_gates_per_gate);
        expanded.saturating_add(FREE_GATES)
    }

    fn read(&self, board: &Board) -> Body {
        let cut = self.context.cut;
        let core = board.proof.as_ref();
        let (mut cnf, mut wanted, mut lits) =
            (Cnf::with_vars(cut.var_count()), Vec::new(), Vec::new());
        for position in cut.positions(self.side) {
            cut.clause(position).clone_into(&mut lits);
            lits.sort_unstable();
            lits.dedup();
            if lits.windows(2).all(|pair| pair[0].var() != pair[1].var()) {
                cnf.push(&lits);
                wanted.push(core.is_none_or(|core| core.leaves.binary_search(&position).is_ok()));
            }
        }
        let mut circuit = Circuit::new();
        let (root, formulas) =
            circuit.inline_gates(&cnf, |var| !cut.is_shared(var), |at| wanted[at]);
        let mut locals = circuit.support(&[root]);
        locals.retain(|&var| !cut.is_shared(var));
        Body {
            circuit,
            root,
            locals,
            gates: self.context.kept.is_some().then_some((cnf, formulas)),
        }
    }
}

impl Engine for Projection<'_> {
    fn bid(&self, board: &Board) -> Option<Bid> {
        let literals = self.context.literals_of(self.side, Scope::Core, board);
        let next = self.size_limit.saturating_mul(GROWTH).min(self.worthwhile_gates(board));
        let bid = Bid::expecting(literals / LITERALS_PER_GATE);
        // The best result bounds the expansion, and a proof is about to give one.
        (board.proof.is_none() || board.best.is_some() || !self.context.parameters().replay).then(
            || {
                bid.at_once(
                    self.reading().saturating_add(EXPAND_PER_GATE.saturating_mul(next as u64)),
                )
            },
        )
    }

    fn advance(&mut self, turn: Turn, board: &Board) -> Report {
        let (reading, worthwhile) = (self.reading(), self.worthwhile_gates(board));
        let affordable = turn.left.saturating_sub(reading) / EXPAND_PER_GATE;
        self.size_limit = (affordable.min(worthwhile as u64) as usize).max(FREE_GATES);
        let body = self.body.take().unwrap_or_else(|| self.read(board));
        let mut circuit = body.circuit.clone();
        let mut expansions = Vec::new();
        let trace = body.gates.is_some().then_some(&mut expansions);
        let projected = circuit.exists_traced(
            body.root,
            &body.locals,
            self.size_limit,
            trace,
            &self.context.interrupt,
        );
        let made = circuit.node_count() - body.circuit.node_count();
        let work = reading + EXPAND_PER_GATE * made as u64;
        let root = match projected {
            Ok(root) => root,
            Err(QuantifyError::SizeLimit) if self.size_limit < worthwhile => {
                self.body = Some(body);
                return Report::running(work, []);
            }
            Err(_) => return Report::over(work, []),
        };
        let interpolant = Interpolant::new(&circuit, &[root ^ (self.side == Side::B)]);
        let evidence =
            self.context.kept.cloned().zip(body.gates).map(|(cut, (clauses, formulas))| {
                let gates = Gates {
                    clauses,
                    circuit,
                    vars: Var::range(formulas.len()).collect(),
                    formulas,
                };
                let core = board.proof.as_ref().map(|proof| Arc::clone(&proof.refutation));
                let projected = Arc::new(Projected {
                    cut,
                    side: self.side,
                    gates,
                    body: body.root,
                    expansions,
                    root,
                    core,
                    contradiction: Arc::clone(self.context.contradiction),
                });
                Evidence::common(&Step::Projection(projected))
            });
        let found = Candidate {
            engine: ["projection-a", "projection-b"][self.side.index()],
            origin: Origin::Projection,
            interpolant,
            evidence,
        };
        Report::over(work, [Finding::Raw(found)])
    }
}

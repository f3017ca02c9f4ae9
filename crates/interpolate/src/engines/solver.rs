//! The search for a refutation of both sides together.

use std::sync::Arc;

use craig_solvers::{Native, Request, Status, Tandem};

use super::{Bid, Board, Context, Engine, Finding, Proof, Report, Turn};
use crate::run::Halt;
use crate::run::tuning::cost::SETUP_PER_LITERAL;

/// The native solver on the clauses of a cut.
pub(crate) struct Search<'a> {
    context: Context<'a>,
    solver: Option<Tandem>,
    /// Whether the proof is of no use to other engines.
    is_silent: bool,
}

impl<'a> Search<'a> {
    pub(crate) fn new(context: Context<'a>) -> Self {
        Self { context, solver: None, is_silent: false }
    }

    fn load(&self) -> Tandem {
        let Context { cut, settings, is_inner, interrupt, .. } = &self.context;
        let request = settings.request(true, true, *is_inner);
        let request = Request { interrupt: interrupt.clone(), ..request };
        Tandem::new(Native::prepare(cut.cnf(), &request), request.has_second_thread)
    }

    /// Whether a proof that takes `work` to find could no longer improve on a projection.
    fn is_proof_useless(&self, work: u64, board: &Board) -> bool {
        let projection = board.best.as_ref().filter(|best| best.is_projection());
        let parameters = self.context.parameters();
        work > parameters.recording_per_literal.saturating_mul(self.context.literal_count())
            && projection.is_some_and(|best| {
                work / (best.gates() as u64 + 1) > parameters.recording_per_gate
            })
    }
}

impl Engine for Search<'_> {
    fn bid(&self, board: &Board) -> Option<Bid> {
        (!board.is_refuted).then_some(Bid::REQUIRED)
    }

    fn advance(&mut self, turn: Turn, board: &Board) -> Report {
        let setup = if self.solver.is_some() { 0 } else { SETUP_PER_LITERAL };
        let before = self.solver.as_ref().map_or(0, |tandem| tandem.solver().work());
        let mut tandem = self.solver.take().unwrap_or_else(|| self.load());
        if !self.is_silent && self.is_proof_useless(before, board) {
            self.is_silent = true;
            if self.context.kept.is_some() {
                tandem.renew_partner();
            } else {
                tandem.stop_recording();
            }
        }
        let status = tandem.solve(turn.slice);
        let work = tandem.solver().work() - before + setup * self.context.literal_count();
        let finding = match status {
            Status::Unknown => {
                self.solver = Some(tandem);
                return Report::running(work, []);
            }
            Status::Satisfiable => Finding::Halt(Halt::Satisfiable(Some(tandem.solver().model()))),
            Status::Unsatisfiable if tandem.solver().is_recording() => {
                let proof = Arc::new(tandem.into_solver().into_refutation());
                if self.is_silent {
                    Finding::SilentProof(proof)
                } else {
                    Finding::Proof(Proof::new(proof))
                }
            }
            Status::Unsatisfiable => Finding::Refuted,
        };
        Report::over(work, [finding])
    }
}

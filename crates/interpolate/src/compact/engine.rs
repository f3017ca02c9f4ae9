//! Compaction as an engine of the portfolio: one pass in each turn.

use super::{Compactor, Means, Pass, ROUND, expected_gates};
use crate::engines::{Bid, Board, Candidate, Context, Engine, Finding, Report, Scope, Turn};
use crate::problem::Confined;
use crate::run::tuning::cost::COPY_PER_GATE;

/// The compaction of the best raw candidate.
pub(crate) struct Compaction<'a> {
    context: Context<'a>,
    /// Absent before the first turn, as it copies the candidate.
    compactor: Option<Compactor<'a>>,
    next: Pass,
}

impl<'a> Compaction<'a> {
    pub(crate) fn new(context: Context<'a>) -> Self {
        Self { context, compactor: None, next: ROUND[0] }
    }
}

impl Engine for Compaction<'_> {
    fn bid(&self, board: &Board) -> Option<Bid> {
        let raw = board.raw.as_ref().filter(|_| board.is_refuted)?;
        let gates = self.compactor.as_ref().map_or(raw.gates(), Compactor::gates);
        // A pass copies all gates, and works on as many as its budget allows.
        let work = self.next.work_per_gate().min(2 * COPY_PER_GATE) * gates as u64;
        Some(Bid::expecting(expected_gates(gates)).at_once(work))
    }

    fn advance(&mut self, turn: Turn, board: &Board) -> Report {
        let Context { allowed, interrupt, .. } = &self.context;
        let (raw, parameters) =
            (board.raw.as_ref().expect("the bid waits for a candidate"), self.context.parameters());
        let sides = board.fullest_sides(&self.context);
        // Redundancy is known once the whole sides have been prepared.
        let is_redundant =
            board.sides([Scope::Whole; 2], &self.context).is_some() && self.context.is_redundant();
        let means = Means { sides: sides.as_ref(), is_redundant, parameters, interrupt };
        let start = || {
            Compactor::new(
                Confined { interpolant: raw.interpolant.clone(), allowed },
                raw.evidence.clone(),
            )
        };
        let compactor = self.compactor.get_or_insert_with(start);
        let Some(pass) = compactor.next_pass(means) else {
            return Report::over(0, []);
        };
        let work = compactor.apply(pass, turn.left.saturating_sub(compactor.copying()), means);
        let found = board.gates().is_some_and(|gates| compactor.gates() < gates).then(|| {
            let interpolant = compactor.best.interpolant.clone();
            Finding::Ready(Candidate {
                engine: raw.engine,
                origin: raw.origin.clone(),
                evidence: compactor.evidence.clone(),
                interpolant,
            })
        });
        match compactor.next_pass(means) {
            Some(next) => {
                self.next = next;
                Report::running(work, found)
            }
            None => Report::over(work, found),
        }
    }
}

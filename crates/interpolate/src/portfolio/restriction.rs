//! Interpolating over a support: a portfolio of its own, on sides that share nothing else.

use std::sync::Arc;

use super::Portfolio;
use super::schedule::RESTRICTED;
use crate::engines::sides::Sides;
use crate::engines::support::gates_over;
use crate::engines::{
    Bid, Board, Candidate, Context, Engine, Finding, Origin, Report, Scope, Turn,
};
use crate::run::{Ledger, Run, Settings};

pub(super) struct Restriction<'a>(pub(super) Context<'a>);

impl Engine for Restriction<'_> {
    /// Its portfolio can use all threads, so the other engines may as well wait for its result.
    fn bid(&self, board: &Board) -> Option<Bid> {
        Some(Bid::expecting(gates_over(board.support.as_ref()?.vars.len(), board)?).at_once(0))
    }

    fn advance(&mut self, turn: Turn, board: &Board) -> Report {
        let Context { cut, settings, workers, interrupt, .. } = &self.0;
        let (Some(support), Some(sides)) =
            (&board.support, board.sides([Scope::Whole; 2], &self.0))
        else {
            return Report::over(0, []);
        };
        let mut unshared = cut.shared();
        unshared.retain(|var| support.vars.binary_search(var).is_err());
        let (pair, copies) = cut.to_pair().with_copies(&unshared);
        let sides = Sides { shared: sides.shared.restricted(&support.vars), ..sides };
        let settings =
            Settings { interrupt: interrupt.clone(), ..(*settings).clone() }.with_native_solver();
        // Over fewer atoms the sides can be much harder to refute, which finding the support has measured.
        let ledger = Ledger::solved_in(board.ledger.solving() + support.work).capped(turn.left);
        let (cut, mut run) = (pair.first_cut(), Run::on(&settings, Arc::clone(workers), ledger));
        let portfolio = Portfolio {
            sides: Some(sides),
            to_beat: board.gates(),
            ..Portfolio::new(&cut, RESTRICTED)
        };
        let found = portfolio.run(&mut run).ok().and_then(|outcome| outcome.best);
        let findings = found.into_iter().flat_map(|found| {
            let origin = if found.lemmas().is_some() { found.origin } else { Origin::Other };
            let evidence = found.evidence.map(|evidence| evidence.merging(copies.clone()));
            [
                Finding::Refuted,
                Finding::Raw(Candidate { engine: "support", origin, evidence, ..found }),
            ]
        });
        Report::over(run.ledger.spent(), findings)
    }
}

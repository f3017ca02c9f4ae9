//! Replay as an engine of the portfolio.

use std::sync::Arc;

use craig_logic::{Interrupt, Interrupted};

use super::{Labelling, Rules};
use crate::engines::evidence::{Evidence, KeptCut, Step};
use crate::engines::{
    Bid, Board, Candidate, Context, Engine, Finding, Origin, Proof, Report, Turn,
};
use crate::problem::PartitionCut;
use crate::run::tuning::cost;

/// The plain replay of a proof, as fast effort gives it.
pub(crate) fn replayed(
    Proof { refutation, leaves }: &Proof,
    cut: &PartitionCut,
    kept: Option<&Arc<KeptCut>>,
    interrupt: &Interrupt,
) -> Result<Candidate, Interrupted> {
    let rules = Rules::of_system(Labelling::McMillan, refutation);
    let interpolant = rules.replay(refutation, leaves, cut, interrupt)?.interpolant;
    let evidence = kept
        .map(|cut| Evidence::common(&Step::Replay(Arc::clone(cut), Arc::clone(refutation), rules)));
    Ok(Candidate { engine: rules.labelling.name(), origin: Origin::Replay, interpolant, evidence })
}

/// Makes the plain replay the first answer, so no result has more gates.
pub(crate) struct FirstReplay<'a>(pub(crate) Context<'a>);

impl Engine for FirstReplay<'_> {
    fn bid(&self, board: &Board) -> Option<Bid> {
        let resolutions = board.proof.as_ref()?.refutation.resolution_count();
        Some(Bid::REQUIRED.at_once(cost::REPLAY_PER_RESOLUTION * resolutions))
    }

    fn advance(&mut self, turn: Turn, board: &Board) -> Report {
        let Context { cut, kept, interrupt, .. } = &self.0;
        let found =
            board.proof.as_ref().and_then(|proof| replayed(proof, cut, *kept, interrupt).ok());
        Report::over(turn.slice, found.map(Finding::Raw))
    }
}

//! Who gets a turn: the rule, apart from all engines and threads.
//!
//! An engine may spend its budget, as far as the call has work left. Among those that can afford a turn,
//! the next goes to the lowest *rank*: the engine's work, times its handicap and the square of the gates
//! that it expects to end with. So the likely winner runs first, close rivals run beside it, and a long
//! shot waits until the others have ended or run out.

use crate::engines::Bid;
use crate::run::{Ledger, Parameters, Rate, scaled};

/// What every budget depends on.
#[derive(Clone, Copy)]
pub(super) struct Market<'a> {
    pub(super) ledger: Ledger,
    /// The gates of the best candidate.
    pub(super) best: Option<usize>,
    /// Whether an answer is still lacking and no solver is looking for one. The engines then have to.
    pub(super) needs_answer: bool,
    pub(super) parameters: &'a Parameters,
}

/// The work that an engine has had, with that of preparing its solvers.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Use {
    pub(super) own: u64,
    /// That of all rows with its name, which have one budget between them.
    pub(super) stage: u64,
}

/// An engine's claim to its next turn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Claim {
    /// The work after which the turn should end, and all that the engine has left.
    pub(super) work: u64,
    pub(super) left: u64,
    /// The engine's work after that turn, weighted by its estimate. Required work has none.
    pub(super) rank: Option<f64>,
}

impl Market<'_> {
    /// The work in all for an engine with this `rate` and `bid`.
    pub(super) fn budget(&self, rate: Rate, bid: Bid) -> u64 {
        let Some(estimate) = bid.estimate.filter(|_| !self.needs_answer) else { return u64::MAX };
        self.ledger.budget(rate, self.best, (estimate, bid.chance), self.parameters)
    }

    /// The claim of an engine, if it can afford its next turn after the `preparation` of its solvers.
    pub(super) fn claim(
        &self,
        rate: Rate,
        handicap: f64,
        bid: Bid,
        used: Use,
        preparation: u64,
    ) -> Option<Claim> {
        let parameters = self.parameters;
        // A turn that cannot be cut short may take all that it is given, so it leaves half to the others.
        let available = self.ledger.left() / if bid.indivisible.is_some() { 2 } else { 1 };
        let left = self.budget(rate, bid).saturating_sub(used.stage).min(available);
        let slice = parameters.first_slice.max(scaled(used.own, parameters.slice_fraction));
        let work = bid.indivisible.unwrap_or(slice.min(left));
        // Solvers are of no use unless as much is left to work with them.
        let least = 2 * preparation + bid.indivisible.unwrap_or(0);
        let rank = |estimate: usize| {
            let gates = (estimate + parameters.spare_gates + 1) as f64;
            (used.own + preparation + work) as f64 * handicap * bid.slowness * gates * gates
        };
        (left >= least.max(1)).then(|| Claim { work, left, rank: bid.estimate.map(rank) })
    }

    /// The highest rank that gets a turn now, given the `ranks` of all claims and all turns under way.
    pub(super) fn horizon(&self, ranks: impl Iterator<Item = f64>) -> f64 {
        ranks.fold(f64::INFINITY, f64::min) * self.parameters.rival_ratio
    }
}

#[cfg(test)]
mod tests {
    use super::{Market, Use};
    use crate::engines::Bid;
    use crate::run::{Ledger, Rate, Settings};

    /// A rate whose budget is ten million whatever the gain.
    const RATE: Rate = Rate { floor: 10_000_000, share: 0.0, price: 0 };

    fn market(settings: &Settings, best: usize) -> Market<'_> {
        let (ledger, parameters) = (Ledger::solved_in(0), settings.parameters());
        Market { ledger, best: Some(best), needs_answer: false, parameters }
    }

    #[test]
    fn only_required_work_goes_on_without_hope() {
        let settings = Settings::default();
        let claim = |market: Market, bid| market.claim(RATE, 1.0, bid, Use::default(), 0);
        assert!(claim(market(&settings, 900), Bid::expecting(900)).is_some());
        assert!(claim(market(&settings, 900), Bid::expecting(9000)).is_none());
        assert_eq!(claim(market(&settings, 0), Bid::REQUIRED).unwrap().rank, None);
        let unanswered = Market { needs_answer: true, ..market(&settings, 900) };
        assert!(claim(unanswered, Bid::expecting(9000)).is_some());
    }

    #[test]
    fn a_turn_must_fit_the_budget_of_its_stage_and_the_bound_of_the_call() {
        let (settings, bid) = (Settings::default(), Bid::expecting(900).at_once(3_000_000));
        let (mut market, used) = (market(&settings, 900), Use { own: 0, stage: 5_000_000 });
        assert_eq!(market.claim(RATE, 1.0, bid, used, 1_000_000).unwrap().left, 5_000_000);
        assert_eq!(market.claim(RATE, 1.0, bid, used, 1_000_001), None);
        market.ledger = market.ledger.capped(6_000_000);
        assert_eq!(market.claim(RATE, 1.0, bid, used, 0).unwrap().left, 3_000_000);
        market.ledger.charge(2);
        assert_eq!(market.claim(RATE, 1.0, bid, used, 0), None);
    }

    #[test]
    fn a_rival_gets_less_work_by_its_handicap_and_the_square_of_its_estimate() {
        let (settings, mut used) = (Settings::default(), [0_u64; 2]);
        let market = Market { needs_answer: true, ..market(&settings, 0) };
        while used[0] < 10_000_000_000 {
            let claims =
                [(10_000, 1.0, used[0]), (50_000, 4.0, used[1])].map(|(gates, handicap, own)| {
                    market
                        .claim(RATE, handicap, Bid::expecting(gates), Use { own, stage: 0 }, 0)
                        .unwrap()
                });
            let horizon = market.horizon(claims.iter().filter_map(|claim| claim.rank));
            for (used, claim) in used.iter_mut().zip(claims) {
                *used += if claim.rank.unwrap() <= horizon { claim.work } else { 0 };
            }
        }
        let ratio = used[0] as f64 / used[1] as f64 * settings.parameters().rival_ratio;
        assert!((70.0..140.0).contains(&ratio), "{ratio}");
    }
}

//! The account of a call's work, and the one rule by which every budget is set.
//!
//! A budget is `floor + share * solving + price * gain`, where `solving` is the work until the first
//! answer and `gain` is the gates that the spender expects to save. The share counts by the fraction of
//! the best result's gates that this gain is. Before the first answer a spender gets only a small part of
//! its share, as the search for a proof comes first. The call as a whole has a bound of the same form, in
//! which the gain is all gates of the first answer.

use super::Parameters;

/// Before the first answer, a share counts as if at least this fraction of the gates could be saved.
const LEAST_EARLY_GAIN: f64 = 0.15;

/// The three numbers of a budget.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Rate {
    /// Work that is granted on any problem.
    pub(crate) floor: u64,
    /// Work for each unit that the first answer took.
    pub(crate) share: f64,
    /// Work for each gate that is expected to be saved.
    pub(crate) price: u64,
}

impl Rate {
    /// The rate with the usual floor.
    pub(crate) fn new(share: f64, price: u64, parameters: &Parameters) -> Self {
        Self { floor: parameters.budget_floor, share, price }
    }

    fn budget(self, solving: u64, gain: usize) -> u64 {
        let stake = self.price.saturating_mul(gain as u64);
        self.floor.saturating_add(scaled(solving, self.share)).saturating_add(stake)
    }
}

/// Counts the work of a call or of a piece of one, and says how much is left.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ledger {
    solving: u64,
    spent: u64,
    /// The most that may be spent, with or without an answer.
    limit: u64,
    /// The bound that applies once there is an answer. A piece of a call has just its limit.
    bound: Option<Rate>,
    is_answered: bool,
    first_gates: Option<usize>,
    /// The fraction of each floor that this piece of the call gets.
    weight: f64,
}

impl Ledger {
    /// The ledger of a call that has no answer yet.
    pub(crate) fn new(bound: Rate, limit: u64) -> Self {
        Self { limit, bound: Some(bound), is_answered: false, ..Self::solved_in(0) }
    }

    /// A ledger without a bound, for an answer that took `solving` to find.
    pub(crate) fn solved_in(solving: u64) -> Self {
        let (limit, bound, first_gates) = (u64::MAX, None, None);
        Self { solving, spent: 0, limit, bound, is_answered: true, first_gates, weight: 1.0 }
    }

    /// The ledger for a piece of the call that gets a `fraction` of what is left. While the call has
    /// no answer, each piece has to find its own, and is bounded as a call of its own.
    pub(crate) fn portion(self, fraction: f64) -> Self {
        let Some(bound) = self.bound.filter(|_| !self.is_answered) else {
            let (solving, limit) = (scaled(self.solving, fraction), scaled(self.left(), fraction));
            return Self { limit, weight: self.weight * fraction, ..Self::solved_in(solving) };
        };
        Self::new(bound, self.left())
    }

    /// The same ledger, which may spend no more than a further `work`.
    pub(crate) fn capped(self, work: u64) -> Self {
        Self { limit: self.limit.min(self.spent.saturating_add(work)), ..self }
    }

    /// Records `work` that was done for any purpose.
    pub(crate) fn charge(&mut self, work: u64) {
        self.spent = self.spent.saturating_add(work);
    }

    /// Records that the search for an answer has taken at least `work` so far.
    pub(crate) fn note_progress(&mut self, work: u64) {
        if !self.is_answered {
            self.solving = self.solving.max(work);
        }
    }

    /// Records that the parts are contradictory, which took `solving` to show. A later search in the
    /// same call leaves the bound as it is, so that no improvement feeds on its own work.
    pub(crate) fn note_refuted(&mut self, solving: u64) {
        if !self.is_answered || self.bound.is_none() {
            self.solving = self.solving.max(solving);
        }
        self.is_answered = true;
    }

    /// Records the gates of an answer. Only those of the first count.
    pub(crate) fn note_answer(&mut self, gates: usize) {
        debug_assert!(self.is_answered, "an answer needs a refutation");
        self.first_gates.get_or_insert(gates);
    }

    /// The work until the first answer.
    pub(crate) fn solving(self) -> u64 {
        self.solving
    }

    pub(crate) fn first_gates(self) -> Option<usize> {
        self.first_gates
    }

    pub(crate) fn spent(self) -> u64 {
        self.spent
    }

    /// The work that may still be spent.
    pub(crate) fn left(self) -> u64 {
        let bound = self.bound.filter(|_| self.is_answered);
        let bound = bound.map(|bound| bound.budget(self.solving, self.first_gates.unwrap_or(0)));
        self.limit.min(bound.unwrap_or(u64::MAX)).saturating_sub(self.spent)
    }

    /// The work in all for a spender with this `rate` that expects to bring the `best` result down to
    /// `estimate` gates, and that has this `chance` of applying at all.
    pub(crate) fn budget(
        self,
        rate: Rate,
        best: Option<usize>,
        (estimate, chance): (usize, f64),
        parameters: &Parameters,
    ) -> u64 {
        // An engine that has not won after some seconds rarely does, however long the search took.
        let patient = (self.solving as f64 * parameters.patience as f64).sqrt() as u64;
        let solving = self.solving.min(patient);
        // A few gates more or less are within the error of any estimate.
        let hope = best.map(|best| best + parameters.spare_gates);
        let gain = best.map_or(0, |best| best.saturating_sub(estimate));
        let fraction = hope.map_or(1.0, |hope| gain as f64 / hope.max(1) as f64);
        if !self.is_answered {
            // Even an engine with a poor estimate may be the only one that can end the search.
            let fraction = fraction.max(LEAST_EARLY_GAIN);
            return scaled(solving, chance * fraction * rate.share * parameters.early_fraction);
        } else if best == Some(0) || hope.is_some_and(|hope| estimate > hope) {
            return 0;
        }
        let rate = Rate {
            floor: scaled(rate.floor, self.weight),
            share: chance * fraction * rate.share,
            ..rate
        };
        rate.budget(
            solving + scaled(parameters.easy_work, self.weight),
            (chance * gain as f64) as usize,
        )
    }
}

/// A `fraction` of `work`, rounded down.
pub(crate) fn scaled(work: u64, fraction: f64) -> u64 {
    (work as f64 * fraction) as u64
}

#[cfg(test)]
mod tests {
    use super::{Ledger, Rate};
    use crate::run::Settings;

    const BOUND: Rate = Rate { floor: 1000, share: 4.0, price: 10 };

    fn answered() -> Ledger {
        let mut ledger = Ledger::new(BOUND, u64::MAX);
        ledger.charge(500);
        ledger.note_refuted(500);
        ledger.note_answer(30);
        ledger
    }

    #[test]
    fn the_bound_follows_the_first_answer_and_nothing_later() {
        assert_eq!(Ledger::new(BOUND, u64::MAX).left(), u64::MAX);
        let mut ledger = answered();
        assert_eq!(ledger.left(), 1000 + 4 * 500 + 10 * 30 - 500);
        ledger.note_progress(9000);
        ledger.note_refuted(9000);
        ledger.note_answer(9000);
        ledger.charge(800);
        assert_eq!(ledger.left(), 2000);
    }

    #[test]
    fn portions_share_what_is_left_and_cannot_earn_more() {
        let mut quarter = answered().portion(0.25);
        assert_eq!((quarter.left(), quarter.solving()), (700, 125));
        quarter.note_refuted(1 << 40);
        quarter.note_answer(1 << 20);
        assert_eq!((quarter.left(), quarter.capped(50).left()), (700, 50));
    }

    #[test]
    fn a_budget_is_a_small_share_at_first_and_then_follows_the_expected_gain() {
        let (mut settings, rate) = (Settings::default(), Rate { floor: 7, share: 2.0, price: 3 });
        for (name, value) in [("early_fraction", 0.25), ("easy_work", 0.0), ("spare_gates", 10.0)] {
            settings.set(name, value).unwrap();
        }
        let (parameters, mut open) = (settings.parameters(), Ledger::new(BOUND, u64::MAX));
        open.note_progress(500);
        assert_eq!(open.budget(rate, Some(90), (40, 1.0), parameters), 125);
        assert_eq!(open.budget(rate, None, (40, 1.0), parameters), 250);
        let budget = |best, bid| answered().budget(rate, Some(best), bid, parameters);
        assert_eq!(budget(90, (40, 1.0)), 7 + 500 + 150);
        assert_eq!(budget(90, (40, 0.5)), 7 + 250 + 75);
        assert_eq!(
            [budget(90, (100, 1.0)), budget(90, (101, 1.0)), budget(0, (0, 1.0))],
            [7, 0, 0]
        );
    }
}

//! Deciding the members: the word level and the bit level take turns, with growing budgets.

use craig::{Answer, Error, Result};

use super::profile::Profile;
use super::{Outcome, Solver};
use crate::budget::{Budget, WORK_PER_GATE};
use crate::decide::{Prover, Verdict};
use crate::search::{Aim, Steps, TermTree, search};
use crate::term::Term;

/// The first turn of words may take this many times what blasting and loading would, and at least
/// this much, about 20 ms. It is only for programs, and for terms with this many gates each.
const FIRST_TURN_FACTOR: u64 = 4;
const MIN_FIRST_TURN: u64 = 2_000_000;
const MIN_GATES_PER_NODE: u64 = 200;
/// A turn of words is left out unless it has this much work for each subterm, as it would not even
/// get through rewriting.
const MIN_WORK_PER_NODE: u64 = 600;
/// The work of the first turn of bits, about 20 ms, and the factor by which the turns grow.
pub(super) const FIRST_BIT_TURN: u64 = 2_000_000;
pub(super) const GROWTH: u64 = 4;
/// From the second turn on, words get at least this much for each step of a program.
const WORK_PER_STEP: u64 = 4_000_000;
/// More assertions than this are taken for constraints rather than for the steps of a program.
const MAX_STEPWISE: usize = 1024;
/// The conjunction as a whole gets as much of a turn as one of its parts, of at most this many. The
/// rest goes to proving it part by part.
const MAX_SHARES: u64 = 16;
/// Terms are not blasted if that alone would pass the limit of work, unless it takes less than this,
/// about a tenth of a second.
const FREE_LOAD: u64 = 10_000_000;
/// The work of each attempt to leave a member out of a core that words have found.
const WORK_PER_DELETION: u64 = 300_000;

impl Solver {
    /// Whether the assertions and `assumptions`, each in a part, have a model; `None` if that takes
    /// more than the `limit` of work. If this fails, the latest answer stays in force where it can.
    pub fn check(
        &mut self,
        assumptions: &[(usize, Term)],
        limit: Option<u64>,
    ) -> Result<Option<bool>> {
        let earlier = self.members.split_off(self.assertion_count);
        for (part, term) in assumptions {
            self.add_member(term, *part);
        }
        self.drop_transient();
        self.past_work += self.prover.budget().spent();
        (self.prover, self.remembered) = (Prover::new(Budget::new(&self.options, 0)), None);
        let queries = self.session.statistics().queries;
        self.allow(limit);
        match self.take_turns() {
            Ok(outcome) => self.outcome = Some(outcome),
            Err(error) => {
                self.members.splice(self.assertion_count.., earlier);
                // The session's refutation has to be found again when it is next needed.
                if let Some(outcome @ Outcome::RefutedInBits(_)) = &mut self.outcome {
                    let is_intact = queries == self.session.statistics().queries
                        && self.members.len() == self.assertion_count;
                    if !is_intact || self.session.answer().is_none() {
                        *outcome = Outcome::RefutedInWords;
                    }
                }
                return Err(error);
            }
        }
        Ok(self.verdict())
    }

    pub(super) fn terms(&self) -> Vec<Term> {
        self.members.iter().map(|member| member.term.clone()).collect()
    }

    /// Whether the word level can deal with the members, and has anything to deal with.
    pub(super) fn suits_words(&self) -> bool {
        let terms = || self.members.iter().map(|member| &member.term);
        terms().any(Term::has_words) && !terms().any(Term::has_quantifier)
    }

    fn unloaded_profile(&self) -> Profile {
        Profile::of(&self.unloaded_terms(), |term| !term.has_words() || self.blaster.knows(term))
    }

    fn take_turns(&mut self) -> Result<Outcome> {
        // Only what is new counts at first, so that many small queries do not each visit everything.
        let new = self.unloaded_profile();
        let goes_first =
            new.is_program(self.members.len()) || new.gates > MIN_GATES_PER_NODE * new.nodes;
        // What words have spent in place of loading counts against them, and so does a session that has
        // most of the terms already: a growing unrolling is better off incremental.
        let allowance =
            new.word_work((FIRST_TURN_FACTOR * WORK_PER_GATE * new.gates).max(MIN_FIRST_TURN));
        let is_mostly_new = new.gates > self.blaster.estimated_gates();
        let mut word_turn = if goes_first && is_mostly_new {
            allowance.saturating_sub(self.past_work - self.work_at_load)
        } else {
            0
        };
        let (mut bit_turn, mut bit_work, mut profile) = (FIRST_BIT_TURN, 0, None);
        let mut searches = true;
        loop {
            let work = word_turn.min(self.work_left());
            let is_affordable = work > MIN_WORK_PER_NODE * (new.nodes + self.blaster.mark() as u64);
            if is_affordable
                && self.suits_words()
                && let Some(outcome) = self.decide_in_words(work, &mut searches)
            {
                return Ok(outcome);
            }
            let left = self.work_left();
            match self.decide_in_bits(bit_turn.min(left), &mut bit_work)? {
                Outcome::Unknown if bit_turn < left => {}
                outcome => return Ok(outcome),
            }
            let profile = *profile.get_or_insert_with(|| Profile::of(&self.terms(), |_| false));
            let is_stepwise = searches
                && profile.is_program(self.members.len())
                && self.members.len() <= MAX_STEPWISE;
            let has_rival = (is_stepwise || profile.arithmetic_gates > 0) && self.suits_words();
            // The steps of a program are proved one by one, so each needs its share at once. Anything
            // else gets at most what bits have just had, as words would only blast it again.
            word_turn = if is_stepwise {
                word_turn
                    .max(bit_turn)
                    .saturating_mul(GROWTH)
                    .max(WORK_PER_STEP * self.members.len() as u64)
            } else {
                profile.word_work(bit_turn)
            };
            bit_turn = if has_rival { bit_turn.saturating_mul(GROWTH) } else { u64::MAX };
        }
    }

    /// One turn of the session, whose work is added to `total`.
    pub(super) fn decide_in_bits(&mut self, work: u64, total: &mut u64) -> Result<Outcome> {
        if self.work_end.is_some()
            && WORK_PER_GATE * self.unloaded_profile().gates > self.work_left().max(FREE_LOAD)
        {
            return Ok(Outcome::Unknown);
        }
        let assumptions = self.load()?;
        self.work_at_load = self.past_work;
        self.session.set_budget(Some(work));
        let before = self.session.work();
        let outcome = match self.session.solve(&assumptions)? {
            Answer::Satisfiable(model) => Some(Outcome::ModelInBits(model)),
            Answer::Unsatisfiable(_) => None,
            Answer::Unknown => Some(Outcome::Unknown),
        };
        *total += self.session.work() - before;
        Ok(outcome.unwrap_or(Outcome::RefutedInBits(*total)))
    }

    /// One turn of words. `searches` is cleared once more work would not find interpolants.
    fn decide_in_words(&mut self, work: u64, searches: &mut bool) -> Option<Outcome> {
        let runs = self.members.chunk_by(|a, b| a.part == b.part && a.part != 0);
        let parts: Vec<Term> =
            runs.map(|run| Term::all(run.iter().map(|m| m.term.clone()))).collect();
        let tree = match Steps::new(
            &parts.iter().cloned().zip(0..).collect::<Vec<_>>(),
            &sequence(parts.len()),
        ) {
            // Assertions that are mostly single steps stay, as a request is likely to be for them.
            Some(steps) if steps.tree.parts.len() >= 2 * parts.len() => steps.tree,
            _ => TermTree::new(parts.clone(), sequence(parts.len())),
        };
        let parts = &tree.parts;
        let whole = if *searches { work / (parts.len() as u64).clamp(1, MAX_SHARES) } else { work };
        self.prover.budget().renew(&self.options, whole);
        match self.prover.decide(&self.terms(), whole) {
            Ok(Verdict::Satisfiable(model)) => return Some(Outcome::ModelInWords(model)),
            Ok(Verdict::Unsatisfiable) => return Some(Outcome::RefutedInWords),
            _ => {}
        }
        // A sequence of interpolants is a refutation too, and an unrolled loop has a short one.
        if !*searches || parts.len() < 2 {
            return None;
        }
        let (prover, remembered) = (&mut self.prover, &mut self.remembered);
        let outcome = search(prover, remembered, &tree, &[0], Aim::Any, work - whole, &|_| {});
        *searches = outcome.is_cut_short;
        outcome.found.map(|_| Outcome::RefutedInWords)
    }

    /// The positions of members that suffice for the latest refutation, in ascending order.
    pub fn core(&mut self) -> Result<Vec<usize>> {
        let (all, count) = (0..self.members.len(), self.assertion_count);
        match (&self.outcome, self.session.answer()) {
            (Some(Outcome::RefutedInBits(_)), Some(Answer::Unsatisfiable(refutation))) => {
                let parts = refutation.parts();
                let used =
                    (0..count).filter(|&at| parts.binary_search(&self.members[at].part).is_ok());
                Ok(used.chain(refutation.core().into_iter().map(|at| count + at)).collect())
            }
            (Some(Outcome::RefutedInWords), _) if !self.suits_words() => Ok(all.collect()),
            (Some(Outcome::RefutedInWords), _) => Ok(self.core_by_deletion()),
            _ => Err(Error::InvalidArgument("there is no refutation".into())),
        }
    }

    /// Leaves out one member after the other, within a budget that is tied to the work of the check.
    fn core_by_deletion(&mut self) -> Vec<usize> {
        /// The attempts that are affordable however quick the check was.
        const FREE_DELETIONS: u64 = 32;
        let checked = self.prover.budget().spent();
        self.prover
            .budget()
            .renew(&self.options, GROWTH * checked + FREE_DELETIONS * WORK_PER_DELETION);
        let mut core: Vec<usize> = (0..self.members.len()).collect();
        for doubted in (0..self.members.len()).rev() {
            let others = core.iter().filter(|&&at| at != doubted);
            let others: Vec<Term> = others.map(|&at| self.members[at].term.clone()).collect();
            match self.prover.decide(&others, checked + WORK_PER_DELETION) {
                Ok(Verdict::Unsatisfiable) => core.retain(|&at| at != doubted),
                Ok(_) => {}
                Err(_) => break,
            }
        }
        core
    }
}

/// The parents of a sequence of `count` nodes.
fn sequence(count: usize) -> Vec<Option<usize>> {
    (1..count).map(Some).chain([None]).collect()
}

//! The contest between interpolants over words and over bits, in which the shortest text wins.
//!
//! Whichever level comes second has a budget that is tied to the first answer's work and length.

use craig::{Answer, Effort, Error, Interpolants, Options, Result, Shape};

use super::deciding::{FIRST_BIT_TURN, GROWTH};
use super::request::Request;
use super::{Candidate, Demand, Outcome, Solver, Unwanted};
use crate::budget::WORK_PER_GATE;
use crate::lift::lift_answer;
use crate::search::{self, size};
use crate::term::{Term, TermSet, free_variables};

/// A search over words needs about this much work for each subterm to get anywhere.
const MIN_WORK_PER_NODE: u64 = 4_000;
/// Compaction hardly ever shrinks a replayed proof to fewer parentheses than one in this many gates.
const MAX_GATES_PER_PARENTHESIS: usize = 40;

impl Solver {
    /// Whether a request with these nodes for the members divides no part.
    pub fn can_separate(&self, node_of_member: &[usize]) -> bool {
        self.groups(node_of_member, node_of_member.iter().max().map_or(0, |last| last + 1))
            .is_some()
    }

    /// The parts of each node.
    fn groups(&self, node_of_member: &[usize], node_count: usize) -> Option<Vec<Vec<usize>>> {
        let (mut groups, mut node_of_part) =
            (vec![Vec::new(); node_count], rustc_hash::FxHashMap::default());
        for (member, &node) in self.members.iter().zip(node_of_member) {
            match node_of_part.insert(member.part, node) {
                None => groups[node].push(member.part),
                Some(other) if other != node => return None,
                Some(_) => {}
            }
        }
        Some(groups)
    }

    fn shape(&self, Demand { node_of_member, parents, .. }: Demand) -> Result<Shape> {
        let groups =
            self.groups(node_of_member, parents.len()).filter(|_| self.verdict() == Some(false));
        let cause = || Error::InvalidArgument("there is no refutation of these parts".into());
        Ok(Shape::tree(parents.iter().copied()).grouped(groups.ok_or_else(cause)?))
    }

    /// The interpolants of the latest refutation as gates.
    pub fn interpolate_in_bits(&mut self, demand: Demand) -> Result<Interpolants> {
        let shape = self.shape(demand)?;
        self.allow(demand.work_limit);
        let found = self.replay(&shape, demand.options)?;
        if let Some(on_draft) = demand.on_draft {
            on_draft(self.draft(&found, self.unwanted(&found, demand.options)));
        }
        Ok(found)
    }

    /// The same as terms. Once there is an answer, a limit only ends the search for a shorter one.
    pub fn interpolate(&mut self, demand: Demand) -> Result<Candidate> {
        let (options, request) =
            (demand.options, Request::new(self.terms(), demand, self.shape(demand)?));
        self.allow(demand.work_limit);
        if !self.suits_words() || !options.accepts_any_function() {
            return self.answer_in_bits(&request);
        }
        self.prover.budget().renew(options, 0);
        let avoided = self.avoided_variables(&request)?;
        let (mut word_work, mut searches) = (0, true);
        if request.profile.is_program(self.members.len())
            || matches!(self.outcome, Some(Outcome::RefutedInWords))
        {
            word_work = request.first_turn() + self.prover.budget().spent();
        }
        // Until one of the two levels has an answer, they take turns.
        while word_work > 0 {
            if searches {
                let outcome = self.search(&request, &avoided, word_work);
                if let Some(found) = outcome.found {
                    return self.improve_in_bits(&request, Candidate::clean(found));
                }
                searches = outcome.is_cut_short;
            }
            let has_rival = searches || !avoided.is_empty();
            let bit_work = if has_rival { word_work.max(FIRST_BIT_TURN) } else { u64::MAX };
            let is_last = bit_work >= self.work_left();
            let (reason, failure) = match self.refute_in_bits(bit_work) {
                Ok(true) => break,
                Ok(false) if is_last => (Unwanted::CUT_SHORT, Some(Error::Interrupted)),
                Ok(false) => (Unwanted::TOO_HARD, None),
                Err(error @ Error::SizeLimit(_)) => (Unwanted::TOO_HARD, Some(error)),
                Err(error) => (Unwanted::CUT_SHORT, Some(error)),
            };
            // Only bits can do without part of a word, but an answer matters more than that wish.
            if !avoided.is_empty()
                && let Some(found) = self.search_despite(&request, &avoided, reason, word_work)
            {
                return Ok(found);
            }
            failure.map_or(Ok(()), Err)?;
            word_work = word_work.saturating_mul(GROWTH);
        }
        let best = self.answer_in_bits(&request)?;
        if options.is_interrupted() {
            return Ok(best);
        }
        let work = request.worth(&best.terms);
        let is_affordable =
            work / 2 > word_work && work > MIN_WORK_PER_NODE * request.profile.nodes;
        if searches
            && is_affordable
            && let Some(found) = self.search(&request, &avoided, work).found
        {
            return Ok(best.or_better(Candidate::clean(found)));
        }
        Ok(best)
    }

    fn search(&mut self, request: &Request, avoided: &TermSet, work: u64) -> search::Outcome {
        let work = work.min(self.work_left());
        let offer = |terms: &[Term]| request.offer_candidate(&Candidate::clean(terms.to_vec()));
        request.search(&mut self.prover, &mut self.remembered, avoided, work, &offer)
    }

    /// An answer over words that may have the `avoided` variables, which stay for `reason`.
    fn search_despite(
        &mut self,
        request: &Request,
        avoided: &TermSet,
        reason: &'static str,
        work: u64,
    ) -> Option<Candidate> {
        let candidate = |terms: &[Term]| {
            let variables = free_variables(terms);
            let kept = variables.iter().filter(|&variable| avoided.contains(variable));
            let names = kept.filter_map(Term::name).map(str::to_owned).collect();
            Candidate { terms: terms.to_vec(), unwanted: Unwanted { names, reason } }
        };
        let offer = |terms: &[Term]| request.offer_candidate(&candidate(terms));
        let (work, none) = (work.min(self.work_left()), TermSet::default());
        let outcome = request.search(&mut self.prover, &mut self.remembered, &none, work, &offer);
        outcome.found.as_deref().map(candidate)
    }

    /// The shared variables that have an avoided bit.
    fn avoided_variables(&mut self, request: &Request) -> Result<TermSet> {
        let (options, mut avoided) = (request.options, TermSet::default());
        for variable in request.tree.shared.iter().flatten().filter(|_| options.ranks_atoms()) {
            if self.atoms(variable)?.iter().any(|atom| options.avoids(atom)) {
                avoided.insert(variable.clone());
            }
        }
        Ok(avoided)
    }

    /// `best`, or a shorter answer if bits find one for no more work than it is worth.
    fn improve_in_bits(&mut self, request: &Request, best: Candidate) -> Result<Candidate> {
        let (worth, length) = (request.worth(&best.terms).min(self.work_left()), size(&best.terms));
        let most_gates = MAX_GATES_PER_PARENTHESIS * length;
        log::info!("words: {} interpolants of {length} parentheses", best.terms.len());
        if request.options.is_interrupted() {
            return Ok(best);
        }
        let mut attempt = || {
            let Some(work) = worth.checked_sub(WORK_PER_GATE * request.profile.gates) else {
                return Ok(None);
            };
            if !self.refute_in_bits(work)?
                || matches!(self.outcome, Some(Outcome::RefutedInBits(taken)) if taken > work)
            {
                return Ok(None);
            }
            let replayed =
                self.replay(&request.shape, &request.options.clone().effort(Effort::Fast))?;
            (replayed.gate_count() <= most_gates).then(|| self.answer_in_bits(request)).transpose()
        };
        match attempt() {
            Ok(Some(other)) => Ok(best.or_better(other)),
            Ok(None) | Err(Error::Interrupted | Error::SizeLimit(_)) => Ok(best),
            Err(error) => Err(error),
        }
    }

    /// Whether the session has a refutation, or finds one with so much `work`.
    fn refute_in_bits(&mut self, work: u64) -> Result<bool> {
        if !matches!(self.outcome, Some(Outcome::RefutedInBits(_))) {
            match self.decide_in_bits(work.min(self.work_left()), &mut 0)? {
                Outcome::Unknown => return Ok(false),
                refuted @ Outcome::RefutedInBits(_) => self.outcome = Some(refuted),
                _ => return Err(Error::Bug("bits have a model that words have ruled out".into())),
            }
        }
        Ok(true)
    }

    /// The interpolants of the session, which first finds a refutation if it has none.
    fn replay(&mut self, shape: &Shape, options: &Options) -> Result<Interpolants> {
        if !self.refute_in_bits(u64::MAX)? {
            return Err(Error::Interrupted);
        }
        let Some(Answer::Unsatisfiable(refutation)) = self.session.answer() else {
            return Err(Error::Bug("the refutation is lost".into()));
        };
        let found =
            refutation.interpolants(shape, &options.clone().work_limit(self.work_left()))?;
        self.replay_work += found.statistics().work;
        Ok(found)
    }

    /// The session's interpolants lifted to words, or shorter ones that relations between words give.
    fn answer_in_bits(&mut self, request: &Request) -> Result<Candidate> {
        let found = self.replay(&request.shape, request.options)?;
        let unwanted = self.unwanted(&found, request.options);
        // A gate takes a parenthesis, and mostly a negation or a name too.
        let rank = || (unwanted.names.len(), 2 * found.gate_count());
        request.offer(rank, || self.draft(&found, unwanted.clone()));
        let terms = lift_answer(&found, &self.blaster, request.options);
        let best = Candidate { terms, unwanted };
        if request.options.is_interrupted() {
            return Ok(best);
        }
        request.offer_candidate(&best);
        let (count, gates, length) = (found.len(), found.gate_count(), size(&best.terms));
        log::info!("bits: {count} interpolants of {gates} gates and {length} parentheses");
        let Some(Outcome::RefutedInBits(work)) = self.outcome else { return Ok(best) };
        match self.answer_by_relations(request, &found, length, work) {
            Ok(Some(related)) => Ok(best.or_better(Candidate::clean(lift_answer(
                &related,
                &self.blaster,
                request.options,
            )))),
            Ok(None) | Err(Error::Interrupted | Error::SizeLimit(_)) => Ok(best),
            Err(error) => Err(error),
        }
    }
}

//! Two searches side by side, which exchange their best clauses and record one proof.
//!
//! A long search gets a partner: a copy that stays in the stable mode and eliminates nothing. They
//! meet after equal amounts of counted work, so the result is the same on one thread as on two.

use craig_logic::Var;

use super::arena::{ClauseRef, Flag};
use super::config::tandem::{EPOCH_PER_WORD, RENEWAL_PERCENT, SIMPLIFYING_PERCENT};
use super::recorder::Recorder;
use super::tiers::Tier;
use super::{Budget, Cdcl, Status};
use crate::{SolveError, Verdict};

/// A solver for one problem without assumptions, which can use a second core.
#[derive(Debug)]
pub struct Tandem {
    leader: Cdcl,
    /// Between epochs, all its chains are in the leader's log.
    partner: Option<Box<Cdcl>>,
    has_second_thread: bool,
    phase: Phase,
}

#[derive(Clone, Copy, Debug)]
enum Phase {
    Fresh,
    /// The leader has stopped before a decision, and has had no partner yet.
    Alone,
    Paired,
}

impl Tandem {
    /// Goes on with the search of `solver`, on a second thread if it `has_second_thread`.
    pub fn new(solver: Cdcl, has_second_thread: bool) -> Self {
        Self { leader: solver, partner: None, has_second_thread, phase: Phase::Fresh }
    }

    /// The solver that has the verdict, and whose work is that of one thread.
    pub fn solver(&self) -> &Cdcl {
        &self.leader
    }

    /// That solver, for its proof.
    pub fn into_solver(self) -> Cdcl {
        self.leader
    }

    /// The verdict for the `status` of the latest call.
    pub fn into_verdict(self, status: Status) -> Result<Verdict, SolveError> {
        let solver = self.leader;
        match status {
            Status::Satisfiable => Ok(Verdict::Satisfiable(solver.model())),
            Status::Unsatisfiable => {
                Ok(Verdict::Unsatisfiable(solver.is_recording().then(|| solver.into_refutation())))
            }
            Status::Unknown => Err(craig_logic::Interrupted.into()),
        }
    }

    /// Goes on exactly as after [`stop_recording`](Self::stop_recording), but still records.
    pub fn renew_partner(&mut self) {
        self.partner = None;
    }

    /// Frees the proof and records no more, for a caller that needs only the verdict after all.
    pub fn stop_recording(&mut self) {
        self.partner = None;
        self.leader.recorder = Recorder::default();
    }

    /// Searches for about `work` more on each thread. How the work is divided among calls does not
    /// change the search.
    pub fn solve(&mut self, work: u64) -> Status {
        let limit = self.leader.work.saturating_add(work);
        let conflicts =
            self.leader.config.partner_delay.saturating_sub(self.leader.statistics.conflicts);
        let mut status = match self.phase {
            Phase::Fresh => self.leader.solve(&[], Budget { work, conflicts }),
            Phase::Alone => self.leader.resume(Budget { work, conflicts }),
            Phase::Paired => Status::Unknown,
        };
        let is_long = self.leader.statistics.conflicts >= self.leader.config.partner_delay;
        self.phase = if is_long { Phase::Paired } else { Phase::Alone };
        while status == Status::Unknown && self.leader.work < limit && !self.leader.is_stopped() {
            status = self.run_epoch();
        }
        status
    }

    fn run_epoch(&mut self) -> Status {
        let leader = &mut self.leader;
        let mut partner = leader.renewed_partner(self.partner.take());
        // They simplify in the same epoch, or one would wait for the other.
        let simplifies = leader.simplification_is_due();
        let mut work =
            leader.config.min_epoch.max(EPOCH_PER_WORD * leader.arena.words.len() as u64);
        work += if simplifies {
            leader.work_since_simplification() * SIMPLIFYING_PERCENT / 100
        } else {
            0
        };
        let advance = |solver: &mut Cdcl| {
            let limit = solver.work + work;
            solver.schedule.is_in_epoch = true;
            if simplifies {
                solver.simplify();
            }
            let status = solver.solve(&[], Budget::work(limit.saturating_sub(solver.work)));
            solver.schedule.is_in_epoch = false;
            status
        };
        let mut partner_status = None;
        let status = std::thread::scope(|scope| {
            if self.has_second_thread {
                let job = || partner_status = Some(advance(&mut partner));
                // Where no thread can be had, this one does it all.
                drop(std::thread::Builder::new().spawn_scoped(scope, job));
            }
            advance(leader)
        });
        if status != Status::Unknown {
            return status;
        }
        if partner_status.unwrap_or_else(|| advance(&mut partner)) == Status::Satisfiable {
            leader.backtrack(0);
            leader.brancher.force(&partner.model());
            return leader.solve(&[], Budget::UNLIMITED);
        }
        leader.meet(&mut partner);
        self.partner = Some(partner);
        if leader.empty_clause.is_some() {
            leader.solve(&[], Budget::UNLIMITED)
        } else {
            Status::Unknown
        }
    }
}

impl Cdcl {
    fn is_stopped(&self) -> bool {
        self.schedule.abandoned || self.interrupt.is_raised()
    }

    fn eliminated_count(&self) -> usize {
        self.states.iter().filter(|state| state.eliminated).count()
    }

    /// The `old` partner, unless this solver has eliminated many more variables; then a copy of
    /// this one, with the old one's heuristics.
    fn renewed_partner(&mut self, old: Option<Box<Self>>) -> Box<Self> {
        let eliminated = self.eliminated_count();
        let slack = (self.var_count() - eliminated) * RENEWAL_PERCENT / 100;
        let old = match old {
            Some(old) if eliminated <= old.eliminated_count() + slack => return old,
            old => old,
        };
        self.backtrack(0);
        self.take_unshared();
        let log = self.recorder.take_log();
        let mut partner = Box::new(self.clone());
        self.recorder.restore_log(log);
        partner.recorder.continue_after(&self.recorder);
        (partner.config.eliminate, partner.config.log_progress) = (false, false);
        partner.modes.is_pinned = true;
        if let Some(old) = old {
            (partner.brancher, partner.restarts) = (old.brancher, old.restarts);
        } else if !partner.brancher.is_stable() {
            partner.switch_mode();
        }
        partner
    }

    /// Joins the proofs, and exchanges what the two have learned since they last met.
    fn meet(&mut self, partner: &mut Self) {
        self.backtrack(0);
        partner.backtrack(0);
        self.take_over_chains(partner);
        if let Some(empty) = partner.empty_clause {
            self.empty_clause = Some(empty);
            return;
        }
        let (own, theirs) = (self.take_unshared(), partner.take_unshared());
        self.import(partner, &theirs);
        partner.recorder.continue_after(&self.recorder);
        partner.import(self, &own);
    }

    /// The learned clauses that are worth sharing and have not been shared yet.
    fn take_unshared(&mut self) -> Vec<ClauseRef> {
        let arena = &mut self.arena;
        let is_wanted = |&clause: &ClauseRef| {
            arena.is(clause, Flag::Learned)
                && !arena.is(clause, Flag::Shared)
                && self.tiers.of(arena.glue(clause)) != Tier::Outer
        };
        let clauses: Vec<ClauseRef> = arena.live().filter(is_wanted).collect();
        for &clause in &clauses {
            arena.set(clause, Flag::Shared);
        }
        clauses
    }

    /// Adds the units of `source` and these of its `clauses`, apart from those on variables that
    /// are eliminated here.
    fn import(&mut self, source: &Self, clauses: &[ClauseRef]) {
        let is_active = |solver: &Self, var: Var| !solver.states[var.index()].eliminated;
        for &unit in &source.trail.lits[..source.trail.propagated] {
            if is_active(self, unit.var()) && self.empty_clause.is_none() {
                self.assign_unit(unit, source.recorder.unit(unit));
            }
        }
        let mut lits = Vec::new();
        for &clause in clauses {
            let original = source.arena.lits(clause);
            if self.empty_clause.is_some() || !original.iter().all(|lit| is_active(self, lit.var()))
            {
                continue;
            }
            let Some(id) = self.normalize(original, source.arena.id(clause), &mut lits) else {
                continue;
            };
            match lits[..] {
                [] => self.empty_clause = Some(id),
                [unit] => self.assign_unit(unit, id),
                _ => {
                    let copy = self.arena.push(&lits, id, Some(source.arena.glue(clause)));
                    self.arena.set(copy, Flag::Shared);
                    self.watch(copy);
                }
            }
        }
    }
}

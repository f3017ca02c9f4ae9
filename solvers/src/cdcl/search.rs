//! The CDCL loop, and the schedule of everything that interrupts it.

use craig_logic::Lit;

use super::config::search::{LOADING_PER_WORD, POLL_INTERVAL, REPHASE_INTERVAL};
use super::{Budget, Cdcl, Config, Status};

/// When each technique runs next, in conflicts unless the name says work.
#[derive(Clone, Debug, Default)]
pub(super) struct Schedule {
    /// Loading was interrupted, so that clauses are missing.
    pub(super) abandoned: bool,
    /// Whether a [`Tandem`](super::Tandem) says when to simplify and to reclaim the proof.
    pub(super) is_in_epoch: bool,
    poll_work: u64,
    /// The conflicts at the latest progress line.
    pub(super) reported: u64,
    reduce: u64,
    rephase: u64,
    rephasings: u64,
    simplify: u64,
    simplifications: u64,
    work_at_simplify: u64,
    /// The counters when a call last ended with a verdict.
    pub(super) conflicts_at_answer: u64,
    work_at_answer: u64,
    /// How many more clauses than it removes an elimination may add.
    pub(super) elimination_bound: usize,
    /// The index of the variable that sweeping stopped at.
    pub(super) swept: usize,
    /// The same for probing.
    pub(super) probed: usize,
    /// The length of the trail at level zero when clauses were last cleaned of fixed literals.
    pub(super) cleaned_units: usize,
}

impl Schedule {
    pub(super) fn new(config: &Config) -> Self {
        Self { reduce: config.reduce_interval, ..Self::default() }
    }

    /// The work at which the current search has begun, where it has got to `work`.
    pub(super) fn search_start(&self, work: u64) -> u64 {
        self.work_at_answer.max(self.work_at_simplify.min(work / 2))
    }

    /// Lets the phases of a new mode settle first.
    pub(super) fn postpone_rephasing(&mut self, conflicts: u64) {
        self.rephase = self.rephase.max(conflicts + REPHASE_INTERVAL);
    }

    /// For clauses that are simplified already.
    pub(super) fn postpone_simplification(&mut self, config: &Config) {
        (self.simplifications, self.simplify) = (1, config.simplify_interval);
    }
}

impl Cdcl {
    /// Decides the clauses under `assumptions`.
    pub fn solve(&mut self, assumptions: &[Lit], budget: Budget) -> Status {
        self.decide_within(Some(assumptions), budget)
    }

    /// Goes on with a call that its budget has stopped, exactly as if that had been larger.
    pub(super) fn resume(&mut self, budget: Budget) -> Status {
        self.decide_within(None, budget)
    }

    /// Searches under new `assumptions`, or goes on under those of the latest call.
    fn decide_within(&mut self, assumptions: Option<&[Lit]>, budget: Budget) -> Status {
        if self.schedule.abandoned {
            return Status::Unknown;
        }
        let status = self.search(assumptions, budget);
        if status != Status::Unknown {
            self.schedule.conflicts_at_answer = self.statistics.conflicts;
            self.schedule.work_at_answer = self.work;
            self.report_verdict(status);
        }
        self.check_answer(status);
        status
    }

    fn search(&mut self, assumptions: Option<&[Lit]>, budget: Budget) -> Status {
        let work_limit = self.work.saturating_add(budget.work);
        let conflict_limit = self.statistics.conflicts.saturating_add(budget.conflicts);
        if let Some(assumptions) = assumptions {
            if self.config.search_in_cones {
                self.enter_cone(assumptions);
            }
            self.begin_assumptions(assumptions);
        }
        let mut had_conflict = assumptions.is_some();
        loop {
            if self.empty_clause.is_some() {
                self.core_clause = self.empty_clause;
                return Status::Unsatisfiable;
            }
            if let Some(conflict) = self.propagate() {
                if self.trail.level() > 0 {
                    self.learn(conflict);
                    (had_conflict, self.cones.had_conflict) = (true, true);
                }
                continue;
            }
            if std::mem::take(&mut had_conflict) && self.maintain() {
                continue;
            }
            if let Some(&lit) = self.assumptions.get(self.trail.level() as usize) {
                if self.trail.is_false(lit) {
                    self.explain_failure(lit);
                    return Status::Unsatisfiable;
                } else if self.trail.is_true(lit) {
                    self.trail.open_level();
                } else {
                    self.trail.decide(lit);
                }
                continue;
            }
            let decision = if self.config.search_in_cones {
                self.next_in_cone()
            } else {
                self.brancher.next(&self.trail, &self.states)
            };
            let Some(decision) = decision else { return Status::Satisfiable };
            if self.statistics.conflicts >= conflict_limit || self.work >= work_limit {
                return Status::Unknown;
            }
            if self.work >= self.schedule.poll_work {
                if self.interrupt.is_raised() {
                    return Status::Unknown;
                }
                self.schedule.poll_work = self.work + POLL_INTERVAL;
                self.report_progress();
            }
            self.work += 2;
            self.statistics.decisions += 1;
            self.trail.decide(decision);
        }
    }

    /// Runs whatever is due; returns whether the trail may need propagation.
    fn maintain(&mut self) -> bool {
        self.check_fixed_point();
        let conflicts = self.statistics.conflicts;
        if !self.schedule.is_in_epoch && self.simplification_is_due() {
            self.simplify();
        } else if conflicts >= self.schedule.reduce && !self.awaits_congruence() {
            self.backtrack(0);
            self.reduce();
            let interval =
                (self.config.reduce_interval.pow(2) * self.statistics.reductions).isqrt();
            self.schedule.reduce = conflicts + interval.max(1);
        } else if self.mode_switch_is_due() {
            self.switch_mode();
        } else if self.brancher.follows_target() && conflicts >= self.schedule.rephase {
            self.backtrack(0);
            self.brancher.rephase();
            self.schedule.rephasings += 1;
            self.schedule.rephase = conflicts + REPHASE_INTERVAL * (self.schedule.rephasings + 1);
        } else {
            if self.restarts.is_due(self.brancher.is_stable(), &self.config) {
                self.restart();
            }
            return false;
        }
        true
    }

    /// Whether the clauses should stay as they are, since shortening one can hide a gate.
    pub(super) fn awaits_congruence(&self) -> bool {
        self.schedule.simplifications == 0 && self.config.eliminate && self.config.sweep
    }

    pub(super) fn work_since_simplification(&self) -> u64 {
        self.work - self.schedule.work_at_simplify
    }

    /// Simplification reads every clause, so it waits until search has cost about as much.
    pub(super) fn simplification_is_due(&self) -> bool {
        let searched = self.work_since_simplification();
        (self.config.eliminate || self.config.vivify)
            && self.statistics.conflicts > self.schedule.simplify
            && searched
                >= (LOADING_PER_WORD + self.config.simplify_delay) * self.arena.words.len() as u64
    }

    /// Simplifies now, for a caller that knows that many calls will follow.
    pub fn simplify(&mut self) {
        self.simplify_within(u64::MAX);
    }

    /// Like [`simplify`](Self::simplify), but elimination stops after about `work` in all.
    pub fn simplify_within(&mut self, work: u64) {
        let limit = self.work.saturating_add(work);
        self.backtrack(0);
        if self.schedule.abandoned || self.empty_clause.is_some() || self.propagate().is_some() {
            return;
        }
        let searched = self.work_since_simplification();
        if self.config.vivify && self.schedule.simplifications > 0 {
            self.vivify(searched);
        }
        let sweep = self.config.eliminate && self.config.sweep;
        if sweep && self.empty_clause.is_none() {
            self.close_congruences();
        }
        if sweep && self.empty_clause.is_none() && self.schedule.simplifications > 0 {
            self.sweep(searched);
        }
        if sweep && self.empty_clause.is_none() && self.schedule.simplifications > 0 {
            self.probe(searched);
        }
        if self.config.eliminate && self.empty_clause.is_none() {
            self.substitute_equivalences();
        }
        if self.config.eliminate && self.empty_clause.is_none() {
            self.eliminate(searched, limit);
        }
        let schedule = &mut self.schedule;
        schedule.simplifications += 1;
        schedule.work_at_simplify = self.work;
        schedule.simplify =
            self.statistics.conflicts + self.config.simplify_interval * schedule.simplifications;
        self.check_chains();
    }
}

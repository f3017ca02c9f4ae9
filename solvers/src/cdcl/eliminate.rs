//! Bounded variable elimination.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::ControlFlow;
use std::sync::Arc;

use craig_logic::{Cnf, Lit, Var, for_each_gate};

use super::Cdcl;
use super::arena::ClauseRef;
use super::config::simplification::{
    ELIMINATE_PER_WORD, ELIMINATE_PERCENT, ELIMINATION_ROUNDS, MAX_ELIMINATION_BOUND,
    MAX_PIVOT_OCCURRENCES, MAX_RESOLVENT_LEN,
};
use super::occurrences::Occurrences;

/// The resolvents of one candidate.
#[derive(Default)]
struct Resolvents {
    gate: Vec<ClauseRef>,
    clauses: Cnf,
    parents: Vec<[ClauseRef; 2]>,
}

impl Cdcl {
    /// Eliminates variables, with an effort in proportion to the work `searched` since last time,
    /// but only until the work reaches `limit`.
    pub(super) fn eliminate(&mut self, searched: u64, limit: u64) {
        let effort =
            searched * ELIMINATE_PERCENT / 100 + ELIMINATE_PER_WORD * self.arena.words.len() as u64;
        let limit = limit.min(self.work + effort);
        let mut occurrences = self.connect_occurrences();
        self.subsume_pending(&mut occurrences, limit);
        let mut complete = false;
        for _ in 0..ELIMINATION_ROUNDS {
            let before = self.statistics.eliminated;
            complete = self.eliminate_round(&mut occurrences, limit);
            if !complete || before == self.statistics.eliminated {
                break;
            }
        }
        if complete && self.schedule.elimination_bound < MAX_ELIMINATION_BOUND {
            self.schedule.elimination_bound = (2 * self.schedule.elimination_bound).max(1);
            self.states.iter_mut().for_each(|state| state.touched = true);
        }
        self.disconnect_occurrences();
    }

    fn is_candidate(&self, var: Var) -> bool {
        let state = self.states[var.index()];
        state.touched && !state.frozen && !state.eliminated && !self.trail.is_assigned(var)
    }

    /// Tries the touched variables, cheapest first; returns whether it got through them all.
    fn eliminate_round(&mut self, occurrences: &mut Occurrences, limit: u64) -> bool {
        let cost = |occurrences: &Occurrences, var: Var| {
            let [a, b] = [true, false].map(|value| occurrences.counts[var.lit(value).index()]);
            a.saturating_mul(b).saturating_add(a + b)
        };
        let mut candidates: BinaryHeap<Reverse<(u32, Var)>> = Var::range(self.var_count())
            .filter(|&var| self.is_candidate(var))
            .map(|var| Reverse((cost(occurrences, var), var)))
            .collect();
        let mut resolvents = Resolvents::default();
        for iteration in 0.. {
            if self.empty_clause.is_some()
                || self.work > limit
                || self.interrupt.poll(iteration).is_err()
            {
                return false;
            }
            let Some(Reverse((queued_cost, var))) = candidates.pop() else { break };
            self.work += 10;
            if cost(occurrences, var) > queued_cost {
                candidates.push(Reverse((cost(occurrences, var), var)));
            } else if self.is_candidate(var) {
                self.states[var.index()].touched = false;
                if self.collect_resolvents(occurrences, var.positive(), &mut resolvents) {
                    self.replace_by_resolvents(occurrences, var.positive(), &resolvents);
                    self.subsume_pending(occurrences, limit);
                }
            }
        }
        true
    }

    /// Fills `resolvents`; returns whether they are few and short enough.
    fn collect_resolvents(
        &mut self,
        occurrences: &Occurrences,
        pivot: Lit,
        resolvents: &mut Resolvents,
    ) -> bool {
        let [positive, negative] = [pivot, !pivot].map(|lit| occurrences.counts[lit.index()]);
        if positive.min(negative) > 0 && positive.max(negative) > MAX_PIVOT_OCCURRENCES {
            return false;
        }
        let allowed = (positive + negative) as usize + self.schedule.elimination_bound;
        self.flush_occurrences(occurrences, pivot);
        self.flush_occurrences(occurrences, !pivot);
        let mut entries = [pivot, !pivot].into_iter().flat_map(|lit| &self.watches[lit.index()]);
        if entries.any(|entry| self.arena.len(entry.clause()) > MAX_RESOLVENT_LEN) {
            return false;
        }
        let Resolvents { gate, clauses, parents } = resolvents;
        clauses.truncate(0);
        parents.clear();
        let Self { arena, marks, watches, .. } = self;
        let containing = |lit: Lit| {
            watches[lit.index()].iter().map(|entry| (entry.clause(), arena.lits(entry.clause())))
        };
        gate.clear();
        for_each_gate(pivot.var(), containing, marks, |found| {
            gate.extend(found.clauses);
            ControlFlow::Break(())
        });
        self.work += 2 * u64::from(positive + negative);
        for first in watches[pivot.index()].iter().map(|entry| entry.clause()) {
            let own = arena.lits(first).iter().copied().filter(|&lit| lit != pivot);
            own.clone().for_each(|lit| marks[lit.index()] = true);
            let defines = gate.contains(&first);
            let mut bounded = true;
            for second in watches[(!pivot).index()].iter().map(|entry| entry.clause()) {
                // Resolvents within the gate are tautologies, and those outside it are implied.
                if !gate.is_empty() && defines == gate.contains(&second) {
                    continue;
                }
                self.work += 4;
                let lits = arena.lits(second);
                if lits.iter().any(|&lit| marks[(!lit).index()]) {
                    continue;
                }
                let added = lits.iter().copied().filter(|&l| l != !pivot && !marks[l.index()]);
                clauses.push_iter(own.clone().chain(added));
                parents.push([first, second]);
                if parents.len() > allowed || clauses[parents.len() - 1].len() > MAX_RESOLVENT_LEN {
                    bounded = false;
                    break;
                }
            }
            own.for_each(|lit| marks[lit.index()] = false);
            if !bounded {
                return false;
            }
        }
        true
    }

    fn replace_by_resolvents(
        &mut self,
        occurrences: &mut Occurrences,
        pivot: Lit,
        resolvents: &Resolvents,
    ) {
        for lit in [pivot, !pivot] {
            for entry in std::mem::take(&mut self.watches[lit.index()]) {
                let clause = entry.clause();
                Arc::make_mut(&mut self.extension).push(
                    lit,
                    self.arena.lits(clause),
                    self.arena.id(clause),
                );
                self.remove_clause(occurrences, clause);
            }
        }
        for (lits, &[first, second]) in resolvents.clauses.iter().zip(&resolvents.parents) {
            let id = self.recorder.resolve(self.arena.id(first), !pivot, self.arena.id(second));
            self.add_resolvent(occurrences, lits, id);
        }
        self.mark_eliminated(pivot.var());
        self.statistics.eliminated += 1;
    }
}

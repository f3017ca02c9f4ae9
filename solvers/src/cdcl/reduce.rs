//! Forgetting learned clauses, in three tiers by glue.

use std::cmp::Reverse;

use super::Cdcl;
use super::arena::{ClauseRef, Flag};
use super::config::learning::{DROPPED_PERCENT, TIER_1};

impl Cdcl {
    /// Drops the worse of the clauses that have not been used lately.
    pub(super) fn reduce(&mut self) {
        self.statistics.reductions += 1;
        let arena = &mut self.arena;
        let mut candidates: Vec<ClauseRef> = arena
            .live()
            .filter(|&clause| arena.glue(clause) > TIER_1 && arena.len(clause) > 2)
            .collect();
        candidates.retain(|&clause| {
            let credit = arena.credit(clause);
            arena.set_credit(clause, credit.saturating_sub(1));
            credit == 0
        });
        candidates.sort_by_key(|&clause| Reverse((arena.glue(clause), arena.len(clause))));
        for &clause in &candidates[..candidates.len() * DROPPED_PERCENT / 100] {
            arena.set(clause, Flag::Garbage);
        }
        self.collect_garbage();
    }
}

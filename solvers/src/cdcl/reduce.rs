//! Forgetting learned clauses, in three tiers by glue.

use std::cmp::Reverse;

use super::Cdcl;
use super::arena::{ClauseRef, Flag};

/// Clauses of at most this glue are kept.
pub(super) const TIER_1: u32 = 2;
/// Clauses of at most this glue survive two reductions after a use, the others one.
pub(super) const TIER_2: u32 = 6;

impl Cdcl {
    /// Drops the worse three quarters of the clauses that have not been used lately.
    pub(super) fn reduce(&mut self) {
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
        for &clause in &candidates[..candidates.len() * 3 / 4] {
            arena.set(clause, Flag::Garbage);
        }
        self.collect_garbage();
    }
}

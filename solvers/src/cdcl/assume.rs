//! Explaining an assignment by decisions alone: cores of assumptions, and vivified clauses.

use craig_logic::Lit;
use craig_proofs::ClauseId;

use super::Cdcl;
use super::arena::ClauseRef;

impl Cdcl {
    /// Resolves every implied false literal out of `start`, and leaves the rest in
    /// `analysis.clause`. If `wanted` accepts that clause, it is derived.
    pub(super) fn reduce_to_decisions(
        &mut self,
        start: ClauseRef,
        wanted: impl FnOnce(&[Lit]) -> bool,
    ) -> Option<ClauseId> {
        let analysis = &mut self.analysis;
        analysis.clause.clear();
        for &lit in self.arena.lits(start) {
            if self.trail.is_false(lit) {
                analysis.pending.push((lit, false));
            } else {
                analysis.clause.push(lit);
            }
        }
        self.trace_pending();
        self.work += 3 * self.analysis.implied.len() as u64;
        let id = wanted(&self.analysis.clause).then(|| {
            self.link_traced();
            self.recorder.derive(self.arena.id(start))
        });
        let analysis = &mut self.analysis;
        for lit in analysis.implied.iter().chain(&analysis.clause).chain(&analysis.root_lits) {
            analysis.flags[lit.var().index()] = 0;
        }
        analysis.clear();
        id
    }

    /// Finds the core behind the assumption `failed`, which the earlier ones falsify.
    pub(super) fn explain_failure(&mut self, failed: Lit) {
        let origin = self.trail.origin(failed.var());
        if origin.level == 0 {
            self.core.push(failed);
            self.core_clause = Some(self.recorder.unit(failed));
        } else if origin.reason == ClauseRef::NONE {
            self.core.extend([failed, !failed]);
        } else {
            self.core_clause = self.reduce_to_decisions(origin.reason, |_| true);
            self.core.extend(self.analysis.clause.iter().map(|&lit| !lit));
        }
    }

    /// Takes the assumptions of a new call, keeping the levels of a prefix shared with the last.
    pub(super) fn begin_assumptions(&mut self, assumptions: &[Lit]) {
        self.core.clear();
        self.core_clause = None;
        let shared = self.assumptions.iter().zip(assumptions).take_while(|(a, b)| a == b).count();
        if shared < self.assumptions.len().max(assumptions.len()) {
            self.backtrack(shared as u32);
        }
        for lit in &assumptions[shared..] {
            self.freeze(lit.var());
        }
        self.assumptions.truncate(shared);
        self.assumptions.extend(&assumptions[shared..]);
        self.work += 10 + assumptions.len() as u64 / 4;
    }
}

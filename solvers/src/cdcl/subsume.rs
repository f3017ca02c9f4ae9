//! Backward subsumption and self-subsuming resolution on the occurrence lists.

use craig_logic::Lit;

use super::Cdcl;
use super::arena::{ClauseRef, Flag};
use super::config::simplification::{MAX_SUBSUMED_LEN, MAX_SUBSUMER_OCCURRENCES};
use super::occurrences::{Occurrences, signature};

impl Cdcl {
    /// Applies new units and tries new clauses as subsumers, until there is none or work
    /// reaches `limit`.
    pub(super) fn subsume_pending(&mut self, occurrences: &mut Occurrences, limit: u64) {
        let mut found = Vec::new();
        for iteration in 0.. {
            self.apply_units(occurrences);
            if self.empty_clause.is_some() || self.work > limit {
                return;
            }
            let Some(subsumer) = occurrences.subsumers.pop() else { return };
            if self.interrupt.poll(iteration).is_err() {
                return;
            }
            if self.arena.is(subsumer, Flag::Garbage) {
                continue;
            }
            self.arena.set(subsumer, Flag::Subsumer);
            self.find_subsumed(occurrences, subsumer, &mut found);
            for (clause, clashing) in found.drain(..) {
                self.statistics.subsumed += 1;
                match clashing {
                    None => self.remove_clause(occurrences, clause),
                    Some(lit) => self.strengthen(occurrences, clause, lit, self.arena.id(subsumer)),
                }
            }
        }
    }

    /// Finds the clauses that contain `subsumer`, each with its one literal, if any, that has the
    /// opposite sign there.
    fn find_subsumed(
        &mut self,
        occurrences: &Occurrences,
        subsumer: ClauseRef,
        found: &mut Vec<(ClauseRef, Option<Lit>)>,
    ) {
        let Self { arena, marks, watches, .. } = self;
        let lits = arena.lits(subsumer);
        let frequency =
            |lit: Lit| occurrences.counts[lit.index()] + occurrences.counts[(!lit).index()];
        let rarest = lits.iter().copied().min_by_key(|&lit| frequency(lit));
        let Some(rarest) = rarest.filter(|&lit| frequency(lit) <= MAX_SUBSUMER_OCCURRENCES) else {
            return;
        };
        let bits = signature(lits);
        for lit in lits {
            marks[lit.index()] = true;
        }
        for list in [&watches[rarest.index()], &watches[(!rarest).index()]] {
            self.work += 3 + list.len() as u64 / 4;
            for entry in list.iter().filter(|entry| bits & !entry.blocker.code() == 0) {
                let clause = entry.clause();
                self.work += 2;
                if clause == subsumer
                    || arena.is(clause, Flag::Garbage)
                    || arena.len(clause) > MAX_SUBSUMED_LEN
                {
                    continue;
                }
                let (mut same, mut clashing) = (0, None);
                for &lit in arena.lits(clause) {
                    same += usize::from(marks[lit.index()]);
                    if marks[(!lit).index()] {
                        clashing = Some(lit);
                    }
                }
                if same + usize::from(clashing.is_some()) == lits.len() {
                    found.push((clause, clashing));
                }
            }
        }
        for lit in lits {
            marks[lit.index()] = false;
        }
    }
}

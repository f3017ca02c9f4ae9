//! Full occurrence lists of the irredundant clauses, which replace the watches during elimination.
//!
//! An entry's blocker holds a Bloom signature of the clause's variables. Entries of garbage
//! clauses are dropped lazily.

use craig_logic::Lit;
use craig_proofs::ClauseId;

use super::Cdcl;
use super::arena::{ClauseRef, Flag};
use super::propagate::Watch;

pub(super) fn signature(lits: &[Lit]) -> u32 {
    lits.iter().fold(0, |bits, lit| bits | 1 << (lit.var().index() % 32))
}

/// What elimination keeps beside the lists.
#[derive(Default)]
pub(super) struct Occurrences {
    /// By literal: the clauses that contain it and are not garbage.
    pub(super) counts: Vec<u32>,
    /// The clauses that have yet to be tried as subsumers.
    pub(super) subsumers: Vec<ClauseRef>,
    /// The part of the trail whose literals are in no listed clause.
    applied_units: usize,
}

impl Cdcl {
    pub(super) fn connect_occurrences(&mut self) -> Occurrences {
        self.compact_clauses();
        let mut occurrences = Occurrences {
            counts: vec![0; self.watches.len()],
            subsumers: Vec::new(),
            applied_units: self.trail.lits.len(),
        };
        let irredundant: Vec<ClauseRef> =
            self.arena.live().filter(|&clause| !self.arena.is(clause, Flag::Learned)).collect();
        for clause in irredundant {
            self.connect(&mut occurrences, clause);
        }
        occurrences
    }

    /// Returns to watches, without the learned clauses of eliminated variables.
    pub(super) fn disconnect_occurrences(&mut self) {
        for (list, index) in self.watches.iter_mut().zip(0..) {
            list.clear();
            if self.states[index / 2].eliminated {
                list.shrink_to_fit();
            }
        }
        self.arena.compact(|lits, _| {
            let stale = lits.iter().any(|lit| self.states[lit.var().index()].eliminated);
            if stale { 0 } else { lits.len() }
        });
        self.rebuild_watches();
        // The units found meanwhile have not been through the learned clauses.
        if self.empty_clause.is_none() && self.trail.propagated < self.trail.lits.len() {
            self.propagate();
        }
    }

    fn connect(&mut self, occurrences: &mut Occurrences, clause: ClauseRef) {
        let lits = self.arena.lits(clause);
        let entry = Watch::new(Lit::from_code(signature(lits)), clause, lits.len() == 2);
        for lit in lits {
            self.watches[lit.index()].push(entry);
            occurrences.counts[lit.index()] += 1;
        }
        self.work += 2 * lits.len() as u64;
        if !self.arena.is(clause, Flag::Subsumer) {
            occurrences.subsumers.push(clause);
        }
    }

    /// Drops the entries of garbage from the list of `lit`.
    pub(super) fn flush_occurrences(&mut self, occurrences: &Occurrences, lit: Lit) {
        let list = &mut self.watches[lit.index()];
        if list.len() > occurrences.counts[lit.index()] as usize {
            self.work += list.len() as u64;
            list.retain(|entry| !self.arena.is(entry.clause(), Flag::Garbage));
        }
    }

    /// Adds a resolvent that has a literal, but none twice.
    pub(super) fn add_resolvent(
        &mut self,
        occurrences: &mut Occurrences,
        lits: &[Lit],
        id: ClauseId,
    ) {
        if let [unit] = lits {
            self.assign_unit(*unit, id);
        } else {
            let clause = self.arena.push(lits, id, None);
            self.connect(occurrences, clause);
        }
    }

    pub(super) fn remove_clause(&mut self, occurrences: &mut Occurrences, clause: ClauseRef) {
        self.arena.set(clause, Flag::Garbage);
        for lit in self.arena.lits(clause) {
            occurrences.counts[lit.index()] -= 1;
            self.states[lit.var().index()].touched = true;
        }
    }

    /// Replaces `clause` by its resolvent with `other`, which only removes `lit`.
    pub(super) fn strengthen(
        &mut self,
        occurrences: &mut Occurrences,
        clause: ClauseRef,
        lit: Lit,
        other: ClauseId,
    ) {
        let id = self.recorder.resolve(self.arena.id(clause), !lit, other);
        let mut lits = std::mem::take(&mut self.scratch);
        lits.clear();
        lits.extend(self.arena.lits(clause).iter().filter(|&&kept| kept != lit));
        self.remove_clause(occurrences, clause);
        self.add_resolvent(occurrences, &lits, id);
        self.scratch = lits;
    }

    /// Removes the variables of new unit clauses from the listed clauses.
    pub(super) fn apply_units(&mut self, occurrences: &mut Occurrences) {
        while let Some(&unit) = self.trail.lits.get(occurrences.applied_units) {
            occurrences.applied_units += 1;
            for lit in [unit, !unit] {
                for entry in std::mem::take(&mut self.watches[lit.index()]) {
                    if self.empty_clause.is_some() || self.arena.is(entry.clause(), Flag::Garbage) {
                        continue;
                    }
                    let lits = self.arena.lits(entry.clause());
                    if lits.iter().any(|&lit| self.trail.is_true(lit)) {
                        self.remove_clause(occurrences, entry.clause());
                    } else {
                        self.drop_false_literals(occurrences, entry.clause());
                    }
                }
            }
        }
    }

    fn drop_false_literals(&mut self, occurrences: &mut Occurrences, clause: ClauseRef) {
        let (original, mut lits) = (self.arena.lits(clause).to_vec(), Vec::new());
        self.remove_clause(occurrences, clause);
        match self.normalize(&original, self.arena.id(clause), &mut lits) {
            Some(id) if lits.is_empty() => self.empty_clause = Some(id),
            Some(id) => self.add_resolvent(occurrences, &lits, id),
            None => {}
        }
    }
}

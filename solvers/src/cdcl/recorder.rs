//! Recording resolution chains, and reclaiming those that nothing depends on.

use std::sync::Arc;

use craig_logic::Lit;
use craig_proofs::{ClauseId, Link, ProofLog};

use super::arena::ClauseRef;
use super::{Cdcl, Config};

#[derive(Clone, Debug, Default)]
pub(super) struct Recorder {
    pub(super) enabled: bool,
    log: ProofLog,
    /// The chain being built.
    links: Vec<Link>,
    /// By variable: the unit clause of its value at level zero.
    units: Vec<ClauseId>,
    reclaim_at: usize,
}

impl Recorder {
    pub(super) fn new(config: &Config) -> Self {
        Self {
            enabled: config.record_proof,
            reclaim_at: config.reclaim_threshold,
            ..Self::default()
        }
    }

    pub(super) fn grow(&mut self, var_count: usize) {
        if self.enabled {
            self.units.resize(var_count, ClauseId::default());
        }
    }

    pub(super) fn log(&self) -> &ProofLog {
        &self.log
    }

    pub(super) fn take_log(&mut self) -> ProofLog {
        std::mem::take(&mut self.log)
    }

    /// Extends the chain with `clause`, which contains `pivot`.
    #[inline]
    pub(super) fn link(&mut self, pivot: Lit, clause: ClauseId) {
        if self.enabled {
            self.links.push(Link { pivot, clause });
        }
    }

    /// Extends the chain so that it drops `lit`, which is false at level zero.
    #[inline]
    pub(super) fn link_unit(&mut self, lit: Lit) {
        if self.enabled {
            self.links.push(Link { pivot: !lit, clause: self.units[lit.var().index()] });
        }
    }

    /// Ends the chain that starts from `first`.
    pub(super) fn derive(&mut self, first: ClauseId) -> ClauseId {
        let id = self.log.derive(first, &self.links);
        self.links.clear();
        id
    }

    /// The resolvent of `first` and `second`, which contains `pivot`.
    pub(super) fn resolve(&mut self, first: ClauseId, pivot: Lit, second: ClauseId) -> ClauseId {
        self.link(pivot, second);
        self.derive(first)
    }

    pub(super) fn unit(&self, lit: Lit) -> ClauseId {
        self.units.get(lit.var().index()).copied().unwrap_or_default()
    }
}

impl Cdcl {
    /// Makes a solver that has recorded nothing record from now on. The refutation then tells
    /// which of the later inputs it needs, but it is no proof.
    pub fn trace_later_inputs(&mut self) {
        self.recorder = Recorder::new(&Config { record_proof: true, ..self.config });
        self.recorder.grow(self.var_count());
    }

    /// Assigns `lit` at level zero because of the unit clause `id`.
    pub(super) fn assign_unit(&mut self, lit: Lit, id: ClauseId) {
        debug_assert_eq!(self.trail.level(), 0);
        if self.trail.is_false(lit) {
            self.recorder.link_unit(lit);
            self.empty_clause = Some(self.recorder.derive(id));
        } else if !self.trail.is_true(lit) {
            self.trail.assign(lit, ClauseRef::NONE);
            if self.recorder.enabled {
                self.recorder.units[lit.var().index()] = id;
            }
        }
    }

    /// Derives the unit clause of each literal implied at level zero from position `start` of
    /// the trail, and the empty clause if there was a conflict.
    pub(super) fn derive_root_facts(&mut self, start: usize, conflict: Option<ClauseRef>) {
        let Self { recorder, trail, arena, .. } = self;
        let strip = |recorder: &mut Recorder, clause: ClauseRef| {
            for &lit in arena.lits(clause).iter().filter(|&&lit| trail.is_false(lit)) {
                recorder.link_unit(lit);
            }
            recorder.derive(arena.id(clause))
        };
        if recorder.enabled {
            for lit in &trail.lits[start..] {
                let reason = trail.origin(lit.var()).reason;
                if reason != ClauseRef::NONE {
                    recorder.units[lit.var().index()] = strip(recorder, reason);
                }
            }
        }
        if let Some(conflict) = conflict {
            self.empty_clause = Some(strip(recorder, conflict));
        }
    }

    /// Drops dead steps once the proof has doubled. The arena must hold no garbage.
    pub(super) fn reclaim_proof(&mut self) {
        let Self { recorder, trail, arena, extension, .. } = self;
        if !recorder.enabled || recorder.log.byte_count() < recorder.reclaim_at {
            return;
        }
        let units = trail.lits.iter().map(|lit| recorder.units[lit.var().index()]);
        let clauses = arena.live().map(|clause| arena.id(clause));
        let renumbering =
            recorder.log.retain(units.chain(clauses).chain(extension.ids.iter().copied()));
        for lit in &trail.lits {
            let unit = &mut recorder.units[lit.var().index()];
            *unit = renumbering.get(*unit);
        }
        for id in &mut Arc::make_mut(extension).ids {
            *id = renumbering.get(*id);
        }
        arena.compact(|lits, id| {
            *id = renumbering.get(*id);
            lits.len()
        });
        recorder.reclaim_at = self.config.reclaim_threshold.max(2 * recorder.log.byte_count());
        self.statistics.reclaimed += 1;
    }
}

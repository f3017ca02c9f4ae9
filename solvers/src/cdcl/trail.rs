//! The partial assignment, in the order it was made.

use craig_logic::{Lit, Var};

use super::Cdcl;
use super::arena::ClauseRef;

/// How a variable got its value.
#[derive(Clone, Copy, Debug)]
pub(super) struct Origin {
    pub(super) level: u32,
    pub(super) position: u32,
    /// Meaningless at level zero, where the recorder keeps a unit clause instead.
    pub(super) reason: ClauseRef,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Trail {
    /// By literal: 1 true, -1 false, 0 unassigned.
    pub(super) values: Vec<i8>,
    pub(super) origins: Vec<Origin>,
    pub(super) lits: Vec<Lit>,
    /// Where each decision level above zero starts in `lits`.
    pub(super) starts: Vec<u32>,
    pub(super) propagated: usize,
}

impl Trail {
    pub(super) fn grow(&mut self, var_count: usize) {
        self.values.resize(2 * var_count, 0);
        self.origins.resize(var_count, Origin { level: 0, position: 0, reason: ClauseRef::NONE });
    }

    #[inline]
    pub(super) fn is_true(&self, lit: Lit) -> bool {
        self.values[lit.index()] > 0
    }

    #[inline]
    pub(super) fn is_false(&self, lit: Lit) -> bool {
        self.values[lit.index()] < 0
    }

    #[inline]
    pub(super) fn is_assigned(&self, var: Var) -> bool {
        self.values[var.positive().index()] != 0
    }

    #[inline]
    pub(super) fn level(&self) -> u32 {
        self.starts.len() as u32
    }

    #[inline]
    pub(super) fn origin(&self, var: Var) -> Origin {
        self.origins[var.index()]
    }

    #[inline]
    pub(super) fn level_of(&self, var: Var) -> u32 {
        self.origins[var.index()].level
    }

    /// The decision that opened `level`, which must not belong to an assumption.
    pub(super) fn decision(&self, level: u32) -> Lit {
        self.lits[self.starts[level as usize - 1] as usize]
    }

    #[inline]
    pub(super) fn assign(&mut self, lit: Lit, reason: ClauseRef) {
        debug_assert!(!self.is_assigned(lit.var()));
        self.values[lit.index()] = 1;
        self.values[(!lit).index()] = -1;
        self.origins[lit.var().index()] =
            Origin { level: self.level(), position: self.lits.len() as u32, reason };
        self.lits.push(lit);
    }

    pub(super) fn open_level(&mut self) {
        self.starts.push(self.lits.len() as u32);
    }

    pub(super) fn decide(&mut self, lit: Lit) {
        self.open_level();
        self.assign(lit, ClauseRef::NONE);
    }
}

impl Cdcl {
    /// Undoes every level above `level`, remembering the values as phases.
    pub(super) fn backtrack(&mut self, level: u32) {
        if let Some(&start) = self.trail.starts.get(level as usize) {
            self.brancher.save_phases(&self.trail.lits[start as usize..]);
            self.unassign_above(level);
        }
    }

    /// Undoes every level above `level` and leaves the phases alone.
    pub(super) fn unassign_above(&mut self, level: u32) {
        let Some(&start) = self.trail.starts.get(level as usize) else { return };
        let undone = &self.trail.lits[start as usize..];
        for lit in undone {
            self.trail.values[lit.index() & !1..][..2].fill(0);
        }
        self.brancher.offer(undone);
        self.trail.lits.truncate(start as usize);
        self.trail.starts.truncate(level as usize);
        self.trail.propagated = self.trail.propagated.min(start as usize);
    }
}

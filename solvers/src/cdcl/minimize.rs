//! Shortening a learned clause: recursive minimization, and shrinking a level to its UIP.

use std::cmp::Reverse;

use craig_logic::{Lit, Var};

use super::Cdcl;
use super::analyze::{Analysis, IN_BLOCK, POISON, REMOVABLE, SEEN, SETTLED};
use super::arena::{Arena, ClauseRef};
use super::config::learning::MAX_DEPTH;
use super::trail::Trail;

impl Cdcl {
    /// Shortens `analysis.clause` and sorts it by descending level.
    pub(super) fn minimize(&mut self) {
        let Self { analysis, trail, arena, scratch, config, statistics, .. } = self;
        let shrink = statistics.conflicts >= config.shrink_delay;
        std::mem::swap(scratch, &mut analysis.clause);
        analysis.clause.clear();
        scratch.sort_unstable_by_key(|lit| Reverse(trail.origin(lit.var()).position));
        let same_level = |a: &Lit, b: &Lit| trail.level_of(a.var()) == trail.level_of(b.var());
        for block in scratch.chunk_by(same_level).rev() {
            if let [only] = block {
                analysis.clause.push(*only);
            } else if let Some(uip) = shrink.then(|| analysis.uip(block, trail, arena)).flatten() {
                analysis.clause.push(uip);
                analysis.removed.extend(block.iter().filter(|&&lit| lit != uip));
            } else {
                for &lit in block.iter().rev() {
                    if analysis.reason_follows(lit.var(), trail, arena, 0) {
                        analysis.removed.push(lit);
                    } else {
                        analysis.clause.push(lit);
                    }
                }
            }
        }
        analysis.clause.reverse();
    }

    /// Extends the chain from the first-UIP clause to the minimized one.
    pub(super) fn link_removed_literals(&mut self) {
        let analysis = &mut self.analysis;
        if !analysis.removed.is_empty() {
            for lit in &analysis.clause {
                analysis.flags[lit.var().index()] |= SETTLED;
            }
            analysis.pending.extend(analysis.removed.iter().map(|&lit| (lit, false)));
            self.trace_pending();
        }
        self.link_traced();
    }

    /// Follows the reasons of the pending false literals back to settled variables and decisions.
    /// The decisions' complements join `analysis.clause`.
    pub(super) fn trace_pending(&mut self) {
        let Self { analysis, trail, arena, .. } = self;
        while let Some((lit, expanded)) = analysis.pending.pop() {
            if expanded {
                analysis.implied.push(!lit);
                continue;
            }
            if analysis.flags[lit.var().index()] & SETTLED != 0 {
                continue;
            }
            analysis.flags[lit.var().index()] |= SETTLED;
            let origin = trail.origin(lit.var());
            if origin.level == 0 {
                analysis.root_lits.push(lit);
            } else if origin.reason == ClauseRef::NONE {
                analysis.clause.push(lit);
            } else {
                analysis.pending.push((lit, true));
                for &other in arena.lits(origin.reason) {
                    if analysis.flags[other.var().index()] & SETTLED == 0 {
                        analysis.pending.push((other, false));
                    }
                }
            }
        }
    }

    /// Extends the chain with what [`trace_pending`](Self::trace_pending) found.
    pub(super) fn link_traced(&mut self) {
        let Self { analysis, trail, arena, recorder, .. } = self;
        for &lit in analysis.implied.iter().rev() {
            recorder.link(lit, arena.id(trail.origin(lit.var()).reason));
        }
        for &lit in &analysis.root_lits {
            recorder.link_unit(lit);
            analysis.flags[lit.var().index()] = 0;
        }
    }
}

impl Analysis {
    /// Whether the clause's literals imply the value of `var`.
    #[inline]
    fn follows(&mut self, var: Var, trail: &Trail, arena: &Arena, depth: u32) -> bool {
        let flags = self.flags[var.index()];
        if flags & (SEEN | REMOVABLE | POISON) != 0 {
            return flags & (SEEN | REMOVABLE) != 0;
        }
        if trail.level_of(var) == 0 {
            return true;
        }
        let follows = self.reason_follows(var, trail, arena, depth);
        self.flag(var, if follows { REMOVABLE } else { POISON });
        follows
    }

    fn reason_follows(&mut self, var: Var, trail: &Trail, arena: &Arena, depth: u32) -> bool {
        let origin = trail.origin(var);
        let usage = self.levels[origin.level as usize];
        // A reason has an earlier literal of its own level, which the clause must cover.
        usage.count > 0
            && origin.position > usage.earliest
            && depth < MAX_DEPTH
            && arena
                .lits(origin.reason)
                .iter()
                .all(|lit| lit.var() == var || self.follows(lit.var(), trail, arena, depth + 1))
    }

    /// The one literal that can replace `block`, a level's literals with the latest first, without
    /// bringing in literals of other levels.
    fn uip(&mut self, block: &[Lit], trail: &Trail, arena: &Arena) -> Option<Lit> {
        let latest = trail.origin(block[0].var());
        for lit in block {
            self.flags[lit.var().index()] |= IN_BLOCK;
        }
        let mut open = block.len();
        for &pivot in trail.lits[..=latest.position as usize].iter().rev() {
            if self.flags[pivot.var().index()] & IN_BLOCK == 0 {
                continue;
            }
            open -= 1;
            if open == 0 {
                if self.flags[pivot.var().index()] & SEEN == 0 {
                    self.flags[pivot.var().index()] |= SEEN;
                    self.involved.push(pivot.var());
                    let usage = &mut self.levels[latest.level as usize];
                    usage.earliest = usage.earliest.min(trail.origin(pivot.var()).position);
                }
                return Some(!pivot);
            }
            for var in arena.lits(trail.origin(pivot.var()).reason).iter().map(|lit| lit.var()) {
                if self.flags[var.index()] & IN_BLOCK != 0 && trail.level_of(var) == latest.level {
                    continue;
                }
                if trail.level_of(var) == latest.level {
                    self.flag(var, IN_BLOCK);
                    open += 1;
                } else if !self.follows(var, trail, arena, 1) {
                    return None;
                }
            }
        }
        None
    }
}

//! Substituting literals that the binary clauses make equivalent.

use std::sync::Arc;

use craig_logic::{Lit, Var};
use craig_proofs::ClauseId;

use super::Cdcl;
use super::arena::{ClauseRef, Flag};

const UNVISITED: u32 = 0;
const FINISHED: u32 = u32::MAX;

/// A literal's representative, and the clause that says that the literal implies it.
type Replacement = Option<(Lit, ClauseId)>;

impl Cdcl {
    /// Replaces the literals of each cycle of implications by one of them.
    pub(super) fn substitute_equivalences(&mut self) {
        let mut replacements: Vec<Replacement> = Vec::new();
        for component in self.implication_cycles() {
            replacements.resize(self.watches.len(), None);
            // The component of the complements picks the same variable.
            let key = |lit: &&Lit| (!self.states[lit.var().index()].frozen, lit.var());
            let representative = *component.iter().min_by_key(key).expect("a cycle has literals");
            self.derive_implications(&component, representative, &mut replacements);
            if let Some((_, id)) = replacements[(!representative).index()] {
                // A literal equivalent to its complement: propagating this unit refutes all.
                self.assign_unit(representative, id);
                self.propagate();
                return;
            }
        }
        if !replacements.is_empty() {
            self.apply_replacements(&mut replacements);
        }
    }

    /// Tarjan's strongly connected components of two or more unassigned literals.
    fn implication_cycles(&mut self) -> Vec<Vec<Lit>> {
        let mut low = vec![UNVISITED; self.watches.len()];
        let (mut components, mut open, mut clock) = (Vec::new(), Vec::new(), 0);
        let mut path: Vec<(Lit, u32, usize)> = Vec::new();
        for root in (0..self.watches.len() as u32).map(Lit::from_code) {
            if low[root.index()] == UNVISITED && !self.trail.is_assigned(root.var()) {
                path.push((root, UNVISITED, 0));
            }
            while let Some((lit, entered, next)) = path.last_mut() {
                let lit = *lit;
                if *entered == UNVISITED {
                    clock += 1;
                    (*entered, low[lit.index()]) = (clock, clock);
                    open.push(lit);
                }
                if let Some(watch) = self.watches[(!lit).index()].get(*next) {
                    let implied = watch.blocker;
                    if !watch.is_binary() || self.trail.is_assigned(implied.var()) {
                        *next += 1;
                    } else if low[implied.index()] == UNVISITED {
                        path.push((implied, UNVISITED, 0));
                    } else {
                        low[lit.index()] = low[lit.index()].min(low[implied.index()]);
                        *next += 1;
                    }
                    continue;
                }
                if low[lit.index()] == *entered {
                    let start = open.iter().rposition(|&member| member == lit).unwrap_or(0);
                    open[start..].iter().for_each(|member| low[member.index()] = FINISHED);
                    if open.len() - start > 1 {
                        components.push(open[start..].to_vec());
                    }
                    open.truncate(start);
                }
                path.pop();
            }
        }
        self.work += self.arena.words.len() as u64 / 2;
        components
    }

    /// Derives, breadth first, that each literal of `component` implies `representative`.
    fn derive_implications(
        &mut self,
        component: &[Lit],
        representative: Lit,
        replacements: &mut [Replacement],
    ) {
        for &lit in component {
            self.marks[lit.index()] = lit != representative;
        }
        let mut reached = std::collections::VecDeque::from([representative]);
        while let Some(implied) = reached.pop_front() {
            for watch in self.watches[implied.index()].iter().filter(|watch| watch.is_binary()) {
                let lit = !watch.blocker;
                if std::mem::take(&mut self.marks[lit.index()]) {
                    if let Some((_, rest)) = replacements[implied.index()] {
                        self.recorder.link(!implied, rest);
                    }
                    let id = self.recorder.derive(self.arena.id(watch.clause()));
                    replacements[lit.index()] = Some((representative, id));
                    reached.push_back(lit);
                }
            }
        }
    }

    fn apply_replacements(&mut self, replacements: &mut [Replacement]) {
        let mut frozen_links = Vec::new();
        for var in Var::range(self.var_count()) {
            for lit in [var.positive(), var.negative()] {
                let Some((representative, id)) = replacements[lit.index()] else { continue };
                if self.states[var.index()].frozen {
                    frozen_links.push(([!lit, representative], id));
                } else {
                    Arc::make_mut(&mut self.extension).push(!lit, &[!lit, representative], id);
                    self.mark_eliminated(var);
                    self.statistics.substituted += u64::from(lit.is_positive());
                }
            }
        }
        let affected: Vec<ClauseRef> = self
            .arena
            .live()
            .filter(|&c| self.arena.lits(c).iter().any(|lit| replacements[lit.index()].is_some()))
            .collect();
        for clause in affected {
            self.rewrite_clause(clause, replacements);
        }
        // A frozen variable stays, tied to its representative by these two clauses alone.
        for (lits, id) in frozen_links {
            self.arena.push(&lits, id, None);
        }
        self.disconnect_occurrences();
    }

    fn rewrite_clause(&mut self, clause: ClauseRef, replacements: &[Replacement]) {
        self.arena.set(clause, Flag::Garbage);
        let replaced = |lit: &Lit| replacements[lit.index()].map_or(*lit, |(new, _)| new);
        let mut lits: Vec<Lit> = self.arena.lits(clause).iter().map(replaced).collect();
        lits.sort_unstable();
        lits.dedup();
        let satisfied = lits.iter().any(|&lit| self.trail.is_true(lit));
        if satisfied || lits.windows(2).any(|pair| pair[0] == !pair[1]) {
            return;
        }
        for &lit in self.arena.lits(clause) {
            if let Some((_, id)) = replacements[lit.index()] {
                self.recorder.link(!lit, id);
            }
        }
        // Units found by this pass are still to be propagated, so only earlier ones go.
        let settled = self.trail.propagated as u32;
        lits.retain(|&lit| {
            let gone = self.trail.is_false(lit) && self.trail.origin(lit.var()).position < settled;
            if gone {
                self.recorder.link_unit(lit);
            }
            self.states[lit.var().index()].touched = true;
            !gone
        });
        let id = self.recorder.derive(self.arena.id(clause));
        if let [unit] = lits[..] {
            self.assign_unit(unit, id);
        } else {
            let glue = self.arena.is(clause, Flag::Learned).then(|| self.arena.glue(clause));
            self.arena.push(&lits, id, glue);
        }
    }
}

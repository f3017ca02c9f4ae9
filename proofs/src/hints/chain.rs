//! From the hints of one step to its chain of resolutions.
//!
//! The stated clause is assumed false and the hints are propagated until one is falsified.
//! Resolving back from that one gives a clause of false literals: the stated clause or a part of
//! it. Later steps see that part, with which their own hints propagate at least as much.

use craig_logic::{Cnf, Lit};
use rustc_hash::FxHashMap;

use crate::clauses::Clauses;
use crate::{ClauseId, Link, ProofLog, Refutation, Resolver};

/// What became of a step.
pub(super) enum Outcome {
    Derived(ClauseId),
    /// The derived clause is empty.
    Refuted(ClauseId),
    /// The stated clause can never propagate, so it needs no derivation.
    Tautology,
    NoConflict,
}

/// The state of a hint after it had its turn.
#[derive(PartialEq)]
enum Hint {
    Falsified,
    Satisfied,
    Open,
}

pub(super) struct ChainBuilder<'a> {
    clauses: Clauses<'a>,
    log: ProofLog,
    resolver: Resolver,
    is_false: Vec<bool>,
    /// The propagated literals with their reasons.
    trail: Vec<Link>,
    links: Vec<Link>,
    resolvent: Vec<Lit>,
}

impl<'a> ChainBuilder<'a> {
    pub(super) fn new(inputs: &'a Cnf) -> Self {
        Self {
            clauses: Clauses::new(inputs),
            log: ProofLog::new(),
            resolver: Resolver::new(inputs.var_count()),
            is_false: vec![false; 2 * inputs.var_count()],
            trail: Vec::new(),
            links: Vec::new(),
            resolvent: Vec::new(),
        }
    }

    pub(super) fn derive(&mut self, stated: &[Lit], hints: &[ClauseId]) -> Outcome {
        // A variable that no input has is in no resolvent either.
        let lit_count = self.is_false.len();
        let assumed = stated.iter().filter(|lit| lit.index() < lit_count);
        let mut is_tautology = false;
        for &lit in assumed.clone() {
            is_tautology |= self.is_false[(!lit).index()];
            self.is_false[lit.index()] = true;
        }
        let outcome = if is_tautology {
            Outcome::Tautology
        } else {
            self.find_conflict(hints).map_or(Outcome::NoConflict, |conflict| self.resolve(conflict))
        };
        for lit in assumed.copied().chain(self.trail.drain(..).map(|link| !link.pivot)) {
            self.is_false[lit.index()] = false;
        }
        outcome
    }

    pub(super) fn finish(self, root: ClauseId) -> Refutation {
        drop(self.clauses);
        Refutation::new(self.log, root)
    }

    #[inline]
    fn propagate(&mut self, hint: ClauseId) -> Hint {
        let mut open = self.clauses[hint].iter().filter(|lit| !self.is_false[lit.index()]);
        let Some(&unit) = open.next() else { return Hint::Falsified };
        if open.any(|&lit| lit != unit) {
            return Hint::Open;
        }
        if !std::mem::replace(&mut self.is_false[(!unit).index()], true) {
            self.trail.push(Link { pivot: unit, clause: hint });
        }
        Hint::Satisfied
    }

    fn find_conflict(&mut self, hints: &[ClauseId]) -> Option<ClauseId> {
        let in_order = hints.iter().copied().find(|&hint| self.propagate(hint) == Hint::Falsified);
        in_order.or_else(|| self.find_conflict_in_any_order(hints))
    }

    /// Propagates to a fixed point in linear time, by counting the open literals of each hint.
    #[cold]
    fn find_conflict_in_any_order(&mut self, hints: &[ClauseId]) -> Option<ClauseId> {
        let mut waiting: FxHashMap<Lit, Vec<usize>> = FxHashMap::default();
        let mut open_counts = vec![0; hints.len()];
        let mut next = self.trail.len();
        for (position, &hint) in hints.iter().enumerate() {
            for &lit in self.clauses[hint].iter().filter(|lit| !self.is_false[lit.index()]) {
                let positions = waiting.entry(lit).or_default();
                if positions.last() != Some(&position) {
                    positions.push(position);
                    open_counts[position] += 1;
                }
            }
        }
        for (&hint, &open_count) in hints.iter().zip(&open_counts) {
            if open_count <= 1 && self.propagate(hint) == Hint::Falsified {
                return Some(hint);
            }
        }
        while let Some(link) = self.trail.get(next) {
            next += 1;
            for position in waiting.remove(&!link.pivot).unwrap_or_default() {
                open_counts[position] -= 1;
                let hint = hints[position];
                if open_counts[position] <= 1 && self.propagate(hint) == Hint::Falsified {
                    return Some(hint);
                }
            }
        }
        None
    }

    fn resolve(&mut self, conflict: ClauseId) -> Outcome {
        self.links.clear();
        self.resolver.add(&self.clauses[conflict]);
        for &link in self.trail.iter().rev() {
            if self.resolver.contains(!link.pivot) {
                self.resolver.resolve(link.pivot, &self.clauses[link.clause]);
                self.links.push(link);
            }
        }
        self.resolver.finish(&mut self.resolvent);
        if !self.links.is_empty() {
            self.clauses.derived.push(&self.resolvent);
        }
        let id = self.log.derive(conflict, &self.links);
        if self.resolvent.is_empty() { Outcome::Refuted(id) } else { Outcome::Derived(id) }
    }
}

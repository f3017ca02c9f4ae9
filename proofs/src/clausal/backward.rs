//! Undoing a clausal proof from its conflict, and finding hints for the lemmas in the core.
//!
//! A literal that holds without assumptions becomes a unit step of its own. Otherwise every lemma
//! would repeat its derivation.

use craig_logic::{Interrupt, Interrupted, Lit};

use super::Event;
use super::database::{Database, Index};
use crate::{HintLog, StepError};

/// Hint ids are the clause indices, then the unit steps by their position on the trail, and last
/// the empty clause.
struct Backward {
    database: Database,
    log: HintLog,
    /// By trail position, whether a step names the unit.
    needed_units: Vec<bool>,
    /// By variable, whether the current analysis has reached it.
    seen: Vec<bool>,
    reached: Vec<u32>,
    hints: Vec<usize>,
}

pub(super) fn find_hints(
    mut database: Database,
    input_count: usize,
    events: &[Event],
    conflict: Index,
    interrupt: &Interrupt,
) -> Result<HintLog, StepError> {
    database.sweep_watches();
    let (mut lemma, unit_count) = (database.headers.len(), database.trail.len());
    let empty_clause = lemma + unit_count;
    let mut pass = Backward {
        needed_units: vec![false; unit_count],
        seen: vec![false; database.origins.len()],
        database,
        log: HintLog::new(),
        reached: Vec::new(),
        hints: Vec::new(),
    };
    (0..input_count).for_each(|index| pass.log.add_input(index));
    pass.record_from_units(empty_clause, None, conflict);
    for (iteration, &event) in events.iter().rev().enumerate() {
        interrupt.poll(iteration)?;
        let trail_len = match event {
            Event::Added { trail_len } => trail_len,
            Event::Deleted(clause) => {
                pass.database.activate(clause);
                continue;
            }
        };
        lemma -= 1;
        pass.database.deactivate(lemma as Index);
        pass.unwind(trail_len as usize);
        if pass.database.headers[lemma].is_core {
            interrupt.check()?;
            let clause = pass.database.clause(lemma as Index).to_vec();
            if !pass.record_lemma(lemma, &clause) {
                let step = lemma - input_count + 1;
                let is_rat = pass.is_rat(&clause, interrupt)?;
                return Err(if is_rat {
                    StepError::NotResolution(step)
                } else {
                    StepError::Wrong(step)
                });
            }
        }
    }
    pass.unwind(0);
    pass.log.reverse(empty_clause);
    Ok(pass.log)
}

impl Backward {
    /// Takes units off the trail, and records the steps of those that are needed.
    fn unwind(&mut self, trail_len: usize) {
        for position in (trail_len..self.database.trail.len()).rev() {
            if self.needed_units[position] {
                let unit = self.database.trail[position];
                let reason = self.database.origins[unit.var().index()].reason;
                self.record_from_units(self.database.headers.len() + position, Some(unit), reason);
            }
        }
        self.database.backtrack(trail_len);
    }

    /// Records that units falsify all of `reason` but `implied`.
    fn record_from_units(&mut self, id: usize, implied: Option<Lit>, reason: Index) {
        self.hints.clear();
        for lit in self.database.clause(reason).iter().filter(|&&lit| Some(lit) != implied) {
            let position = self.database.origins[lit.var().index()].position as usize;
            self.needed_units[position] = true;
            self.hints.push(self.database.headers.len() + position);
        }
        self.hints.push(reason as usize);
        self.database.mark_core(reason);
        self.log.derive_earlier(id, implied.as_slice(), &self.hints);
    }

    /// Assumes that `literals` are false; returns whether one of them is already true.
    fn deny(&mut self, literals: &[Lit]) -> bool {
        for &lit in literals {
            if self.database.is_true(lit) {
                return true;
            } else if !self.database.is_true(!lit) {
                self.database.assign(!lit, 0);
            }
        }
        false
    }

    /// Records the hints of a lemma, if it follows by unit propagation.
    fn record_lemma(&mut self, id: usize, clause: &[Lit]) -> bool {
        let unit_count = self.database.trail.len();
        let is_satisfied = self.deny(clause);
        debug_assert!(
            !is_satisfied,
            "a satisfied clause never propagates, so it is not in the core"
        );
        let conflict = self.database.propagate().err();
        if let Some(conflict) = conflict {
            self.analyze(clause, conflict, unit_count);
        }
        self.database.backtrack(unit_count);
        if conflict.is_some() {
            let clause_count = self.database.headers.len();
            for &hint in self.hints.iter().filter(|&&hint| hint < clause_count) {
                self.database.mark_core(hint as Index);
            }
            self.log.derive_earlier(id, clause, &self.hints);
        }
        conflict.is_some()
    }

    /// Collects the units and reasons between the negation of `lemma` and the conflict.
    fn analyze(&mut self, lemma: &[Lit], conflict: Index, unit_count: usize) {
        let database = &self.database;
        for lit in lemma {
            self.seen[lit.var().index()] = true;
        }
        let reason_at =
            |position: usize| database.origins[database.trail[position].var().index()].reason;
        let mut pending = vec![conflict];
        while let Some(clause) = pending.pop() {
            for var in database.clause(clause).iter().map(|lit| lit.var().index()) {
                if !std::mem::replace(&mut self.seen[var], true) {
                    let origin = database.origins[var];
                    self.reached.push(origin.position);
                    if origin.position as usize >= unit_count {
                        pending.push(origin.reason);
                    }
                }
            }
        }
        self.reached.sort_unstable();
        self.hints.clear();
        for position in self.reached.drain(..).map(|position| position as usize) {
            self.seen[database.trail[position].var().index()] = false;
            self.hints.push(if position < unit_count {
                self.needed_units[position] = true;
                database.headers.len() + position
            } else {
                reason_at(position) as usize
            });
        }
        self.hints.push(conflict as usize);
        for lit in lemma {
            self.seen[lit.var().index()] = false;
        }
    }

    /// Whether, for some literal of `lemma`, every resolvent on it follows by unit propagation.
    /// This only tells a sound step that we cannot use from a wrong one.
    fn is_rat(&mut self, lemma: &[Lit], interrupt: &Interrupt) -> Result<bool, Interrupted> {
        let unit_count = self.database.trail.len();
        'pivots: for &pivot in lemma {
            if self.database.is_true(!pivot) {
                continue;
            }
            for index in 0..self.database.headers.len() {
                interrupt.poll(index)?;
                let other = self.database.clause(index as Index);
                if self.database.headers[index].is_active && other.contains(&!pivot) {
                    let rest = other.iter().filter(|&&lit| lit != !pivot);
                    let resolvent: Vec<Lit> = lemma.iter().chain(rest).copied().collect();
                    let follows = self.deny(&resolvent) || self.database.propagate().is_err();
                    self.database.backtrack(unit_count);
                    if !follows {
                        continue 'pivots;
                    }
                }
            }
            return Ok(true);
        }
        Ok(false)
    }
}

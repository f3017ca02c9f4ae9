//! Proofs that list only their lemmas, as DRUP and DRAT do.
//!
//! Going forward, lemmas are taken on trust until unit propagation alone finds a conflict. The
//! [`backward`] pass then finds the antecedents of those that the conflict depends on.

mod backward;
mod database;

use craig_logic::{Cnf, Interrupt, Interrupted, Lit};
use rustc_hash::FxHashMap;

use self::database::{Database, Index};
use crate::clauses::fingerprint;
use crate::{Refutation, StepError};

#[derive(Clone, Copy, Debug)]
enum Event {
    /// The next lemma arrived when the trail had this length.
    Added {
        trail_len: u32,
    },
    Deleted(Index),
}

/// A sequence of added and deleted clauses. In errors, a step is a lemma's position, from one.
#[derive(Debug)]
pub struct ClausalProof<'a> {
    inputs: &'a Cnf,
    database: Database,
    events: Vec<Event>,
    /// The latest active clause with each fingerprint; `twins` links it to the one before.
    latest: FxHashMap<u64, Index>,
    twins: Vec<Option<Index>>,
    conflict: Option<Index>,
    sorted: Vec<Lit>,
}

impl<'a> ClausalProof<'a> {
    /// A proof of `inputs` with no lemma yet.
    pub fn new(inputs: &'a Cnf, interrupt: &Interrupt) -> Result<Self, Interrupted> {
        let mut proof = Self {
            inputs,
            database: Database::default(),
            events: Vec::new(),
            latest: FxHashMap::default(),
            twins: Vec::new(),
            conflict: None,
            sorted: Vec::new(),
        };
        for (index, clause) in inputs.iter().enumerate() {
            interrupt.poll(index)?;
            proof.insert(clause);
        }
        Ok(proof)
    }

    /// Whether unit propagation refutes the clauses so far, so that further steps are ignored.
    pub fn is_complete(&self) -> bool {
        self.conflict.is_some()
    }

    /// Adds a lemma. Variables beyond those of the inputs should be dense.
    pub fn add(&mut self, lemma: &[Lit]) {
        if !self.is_complete() {
            self.events.push(Event::Added { trail_len: self.database.trail.len() as u32 });
            self.insert(lemma);
        }
    }

    /// Deletes one copy of `clause`, if there is one. Units that it has implied stay.
    pub fn delete(&mut self, clause: &[Lit]) {
        if self.is_complete() {
            return;
        }
        let key = self.sort(clause);
        let Some(&found) = self.latest.get(&key) else { return };
        let stored = self.database.clause(found);
        // After a collision of fingerprints a clause stays, which is always sound.
        if stored.len() == self.sorted.len()
            && stored.iter().all(|lit| self.sorted.binary_search(lit).is_ok())
        {
            match self.twins[found as usize] {
                Some(twin) => self.latest.insert(key, twin),
                None => self.latest.remove(&key),
            };
            self.database.deactivate(found);
            self.events.push(Event::Deleted(found));
        }
    }

    /// Checks the lemmas that the conflict depends on, and turns them into chains.
    pub fn refute(self, interrupt: &Interrupt) -> Result<Refutation, StepError> {
        let Self { inputs, database, events, conflict, latest, twins, .. } = self;
        drop((latest, twins));
        let conflict = conflict.ok_or(StepError::NoEmptyClause)?;
        let hints = backward::find_hints(database, inputs.len(), &events, conflict, interrupt)?;
        hints.refute(inputs, interrupt)
    }

    /// Puts the distinct literals of `clause` into `sorted`, and returns their fingerprint.
    fn sort(&mut self, clause: &[Lit]) -> u64 {
        clause.clone_into(&mut self.sorted);
        self.sorted.sort_unstable();
        self.sorted.dedup();
        fingerprint(&self.sorted)
    }

    fn insert(&mut self, clause: &[Lit]) {
        let key = self.sort(clause);
        let index = self.database.store(&self.sorted);
        self.twins.push(self.latest.insert(key, index));
        if self.is_complete() {
            return;
        }
        let database = &mut self.database;
        database.activate(index);
        let mut open = database.clause(index).iter().filter(|&&lit| !database.is_true(!lit));
        match (open.next(), open.next()) {
            (None, _) => self.conflict = Some(index),
            (Some(&unit), None) if !database.is_true(unit) => {
                database.assign(unit, index);
                self.conflict = database.propagate().err();
            }
            _ => {}
        }
    }
}

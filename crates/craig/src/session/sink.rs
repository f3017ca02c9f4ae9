//! Encoding formulas into a part of a session.

use craig_logic::{ClauseSink, Lit, Var};

use super::database::Database;

/// An encoder sees the solver's variables shifted by this, to tell them from the store's.
const AUXILIARY_BASE: usize = 1 << 30;

/// Passes an encoder's clauses on to one part.
pub(super) struct PartSink<'a> {
    database: &'a mut Database,
    part: usize,
    clause: Vec<Lit>,
}

impl<'a> PartSink<'a> {
    pub(super) fn new(database: &'a mut Database, part: usize) -> Self {
        Self { database, part, clause: Vec::new() }
    }

    /// The solver's literal for one of the encoder's.
    pub(super) fn translate(&mut self, lit: Lit) -> Lit {
        match lit.var().index().checked_sub(AUXILIARY_BASE) {
            Some(index) => Var::new(index).lit(lit.is_positive()),
            None => self.database.lit_of(lit),
        }
    }
}

impl ClauseSink for PartSink<'_> {
    fn fresh_var(&mut self) -> Var {
        Var::new(AUXILIARY_BASE + self.database.auxiliary().index())
    }

    fn add_clause(&mut self, clause: &[Lit]) {
        self.clause.clear();
        for &lit in clause {
            let lit = self.translate(lit);
            self.clause.push(lit);
        }
        self.database.add(self.part, &self.clause);
    }
}

//! The literals behind clause ids.

use std::ops::Index;

use craig_logic::{Cnf, Lit};

use crate::ClauseId;

/// The input clauses of a proof and the clauses of its steps so far.
#[derive(Debug)]
pub(crate) struct Clauses<'a> {
    pub(crate) inputs: &'a Cnf,
    pub(crate) derived: Cnf,
}

impl<'a> Clauses<'a> {
    pub(crate) fn new(inputs: &'a Cnf) -> Self {
        Self { inputs, derived: Cnf::new() }
    }
}

impl Index<ClauseId> for Clauses<'_> {
    type Output = [Lit];

    #[inline]
    fn index(&self, id: ClauseId) -> &[Lit] {
        if id.is_input() { &self.inputs[id.index()] } else { &self.derived[id.index()] }
    }
}

/// A hash of a clause without repeated literals that does not depend on their order.
pub(crate) fn fingerprint(clause: &[Lit]) -> u64 {
    let scatter = |lit: &Lit| {
        let mixed = (u64::from(lit.code()) + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9).rotate_left(32)
    };
    clause.iter().map(scatter).fold(0, u64::wrapping_add)
}

/// The literals of `clause` in order, each once.
pub(crate) fn normalized(clause: &[Lit]) -> Vec<Lit> {
    let mut literals = clause.to_vec();
    literals.sort_unstable();
    literals.dedup();
    literals
}

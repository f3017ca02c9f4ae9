//! The core of a cut: the clauses that a proof uses, and the others of B over the same variables.
//!
//! An interpolant of the core is one of the whole. In an unrolling the core is a small part of the
//! clauses, so its solvers are cheap to prepare and its models are cheap to find. The proof's leaves have
//! only half of many a gate. Completing those of B rules out many models, and saves a fifth of the gates.

use craig_logic::Signature;
use fixedbitset::FixedBitSet;

use super::{Bid, Board, Context, Engine, Finding, Report, Turn};
use crate::problem::{Cut, PartitionCut, Side};
use crate::run::scaled;
use crate::run::tuning::cost::SCAN_PER_LITERAL;

/// The core of one cut.
pub(crate) struct Core {
    /// By position in the cut.
    pub(crate) clauses: FixedBitSet,
    /// By side.
    pub(crate) literals: [usize; 2],
    /// The number of variables that both of its sides have.
    pub(crate) shared: usize,
}

/// By position in `cut`: whether a clause is in the core of a proof with these `leaves`.
fn core_clauses(cut: &PartitionCut, leaves: &[usize]) -> FixedBitSet {
    let mut clauses = FixedBitSet::with_capacity(cut.cnf().len());
    clauses.extend(leaves.iter().copied());
    let mut vars = FixedBitSet::with_capacity(cut.var_count());
    let of_b = leaves.iter().filter(|&&leaf| !cut.in_a(leaf));
    vars.extend(of_b.flat_map(|&leaf| cut.clause(leaf)).map(|lit| lit.var().index()));
    let is_within =
        |&position: &usize| cut.clause(position).iter().all(|lit| vars[lit.var().index()]);
    clauses.extend(cut.positions(Side::B).filter(is_within));
    clauses
}

/// Finds the core of the proof, unless that is nearly the whole cut.
pub(crate) struct CoreExtraction<'a>(pub(crate) Context<'a>);

impl Engine for CoreExtraction<'_> {
    fn bid(&self, board: &Board) -> Option<Bid> {
        let work = scaled(self.0.literal_count(), SCAN_PER_LITERAL);
        board.proof.as_ref().map(|_| Bid::REQUIRED.at_once(work))
    }

    fn advance(&mut self, turn: Turn, board: &Board) -> Report {
        let (cut, proof) = (self.0.cut, board.proof.as_ref().expect("the bid waits for a proof"));
        let clauses = core_clauses(cut, &proof.leaves);
        let mut literals = [0; 2];
        let signatures: [Signature; 2] = [Side::A, Side::B].map(|side| {
            let own = clauses.ones().filter(|&position| cut.in_a(position) == (side == Side::A));
            let lits = own.flat_map(|position| cut.clause(position));
            let counted = lits.inspect(|_| literals[side.index()] += 1);
            counted.copied().filter(|lit| cut.is_shared(lit.var())).collect()
        });
        let shared = signatures[0].vars().filter(|&var| signatures[1].contains(var)).count();
        let most = scaled(self.0.literal_count(), self.0.parameters().core_max_fraction);
        let is_smaller = literals.iter().sum::<usize>() as u64 <= most;
        let core = is_smaller.then_some(Finding::Core(Core { clauses, literals, shared }));
        Report::over(turn.slice, core)
    }
}

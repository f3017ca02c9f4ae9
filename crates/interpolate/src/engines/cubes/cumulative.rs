//! An enumeration of A's clauses that keeps every one, needed or not, and that leaves what it learns
//! in the sides' solvers.

use craig_logic::{ClauseSink, Cnf, Lit};
use craig_solvers::Cdcl;
use rustc_hash::FxHashMap;

use super::{Enumerator, Step};
use crate::engines::sides::Sides;
use crate::problem::Side;

pub(crate) struct Cumulative {
    enumerator: Enumerator,
    /// The offered clauses that were taken, by the negation of their last literal.
    ending: FxHashMap<Lit, Vec<usize>>,
}

impl Cumulative {
    /// For `sides` with these `solvers`. No clause may have the variable of `guard`.
    pub(crate) fn new(sides: &Sides, solvers: [Cdcl; 2], guard: Lit) -> Self {
        let enumerator = Enumerator::new(sides, Side::A, solvers, Some(guard));
        Self { enumerator, ending: FxHashMap::default() }
    }

    pub(crate) fn work(&self) -> u64 {
        self.enumerator.work()
    }

    /// Takes `clause` if it is shared, if no earlier offer subsumes it, and if A implies it. The
    /// last is not checked where the caller knows that it `is_implied`.
    pub(crate) fn offer(&mut self, clause: &[Lit], is_implied: bool) {
        let enumerator = &mut self.enumerator;
        let Some(cube) = enumerator.cube_of(clause) else { return };
        let mut others = cube.iter().filter_map(|lit| self.ending.get(lit)).flatten();
        let is_subsumed =
            others.any(|&other| enumerator.clauses[other].iter().all(|&lit| cube.contains(&!lit)));
        // Its core would hold for this A alone, so the clause stays as it is.
        if !is_subsumed && (is_implied || enumerator.refuter.confirm(&mut cube.clone())) {
            if let Some(&last) = cube.last() {
                self.ending.entry(last).or_default().push(enumerator.clauses.len());
            }
            enumerator.block(&cube);
        }
    }

    /// Finds further clauses until they contradict B, or about `work` has been spent on that.
    pub(crate) fn complete(&mut self, work: u64) -> Step {
        let limit = self.work().saturating_add(work);
        loop {
            match limit
                .checked_sub(self.work())
                .map_or(Step::Paused, |left| self.enumerator.step(left))
            {
                Step::Clause => {}
                last => return last,
            }
        }
    }

    /// The clauses over the problem's variables, and the solvers of A and of B.
    pub(crate) fn finish(self) -> (Cnf, [Cdcl; 2]) {
        let Enumerator { sides, refuter, mut generator, guard, clauses, .. } = self.enumerator;
        if let Some(guard) = guard {
            generator.add_clause(&[!guard]);
        }
        (sides.shared.outer_clauses(&clauses), [refuter.into_solver(), generator])
    }
}

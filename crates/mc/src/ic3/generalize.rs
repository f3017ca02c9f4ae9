//! Inductive generalization: from one blocked cube to a lemma that blocks many more states.

use std::cmp::Reverse;

use craig::{Atom, Result};

use super::Ic3;
use super::queries::{Consecution, Cube};
use crate::tuning::ic3::MAX_FAILED_DROPS;

impl Ic3<'_> {
    /// Drops literals from `cube`, which is blocked at `frame`, for as long as its negation stays
    /// inductive relative to the frame before.
    pub(super) fn generalize(&mut self, mut cube: Cube, frame: usize) -> Result<Cube> {
        let mut failures = 0;
        for dropped in self.by_activity(&cube).into_iter().rev() {
            let smaller: Cube =
                cube.iter().copied().filter(|&literal| literal != dropped).collect();
            if smaller.len() < cube.len()
                && !self.meets_initial(&smaller)
                && failures < MAX_FAILED_DROPS
            {
                match self.queries.consecution(&smaller, frame - 1)? {
                    Consecution::Holds(core) => {
                        (cube, failures) = (self.initiated(core, &smaller), 0);
                    }
                    Consecution::Fails(_) => failures += 1,
                }
            }
        }
        for &literal in &cube {
            *self.activity.entry(literal).or_default() += 1;
        }
        Ok(cube)
    }

    /// The literals that lemmas use most come first, where cores tend to keep them.
    pub(super) fn by_activity(&self, cube: &[i32]) -> Cube {
        let mut cube = cube.to_vec();
        cube.sort_by_key(|literal| Reverse(self.activity.get(literal)));
        cube
    }

    /// `core`, with a literal of `cube` added if it would otherwise block an initial state.
    pub(super) fn initiated(&self, mut core: Cube, cube: &[i32]) -> Cube {
        if self.meets_initial(&core) {
            core.extend(cube.iter().find(|&&literal| self.contradicts_reset(literal)));
        }
        core
    }

    pub(super) fn meets_initial(&self, cube: &[i32]) -> bool {
        !cube.iter().any(|&literal| self.contradicts_reset(literal))
    }

    fn contradicts_reset(&self, literal: i32) -> bool {
        self.circuit.latches[&Atom::from(literal.unsigned_abs())].0 == Some(literal < 0)
    }
}

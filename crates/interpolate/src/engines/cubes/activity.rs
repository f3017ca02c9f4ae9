//! The order in which a cube's literals are kept. Reusing those of earlier cores helps factoring.

use std::sync::Arc;

use craig_logic::{Lit, Polarity, Var};
use craig_solvers::Cdcl;

use super::Cube;
use crate::engines::sides::{Shared, Sides};
use crate::problem::Side;

/// Each core outweighs the one before it by this factor, so that recent literals are kept first.
const GROWTH: f64 = 1.002;
/// Weights are scaled down at this, far below where floats overflow.
const MAX_ACTIVITY: f64 = 1e100;

pub(super) struct Activity {
    shared: Arc<Shared>,
    /// The variables that a cube can have, with their possible signs.
    candidates: Vec<(Var, Polarity)>,
    /// By shared variable and sign: how often it was in a core.
    weights: Vec<[f64; 2]>,
    increment: f64,
}

impl Activity {
    /// For cubes that `side` is to contradict. A literal is of use in one only if that side has its
    /// complement, and the other side has the literal itself.
    pub(super) fn new(sides: &Sides, side: Side) -> Self {
        let [own, other] = [side, side.opposite()].map(|side| &sides.get(side).signature);
        let signs = |&var: &Var| {
            let is_useful = |lit: Lit| own.contains_lit(!lit) && other.contains_lit(lit);
            match [true, false].map(|value| is_useful(var.lit(value))) {
                [true, true] => Some((var, Polarity::BOTH)),
                [true, false] => Some((var, Polarity::POSITIVE)),
                [false, true] => Some((var, Polarity::NEGATIVE)),
                [false, false] => None,
            }
        };
        let candidates = sides.shared.inner.iter().filter_map(signs).collect();
        let weights = vec![[0.0; 2]; sides.shared.len()];
        Self { shared: Arc::clone(&sides.shared), candidates, weights, increment: 1.0 }
    }

    pub(super) fn bump(&mut self, core: &[Lit]) {
        for lit in core {
            self.weights[self.shared.position(lit.var())][usize::from(lit.is_negative())] +=
                self.increment;
        }
        self.increment *= GROWTH;
        if self.increment > MAX_ACTIVITY {
            self.weights.iter_mut().flatten().for_each(|weight| *weight /= self.increment);
            self.increment = 1.0;
        }
    }

    /// The useful literals of the model of `generator`, the most active first.
    pub(super) fn cube(&self, generator: &Cdcl) -> Cube {
        let useful = |&(var, signs): &(Var, Polarity)| {
            Some(var.lit(generator.holds(var.positive())))
                .filter(|&lit| signs.contains(Polarity::of(lit)))
        };
        let mut cube: Vec<Lit> = self.candidates.iter().filter_map(useful).collect();
        let weight =
            |l: &Lit| self.weights[self.shared.position(l.var())][usize::from(l.is_negative())];
        cube.sort_by(|a, b| weight(b).total_cmp(&weight(a)));
        Cube::new(cube)
    }
}

//! Shortening many implicates of one theory, with few calls that end in a model.
//!
//! A model costs the size of the whole theory, but it shows for many clauses at once that one of
//! their literals is needed.

use craig_logic::{Interrupt, Interrupted, Lit, Var};
use craig_solvers::Cdcl;
use fastrand::Rng;

use crate::run::is_satisfiable;

/// Words of 64 remembered models. A chain needs a number that is logarithmic in its length.
const MODEL_WORDS: usize = 4;

/// The solver of a satisfiable theory, and its latest models.
pub(super) struct Primes<'a> {
    solver: &'a mut Cdcl,
    /// By literal of an atom: the remembered models that satisfy it, one in each bit.
    models: Vec<[u64; MODEL_WORDS]>,
    model_count: usize,
    rng: Rng,
}

impl<'a> Primes<'a> {
    pub(super) fn new(solver: &'a mut Cdcl, atom_count: usize, seed: u64) -> Self {
        let models = vec![[0; MODEL_WORDS]; 2 * atom_count];
        Self { solver, models, model_count: 0, rng: Rng::with_seed(seed) }
    }

    /// The positions of `clauses` in a good order for shortening. Short ones come first, as they
    /// need fewest models; neighbours are kept apart, as one model often serves all up to a point.
    pub(super) fn schedule(&mut self, clauses: &[Vec<Lit>]) -> Vec<usize> {
        let mut order: Vec<usize> = (0..clauses.len()).collect();
        self.rng.shuffle(&mut order);
        order.sort_by_key(|&at| clauses[at].len());
        order
    }

    /// Drops literals from the implicate `clause` until it is prime or `short_enough`.
    pub(super) fn shorten(
        &mut self,
        clause: &mut Vec<Lit>,
        short_enough: impl Fn(&[Lit]) -> bool,
        interrupt: &Interrupt,
    ) -> Result<(), Interrupted> {
        // The literals before `needed` are in every implicate within the clause.
        let mut needed = 0;
        while needed < clause.len() && !short_enough(clause) {
            interrupt.check()?;
            let cube: Vec<Lit> = clause[..clause.len() - 1].iter().map(|&lit| !lit).collect();
            if self.has_model(&cube)? {
                clause[needed..].rotate_right(1);
                needed += 1;
            } else {
                let mut core = self.solver.core().to_vec();
                core.sort_unstable();
                clause.retain(|&lit| core.binary_search(&!lit).is_ok());
            }
        }
        Ok(())
    }

    fn has_model(&mut self, cube: &[Lit]) -> Result<bool, Interrupted> {
        let common = |word| cube.iter().fold(!0, |all, lit| all & self.models[lit.index()][word]);
        if (0..MODEL_WORDS).any(|word: usize| common(word) != 0) {
            return Ok(true);
        } else if !is_satisfiable(self.solver, cube)? {
            return Ok(false);
        }
        let (word, bit) = (self.model_count / 64 % MODEL_WORDS, 1 << (self.model_count % 64));
        for var in Var::range(self.models.len() / 2) {
            let lit = var.lit(self.solver.holds(var.positive()));
            self.models[lit.index()][word] |= bit;
            self.models[(!lit).index()][word] &= !bit;
        }
        self.model_count += 1;
        self.solver.scramble_phases(&mut self.rng);
        Ok(true)
    }
}

//! What a caller would like interpolants to be made of.

use craig_logic::Var;

use crate::problem::Interpolant;

/// Wishes that never change whether there is a result, only which one it is.
#[derive(Clone, Debug, Default)]
pub struct Hints {
    /// Sets of variables to do without where possible, the least wanted set first.
    pub avoided: Vec<Vec<Var>>,
    /// Single formulas to use at each cut that shares their variables and whose A implies them.
    pub lemmas: Vec<Interpolant>,
}

impl Hints {
    /// Whether there is no wish.
    pub fn is_empty(&self) -> bool {
        self.avoided.is_empty() && self.lemmas.is_empty()
    }

    /// The same over other variables, less all that mentions one for which `rename` has none.
    pub fn renamed(&self, rename: impl Fn(Var) -> Option<Var>) -> Self {
        let avoided =
            self.avoided.iter().map(|set| set.iter().filter_map(|&var| rename(var)).collect());
        let is_known =
            |lemma: &&Interpolant| lemma.support().into_iter().all(|var| rename(var).is_some());
        let lemmas = self.lemmas.iter().filter(is_known);
        let lemmas = lemmas.map(|lemma| lemma.renamed(|var| rename(var).unwrap_or(var)));
        Self { avoided: avoided.collect(), lemmas: lemmas.collect() }
    }
}

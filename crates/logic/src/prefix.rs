//! Quantifier prefixes, which say what a variable may depend on.

use crate::{Lit, Var};

/// By variable its quantifier block, from the outside in. The even blocks are existential.
#[derive(Clone, Debug)]
pub struct Prefix(pub Vec<usize>);

impl Prefix {
    /// The flagged variables are existential, inside all the others, which are universal.
    pub fn inner(flags: impl Iterator<Item = bool>) -> Self {
        Self(flags.map(|is_inner| 1 + usize::from(is_inner)).collect())
    }

    /// Auxiliaries count as universal and innermost, so they are neither defined nor used.
    pub fn block(&self, var: Var) -> usize {
        self.0.get(var.index()).copied().unwrap_or(usize::MAX)
    }

    /// Whether `var` may be defined at all.
    pub fn is_existential(&self, var: Var) -> bool {
        self.block(var).is_multiple_of(2)
    }

    /// Whether `defined` may be made a function of `used`.
    pub fn may_define(&self, defined: Var, used: &[Lit]) -> bool {
        self.is_existential(defined) && used.iter().all(|lit| self.may_use(defined, lit.var()))
    }

    /// Whether `used` is in the block of `defined` or an outer one.
    pub fn may_use(&self, defined: Var, used: Var) -> bool {
        self.block(used) <= self.block(defined)
    }
}

//! Total truth assignments.

use crate::{Cnf, Lit, Var};

/// A truth value for every variable; those beyond the stored ones are false.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Assignment(Vec<bool>);

impl Assignment {
    /// The value of `var`.
    pub fn value(&self, var: Var) -> bool {
        self.0.get(var.index()).is_some_and(|&value| value)
    }

    /// Whether `lit` is true.
    pub fn holds(&self, lit: Lit) -> bool {
        self.value(lit.var()) == lit.is_positive()
    }

    /// Makes `lit` true.
    pub fn set(&mut self, lit: Lit) {
        let index = lit.var().index();
        if index >= self.0.len() {
            self.0.resize(index + 1, false);
        }
        self.0[index] = lit.is_positive();
    }

    /// Whether every clause has a true literal.
    pub fn satisfies(&self, cnf: &Cnf) -> bool {
        cnf.iter().all(|clause| clause.iter().any(|&lit| self.holds(lit)))
    }
}

impl FromIterator<bool> for Assignment {
    fn from_iter<I: IntoIterator<Item = bool>>(values: I) -> Self {
        Self(values.into_iter().collect())
    }
}

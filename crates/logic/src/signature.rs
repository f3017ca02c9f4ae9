//! Which variables occur in a formula, and with which polarity.

use std::ops::{BitAnd, BitOr, BitOrAssign, Not};

use crate::{Lit, Var};

/// A subset of {positive, negative}.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Polarity(u8);

impl Polarity {
    /// No occurrence.
    pub const NONE: Self = Self(0);
    /// Under an even number of negations.
    pub const POSITIVE: Self = Self(1);
    /// Under an odd number of negations.
    pub const NEGATIVE: Self = Self(2);
    /// Both kinds of occurrence.
    pub const BOTH: Self = Self(3);

    /// The polarity of the variable in `lit`.
    pub fn of(lit: Lit) -> Self {
        Self::POSITIVE.negated_if(lit.is_negative())
    }

    /// The polarity under one more negation, if `negate` is set.
    pub fn negated_if(self, negate: bool) -> Self {
        if negate { !self } else { self }
    }

    /// Whether every kind of occurrence in `other` is in this one too.
    pub fn contains(self, other: Self) -> bool {
        self & other == other
    }
}

/// Swaps positive and negative.
impl Not for Polarity {
    type Output = Self;

    fn not(self) -> Self {
        Self((self.0 & 1) << 1 | self.0 >> 1)
    }
}

impl BitOr for Polarity {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for Polarity {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

impl BitAnd for Polarity {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

/// The variables of a formula with their polarities.
#[derive(Clone, Debug, Default)]
pub struct Signature(Vec<Polarity>);

impl Signature {
    /// How `var` occurs.
    #[inline]
    pub fn polarity(&self, var: Var) -> Polarity {
        self.0.get(var.index()).copied().unwrap_or_default()
    }

    /// Whether `var` occurs at all.
    #[inline]
    pub fn contains(&self, var: Var) -> bool {
        self.polarity(var) != Polarity::NONE
    }

    /// Whether the variable of `lit` occurs with the polarity of `lit`.
    pub fn contains_lit(&self, lit: Lit) -> bool {
        self.polarity(lit.var()).contains(Polarity::of(lit))
    }

    /// Notes an occurrence.
    #[inline]
    pub fn add(&mut self, var: Var, polarity: Polarity) {
        if var.index() >= self.0.len() {
            self.0.resize(var.index() + 1, Polarity::NONE);
        }
        self.0[var.index()] |= polarity;
    }

    /// Notes all occurrences of `other`.
    pub fn merge(&mut self, other: &Self) {
        for var in other.vars() {
            self.add(var, other.polarity(var));
        }
    }

    /// The variables that occur, in ascending order.
    pub fn vars(&self) -> impl Iterator<Item = Var> {
        Var::range(self.0.len()).filter(|&var| self.contains(var))
    }
}

impl FromIterator<Lit> for Signature {
    fn from_iter<I: IntoIterator<Item = Lit>>(literals: I) -> Self {
        let mut signature = Self::default();
        for lit in literals {
            signature.add(lit.var(), Polarity::of(lit));
        }
        signature
    }
}

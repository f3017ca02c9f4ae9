//! Densely numbered variables and their literals.

use std::fmt;
use std::ops::{BitXor, Not};

/// A variable, numbered densely from zero so that it can index arrays.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(u32);

impl Var {
    /// The variable with the given index.
    #[inline]
    pub const fn new(index: usize) -> Self {
        Self(index as u32)
    }

    /// The position of this variable in arrays.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// The literal that is true when this variable has `value`.
    #[inline]
    pub const fn lit(self, value: bool) -> Lit {
        Lit(self.0 << 1 | !value as u32)
    }

    /// The variable as a literal.
    #[inline]
    pub const fn positive(self) -> Lit {
        self.lit(true)
    }

    /// The negation of the variable.
    #[inline]
    pub const fn negative(self) -> Lit {
        self.lit(false)
    }

    /// The first `count` variables.
    pub fn range(count: usize) -> impl DoubleEndedIterator<Item = Self> + Clone {
        (0..count).map(Self::new)
    }
}

/// A variable or its negation.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct Lit(u32);

impl Lit {
    /// The literal with the given [`code`](Self::code).
    #[inline]
    pub const fn from_code(code: u32) -> Self {
        Self(code)
    }

    /// Twice the variable's index, plus one for a negation.
    #[inline]
    pub const fn code(self) -> u32 {
        self.0
    }

    /// The position of this literal in arrays.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// The literal of a nonzero DIMACS number, with variable `n` at index `n - 1`.
    #[inline]
    pub const fn from_dimacs(number: i32) -> Self {
        Var(number.unsigned_abs() - 1).lit(number > 0)
    }

    /// The inverse of [`from_dimacs`](Self::from_dimacs).
    #[inline]
    pub const fn to_dimacs(self) -> i32 {
        let number = (self.0 >> 1) as i32 + 1;
        if self.is_negative() { -number } else { number }
    }

    /// The variable of this literal.
    #[inline]
    pub const fn var(self) -> Var {
        Var(self.0 >> 1)
    }

    /// The literal of `var` with the sign of this one.
    #[inline]
    pub const fn with_var(self, var: Var) -> Self {
        var.lit(self.is_positive())
    }

    /// Whether this is a negated variable.
    #[inline]
    pub const fn is_negative(self) -> bool {
        self.0 & 1 == 1
    }

    /// Whether this is a plain variable.
    #[inline]
    pub const fn is_positive(self) -> bool {
        !self.is_negative()
    }
}

impl Not for Lit {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// Negates the literal if the flag is set.
impl BitXor<bool> for Lit {
    type Output = Self;

    #[inline]
    fn bitxor(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }
}

impl fmt::Debug for Lit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.to_dimacs())
    }
}

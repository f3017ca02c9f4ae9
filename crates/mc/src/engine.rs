//! The names of the engines.

use std::fmt;
use std::str::FromStr;

use craig::Error;

/// A way to a verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// Bounded model checking, which finds a shortest counterexample and proves nothing.
    Bmc,
    /// Bradley's IC3, which asks for no interpolant.
    Ic3,
    /// McMillan's fixed point of interpolants.
    FixedPoint,
    /// Avy: IC3's frames, extended by interpolation sequences.
    Avy,
    /// k-induction. If an invariant is [wanted](crate::Checker::invariants), the fixed point at
    /// bound k makes it.
    KInduction,
    /// Random simulation, which finds some deep counterexamples at once and proves nothing.
    Simulation,
}

impl Engine {
    /// All of them, in the order in which they win ties.
    pub const ALL: &[Self] =
        &[Self::Bmc, Self::Ic3, Self::FixedPoint, Self::Avy, Self::KInduction, Self::Simulation];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Bmc => "bmc",
            Self::Ic3 => "ic3",
            Self::FixedPoint => "fixed-point",
            Self::Avy => "avy",
            Self::KInduction => "k-induction",
            Self::Simulation => "simulation",
        }
    }

    /// Whether it can show that a property holds.
    pub fn can_prove(self) -> bool {
        !matches!(self, Self::Bmc | Self::Simulation)
    }
}

impl fmt::Display for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Engine {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::ALL.iter().copied().find(|engine| engine.name() == name).ok_or_else(|| {
            let names: Vec<&str> = Self::ALL.iter().map(|engine| engine.name()).collect();
            Error::InvalidArgument(format!("`{name}` is no engine; there are {}", names.join(", ")))
        })
    }
}

//! The named choices that the library and the command line share.

use std::fmt;
use std::str::FromStr;

use craig_solvers::Backend;

use crate::Error;

/// A name that stands for none of the choices.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{name}` is not one of {}", known.join(", "))]
pub struct UnknownName {
    name: String,
    known: Vec<&'static str>,
}

/// Declares an enum whose variants have the names that the command line uses.
macro_rules! choices {
    ($(#[$doc:meta])* $name:ident { $($(#[$meta:meta])* $variant:ident = $text:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name { $($(#[$meta])* $variant,)* }

        impl $name {
            /// Every choice.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The name on the command line.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $text,)* }
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(self.name())
            }
        }

        impl FromStr for $name {
            type Err = UnknownName;

            fn from_str(name: &str) -> Result<Self, UnknownName> {
                match name {
                    $($text => Ok(Self::$variant),)*
                    _ => Err(UnknownName { name: name.to_owned(), known: vec![$($text),*] }),
                }
            }
        }
    };
}

choices! {
    /// How interpolants are made.
    System {
        /// Whichever engine gives the smallest circuit; any valid interpolant may result.
        #[default]
        Auto = "auto",
        /// The symmetric system of Huang, Krajíček, Pudlák, Yorsh and Musuvathi.
        Hkpym = "hkpym",
        /// McMillan's system, the strongest on a given proof.
        McMillan = "mcmillan",
        /// Its dual, the weakest on a given proof.
        McMillanDual = "mcmillan-dual",
        /// Labels each shared atom by the side whose clauses in the proof use it more.
        ProofSensitive = "proof-sensitive",
        /// Enumerates cubes of one side that the other refutes; needs no proof.
        Cubes = "cubes",
        /// Pairs complementary literals of the two sides' DNFs; always a Lyndon interpolant.
        Dnf = "dnf",
        /// Reads a closed analytic tableau; always a Lyndon interpolant.
        Tableau = "tableau",
        /// The interpolant that implies all others.
        Strongest = "strongest",
        /// The interpolant that all others imply.
        Weakest = "weakest",
    }
}

choices! {
    /// How atoms are forgotten. All methods give equivalent results, and each can be exponential.
    ForgetMethod {
        /// Tries resolution, expansion and enumeration under a growing size limit.
        #[default]
        Auto = "auto",
        /// Substitutes the atoms that gates define, and tries both values of the others.
        Expand = "expand",
        /// Drops their literals from a disjunctive normal form.
        Dnf = "dnf",
        /// Replaces their clauses by the resolvents.
        Resolution = "resolution",
        /// Covers the models by cubes of the kept atoms, with a SAT solver.
        Enumerate = "enumerate",
    }
}

choices! {
    /// How much time is spent on a smaller circuit.
    Effort {
        /// Plain replay of a proof, with its size guarantee.
        Fast = "fast",
        /// A few times the work of solving.
        #[default]
        Normal = "normal",
        /// About four times as much as `Normal`.
        High = "high",
    }
}

choices! {
    /// The SAT solver that finds refutations. Each but the native one needs the cargo feature of
    /// its name.
    Solver {
        /// Craig's own.
        #[default]
        Native = "native",
        /// CaDiCaL, which needs a C++ compiler.
        Cadical = "cadical",
        /// Varisat.
        Varisat = "varisat",
        /// BatSat.
        Batsat = "batsat",
        /// Splr.
        Splr = "splr",
    }
}

impl Solver {
    /// Whether this build has the solver.
    pub fn is_available(self) -> bool {
        self.backend().is_ok()
    }

    pub(crate) fn backend(self) -> Result<&'static dyn Backend, Error> {
        match self {
            Self::Native => Ok(&craig_solvers::Native),
            #[cfg(feature = "cadical")]
            Self::Cadical => Ok(&craig_solvers::Cadical),
            #[cfg(feature = "varisat")]
            Self::Varisat => Ok(&craig_solvers::Varisat),
            #[cfg(feature = "batsat")]
            Self::Batsat => Ok(&craig_solvers::Batsat),
            #[cfg(feature = "splr")]
            Self::Splr => Ok(&craig_solvers::Splr),
            #[allow(unreachable_patterns)]
            _ => Err(Error::Unsupported(format!(
                "this build lacks the solver {self}; build it with the cargo feature `{self}`"
            ))),
        }
    }
}

//! The named choices that the library and the command line share.

use std::str::FromStr;

use craig_solvers::Backend;
use strum::{Display, IntoStaticStr, VariantArray};

use super::Error;

/// A name that stands for none of the choices.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{name}` is not one of {}", known.join(", "))]
pub struct UnknownName {
    name: String,
    known: Vec<&'static str>,
}

/// Declares an enum whose variants have the names that the command line uses.
macro_rules! choices {
    ($(#[$doc:meta])* $name:ident { $($variants:tt)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        #[derive(Display, IntoStaticStr, VariantArray)]
        #[strum(serialize_all = "kebab-case")]
        #[non_exhaustive]
        pub enum $name { $($variants)* }

        impl $name {
            /// Every choice.
            pub const ALL: &[Self] = Self::VARIANTS;

            /// The name on the command line.
            pub fn name(self) -> &'static str {
                self.into()
            }
        }

        impl FromStr for $name {
            type Err = UnknownName;

            fn from_str(name: &str) -> Result<Self, UnknownName> {
                let known = || Self::ALL.iter().map(|choice| choice.name()).collect();
                let found = Self::ALL.iter().find(|choice| choice.name() == name);
                found.copied().ok_or_else(|| UnknownName { name: name.to_owned(), known: known() })
            }
        }
    };
}

choices! {
    /// How interpolants are made.
    System {
        /// Whichever engine gives the smallest circuit; any valid interpolant may result.
        #[default]
        Auto,
        /// The symmetric system of Huang, Krajíček, Pudlák, Yorsh and Musuvathi.
        Hkpym,
        /// McMillan's system, the strongest on a given proof.
        #[strum(serialize = "mcmillan")]
        McMillan,
        /// Its dual, the weakest on a given proof.
        #[strum(serialize = "mcmillan-dual")]
        McMillanDual,
        /// Labels each shared atom by the side whose clauses in the proof use it more.
        ProofSensitive,
        /// Enumerates cubes of one side that the other refutes; needs no proof.
        Cubes,
        /// Pairs complementary literals of the two sides' DNFs; always a Lyndon interpolant.
        Dnf,
        /// Reads a closed analytic tableau; always a Lyndon interpolant.
        Tableau,
        /// The interpolant that implies all others.
        Strongest,
        /// The interpolant that all others imply.
        Weakest,
    }
}

choices! {
    /// How atoms are forgotten. All methods give equivalent results, and each can be exponential.
    ForgetMethod {
        /// Tries resolution, expansion and enumeration under a growing size limit.
        #[default]
        Auto,
        /// Substitutes the atoms that gates define, and tries both values of the others.
        Expand,
        /// Drops their literals from a disjunctive normal form.
        Dnf,
        /// Replaces their clauses by the resolvents.
        Resolution,
        /// Covers the models by cubes of the kept atoms, with a SAT solver.
        Enumerate,
    }
}

choices! {
    /// How much time is spent on a smaller circuit.
    Effort {
        /// Plain replay of a proof, with its size guarantee.
        Fast,
        /// Mostly two or three times the work of solving.
        #[default]
        Normal,
        /// Up to five times the work of `Normal`, and more on an easy problem.
        High,
    }
}

choices! {
    /// Where the result lies between the strongest interpolant and the weakest.
    Strength {
        /// Wherever the smallest circuit is.
        #[default]
        Any,
        /// Nearer to A: it implies the result that `Any` gives.
        Stronger,
        /// Nearer to the negation of B: the result that `Any` gives implies it.
        Weaker,
    }
}

choices! {
    /// When a session's interpolant keeps the clauses of earlier ones that A still implies. Such
    /// results are larger, and a fixed-point loop converges on them much sooner.
    Retention {
        /// From the first query that has a new A and the same B, until B changes.
        #[default]
        Auto,
        /// In every query.
        On,
        /// Never: each result is the smallest to be found.
        Off,
    }
}

choices! {
    /// The structure of each interpolant.
    Form {
        /// Any circuit.
        #[default]
        Circuit,
        /// A conjunction of clauses, with no auxiliary. It can be exponentially larger.
        Clauses,
        /// A disjunction of cubes, likewise.
        Cubes,
    }
}

choices! {
    /// The SAT solver that finds refutations. Each but the native one needs the cargo feature of
    /// its name.
    Solver {
        /// Craig's own.
        #[default]
        Native,
        /// CaDiCaL, which needs a C++ compiler.
        Cadical,
        /// Varisat.
        Varisat,
        /// BatSat.
        Batsat,
        /// Splr.
        Splr,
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

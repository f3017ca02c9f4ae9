//! Why formulas are not interpolants.

use craig_interpolate::Fault;
use craig_logic::Vocabulary;

use crate::{Atom, Model};

/// What [`Problem::check`](crate::Problem::check) found wrong. Fields count interpolants from
/// zero, and messages from one.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Violation {
    /// There are too few or too many.
    #[error("the number of interpolants is {found}, and the problem calls for {expected}")]
    #[non_exhaustive]
    Count {
        /// How many the problem's shape calls for.
        expected: usize,
        /// How many were given.
        found: usize,
    },
    /// An interpolant has an atom that one side of its cut lacks.
    #[error("interpolant {} uses the atom {atom}, which is not shared", interpolant + 1)]
    #[non_exhaustive]
    Vocabulary {
        /// Which one.
        interpolant: usize,
        /// The atom.
        atom: Atom,
    },
    /// An interpolant has an atom with a polarity that Lyndon's condition forbids.
    #[error(
        "interpolant {} uses the atom {atom} {}, which Lyndon's condition forbids",
        interpolant + 1,
        if *positive { "positively" } else { "negatively" }
    )]
    #[non_exhaustive]
    Polarity {
        /// Which one.
        interpolant: usize,
        /// The atom.
        atom: Atom,
        /// The polarity.
        positive: bool,
    },
    /// An interpolant does not follow from its part and the interpolants just before it.
    #[error("interpolant {} does not follow from what comes before it", interpolant + 1)]
    #[non_exhaustive]
    NotImplied {
        /// Which one.
        interpolant: usize,
        /// A model of those in which it is false.
        counterexample: Model,
    },
    /// A certificate does not prove what it should.
    #[error("{cause}")]
    #[non_exhaustive]
    Certificate {
        /// The file, the line, and what is wrong there.
        cause: String,
    },
    /// The last interpolants do not contradict the last part.
    #[error("the interpolant does not contradict what comes after it")]
    #[non_exhaustive]
    Consistent {
        /// A model of them all.
        counterexample: Model,
    },
}

impl Violation {
    /// The model that shows a failed entailment.
    pub fn counterexample(&self) -> Option<&Model> {
        match self {
            Self::NotImplied { counterexample, .. } | Self::Consistent { counterexample } => {
                Some(counterexample)
            }
            _ => None,
        }
    }

    pub(crate) fn of(fault: Fault, vocabulary: &Vocabulary) -> Self {
        match fault {
            Fault::Unshared(interpolant, var) => {
                Self::Vocabulary { interpolant, atom: vocabulary.atom(var) }
            }
            Fault::Polarity(interpolant, lit) => {
                let atom = vocabulary.atom(lit.var());
                Self::Polarity { interpolant, atom, positive: lit.is_positive() }
            }
            Fault::NotImplied(interpolant, model) => {
                Self::NotImplied { interpolant, counterexample: Model::of(vocabulary, &model) }
            }
            Fault::Consistent(model) => {
                Self::Consistent { counterexample: Model::of(vocabulary, &model) }
            }
        }
    }
}

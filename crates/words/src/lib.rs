//! Bit-vectors for [`craig`], with every operation of SMT-LIB's QF_BV.
//!
//! A [`Term`] keeps the structure of words, and [`interpolate`] answers with terms as a person would
//! write them. A [`Word`] is a list of formulas, for use wherever the library takes a formula:
//!
//! ```
//! use craig::{Options, Problem, Store};
//! use craig_words::{Variables, Word};
//!
//! let store = Store::new();
//! let [x, y, z] = ["x", "y", "z"].map(|name| Word::variable(&store, name, 8).unwrap());
//! let mut problem = Problem::new();
//! problem.add_formula(&(x.equals(&z)? & z.equals(&y)?));
//! problem.add_formula(&!x.add(&x)?.sub(&y)?.equals(&x)?);
//! let found = problem.interpolate(&Options::new())?.interpolants().unwrap();
//!
//! let mut variables = Variables::new();
//! variables.add("x", &x)?;
//! variables.add("y", &y)?;
//! assert_eq!(variables.to_smt2(&found[0]), "(= x y)");
//! # Ok::<(), craig::Error>(())
//! ```

mod arithmetic;
mod blast;
mod budget;
mod choice;
mod circuits;
mod decide;
mod interpolation;
mod lift;
mod limits;
mod multiplexer;
mod predicates;
#[cfg(test)]
mod random_terms;
mod relations;
mod rewrite;
mod search;
mod solver;
mod sum;
mod term;
mod variables;
mod word;

pub use interpolation::{Outcome, check, interpolate};
pub use limits::{MAX_GATES, MAX_WIDTH};
pub use num_bigint::BigUint;
pub use term::{Operator, Sort, Term};
pub use variables::Variables;
pub use word::Word;

/// What the SMT-LIB front end is built on. None of this is part of the stable interface.
#[doc(hidden)]
pub mod incremental {
    pub use crate::blast::{Naming, split_bit};
    pub use crate::solver::{Candidate, Demand, Draft, Solver, Unwanted, check_interpolants};
}

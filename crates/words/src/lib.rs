//! Bit-vectors over the formulas of [`craig`], with every operation of SMT-LIB's QF_BV.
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
mod choice;
mod circuits;
mod lift;
mod limits;
mod predicates;
mod relations;
mod sum;
mod variables;
mod word;

pub use limits::{MAX_GATES, MAX_WIDTH};
pub use num_bigint::BigUint;
pub use variables::Variables;
pub use word::Word;

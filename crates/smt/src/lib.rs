//! A Boolean and bit-vector SMT-LIB front end to the craig interpolation engine.
//!
//! This crate is internal to craig; the stable interface is the command `craig smt`. Each command
//! is answered before the next is awaited, and nothing recurses on the depth of a term.
//!
//! ```
//! let script = "(declare-const p Bool) (assert (! p :named A)) (assert (! (not p) :named B))
//!               (check-sat) (get-interpolants A B)";
//! let mut answers = Vec::new();
//! craig_smt::run("example", script.as_bytes(), &mut answers, &craig_smt::Settings::default())?;
//! assert_eq!(answers, b"unsat\n(p)\n");
//! # Ok::<(), craig_smt::Error>(())
//! ```

mod answer;
mod assertions;
mod error;
mod expansions;
mod expr;
mod fault;
mod foreign;
mod function;
mod input;
mod interpreter;
mod literal;
mod partition;
mod pattern;
mod reader;
mod settings;
mod sorts;
mod steering;
mod symbols;
mod term;
mod z3;

pub use error::Error;
pub use interpreter::{Draft, Interpreter, Summary, run};
pub use settings::{Dialect, Settings};
pub use steering::Steering;

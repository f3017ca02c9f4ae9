//! Resolution proofs: the store that solvers record into, and the passes over it.
//!
//! This crate is internal to craig; the stable interface is the `craig` crate. A proof knows its
//! input clauses only by position and nothing of a partition, so one proof serves any number of
//! interpolation problems.

mod check;
mod log;
mod refutation;
mod varint;

pub use check::{CheckError, Resolver};
pub use log::{Chain, ClauseId, Link, ProofLog, Renumbering};
pub use refutation::Refutation;

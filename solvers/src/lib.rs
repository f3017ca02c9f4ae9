//! SAT solvers that record resolution proofs.
//!
//! This crate is internal to craig; the stable interface is the `craig` crate.

mod backend;
mod cdcl;

pub use backend::{Backend, Request, SolveError, Verdict};
pub use cdcl::{Budget, Cdcl, Config, Native, Statistics, Status};

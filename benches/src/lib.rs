//! The benchmark harness of the craig interpolation engine.
//!
//! This crate is internal to craig; the stable interfaces are `craig bench` and its records. It
//! starts its children from the running executable, which must be the `craig` command.

mod args;
mod campaign;
mod child;
mod command;
mod contender;
mod error;
mod instance;
mod journal;
mod outcome;
mod process;
mod record;
mod report;
mod slurm;

pub use args::Args;
pub use command::{Console, run};
pub use error::Error;

//! Interpolation systems, compaction and checking.
//!
//! This crate is internal to craig; the stable interface is the `craig` crate. [`interpolate`]
//! takes a [`Task`] through encoding, an engine and compaction, and [`check`] judges anyone's
//! result.

mod auto;
mod check;
mod choices;
mod compact;
mod cubes;
mod disjunctive;
mod error;
mod interpolant;
mod labelling;
mod lyndon;
mod node_by_node;
mod partition;
mod pipeline;
mod projection;
mod replay;
mod run;
mod sides;
mod task;
mod tree;
mod workers;

pub use check::{Fault, check, check_disjunctive};
pub use choices::{Effort, Solver, System, UnknownName};
pub use disjunctive::interpolate_disjunctive;
pub use error::Error;
pub use interpolant::Interpolant;
pub use labelling::{Label, Labelling, Labels, Sharing};
pub use partition::{Cut, Partition, PartitionCut, Scope, Side};
pub use pipeline::{Answer, Interpolation, interpolate, solve};
pub use replay::Replay;
pub use run::{Observer, Settings, Stage, Statistics};
pub use task::Task;
pub use tree::Tree;

//! Interpolation systems, compaction and checking.
//!
//! This crate is internal to craig; the stable interface is the `craig` crate. [`interpolate`]
//! takes a [`Task`] through encoding, an engine and compaction, and [`check`] judges anyone's
//! result.

mod allowance;
mod auto;
mod certificate;
mod check;
mod choices;
mod compact;
mod cubes;
mod decompose;
mod define;
mod direct;
mod disjunctive;
mod dnf;
mod error;
mod explain;
mod forget;
mod index_map;
mod interpolant;
mod labelling;
mod lyndon;
mod node_by_node;
mod partition;
mod pipeline;
mod projection;
mod queries;
mod replay;
mod run;
mod sides;
mod tableau;
mod task;
mod theory;
mod tree;
mod truth_table;
mod workers;

pub use certificate::{CertifyError, Claim, Obligation, Origin, Verifier};
pub use check::{Fault, check, check_disjunctive, check_vocabulary};
pub use choices::{Effort, ForgetMethod, Solver, System, UnknownName};
pub use decompose::{Splitting, decompose};
pub use define::{Definability, Definitions, Prefix, check_definitions, define, define_all};
pub use disjunctive::interpolate_disjunctive;
pub use error::Error;
pub use explain::{Annotated, Derivation, Explanation, Reason, explain};
pub use forget::{Forgotten, forget, forget_inessential};
pub use interpolant::Interpolant;
pub use labelling::{Label, Labelling, Labels, Sharing};
pub use partition::{Cut, Partition, PartitionCut, Scope, Side};
pub use pipeline::{Answer, Interpolation, interpolate, solve};
pub use replay::{Replay, Simplification};
pub use run::{Observer, Settings, Stage, Statistics};
pub use tableau::{Biased, Ending, Section};
pub use task::Task;
pub use tree::Tree;

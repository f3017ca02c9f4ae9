//! Interpolation systems, compaction and checking.
//!
//! This crate is internal to craig; the stable interface is the `craig` crate. [`interpolate`]
//! chooses a [`Plan`] for a [`Task`] and runs it, and [`check`] judges anyone's result.
//!
//! Each folder uses only those before it in this order: `problem`, `run`, `engines`, `compact`,
//! `portfolio`, `shapes`, `incremental`, `verify`, `theory`.

mod compact;
mod engines;
mod incremental;
mod portfolio;
mod problem;
mod run;
mod shapes;
mod theory;
mod verify;

pub use craig_logic::Prefix;
pub use engines::elimination::Forgotten;
pub use engines::evidence::TreeEvidence;
pub use engines::replay::{Labelling, Leaves, Replay};
pub use engines::tableau::{Biased, Ending, Section};
pub use incremental::{Memory, Place, Scoped, Seen, renumbered};
pub use problem::{Allowed, Cut, Interpolant, Partition, PartitionCut, Side, Task, Tree};
pub use run::{
    Cost, Draft, DraftObserver, Effort, Error, ForgetMethod, Form, Hints, Observer, Parameter,
    Retention, Settings, Solver, Stage, Statistics, Strength, System, Tuning, UnknownName, solve,
};
pub use shapes::{
    Answer, DELIVERY, Direct, Interpolation, Method, Plan, interpolate, interpolate_disjunctive,
    interpolate_solved, replay_leaves,
};
pub use theory::{
    Definability, Definitions, Splitting, check_definitions, decompose, define, define_all, forget,
    forget_inessential,
};
pub use verify::{
    Annotated, CertifyError, Claim, Derivation, Explanation, Fault, Obligation, Origin, Reason,
    Verifier, check, check_disjunctive, check_vocabulary, explain,
};

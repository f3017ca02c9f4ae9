//! Resolution proofs: the store that solvers record into, and the passes over it.
//!
//! This crate is internal to craig; the stable interface is the `craig` crate. A proof knows its
//! input clauses only by position and nothing of a partition, so one proof serves any number of
//! interpolation problems.

mod check;
mod clausal;
mod clauses;
mod compress;
mod export;
mod format;
mod hints;
mod import;
mod log;
mod numbering;
mod ranked;
mod refutation;
mod statistics;
mod varint;

pub use check::{CheckError, Resolver};
pub use clausal::ClausalProof;
pub use compress::compress;
pub use export::write_proof;
pub use format::{ProofFormat, UnknownProofFormat};
pub use hints::{HintLog, StepError};
pub use import::{ImportError, ImportErrorKind, Imported, read_proof};
pub use log::{Chain, ClauseId, Link, ProofLog, Renumbering};
pub use numbering::Numbering;
pub use refutation::Refutation;
pub use statistics::Statistics;

//! Interpolation systems, compaction and checking.
//!
//! This crate is internal to craig; the stable interface is the `craig` crate.

mod labelling;
mod partition;
mod replay;

pub use labelling::{Label, Labelling, Labels, Sharing};
pub use partition::{Cut, Partition, RangeCut, Scope, Side};
pub use replay::Replay;

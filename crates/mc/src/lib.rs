//! A safety model checker for AIGER, written on the public `craig` library alone.
//!
//! The model is simplified once, and then the [`Engine`]s run side by side. Every invariant and
//! counterexample is checked before it is delivered. Progress goes to the `log` crate.
//!
//! ```
//! use craig::{Options, Source, TransitionSystem};
//! use craig_mc::{Checker, Verdict};
//!
//! // One latch that starts at 0 and keeps its value; it is bad if it is 1.
//! let source = Source::bytes("stuck.aag", b"aag 1 0 1 0 0 1\n2 2\n2\n");
//! let system = TransitionSystem::read(source, &Options::new())?;
//! let Verdict::Safe(invariant) = Checker::new(&system).check()? else { panic!() };
//! assert_eq!(invariant.to_string(), "!1");
//! # Ok::<(), craig::Error>(())
//! ```

mod agenda;
mod checker;
mod circuit;
mod engine;
mod engines;
mod goal;
mod invariant;
mod properties;
mod race;
mod resets;
mod simplify;
mod simulation;
mod tuning;
mod verdict;
mod waveform;
mod witness;
mod witness_circuit;

pub use crate::checker::Checker;
pub use crate::engine::Engine;
pub use crate::verdict::{Induction, Report, Verdict};
pub use crate::waveform::Waveform;
pub use crate::witness::Witness;
pub use crate::witness_circuit::witness_circuit;

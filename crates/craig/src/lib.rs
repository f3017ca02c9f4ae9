//! Small, checkable Craig interpolants for propositional logic.
//!
//! If A and B contradict each other, an interpolant follows from A, contradicts B, and uses only
//! the atoms that they share.
//!
//! ```
//! use craig::{Options, Outcome, Problem};
//!
//! let problem = Problem::from_formulas(["p & (p -> q)", "!q & r"])?;
//! let Outcome::Interpolants(found) = problem.interpolate(&Options::new())? else { panic!() };
//! assert_eq!(found.to_string(), "q");
//! # Ok::<(), craig::Error>(())
//! ```
//!
//! - A [`Problem`] is a list of parts, given as clauses, as [`Formula`]s or in files. Its [`Shape`]
//!   asks for one interpolant, a sequence, a tree and so on.
//! - Read as one theory, a problem can also [forget](Problem::forget) atoms,
//!   [define](Problem::define) them, and be [decomposed](Problem::decompose).
//! - A [`Session`] is for many related queries, as model checkers ask them.
//! - [`Options`] choose the [`System`], the [`Effort`] and the [`Solver`], and set limits.
//!
//! A satisfiable problem is an answer and no error, so each way of asking has a type for that:
//!
//! | Call | Gives | Which is |
//! |---|---|---|
//! | [`Problem::interpolate`] | [`Outcome`] | The interpolants, or a model |
//! | [`Session::solve`] | [`Answer`] | A [`Refutation`] that can be asked for interpolants, a model, or unknown once a budget is spent |
//! | [`Session::interpolate`] | [`Separation`] | The interpolants without a refutation to keep, a model, or unknown |
//!
//! The same input and options give the same result on any number of threads. The library never
//! prints or exits.

#![cfg_attr(docsrs, feature(doc_cfg))]

mod aig;
mod atoms;
mod certificate;
mod cnf;
mod costs;
mod decompose;
mod define;
mod drafts;
mod entailment;
mod error;
mod explain;
mod fingerprint;
mod forget;
mod formula;
mod graph;
mod inspection;
mod interpolants;
mod limits;
mod model;
mod normal_form;
mod options;
mod output;
mod problem;
mod proof;
mod quantifiers;
#[cfg(feature = "rustsat")]
pub mod rustsat;
mod session;
mod shape;
mod source;
mod steering;
mod store;
mod theory;
mod transition;
mod transition_builder;
mod transition_validity;
mod unroller;
mod violation;

pub use aig::Aig;
pub use cnf::Cnf;
pub use craig_formats::{Format, UnknownFormat};
pub use craig_interpolate::{
    Effort, ForgetMethod, Form, Parameter, Retention, Solver, Stage, Statistics, Strength, System,
    UnknownName,
};
pub use craig_logic::Atom;
pub use craig_proofs::{ProofFormat, Statistics as ProofStatistics, UnknownProofFormat};
pub use decompose::Block;
pub use define::{Definability, Definitions};
pub use error::{Error, Result};
pub use explain::Explanation;
pub use forget::{Forget, UniformInterpolant};
pub use formula::Formula;
pub use graph::{Graph, Signal};
#[doc(hidden)]
pub use inspection::PartTree;
pub use interpolants::{Interpolants, Outcome};
pub use model::Model;
pub use options::{Interrupt, Options};
pub use output::Outputs;
pub use problem::Problem;
pub use proof::{Proof, Verdict};
pub use session::{Answer, Refutation, Separation, Session, SessionStatistics};
pub use shape::Shape;
pub use source::Source;
pub use store::Store;
pub use transition::{Latch, TransitionSystem};
pub use transition_builder::TransitionSystemBuilder;
pub use unroller::{Step, Unroller};
pub use violation::Violation;

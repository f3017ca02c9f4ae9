//! Literals, clauses and hash-consed circuits: the vocabulary of every other craig crate.
//!
//! This crate is internal to craig; the stable interface is the `craig` crate. Nothing in it
//! recurses on the depth of a formula.

mod assignment;
mod circuit;
mod cnf;
mod diagram;
mod factor;
mod gates;
mod interrupt;
mod labels;
mod literal;
mod mapping;
mod nnf;
mod part;
mod prefix;
mod signature;
mod truth_table;
mod tseitin;
mod vocabulary;

pub use assignment::Assignment;
pub use circuit::{Circuit, Cone, Edge, Expansion, Node, NodeId, QuantifyError, Removal};
pub use cnf::{ClauseSink, Cnf};
pub use diagram::{Bdd, Diagrams};
pub use factor::factor;
pub use gates::{Gate, GateKind, Netlist, OccurrenceIndex, Parity, for_each_gate};
pub use interrupt::{Interrupt, Interrupted};
pub use labels::{Label, Labels};
pub use literal::{Lit, Var};
pub use mapping::{Cube, Definition};
pub use nnf::{Junction, Nnf, Term};
pub use part::{Part, Workspace};
pub use prefix::Prefix;
pub use signature::{Polarity, Signature};
pub use truth_table::COLUMNS;
pub use tseitin::{Encoding, Tseitin};
pub use vocabulary::{Atom, Vocabulary};

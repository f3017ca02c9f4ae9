//! Readers and writers of problems and results.
//!
//! This crate is internal to craig; the stable interface is the `craig` crate. [`read`] knows a
//! format by its content, and [`write`] is linear in the circuit. Neither recurses on the depth of
//! a formula, and neither sizes anything by a count that a file merely claims.

pub mod certificate;
mod document;
mod error;
mod input;
mod paths;
mod quote;
mod read;
mod spelling;
mod write;
mod xor_cnf;

pub use document::{AigerModel, Document, DocumentKind, Latch, Quantifier, Reset, Symbols};
pub use error::{ReadError, ReadErrorKind};
pub use input::{Input, ReadOptions, open_proof, open_text};
pub use paths::{Overwrite, require_distinct};
pub use quote::unquote;
pub use read::{parse_formula, read, read_lines, read_model};
pub use write::{
    Compression, Format, NormalForm, Output, SequentialCircuit, UnknownFormat, WriteOptions,
    atom_text, formula_text, smt2_term, write, write_atomically, write_cnf, write_dimacs,
    write_gcnf, write_model, write_with,
};
pub use xor_cnf::XorCnf;

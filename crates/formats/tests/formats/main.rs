//! Tests of the readers and writers, through the crate's interface.

mod aiger;
mod dimacs;
mod files;
mod formulas;
mod results;
mod xors;

use craig_formats::{Document, Format, Input, Output, ReadError, ReadOptions};
use craig_logic::{Edge, Workspace};

fn input(bytes: &[u8]) -> Input<'_> {
    Input::Bytes { name: "f", bytes }
}

fn read_into(workspace: &mut Workspace, bytes: impl AsRef<[u8]>) -> Result<Document, ReadError> {
    craig_formats::read(input(bytes.as_ref()), workspace, &ReadOptions::default())
}

fn parse(workspace: &mut Workspace, text: &str) -> Edge {
    craig_formats::parse_formula(text, "f", workspace, &ReadOptions::default())
        .unwrap_or_else(|error| panic!("{text}: {error}"))
        .outputs
        .unwrap()[0]
}

fn written(format: Format, workspace: &Workspace, roots: &[Edge]) -> Vec<u8> {
    let outputs: Vec<Output> = roots.iter().map(|&root| root.into()).collect();
    let mut bytes = Vec::new();
    craig_formats::write(&mut bytes, format, workspace, &outputs).unwrap();
    bytes
}

/// Atoms that need care in some format, or that look like generated names.
const ATOMS: [&str; 6] = ["c", "t1", "17", "p'", "let", "a \"b\"\n"];

/// The truth table of each of the six atoms.
const COLUMNS: [u64; 6] = [
    0xaaaa_aaaa_aaaa_aaaa,
    0xcccc_cccc_cccc_cccc,
    0xf0f0_f0f0_f0f0_f0f0,
    0xff00_ff00_ff00_ff00,
    0xffff_0000_ffff_0000,
    0xffff_ffff_0000_0000,
];

/// The truth tables of formulas over [`ATOMS`].
fn tables(workspace: &Workspace, roots: &[Edge]) -> Vec<u64> {
    workspace.circuit.simulate(roots, |var| {
        let name = workspace.vocabulary.atom(var).to_string();
        COLUMNS[ATOMS.iter().position(|&atom| atom == name).expect("a known atom")]
    })
}

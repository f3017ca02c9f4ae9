//! What the parsers' fuzz targets demand of any input: no panic, an error that fits on a line,
//! and formulas that survive being written and read again.

pub mod draw;

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use craig_formats::{Format, Input, Output, ReadOptions, read, write};
use craig_logic::{Edge, Workspace};

/// Options under which no small input takes long.
pub fn options(allow_truncated: bool) -> ReadOptions {
    ReadOptions { allow_truncated, size_limit: 10_000, ..ReadOptions::default() }
}

/// Reads `start` followed by `data`; the start steers the input to one parser.
pub fn read_after(start: &str, data: &[u8]) {
    let bytes = &[start.as_bytes(), data].concat();
    let mut workspace = Workspace::default();
    match read(
        Input::Bytes { name: "f", bytes },
        &mut workspace,
        &options(data.len().is_multiple_of(2)),
    ) {
        Ok(document) => round_trip(&workspace, &document.outputs.unwrap_or_default()),
        Err(error) => assert!(!error.to_string().contains(['\n', '\r'])),
    }
}

/// Writes `roots` in every format, and compares what can be read back.
pub fn round_trip(workspace: &Workspace, roots: &[Edge]) {
    use Format::{Aag, Aig, Cnf, Dot, Smt2, Text, Verilog};
    if roots.is_empty() {
        return;
    }
    let outputs: Vec<Output> = roots.iter().map(|&root| root.into()).collect();
    for format in [Text, Aig, Aag, Cnf, Smt2, Verilog, Dot] {
        let mut bytes = Vec::new();
        if write(&mut bytes, format, workspace, &outputs).is_err() {
            assert_eq!(format, Cnf, "only DIMACS can run out of numbers");
        } else if matches!(format, Text | Aig | Aag | Cnf) {
            let (mut fresh, input) =
                (Workspace::default(), Input::Bytes { name: "f", bytes: &bytes });
            let copies = read(input, &mut fresh, &options(false)).unwrap().outputs.unwrap();
            assert_eq!(values(&fresh, &copies), values(workspace, roots), "{format:?}");
        }
    }
}

/// The values under 64 assignments that depend only on the atoms' names.
fn values(workspace: &Workspace, roots: &[Edge]) -> Vec<u64> {
    let hasher = BuildHasherDefault::<DefaultHasher>::default();
    workspace.circuit.simulate(roots, |var| hasher.hash_one(workspace.vocabulary.atom(var)))
}

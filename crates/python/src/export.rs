//! Formulas as arrays, bytes and files.

use std::path::PathBuf;

use craig::{Aig, Format, Outputs};
use pyo3::prelude::*;

use crate::atom::{Atom, atom_list};
use crate::convert::integer;
use crate::error::{Failure, invalid};
use crate::formula::{Handle, formulas};

fn format_named(name: &str) -> Result<Format, Failure> {
    name.parse().map_err(|error| invalid(format!("format: {error}")))
}

/// The inputs, gates and outputs of an and-inverter graph.
#[pyfunction]
pub(crate) fn to_aig(
    py: Python<'_>,
    outputs: Vec<Handle>,
) -> (Vec<Atom>, Vec<(u32, u32)>, Vec<u32>) {
    let aig = py.detach(|| Aig::new(&formulas(outputs)));
    (atom_list(aig.inputs), aig.gates.into_iter().map(Into::into).collect(), aig.outputs)
}

/// The clauses, the output literals and the next auxiliary of a Tseitin encoding.
#[pyfunction]
pub(crate) fn to_cnf(
    py: Python<'_>,
    outputs: Vec<Handle>,
    first_auxiliary: &Bound<'_, PyAny>,
) -> PyResult<(Vec<Vec<i32>>, Vec<i32>, u32)> {
    let aig = py.detach(|| Aig::new(&formulas(outputs)));
    // Names come after all numbers.
    let largest = aig.inputs.last().map_or(Ok(0), |atom| {
        atom.number()
            .ok_or_else(|| invalid(format!("the atom '{atom}' is no number; substitute one")))
    })?;
    if first_auxiliary.le(largest)? {
        return Err(invalid(format!("first_auxiliary must be above {largest}")).into());
    }
    let first = integer("first_auxiliary", first_auxiliary, 1..=1 << 31)?;
    let cnf = py.detach(|| aig.to_cnf(first)).map_err(Failure::from)?;
    Ok((cnf.clauses().map(<[i32]>::to_vec).collect(), cnf.outputs, cnf.next_auxiliary))
}

/// The content of a file in `format`.
#[pyfunction]
pub(crate) fn to_bytes(
    py: Python<'_>,
    outputs: Vec<Handle>,
    names: Vec<String>,
    format: &str,
) -> PyResult<Vec<u8>> {
    let (format, mut bytes) = (format_named(format)?, Vec::new());
    let written =
        py.detach(|| Outputs::new(&formulas(outputs)).named(names).write(&mut bytes, format));
    written.map_err(|error| invalid(error.to_string()))?;
    Ok(bytes)
}

/// Replaces the file at `path`, whose extension picks the format unless one is given.
#[pyfunction]
pub(crate) fn save(
    py: Python<'_>,
    outputs: Vec<Handle>,
    names: Vec<String>,
    path: PathBuf,
    format: Option<&str>,
) -> Result<(), Failure> {
    let by_extension = || path.extension().and_then(|_| Format::from_extension(&path));
    let format = format.map(format_named).transpose()?.or_else(by_extension);
    py.detach(|| {
        let formulas = formulas(outputs);
        Ok(Outputs::new(&formulas).named(names).save(path, format.unwrap_or(Format::Text))?)
    })
}

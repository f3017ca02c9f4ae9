//! Atoms and models as Python sees them.

use craig::Model;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyDict;

/// An atom, which in Python is an `int` or a `str`.
pub(crate) struct Atom(pub(crate) craig::Atom);

impl<'py> IntoPyObject<'py> for Atom {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        match self.0.number() {
            Some(number) => number.into_bound_py_any(py),
            None => self.0.to_string().into_bound_py_any(py),
        }
    }
}

impl From<Atom> for craig::Atom {
    fn from(atom: Atom) -> Self {
        atom.0
    }
}

/// `atoms`, ready to become a list.
pub(crate) fn atom_list(atoms: Vec<craig::Atom>) -> Vec<Atom> {
    atoms.into_iter().map(Atom).collect()
}

/// `model` as a `dict` from atoms to truth values.
pub(crate) fn model_dict<'py>(py: Python<'py>, model: &Model) -> PyResult<Bound<'py, PyDict>> {
    let dict = PyDict::new(py);
    model.values().into_iter().try_for_each(|(atom, value)| dict.set_item(Atom(atom), value))?;
    Ok(dict)
}

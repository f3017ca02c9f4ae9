//! The module `craig._native`, on which the Python package in `python/craig` is built.
//!
//! The package decides what the interface looks like. This half checks numbers and names, releases
//! the GIL and watches for signals. `_native.pyi` has its types.

mod atom;
mod call;
mod convert;
mod error;
mod export;
mod formula;
mod part;
mod picture;
mod problem;
mod proof;
mod reading;
mod results;
mod session;
mod shape;
mod smt;
mod system;
mod term;
mod word;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    #[pymodule_export]
    use crate::call::parameters;
    #[pymodule_export]
    use crate::export::{save, to_aig, to_bytes, to_cnf};
    #[pymodule_export]
    use crate::formula::Handle;
    #[pymodule_export]
    use crate::part::Part;
    #[pymodule_export]
    use crate::picture::to_svg;
    #[pymodule_export]
    use crate::problem::Problem;
    #[pymodule_export]
    use crate::proof::Proof;
    #[pymodule_export]
    use crate::reading::{parse, read};
    #[pymodule_export]
    use crate::results::Found;
    #[pymodule_export]
    use crate::session::{Query, Session};
    #[pymodule_export]
    use crate::shape::Shape;
    #[pymodule_export]
    use crate::smt::Smt;
    #[pymodule_export]
    use crate::system::{Induction, System, Witness};
    #[pymodule_export]
    use crate::term::{TermHandle, check_terms, interpolate_terms};
    #[pymodule_export]
    use crate::word::{WordHandle, lift, run_script};

    #[pymodule_export]
    const MAX_WIDTH: usize = craig_words::MAX_WIDTH;
    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}

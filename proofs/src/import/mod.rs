//! Reading the proofs of other solvers.

mod detect;
mod drat;
mod error;
mod frat;
mod hinted;
mod lemmas;
mod lrat;
mod scanner;
mod tracecheck;

use std::io::{BufRead, Cursor, Read};

use craig_logic::{Cnf, Interrupt};

use self::detect::Syntax;
use self::error::Fault;
pub use self::error::{ImportError, ImportErrorKind};
use self::scanner::Scanner;
use crate::numbering::Variables;
use crate::{Numbering, ProofFormat, Refutation};

/// A proof file as a refutation.
#[derive(Clone, Debug)]
pub struct Imported {
    /// The steps that the empty clause depends on, checked.
    pub refutation: Refutation,
    /// The format that the file was read as, which for FRAT is DRAT.
    pub format: ProofFormat,
    /// The clauses that the file derives up to its empty clause, needed or not.
    pub steps_read: usize,
}

/// What the reader of any format works with.
struct Import<'a> {
    scanner: Scanner<'a>,
    variables: Variables,
    inputs: &'a Cnf,
    numbering: &'a Numbering,
    interrupt: &'a Interrupt,
    steps_read: usize,
}

/// Reads a proof of `inputs` in FRAT or any [`ProofFormat`], which is known by content. Errors
/// call the file `name`. Text must be in UTF-8, with no byte-order mark.
pub fn read_proof(
    mut reader: impl BufRead,
    name: &str,
    inputs: &Cnf,
    numbering: &Numbering,
    interrupt: &Interrupt,
) -> Result<Imported, ImportError> {
    let named = |fault| ImportError { name: name.to_owned(), fault };
    let mut sample = Vec::new();
    (reader.by_ref().take(detect::SAMPLE as u64).read_to_end(&mut sample))
        .map_err(|error| named(Fault::new(ImportErrorKind::Io, 1, error)))?;
    let syntax = detect::detect(&sample, numbering.last_clause_id(inputs));
    let format = syntax.format();
    log::info!("reading {name} as {format}");
    let mut import = Import {
        scanner: Scanner::new(Box::new(Cursor::new(sample).chain(reader)), syntax, interrupt),
        variables: Variables::new(numbering, inputs),
        inputs,
        numbering,
        interrupt,
        steps_read: 0,
    };
    let refutation = match format {
        _ if matches!(syntax, Syntax::Frat | Syntax::FratBinary) => frat::read(&mut import),
        ProofFormat::Lrat | ProofFormat::LratBinary => lrat::read(&mut import),
        ProofFormat::Drat | ProofFormat::DratBinary => drat::read(&mut import),
        ProofFormat::TraceCheck => tracecheck::read(&mut import),
    };
    let refutation = refutation.map_err(named)?;
    log::info!(
        "read {} steps; the refutation needs {}, with {} resolutions",
        import.steps_read,
        refutation.step_count(),
        refutation.resolution_count()
    );
    Ok(Imported { refutation, format, steps_read: import.steps_read })
}

//! What ends a script, and what only fails one command.

use std::io;

use craig_formats::{ReadError, ReadErrorKind};

use crate::expr::Expr;

/// Why a script could not be run to its end.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The script cannot be read.
    #[error("{0}")]
    Read(String),
    /// An answer cannot be written.
    #[error(transparent)]
    Write(io::Error),
    /// The interrupt of the options was raised.
    #[error("interrupted")]
    Interrupted,
}

impl Error {
    pub(crate) fn reading(file: &str, error: io::Error) -> Self {
        ReadError::from_io(file, error).into()
    }
}

impl From<ReadError> for Error {
    fn from(error: ReadError) -> Self {
        Self::Read(match error.kind() {
            // What is there has been run already, so the usual advice does not apply.
            ReadErrorKind::Truncated => format!("{}: the archive is cut short", error.file()),
            _ => error.to_string(),
        })
    }
}

pub(crate) type Result<T = ()> = std::result::Result<T, Fault>;

/// Why a command is answered with `(error ...)`. Such a command has no effect.
#[derive(Debug)]
pub(crate) struct Fault {
    pub(crate) line: u32,
    pub(crate) cause: String,
    pub(crate) kind: FaultKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FaultKind {
    Script,
    SizeLimit,
    Check,
    Interrupted,
}

impl Fault {
    pub(crate) fn new(line: u32, cause: impl Into<String>) -> Self {
        Self { line, cause: cause.into(), kind: FaultKind::Script }
    }

    pub(crate) fn of_operator(operator: Expr, error: &craig::Error) -> Self {
        let fault = Self::of_library(operator.line(), error);
        Self { cause: format!("{operator} is refused: {}", fault.cause), ..fault }
    }

    pub(crate) fn of_library(line: u32, error: &craig::Error) -> Self {
        let kind = match error {
            craig::Error::Interrupted => FaultKind::Interrupted,
            craig::Error::SizeLimit(_) => FaultKind::SizeLimit,
            _ => FaultKind::Script,
        };
        Self { line, cause: error.to_string(), kind }
    }
}

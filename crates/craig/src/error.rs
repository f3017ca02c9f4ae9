//! The one error type of the library.

use std::io;
use std::path::PathBuf;

use craig_formats::{ReadError, ReadErrorKind};
use craig_proofs::{ImportError, ImportErrorKind};

/// A result with this library's [`Error`].
pub type Result<T> = std::result::Result<T, Error>;

/// Why a call gave no answer. A satisfiable problem is an answer, not an error.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An input cannot be read, or breaks the rules of its format.
    #[error("{}: {cause}", place(file, *line))]
    #[non_exhaustive]
    Read {
        /// The name of the input.
        file: String,
        /// The line, counted from one.
        line: Option<u64>,
        /// What is wrong.
        cause: String,
    },
    /// A proof is well formed but does not refute its problem.
    #[error("{}: {cause}", place(file, *line))]
    #[non_exhaustive]
    InvalidProof {
        /// The name of the input.
        file: String,
        /// The line, counted from one.
        line: Option<u64>,
        /// What is wrong.
        cause: String,
    },
    /// A file cannot be written.
    #[error("{}: {source}", path.display())]
    #[non_exhaustive]
    Write {
        /// The file.
        path: PathBuf,
        /// What the system said.
        source: io::Error,
    },
    /// An argument is out of range, or a call is out of order.
    #[error("{0}")]
    InvalidArgument(String),
    /// The options do not go together, or this build lacks what they ask for.
    #[error("{0}")]
    Unsupported(String),
    /// The [`Interrupt`](crate::Interrupt) was raised or its time ran out.
    #[error("interrupted")]
    Interrupted,
    /// A method that can be exponential passed [`Options::size_limit`](crate::Options::size_limit).
    #[error("{0}")]
    SizeLimit(String),
    /// A SAT solver failed.
    #[error("{0}")]
    Solver(String),
    /// One of craig's checks of its own work failed, and the result was withheld.
    #[error("{0}, which is a bug")]
    Bug(String),
}

fn place(file: &str, line: Option<u64>) -> String {
    line.map_or_else(|| file.to_owned(), |line| format!("{file}:{line}"))
}

impl Error {
    pub(crate) fn invalid(cause: impl Into<String>) -> Self {
        Self::InvalidArgument(cause.into())
    }

    pub(crate) fn of_import(file: String, error: &ImportError) -> Self {
        let (line, cause) = (Some(error.line()).filter(|&line| line > 0), error.cause().to_owned());
        match error.kind() {
            ImportErrorKind::Interrupted => Self::Interrupted,
            ImportErrorKind::Invalid => Self::InvalidProof { file, line, cause },
            _ => Self::Read { file, line, cause },
        }
    }
}

#[doc(hidden)]
impl From<ReadError> for Error {
    fn from(error: ReadError) -> Self {
        match error.kind() {
            ReadErrorKind::Interrupted => Self::Interrupted,
            ReadErrorKind::SizeLimit => Self::SizeLimit(error.to_string()),
            _ => Self::Read {
                file: error.file().to_owned(),
                line: error.line(),
                cause: error.cause().to_owned(),
            },
        }
    }
}

#[doc(hidden)]
impl From<craig_logic::Interrupted> for Error {
    fn from(_: craig_logic::Interrupted) -> Self {
        Self::Interrupted
    }
}

#[doc(hidden)]
impl From<craig_interpolate::Error> for Error {
    fn from(error: craig_interpolate::Error) -> Self {
        use craig_interpolate::Error as Inner;
        match error {
            Inner::Interrupted(_) => Self::Interrupted,
            Inner::SizeLimit(cause) => Self::SizeLimit(cause),
            Inner::Unsupported(cause) => Self::Unsupported(cause),
            Inner::Solver(cause) => Self::Solver(cause),
            Inner::Bug(cause) => Self::Bug(cause),
        }
    }
}

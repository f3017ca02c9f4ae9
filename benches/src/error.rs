//! What ends a benchmark. A run that fails is a record, not an error.

use std::fmt::Display;
use std::io;
use std::path::Path;

/// Why the harness did not end well.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The arguments cannot work.
    #[error("{0}")]
    Usage(String),
    /// A file or a process could not be used.
    #[error("{0}")]
    Failed(String),
    /// The table could not be printed.
    #[error(transparent)]
    Output(io::Error),
    /// A signal came.
    #[error("interrupted")]
    Interrupted,
    /// This many results failed their check.
    #[error("invalid interpolants: {0}")]
    Invalid(usize),
}

impl From<craig_formats::Overwrite> for Error {
    fn from(overwrite: craig_formats::Overwrite) -> Self {
        Self::Usage(overwrite.to_string())
    }
}

pub(crate) type Result<T = ()> = std::result::Result<T, Error>;

/// Turns an error into one that names the file.
pub(crate) fn at<E: Display>(path: &Path) -> impl Fn(E) -> Error {
    move |cause| Error::Failed(format!("{}: {cause}", path.display()))
}

//! Exit statuses, and the failures that lead to them.

use std::io;
use std::sync::OnceLock;

use craig::Error;

use crate::console::note;

static REASON: OnceLock<String> = OnceLock::new();

/// Records why the run is being interrupted; the first reason stays.
pub fn set_reason(reason: String) {
    REASON.get_or_init(|| reason);
}

/// Why the run was interrupted.
pub fn reason() -> &'static str {
    REASON.get().map_or("interrupted", String::as_str)
}

/// The status of the process.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Success = 0,
    BadInput = 1,
    Usage = 2,
    CheckFailed = 3,
    /// No result exists, and the model that shows it was printed.
    Satisfiable = 10,
    /// Only `solve` uses this.
    Unsatisfiable = 20,
    Limit = 30,
}

/// A message for standard error, and the status that goes with it.
#[derive(Debug)]
pub struct Failure {
    pub exit: Exit,
    message: String,
}

pub type Result<T = Exit> = std::result::Result<T, Failure>;

impl Failure {
    pub fn new(exit: Exit, message: impl Into<String>) -> Self {
        Self { exit, message: message.into() }
    }

    pub fn usage(message: impl Into<String>) -> Self {
        Self::new(Exit::Usage, message)
    }

    /// The same failure with status `to`, if it has status `from`.
    pub fn reclassify(self, from: Exit, to: Exit) -> Self {
        Self { exit: if self.exit == from { to } else { self.exit }, ..self }
    }

    pub fn message(&self) -> &str {
        &self.message
    }

    pub fn report(self) -> Exit {
        if !self.message.is_empty() {
            note(format_args!("error: {}", self.message));
        }
        self.exit
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Interrupted => Self::new(Exit::Limit, reason()),
            Error::SizeLimit(cause) => {
                Self::new(Exit::Limit, format!("{cause} (see --size-limit)"))
            }
            Error::InvalidArgument(cause) | Error::Unsupported(cause) => Self::usage(cause),
            Error::InvalidProof { .. } | Error::Bug(_) => {
                Self::new(Exit::CheckFailed, error.to_string())
            }
            _ => Self::new(Exit::BadInput, error.to_string()),
        }
    }
}

/// An error on standard output. A reader that has gone away needs no message.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        let gone = error.kind() == io::ErrorKind::BrokenPipe;
        Self::new(Exit::BadInput, if gone { String::new() } else { format!("<stdout>: {error}") })
    }
}

//! Why an input could not be read.

use std::io;

use craig_logic::Interrupted;

/// The kinds of failure that a caller may treat differently.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ReadErrorKind {
    /// The system could not deliver the bytes.
    Io,
    /// The content breaks the rules of its format.
    Malformed,
    /// The content seems cut short, and [`allow_truncated`](crate::ReadOptions) would go on.
    Truncated,
    /// Quantifier expansion passed [`size_limit`](crate::ReadOptions).
    SizeLimit,
    /// The interrupt was raised.
    Interrupted,
}

/// A failure to read, shown as `FILE:LINE: cause`, or as `FILE: cause` if it has no line.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{file}{}: {cause}", line.map_or_else(String::new, |line| format!(":{line}")))]
pub struct ReadError {
    file: String,
    line: Option<u64>,
    cause: String,
    kind: ReadErrorKind,
}

pub(crate) type Result<T> = std::result::Result<T, ReadError>;

impl ReadError {
    /// The name of the input.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line of the fault, counted from 1.
    pub fn line(&self) -> Option<u64> {
        self.line
    }

    /// What is wrong.
    pub fn cause(&self) -> &str {
        &self.cause
    }

    /// The kind of failure.
    pub fn kind(&self) -> ReadErrorKind {
        self.kind
    }

    /// The meaning of an error from a reader that [`open_text`](crate::open_text) returned.
    pub fn from_io(file: &str, error: io::Error) -> Self {
        Self::from(error).in_file(file)
    }

    /// An error whose file is filled in on its way out of the crate.
    pub(crate) fn new(kind: ReadErrorKind, cause: impl Into<String>) -> Self {
        Self { file: String::new(), line: None, cause: cause.into(), kind }
    }

    pub(crate) fn malformed(line: u64, cause: impl Into<String>) -> Self {
        Self::new(ReadErrorKind::Malformed, cause).at(line)
    }

    pub(crate) fn truncated(sign: &str) -> Self {
        let cause = format!("{sign}; pass --allow-truncated to go on with what is there");
        Self::new(ReadErrorKind::Truncated, cause)
    }

    pub(crate) fn at(self, line: u64) -> Self {
        Self { line: Some(line), ..self }
    }

    pub(crate) fn in_file(self, file: &str) -> Self {
        Self { file: file.to_owned(), ..self }
    }
}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> Self {
        error.downcast().unwrap_or_else(|error| Self::new(ReadErrorKind::Io, error.to_string()))
    }
}

impl From<Interrupted> for ReadError {
    fn from(interrupted: Interrupted) -> Self {
        Self::new(ReadErrorKind::Interrupted, interrupted.to_string())
    }
}

/// A piece of the input as a message shows it: short, and with no control character.
pub(crate) fn excerpt(bytes: impl AsRef<[u8]>) -> String {
    const SHOWN: usize = 40;
    let bytes = bytes.as_ref();
    let mut shown = String::from("`");
    for c in String::from_utf8_lossy(&bytes[..bytes.len().min(SHOWN)]).chars() {
        if matches!(c, '"' | '\'' | '\\') {
            shown.push(c);
        } else {
            shown.extend(c.escape_debug());
        }
    }
    shown + if bytes.len() > SHOWN { "...`" } else { "`" }
}

//! Why a proof file was refused.

use std::fmt;

/// The broad cause of an [`ImportError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ImportErrorKind {
    /// Reading failed.
    Io,
    /// The file is in no proof format.
    Malformed,
    /// A step is wrong, or the empty clause is missing.
    Invalid,
    /// A needed step is no resolution consequence, though the proof may be right.
    NotResolution,
    /// The interrupt was raised.
    Interrupted,
}

/// A refused proof file, displayed as `FILE:LINE: cause`. In a binary file each step is a line.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{name}:{}: {}", fault.line, fault.cause)]
pub struct ImportError {
    pub(super) name: String,
    pub(super) fault: Fault,
}

impl ImportError {
    /// The broad cause.
    pub fn kind(&self) -> ImportErrorKind {
        self.fault.kind
    }

    /// The line of the fault, from one.
    pub fn line(&self) -> u64 {
        self.fault.line
    }

    /// The message without the file and the line.
    pub fn cause(&self) -> &str {
        &self.fault.cause
    }
}

/// An error that does not know its file yet.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Fault {
    kind: ImportErrorKind,
    line: u64,
    cause: String,
}

impl Fault {
    pub(super) fn new(kind: ImportErrorKind, line: u64, cause: impl fmt::Display) -> Self {
        Self { kind, line, cause: cause.to_string() }
    }

    pub(super) fn invalid(line: u64, cause: impl fmt::Display) -> Self {
        Self::new(ImportErrorKind::Invalid, line, cause)
    }

    pub(super) fn interrupted(line: u64) -> Self {
        Self::new(ImportErrorKind::Interrupted, line, craig_logic::Interrupted)
    }

    pub(super) fn no_empty_clause(line: u64) -> Self {
        let cause = "the proof ends without the empty clause; \
                     it is cut short or belongs to another formula";
        Self::invalid(line, cause)
    }

    /// A needed `step` that at best preserves satisfiability.
    pub(super) fn not_resolution(line: u64, step: impl fmt::Display, has_new_var: bool) -> Self {
        let cause = if has_new_var {
            format!(
                "{step} has a variable that the formula lacks and is no resolution consequence; \
                 solve again without variable addition (--no-factor in the versions of CaDiCaL \
                 and Kissat that have it)"
            )
        } else {
            format!(
                "{step} is a RAT step and no resolution consequence; solve again without \
                 blocked clause addition, variable addition and symmetry breaking (--no-factor \
                 in the versions of CaDiCaL and Kissat that have it, and failing that --plain)"
            )
        };
        Self::new(ImportErrorKind::NotResolution, line, cause)
    }
}

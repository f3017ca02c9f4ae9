//! What is kept of one run.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// Raised only if a field changes its meaning or goes; new fields may come at any time.
pub const VERSION: u32 = 1;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Role {
    #[default]
    Craig,
    Peer,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    Interpolated,
    Satisfiable,
    Timeout,
    Memout,
    /// The contender stopped at a limit of its own.
    GaveUp,
    Crash,
    /// The instance could not be prepared, so nothing ran.
    #[default]
    Unreadable,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Check {
    Valid,
    Invalid,
    Undecided,
}

/// The word that records have for a [`Role`], a [`Status`] or a [`Check`].
pub fn word(value: impl Serialize) -> String {
    let value = serde_json::to_value(value).unwrap_or_default();
    value.as_str().unwrap_or_default().to_owned()
}

/// One line of a file of records; docs/harness.md describes the fields.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Record {
    pub version: u32,
    pub directory: String,
    pub instance: String,
    pub contender: String,
    pub repeat: usize,
    pub status: Status,
    pub seconds: Option<f64>,
    pub cpu_seconds: Option<f64>,
    pub peak_bytes: Option<u64>,
    pub gates: Option<u64>,
    pub check: Option<Check>,
    pub check_seconds: Option<f64>,
    pub detail: Option<String>,
    pub role: Role,
    pub command: String,
    pub time_limit: f64,
    pub memory_limit: u32,
    pub split: f64,
    pub craig_version: String,
    pub engine: Option<String>,
    pub proof_steps: Option<u64>,
    #[serde(default)]
    pub phases: BTreeMap<String, f64>,
}

/// What tells one run from another.
pub type Key = (String, String, String, usize);

impl Record {
    pub fn key(&self) -> Key {
        (self.directory.clone(), self.instance.clone(), self.contender.clone(), self.repeat)
    }

    /// The instance with its directory.
    pub fn path(&self) -> String {
        format!("{}/{}", self.directory, self.instance)
    }

    /// All that must agree between the runs of one contender.
    pub fn conditions(&self) -> String {
        let Self { command, time_limit, memory_limit, split, .. } = self;
        format!("`{command}` ({time_limit} s, {memory_limit} MB, split {split}%)")
    }

    pub fn is_invalid(&self) -> bool {
        self.check == Some(Check::Invalid)
    }

    /// Whether there is an interpolant that is not known to be wrong.
    pub fn is_interpolated(&self) -> bool {
        self.status == Status::Interpolated && !self.is_invalid()
    }

    pub fn is_solved(&self) -> bool {
        self.is_interpolated() || self.status == Status::Satisfiable
    }
}

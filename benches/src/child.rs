//! The jobs that the harness gives to copies of its own executable.

use std::ffi::OsString;
use std::io::Write;

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::instance::{self, Cut};
use crate::process::{self, Limits};

/// Passed as JSON on the command line. Paths are `OsString`s, which need not be Unicode there.
#[derive(Serialize, Deserialize)]
pub enum Job {
    /// Run a command with its output in `directory`, and print its measurement.
    Supervise { command: Vec<OsString>, directory: OsString, limits: Limits },
    /// Write an instance as two-group GCNF.
    Prepare { source: OsString, cut: Cut, target: OsString },
}

impl Job {
    /// The arguments of `craig` that have it do this job.
    pub fn arguments(&self) -> [String; 3] {
        let order = serde_json::to_string(self).expect("a job is plain data");
        ["bench".to_owned(), "--child".to_owned(), order]
    }

    pub fn perform(order: &str, out: &mut dyn Write) -> Result {
        match serde_json::from_str(order).map_err(|error| Error::Usage(error.to_string()))? {
            Self::Supervise { command, directory, limits } => {
                let measurement = process::supervise(&command, directory.as_ref(), limits)?;
                serde_json::to_writer(out, &measurement).map_err(|e| Error::Output(e.into()))
            }
            Self::Prepare { source, cut, target } => {
                instance::prepare(source.as_ref(), cut, target.as_ref())
            }
        }
    }
}

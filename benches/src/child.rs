//! The jobs that the harness gives to copies of its own executable.

use std::ffi::OsString;
use std::io::Write;

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::instance::{self, Cut};
use crate::process::{self, Supervision};

/// Passed as JSON on the command line, and known by its fields.
#[derive(Serialize, Deserialize)]
#[serde(untagged)]
pub enum Job {
    Supervise(Supervision),
    /// Write an instance as GCNF.
    Prepare {
        source: OsString,
        cut: Cut,
        target: OsString,
    },
}

impl Job {
    pub fn perform(order: &str, out: &mut dyn Write) -> Result {
        match serde_json::from_str(order).map_err(|error| Error::Usage(error.to_string()))? {
            Self::Supervise(Supervision { command, directory, limits }) => {
                let measurement = process::supervise(&command, directory.as_ref(), limits)?;
                serde_json::to_writer(out, &measurement).map_err(|e| Error::Output(e.into()))
            }
            Self::Prepare { source, cut, target } => {
                instance::prepare(source.as_ref(), &cut, target.as_ref())
            }
        }
    }
}

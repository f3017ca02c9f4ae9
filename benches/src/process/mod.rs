//! Running a command under limits, and measuring it.
//!
//! A process inherits the peak memory of its parent across fork and exec. Each command is therefore
//! started by a supervisor: a fresh copy of this executable, which holds next to nothing. Its
//! standard input is a pipe that only the harness keeps open, and it ends the command when that
//! closes, so no command outlives the harness, even one that was killed.

#[cfg(unix)]
mod supervisor;
#[cfg(unix)]
mod system;

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, PipeReader, PipeWriter, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Arc, Mutex, PoisonError};

use serde::{Deserialize, Serialize};
#[cfg(unix)]
pub use {supervisor::supervise, system::on_termination};

use crate::error::{Error, Result, at};

/// The files in which a command's output is kept.
const STREAMS: [&str; 2] = ["stdout", "stderr"];
/// The status with which `craig` ends after a signal.
const INTERRUPTED: i32 = 30;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Limits {
    pub seconds: f64,
    pub megabytes: u32,
}

/// The order to a supervisor: run `command` with its output in `directory`, and print its
/// measurement. Paths are `OsString`s, which need not be Unicode in JSON.
#[derive(Serialize, Deserialize)]
pub struct Supervision {
    pub command: Vec<OsString>,
    pub directory: OsString,
    pub limits: Limits,
}

/// The arguments of `craig` that hand `order` to the harness in a new process.
pub fn child_arguments(order: &impl Serialize) -> [String; 3] {
    let order = serde_json::to_string(order).expect("an order is plain data");
    ["bench".to_owned(), "--child".to_owned(), order]
}

/// How a command ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Ending {
    Exit(i32),
    Signal(i32),
    Timeout,
    Memout,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Measurement {
    pub ending: Ending,
    pub seconds: f64,
    pub cpu_seconds: f64,
    pub peak_bytes: u64,
}

/// A command that has ended.
pub struct Finished {
    pub measurement: Measurement,
    pub stdout: String,
    stderr: String,
}

impl Finished {
    /// Why it failed, in its own words if it had any.
    pub fn complaint(&self) -> String {
        let mut lines = self.stderr.lines().map(str::trim).filter(|line| !line.is_empty());
        let error = lines.clone().find_map(|line| line.strip_prefix("error: "));
        let last = lines.rfind(|line| !line.starts_with("note: "));
        let words = error.or(last).map(|line| line.chars().take(500).collect::<String>());
        match (self.measurement.ending, words) {
            (Ending::Timeout, _) => "the time limit was reached".to_owned(),
            (Ending::Memout, _) => "the memory limit was reached".to_owned(),
            (Ending::Signal(signal), None) => format!("signal {signal}"),
            (Ending::Signal(signal), Some(words)) => format!("signal {signal}: {words}"),
            (Ending::Exit(code), None) => format!("exit status {code} and no result"),
            (Ending::Exit(_), Some(words)) => words,
        }
    }
}

/// Starts commands, and stops them all on a signal or on request.
pub struct Launcher {
    executable: PathBuf,
    lifeline: PipeReader,
    holder: Arc<Mutex<Option<PipeWriter>>>,
}

impl Launcher {
    /// Takes over the termination signals of the process.
    pub fn new() -> Result<Self> {
        let executable = std::env::current_exe().map_err(at("craig".as_ref()))?;
        let (lifeline, writer) = io::pipe().map_err(at(&executable))?;
        let holder = Arc::new(Mutex::new(Some(writer)));
        let shared = Arc::clone(&holder);
        on_termination(move || release(&shared))?;
        Ok(Self { executable, lifeline, holder })
    }

    /// Makes every present and future [`run`](Self::run) end as interrupted.
    pub fn stop(&self) {
        release(&self.holder);
    }

    /// The command `craig ARGUMENTS`.
    pub fn craig(&self, arguments: impl IntoIterator<Item = impl Into<OsString>>) -> Vec<OsString> {
        let program = self.executable.clone().into();
        [program].into_iter().chain(arguments.into_iter().map(Into::into)).collect()
    }

    /// Runs `command`, whose output and temporary files go to `directory`.
    pub fn run(
        &self,
        command: Vec<OsString>,
        directory: &Path,
        limits: Limits,
    ) -> Result<Finished> {
        let arguments =
            child_arguments(&Supervision { command, directory: directory.into(), limits });
        let start = |stdin| Command::new(&self.executable).args(arguments).stdin(stdin).output();
        let output = self.lifeline.try_clone().and_then(start).map_err(at(&self.executable))?;
        let is_stopped = self.holder.lock().is_ok_and(|writer| writer.is_none());
        if is_stopped || matches!(output.status.code(), None | Some(INTERRUPTED)) {
            return Err(Error::Interrupted);
        }
        let measurement = serde_json::from_slice(&output.stdout).map_err(|_| {
            let message = String::from_utf8_lossy(&output.stderr);
            Error::Failed(message.trim().trim_start_matches("error: ").to_owned())
        })?;
        let [stdout, stderr] =
            STREAMS.map(|name| tail(&directory.join(name)).map_err(at(directory)));
        Ok(Finished { measurement, stdout: stdout?, stderr: stderr? })
    }
}

fn release(holder: &Mutex<Option<PipeWriter>>) {
    holder.lock().unwrap_or_else(PoisonError::into_inner).take();
}

/// The end of a file, with room for a report that lists millions of atoms.
fn tail(path: &Path) -> io::Result<String> {
    const KEPT: u64 = 1 << 28;
    let (mut file, mut bytes) = (File::open(path)?, Vec::new());
    file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(KEPT)))?;
    file.take(KEPT).read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

#[cfg(not(unix))]
pub fn supervise(_: &[OsString], _: &Path, _: Limits) -> Result<Measurement> {
    Err(Error::Usage("measuring needs a Unix system".to_owned()))
}

#[cfg(not(unix))]
fn on_termination(_: impl FnMut()) -> Result {
    Ok(())
}

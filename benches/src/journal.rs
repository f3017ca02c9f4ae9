//! The records of a benchmark, and the JSON Lines file that lets it resume.

use std::collections::BTreeMap;
use std::fs::{self, File, TryLockError};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use serde::Deserialize;

use crate::error::{Error, Result, at};
use crate::record::{Key, Record, VERSION};

/// How every line starts.
const OPENING: &[u8] = b"{\"version\":";

/// One record for each run, in the order in which they came.
#[derive(Default)]
pub struct Journal {
    records: Vec<Record>,
    positions: BTreeMap<Key, usize>,
    conditions: BTreeMap<String, String>,
    file: Option<(PathBuf, File)>,
}

impl Journal {
    /// Goes on with the file at `path`, without the torn line that it may end in.
    pub fn open(path: &Path) -> Result<Self> {
        let file = File::options().read(true).append(true).create(true).open(path);
        let mut file = file.map_err(at(path))?;
        if !file.metadata().map_err(at(path))?.is_file() {
            return Err(at(path)("records need a regular file"));
        }
        // Some cluster file systems have no locks, which is no reason to stop.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            return Err(at(path)("another benchmark is writing to it"));
        }
        let (mut journal, mut bytes) = (Self::default(), Vec::new());
        file.read_to_end(&mut bytes).map_err(at(path))?;
        let intact = journal.add_lines(path, &bytes)?;
        file.set_len(intact as u64).map_err(at(path))?;
        if bytes[..intact].last().is_some_and(|&last| last != b'\n') {
            file.write_all(b"\n").map_err(at(path))?;
        }
        Ok(Self { file: Some((path.to_owned(), file)), ..journal })
    }

    /// Adds the records of another file.
    pub fn merge(&mut self, path: &Path) -> Result {
        self.add_lines(path, &fs::read(path).map_err(at(path))?).map(drop)
    }

    pub fn records(&self) -> &[Record] {
        &self.records
    }

    pub fn get(&self, key: &Key) -> Option<&Record> {
        self.positions.get(key).map(|&position| &self.records[position])
    }

    /// Refuses to mix the figures of different commands or limits under one name.
    pub fn admit(&mut self, record: &Record) -> Result {
        let (name, new) = (&record.contender, record.conditions());
        let old = self.conditions.entry(name.clone()).or_insert_with(|| new.clone());
        if *old == new {
            return Ok(());
        }
        Err(Error::Usage(format!(
            "the records have {name} as {old}, not as {new}; use another name or another file"
        )))
    }

    /// Adds a run. It replaces an earlier record of the same run, unless that was invalid.
    pub fn add(&mut self, record: Record) -> Result {
        self.admit(&record)?;
        let key = record.key();
        if self.get(&key).is_some_and(|old| *old == record || old.is_invalid()) {
            return Ok(());
        }
        if let Some((path, file)) = &mut self.file {
            let line = serde_json::to_string(&record).map_err(at(path))? + "\n";
            file.write_all(line.as_bytes()).map_err(at(path))?;
        }
        match *self.positions.entry(key).or_insert(self.records.len()) {
            position if position < self.records.len() => self.records[position] = record,
            _ => self.records.push(record),
        }
        Ok(())
    }

    /// Returns how many bytes come before a torn last line.
    fn add_lines(&mut self, path: &Path, bytes: &[u8]) -> Result<usize> {
        let mut intact = 0;
        for (number, line) in (1..).zip(bytes.split_inclusive(|&byte| byte == b'\n')) {
            let fault = |cause| Error::Failed(format!("{}:{number}: {cause}", path.display()));
            let text = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line).trim_ascii();
            if is_torn(line) {
                break;
            }
            if !text.is_empty() {
                let record = parse(text).map_err(fault)?;
                self.admit(&record).map_err(|error| fault(error.to_string()))?;
                self.add(record)?;
            }
            intact += line.len();
        }
        Ok(intact)
    }
}

/// Only the start of one of our own lines counts, so that no other file is ever cut.
fn is_torn(line: &[u8]) -> bool {
    !line.ends_with(b"\n")
        && (line.starts_with(OPENING) || OPENING.starts_with(line))
        && serde_json::from_slice::<serde_json::Value>(line).is_err()
}

fn parse(line: &[u8]) -> std::result::Result<Record, String> {
    #[derive(Deserialize)]
    struct Versioned {
        version: u32,
    }
    let malformed = |error: serde_json::Error| {
        let cause = error.to_string().replace(" at line 1 column ", " in column ");
        format!("not a benchmark record: {cause}")
    };
    match serde_json::from_slice(line).map_err(malformed)? {
        Versioned { version: VERSION } => serde_json::from_slice(line).map_err(malformed),
        Versioned { version } => {
            Err(format!("the record has version {version}, and this craig reads {VERSION}"))
        }
    }
}

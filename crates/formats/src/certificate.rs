//! The files in a certificate's directory, and telling ours from anyone else's.

use std::fs::{self, File};
use std::io::ErrorKind::{NotADirectory, NotFound};
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use crate::paths::locate;

/// The file that holds the interpolants.
pub const INTERPOLANT: &str = "interpolant.aag";

/// Enough for a header, for the id of a step, and for a unit clause with the line end before it.
const EXCERPT_BYTES: u64 = 128;

/// The name of the `cnf` or `lrat` file of `part`, which counts from one.
pub fn part_file(part: usize, extension: &str) -> String {
    format!("part-{part}.{extension}")
}

/// The digits of `part-K.cnf` or `part-K.lrat`.
fn part_digits(name: &str) -> Option<&str> {
    let stem = name.strip_suffix(".cnf").or_else(|| name.strip_suffix(".lrat"))?;
    let digits = stem.strip_prefix("part-")?;
    (!digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())).then_some(digits)
}

fn is_reserved(name: &str) -> bool {
    name == INTERPOLANT || part_digits(name).is_some()
}

/// The names in `folder` that a certificate may replace or remove, in order.
fn reserved_entries(folder: &Path) -> io::Result<Vec<String>> {
    let entries = match fs::read_dir(folder) {
        Err(error) if matches!(error.kind(), NotFound | NotADirectory) => return Ok(Vec::new()),
        entries => entries?,
    };
    let mut names = Vec::new();
    for entry in entries {
        names
            .extend(entry?.file_name().to_str().filter(|name| is_reserved(name)).map(String::from));
    }
    names.sort_unstable();
    Ok(names)
}

/// What a certificate in `folder` lays claim to, as far as it matters beside the `other_outputs`
/// of a run: the folder, its present files, and those that one of the others might become.
pub fn claimed_paths(folder: &Path, other_outputs: &[&Path]) -> io::Result<Vec<PathBuf>> {
    let mut names = reserved_entries(folder)?;
    for path in other_outputs.iter().map(|path| locate(path)) {
        let name = path.file_name().and_then(|name| name.to_str());
        names.extend(name.filter(|name| is_reserved(name)).map(String::from));
    }
    names.sort_unstable();
    names.dedup();
    Ok(names.iter().map(|name| folder.join(name)).chain([folder.to_owned()]).collect())
}

/// Why a certificate cannot go into a directory.
#[derive(Debug, thiserror::Error)]
pub enum FolderError {
    /// This file has a certificate's name, and belongs to none.
    #[error(
        "{} is no part of an earlier certificate; move it, or choose another directory",
        .0.display()
    )]
    Foreign(PathBuf),
    /// The directory or one of its files cannot be read.
    #[error(transparent)]
    Io(#[from] io::Error),
}

/// The files of the certificate in `folder`, if there is one.
///
/// Certificates carry no mark, so they are known by how their files fit together: there is one
/// part more than there are interpolants, and each has its clauses and their refutation.
pub fn earlier_files(folder: &Path) -> Result<Vec<PathBuf>, FolderError> {
    if fs::metadata(folder).is_ok_and(|metadata| !metadata.is_dir()) {
        return Err(io::Error::from(NotADirectory).into());
    }
    let names = reserved_entries(folder)?;
    let interpolants = interpolant_count(&folder.join(INTERPOLANT))?;
    let foreign = |name: &str| Err(FolderError::Foreign(folder.join(name)));
    for (name, digits) in names.iter().filter_map(|name| Some((name, part_digits(name)?))) {
        let part = digits.parse::<usize>().ok().filter(|_| !digits.starts_with('0'));
        match part.zip(interpolants) {
            Some((part, count)) if part - 1 <= count && is_our_part(folder, part, count)? => {}
            _ => return foreign(name),
        }
    }
    if names == [INTERPOLANT] {
        return foreign(INTERPOLANT);
    }
    Ok(names.iter().map(|name| folder.join(name)).collect())
}

/// The outputs of the combinational ASCII AIGER file at `path`, if it is one.
fn interpolant_count(path: &Path) -> io::Result<Option<usize>> {
    Ok(match first_words(path)?.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["aag", _, _, "0", outputs, _] => outputs.parse().ok(),
        _ => None,
    })
}

/// Our clauses start with their header and end in a unit for an interpolant, and the steps of
/// their refutation are numbered on from them.
fn is_our_part(folder: &Path, part: usize, interpolants: usize) -> io::Result<bool> {
    let [cnf, lrat] = ["cnf", "lrat"].map(|extension| folder.join(part_file(part, extension)));
    let (header, step) = (first_words(&cnf)?, first_words(&lrat)?);
    let ([p, format, _, clauses], [id, ..]) = (&header[..], &step[..]) else { return Ok(false) };
    let numbers = clauses.parse::<u64>().ok().zip(id.parse::<u64>().ok());
    Ok([p, format] == ["p", "cnf"]
        && numbers.is_some_and(|(clauses, id)| id.checked_sub(1) == Some(clauses))
        && (interpolants == 0 || ends_in_unit(&cnf)?))
}

/// The words at the start of the first line; none if `path` is no plain file.
fn first_words(path: &Path) -> io::Result<Vec<String>> {
    let mut line = Vec::new();
    if fs::symlink_metadata(path).is_ok_and(|metadata| metadata.is_file()) {
        BufReader::new(File::open(path)?.take(EXCERPT_BYTES)).read_until(b'\n', &mut line)?;
    }
    Ok(String::from_utf8_lossy(&line).split_whitespace().map(String::from).collect())
}

fn ends_in_unit(path: &Path) -> io::Result<bool> {
    let (mut file, mut tail) = (File::open(path)?, Vec::new());
    file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(EXCERPT_BYTES)))?;
    file.read_to_end(&mut tail)?;
    let tail = String::from_utf8_lossy(&tail);
    Ok(tail.lines().last().is_some_and(|line| line.split_whitespace().count() == 2))
}

//! Finding the instances, and naming them the same from any working directory.

mod prepare;
mod unroll;

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

pub use prepare::{Cut, prepare};
use walkdir::WalkDir;

use crate::Args;
use crate::error::{Error, Result, at};

pub const MAX_DEPTH: u32 = 1_000_000;
const ARCHIVES: [&str; 3] = ["gz", "xz", "bz2"];
const MODELS: [&str; 2] = ["aig", "aag"];
const CLAUSE_SETS: [&str; 3] = ["cnf", "gcnf", "dimacs"];

/// One file, and how it becomes an A and a B.
#[derive(Debug)]
pub struct Instance {
    pub path: PathBuf,
    pub cut: Cut,
    /// The directory, as reports name it.
    pub directory: String,
    /// The file's name, with the depth of a model.
    pub name: String,
}

impl Instance {
    /// The files that it is made from.
    pub fn sources(&self) -> impl Iterator<Item = &Path> {
        [self.path.as_path()].into_iter()
    }

    /// The name of the file that keeps it in prepared form.
    pub fn saved_name(&self) -> String {
        let name = file_name(&self.path);
        let plain = strip(&name, &ARCHIVES).unwrap_or(&name);
        let stem = strip(plain, &CLAUSE_SETS).or(strip(plain, &MODELS)).unwrap_or(plain);
        match self.cut {
            Cut::Frames(depth) => format!("{stem}-k{depth}.gcnf"),
            Cut::Percent(_) => format!("{stem}.gcnf"),
        }
    }
}

/// The instances of this shard, in the order of their names.
pub fn discover(args: &Args) -> Result<Vec<Instance>> {
    let mut found = Vec::new();
    for argument in &args.paths {
        let (path, depth) = split_depth(argument)?;
        let is_directory = fs::metadata(path).map_err(at(path))?.is_dir();
        let root = if is_directory { path } else { parent(path) };
        let real_root = root.canonicalize().map_err(at(root))?;
        let files = if is_directory { walk(path)? } else { vec![path.to_owned()] };
        for path in files {
            let is_model = has_extension(&path, &MODELS) || (depth.is_some() && !is_directory);
            let depth = is_model.then(|| depth.unwrap_or(args.depth));
            let below = parent(&path).strip_prefix(root).unwrap_or(Path::new(""));
            let [label, real]: [PathBuf; 2] = [file_name(&real_root).as_ref(), &*real_root]
                .map(|top: &Path| top.iter().chain(below).collect());
            let name = file_name(&path) + &depth.map_or_else(String::new, |d| format!("@{d}"));
            let cut = depth.map_or(Cut::Percent(args.split), Cut::Frames);
            found
                .push((real, Instance { path, cut, directory: label.display().to_string(), name }));
        }
    }
    let (first, step) = args.shard.unwrap_or((1, 1));
    Ok(distinguish(found).into_iter().skip(first - 1).step_by(step).collect())
}

/// Drops what was named twice, and gives directories of one name their whole paths.
fn distinguish(found: Vec<(PathBuf, Instance)>) -> Vec<Instance> {
    let mut places: BTreeMap<String, BTreeSet<PathBuf>> = BTreeMap::new();
    for (real, instance) in &found {
        places.entry(instance.directory.clone()).or_default().insert(real.clone());
    }
    let (mut seen, mut instances) = (BTreeSet::new(), Vec::new());
    for (real, mut instance) in found {
        if places[&instance.directory].len() > 1 {
            instance.directory = real.display().to_string();
        }
        if seen.insert((real, instance.name.clone())) {
            instances.push(instance);
        }
    }
    instances.sort_by(|a, b| (&a.directory, &a.name).cmp(&(&b.directory, &b.name)));
    instances
}

fn walk(directory: &Path) -> Result<Vec<PathBuf>> {
    let is_visible = |entry: &walkdir::DirEntry| {
        entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
    };
    let is_instance =
        |path: &Path| has_extension(path, &CLAUSE_SETS) || has_extension(path, &MODELS);
    let mut files = Vec::new();
    for entry in WalkDir::new(directory).into_iter().filter_entry(is_visible) {
        let path = entry.map_err(|error| Error::Failed(error.to_string()))?.into_path();
        if is_instance(&path) && !path.is_dir() {
            files.push(path);
        }
    }
    if files.is_empty() {
        return Err(at(directory)("there is no .cnf, .dimacs, .gcnf, .aig or .aag file in it"));
    }
    Ok(files)
}

/// Takes `PATH@DEPTH` apart, unless a file has that very name.
fn split_depth(argument: &Path) -> Result<(&Path, Option<u32>)> {
    let is_number = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    match argument.to_str().and_then(|text| text.rsplit_once('@')) {
        Some((path, depth)) if is_number(depth) && !argument.exists() => {
            let Some(depth) = depth.parse().ok().filter(|d| (2..=MAX_DEPTH).contains(d)) else {
                return Err(Error::Usage(format!("{path}: a depth is from 2 to {MAX_DEPTH}")));
            };
            Ok((Path::new(path), Some(depth)))
        }
        _ => Ok((argument, None)),
    }
}

/// The directory of a file, which is `.` for a bare name.
pub fn parent(path: &Path) -> &Path {
    path.parent().filter(|parent| *parent != Path::new("")).unwrap_or(Path::new("."))
}

fn file_name(path: &Path) -> String {
    let name = path.file_name().unwrap_or(path.as_os_str());
    // The debug form keeps names that are not Unicode distinct.
    #[allow(clippy::unnecessary_debug_formatting)]
    name.to_str().map_or_else(|| format!("{name:?}").trim_matches('"').to_owned(), str::to_owned)
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    let name = file_name(path);
    strip(strip(&name, &ARCHIVES).unwrap_or(&name), extensions).is_some()
}

fn strip<'a>(name: &'a str, extensions: &[&str]) -> Option<&'a str> {
    let (stem, extension) = name.rsplit_once('.')?;
    extensions.iter().any(|known| known.eq_ignore_ascii_case(extension)).then_some(stem)
}

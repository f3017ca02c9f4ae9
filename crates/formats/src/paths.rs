//! Which file a path leads to, and the guard that keeps an output from replacing another file of
//! the same run.

use std::path::{Component, Path, PathBuf};
use std::{fs, io};

use rustc_hash::FxHashMap;

/// An output that would replace an input or an earlier output.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{} would overwrite the {role} {}", output.display(), victim.display())]
pub struct Overwrite {
    output: PathBuf,
    role: &'static str,
    victim: PathBuf,
}

/// Fails if one of `outputs` is an input or another output, under any name or link.
///
/// Pipes and devices hold nothing that could be lost, so they may be named any number of times.
pub fn require_distinct(
    inputs: impl IntoIterator<Item = impl AsRef<Path>>,
    outputs: impl IntoIterator<Item = impl AsRef<Path>>,
) -> Result<(), Overwrite> {
    let mut taken = FxHashMap::default();
    for input in inputs {
        let input = input.as_ref();
        taken.extend(Identity::of(input).map(|identity| (identity, ("input", input.to_owned()))));
    }
    for output in outputs {
        let output = output.as_ref();
        let Some(identity) = Identity::of(output) else { continue };
        if let Some((role, victim)) = taken.insert(identity, ("output", output.to_owned())) {
            return Err(Overwrite { output: output.to_owned(), role, victim });
        }
    }
    Ok(())
}

/// What is equal for all names of one file.
#[derive(PartialEq, Eq, Hash)]
enum Identity {
    /// The device and the inode, which hard links share too.
    #[cfg(unix)]
    Inode(u64, u64),
    Location(PathBuf),
}

impl Identity {
    /// `None` for a pipe or a device.
    fn of(path: &Path) -> Option<Self> {
        let location = locate(path);
        match fs::metadata(path).or_else(|_| fs::metadata(&location)) {
            Ok(metadata) if !metadata.is_file() && !metadata.is_dir() => None,
            #[cfg(unix)]
            Ok(metadata) => {
                use std::os::unix::fs::MetadataExt;
                Some(Self::Inode(metadata.dev(), metadata.ino()))
            }
            _ => Some(Self::Location(location)),
        }
    }
}

/// The absolute place of `path` with every link followed, also where the file and its directories
/// are yet to be made. A loop of links stays as it is, and writing will report it.
pub(crate) fn locate(path: &Path) -> PathBuf {
    let mut links_left = MAX_LINKS;
    let mut rest = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let mut place = PathBuf::new();
    loop {
        let mut components = rest.components();
        match components.next() {
            None => return place,
            Some(Component::ParentDir) => _ = place.pop(),
            Some(Component::CurDir) => {}
            Some(component) => place.push(component),
        }
        rest = match fs::read_link(&place) {
            Ok(target) if links_left > 0 => {
                links_left -= 1;
                place.pop();
                target.join(components)
            }
            _ => components.as_path().to_owned(),
        };
    }
}

/// More than any system follows; so many can only be a loop.
const MAX_LINKS: usize = 64;

/// Where the links from `path` lead, even if nothing is there yet. `None` if they pass through an
/// open descriptor: whoever holds it would not see a new file of the same name.
pub(crate) fn follow_links(path: &Path) -> io::Result<Option<PathBuf>> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let parent = directory(&path);
        let is_descriptors = |real: PathBuf| {
            real == Path::new("/dev/fd") || (real.starts_with("/proc") && real.ends_with("fd"))
        };
        if parent.canonicalize().is_ok_and(is_descriptors) {
            return Ok(None);
        }
        match fs::read_link(&path) {
            Ok(target) => path = parent.join(target),
            Err(_) => return Ok(Some(path)),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

pub(crate) fn directory(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

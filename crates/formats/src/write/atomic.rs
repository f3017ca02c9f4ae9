//! Replacing a file all at once or not at all.

use std::fs::{self, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::buffered;

/// Lets `fill` write the file at `path`, which stays as it was if anything fails.
///
/// A file keeps its permissions, and a symbolic link its target. What cannot be replaced, such
/// as a pipe, a device or `/dev/stdout`, is written directly.
pub fn write_atomically(
    path: impl AsRef<Path>,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let path = path.as_ref();
    let existing = match fs::metadata(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        found => Some(found?),
    };
    let is_special = existing.as_ref().is_some_and(|metadata| !metadata.is_file());
    let Some(target) = follow_links(path)?.filter(|_| !is_special) else {
        return buffered(&mut OpenOptions::new().append(true).open(path)?, |out| fill(out));
    };
    let mut builder = tempfile::Builder::new();
    if existing.is_some() {
        // Renaming asks only the directory, and would replace a file that is write-protected.
        OpenOptions::new().write(true).open(&target)?;
    } else {
        // The umask then applies, as to any new file.
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    }
    let directory = directory(&target);
    // Fails with a message that does not name the temporary file.
    fs::metadata(directory)?;
    let mut temporary = builder.prefix(".craig-").tempfile_in(directory)?;
    buffered(temporary.as_file_mut(), |out| fill(out))?;
    if let Some(metadata) = existing {
        temporary.as_file().set_permissions(metadata.permissions())?;
    }
    temporary.persist(target)?;
    Ok(())
}

/// Where the links from `path` lead, even if nothing is there yet. `None` if they pass through an
/// open descriptor: whoever holds it would not see a new file of the same name.
fn follow_links(path: &Path) -> io::Result<Option<PathBuf>> {
    const MAX_LINKS: usize = 64;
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

fn directory(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

//! Replacing a file all at once or not at all.

use std::fs::{self, OpenOptions};
use std::io::{self, Write};
use std::path::Path;

use super::Compression;
use crate::paths::{directory, follow_links};

/// Lets `fill` write the file at `path`, which stays as it was if anything fails. A name that
/// ends in `.gz`, `.xz` or `.bz2` gets that compression.
///
/// A file keeps its permissions, and a symbolic link its target. What cannot be replaced, such
/// as a pipe, a device or `/dev/stdout`, is written directly.
pub fn write_atomically(
    path: impl AsRef<Path>,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let path = path.as_ref();
    let compression = Compression::of(path)?;
    log::info!("writing {}", path.display());
    let existing = match fs::metadata(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        found => Some(found?),
    };
    let is_special = existing.as_ref().is_some_and(|metadata| !metadata.is_file());
    let Some(target) = follow_links(path)?.filter(|_| !is_special) else {
        return compression.pack(&mut OpenOptions::new().append(true).open(path)?, fill);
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
    compression.pack(temporary.as_file_mut(), fill)?;
    if let Some(metadata) = existing {
        temporary.as_file().set_permissions(metadata.permissions())?;
    }
    let bytes = temporary.persist(target)?.metadata()?.len();
    log::info!("wrote {bytes} bytes");
    Ok(())
}

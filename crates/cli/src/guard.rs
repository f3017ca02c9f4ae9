//! What every subcommand checks about its files before it starts: that each output can be written,
//! and that none would replace an input or another output.

use std::path::{Path, PathBuf};

use craig_formats::Compression;
use craig_formats::certificate::{self, FolderError};

use crate::exit::{Exit, Failure, Result};

/// The files of one run.
#[derive(Default)]
pub struct Files<'a> {
    inputs: Vec<&'a Path>,
    outputs: Vec<&'a Path>,
    certificate: Option<&'a Path>,
}

impl<'a> Files<'a> {
    /// A run that reads `inputs`. The shell may have opened a file as `-`.
    pub fn reading(inputs: impl IntoIterator<Item = &'a Path>) -> Self {
        let named = |path| if path == Path::new("-") { Path::new("/dev/stdin") } else { path };
        Self { inputs: inputs.into_iter().map(named).collect(), ..Self::default() }
    }

    pub fn writing(mut self, outputs: impl IntoIterator<Item = &'a Path>) -> Self {
        self.outputs.extend(outputs);
        self
    }

    pub fn certifying(self, certificate: Option<&'a Path>) -> Self {
        Self { certificate, ..self }
    }

    pub fn guard(self) -> Result<()> {
        let mut outputs: Vec<PathBuf> = Vec::new();
        if let Some(folder) = self.certificate {
            outputs = certificate::claimed_paths(folder, &self.outputs)
                .map_err(|error| unusable(folder, &error))?;
        }
        outputs.extend(self.outputs.iter().map(PathBuf::from));
        craig_formats::require_distinct(&self.inputs, &outputs)
            .map_err(|overwrite| Failure::usage(overwrite.to_string()))?;
        if let Some(folder) = self.certificate {
            certificate::earlier_files(folder).map_err(|error| match error {
                FolderError::Foreign(_) => Failure::usage(error.to_string()),
                FolderError::Io(error) => unusable(folder, &error),
            })?;
        }
        self.outputs.iter().try_for_each(|path| require_writable(path))
    }
}

fn unusable(folder: &Path, error: &std::io::Error) -> Failure {
    Failure::new(Exit::BadInput, format!("{}: {error}", folder.display()))
}

fn require_writable(path: &Path) -> Result<()> {
    Compression::of(path)
        .map_err(|error| Failure::usage(format!("{}: {error}", path.display())))?;
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    let cause = match folder {
        _ if path.is_dir() => "it is a directory",
        Some(folder) if !folder.is_dir() => "its directory does not exist",
        _ => return Ok(()),
    };
    Err(Failure::new(Exit::BadInput, format!("{}: cannot be written, as {cause}", path.display())))
}

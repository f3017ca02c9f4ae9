//! Compressed output, chosen by the extension of its file.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use lzma_rust2::{XzOptions, XzWriter};

use super::buffered;

/// The level that gzip, xz and bzip2 all accept, and that the first two use by default.
const LEVEL: u32 = 6;

/// How a file is packed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Compression {
    /// Not at all.
    Plain,
    /// As `.gz`.
    Gzip,
    /// As `.xz`.
    Xz,
    /// As `.bz2`.
    Bzip2,
}

impl Compression {
    /// What the extension of `path` asks for. Plain bytes under the name of another kind of
    /// archive would mislead, so such a name is an error.
    pub fn of(path: &Path) -> io::Result<Self> {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        match extension.to_str() {
            Some("gz") => Ok(Self::Gzip),
            Some("xz") => Ok(Self::Xz),
            Some("bz2") => Ok(Self::Bzip2),
            Some(other @ ("zst" | "zip" | "7z" | "lzma" | "lz4")) => {
                let cause = format!("craig writes no .{other} archive; use .gz, .xz or .bz2");
                Err(io::Error::new(io::ErrorKind::InvalidInput, cause))
            }
            _ => Ok(Self::Plain),
        }
    }

    /// `path` without the extension of its compression, so that it ends in that of its format.
    pub fn strip(path: &Path) -> PathBuf {
        match Self::of(path) {
            Ok(Self::Gzip | Self::Xz | Self::Bzip2) => path.with_extension(""),
            _ => path.to_owned(),
        }
    }

    /// Packs into `out` what `fill` writes.
    pub(super) fn pack(
        self,
        out: &mut dyn Write,
        fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        let fill = |encoder: &mut dyn Write| buffered(encoder, |sink| fill(sink));
        match self {
            Self::Plain => fill(out),
            Self::Gzip => {
                let mut encoder =
                    flate2::write::GzEncoder::new(out, flate2::Compression::new(LEVEL));
                fill(&mut encoder)?;
                encoder.finish()?.flush()
            }
            Self::Xz => {
                let mut encoder = XzWriter::new(out, XzOptions::with_preset(LEVEL))?;
                fill(&mut encoder)?;
                encoder.finish()?.flush()
            }
            Self::Bzip2 => {
                let mut encoder = bzip2::write::BzEncoder::new(out, bzip2::Compression::new(LEVEL));
                fill(&mut encoder)?;
                encoder.finish()?.flush()
            }
        }
    }
}

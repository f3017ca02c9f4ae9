//! Compressed input, known by its first bytes.

use std::cell::{Cell, RefCell};
use std::io::{self, BufReader, Read};
use std::rc::Rc;

use super::{BUFFER_SIZE, ReadOptions, Stream, peek, watched};
use crate::error::{ReadError, ReadErrorKind, Result};

/// An archive may expand to this many bytes whatever its own size. A byte of a problem can take some
/// hundred bytes of memory.
const FREE_BYTES: u64 = 4 << 20;
/// Beyond that, the largest ratios. Real problems stay far below; gzip cannot pass 1032.
const GZIP_RATIO: u64 = 200;
const OTHER_RATIO: u64 = 1000;
/// Four times the dictionary of `xz -9`, with room for the decoder's state.
const XZ_MEMORY_KIB: u32 = 260 << 10;

pub(super) fn unpack<'a>(
    stream: Stream<'a>,
    options: &ReadOptions,
    cut: &Rc<Cell<bool>>,
) -> Result<Stream<'a>> {
    let (head, stream) = peek(stream, 10)?;
    let progress = Rc::new(Progress::default());
    let packed = |stream| {
        BufReader::with_capacity(BUFFER_SIZE, Packed { stream, progress: Rc::clone(&progress) })
    };
    let (format, ratio, decoder): (_, _, Stream) = match head[..] {
        [0x1f, 0x8b, ..] => {
            ("gzip", GZIP_RATIO, Box::new(flate2::bufread::MultiGzDecoder::new(packed(stream))))
        }
        [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => {
            let decoder = lzma_rust2::XzReader::new_mem_limit(packed(stream), true, XZ_MEMORY_KIB);
            ("xz", OTHER_RATIO, Box::new(decoder))
        }
        // The mark of the first block or of the end is needed too, as `BZh9` could be an atom.
        [b'B', b'Z', b'h', b'1'..=b'9', ref mark @ ..]
            if mark == b"1AY&SY" || mark.starts_with(b"\x17rE") =>
        {
            ("bzip2", OTHER_RATIO, Box::new(bzip2::bufread::MultiBzDecoder::new(packed(stream))))
        }
        [0x28, 0xb5, 0x2f, 0xfd, ..] => return Err(unsupported("zstd")),
        [b'P', b'K', 3, 4, ..] => return Err(unsupported("zip")),
        [b'7', b'z', 0xbc, 0xaf, ..] => return Err(unsupported("7z")),
        _ => return Ok(stream),
    };
    let cut = options.allow_truncated.then(|| Rc::clone(cut));
    let archive = Archive { format, ratio, decoder, progress, unpacked: 0, cut };
    Ok(watched(Box::new(archive), &options.interrupt))
}

fn unsupported(format: &str) -> ReadError {
    let cause = format!("this is a {format} archive; unpack it first, or use gzip, xz or bzip2");
    ReadError::new(ReadErrorKind::Malformed, cause)
}

/// What has become of the packed bytes, which the decoders' own errors do not tell reliably.
#[derive(Default)]
struct Progress {
    bytes: Cell<u64>,
    ended: Cell<bool>,
    failure: RefCell<Option<io::Error>>,
}

struct Packed<'a> {
    stream: Stream<'a>,
    progress: Rc<Progress>,
}

impl Read for Packed<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.stream.read(buffer).map_err(|error| {
            self.progress.failure.replace(Some(error));
            io::ErrorKind::Other
        })?;
        self.progress.bytes.update(|bytes| bytes + count as u64);
        self.progress.ended.set(count == 0);
        Ok(count)
    }
}

struct Archive<'a> {
    format: &'static str,
    ratio: u64,
    decoder: Stream<'a>,
    progress: Rc<Progress>,
    unpacked: u64,
    /// Where to note an early end, if that is allowed.
    cut: Option<Rc<Cell<bool>>>,
}

impl Read for Archive<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Self { format, ratio, .. } = *self;
        let refuse = |cause| io::Error::other(ReadError::new(ReadErrorKind::Malformed, cause));
        let error = match self.decoder.read(buffer) {
            Ok(count) => {
                self.unpacked += count as u64;
                if self.unpacked > FREE_BYTES.max(self.progress.bytes.get() * ratio) {
                    return Err(refuse(format!(
                        "the {format} archive expands to over {ratio} times its size; \
                         if that is intended, unpack it first"
                    )));
                }
                return Ok(count);
            }
            Err(error) => error,
        };
        if let Some(failure) = self.progress.failure.take() {
            return Err(failure);
        }
        if !self.progress.ended.get() {
            return Err(refuse(format!("the {format} archive cannot be unpacked: {error}")));
        }
        let Some(cut) = &self.cut else {
            let sign = format!("the {format} archive is cut short");
            return Err(io::Error::other(ReadError::truncated(&sign)));
        };
        cut.set(true);
        self.decoder = Box::new(io::empty());
        Ok(0)
    }
}

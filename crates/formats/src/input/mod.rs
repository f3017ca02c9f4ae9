//! From a path, a pipe or memory to plain bytes.

mod archive;
mod encoding;

use std::cell::Cell;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::Path;
use std::rc::Rc;

use craig_logic::Interrupt;

pub(crate) use encoding::decode_leniently;

use crate::error::{ReadError, Result};

/// Where bytes come from.
#[derive(Clone, Copy, Debug)]
pub enum Input<'a> {
    /// A file.
    Path(&'a Path),
    /// Standard input.
    Stdin,
    /// Memory.
    Bytes {
        /// What messages call it.
        name: &'a str,
        /// The content.
        bytes: &'a [u8],
    },
}

impl Input<'_> {
    /// What messages call this input.
    pub fn name(&self) -> String {
        match self {
            Self::Path(path) => path.display().to_string(),
            Self::Stdin => "<stdin>".to_owned(),
            Self::Bytes { name, .. } => (*name).to_owned(),
        }
    }
}

/// How far a reader goes.
#[derive(Clone, Debug)]
pub struct ReadOptions {
    /// Makes a sign of truncation a warning instead of an error.
    pub allow_truncated: bool,
    /// The most gates that quantifier expansion may make in one input.
    pub size_limit: usize,
    /// Stops the reading.
    pub interrupt: Interrupt,
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self { allow_truncated: false, size_limit: 10_000_000, interrupt: Interrupt::new() }
    }
}

/// The text of `input`: unpacked if it is gzip, xz or bzip2, without a byte-order mark, and with
/// UTF-16 turned into UTF-8.
///
/// [`ReadError::from_io`] gives the meaning of the errors that the reader returns.
pub fn open_text<'a>(input: Input<'a>, options: &ReadOptions) -> Result<Box<dyn BufRead + 'a>> {
    buffered(input, text_stream(input, options, &Rc::default()))
}

/// Like [`open_text`], but a binary proof passes unchanged.
pub fn open_proof<'a>(input: Input<'a>, options: &ReadOptions) -> Result<Box<dyn BufRead + 'a>> {
    buffered(input, unpack(input, options, &Rc::default()).and_then(encoding::proof_to_utf8))
}

pub(crate) type Stream<'a> = Box<dyn Read + 'a>;

pub(crate) const BUFFER_SIZE: usize = 1 << 16;

fn buffered<'a>(input: Input, stream: Result<Stream<'a>>) -> Result<Box<dyn BufRead + 'a>> {
    let stream = stream.map_err(|error| error.in_file(&input.name()))?;
    Ok(Box::new(BufReader::with_capacity(BUFFER_SIZE, stream)))
}

/// Sets `cut` when it passes over the early end of an archive.
pub(crate) fn text_stream<'a>(
    input: Input<'a>,
    options: &ReadOptions,
    cut: &Rc<Cell<bool>>,
) -> Result<Stream<'a>> {
    encoding::to_utf8(unpack(input, options, cut)?)
}

fn unpack<'a>(input: Input<'a>, options: &ReadOptions, cut: &Rc<Cell<bool>>) -> Result<Stream<'a>> {
    let raw: Stream = match input {
        Input::Path(path) => Box::new(File::open(path)?),
        Input::Stdin => Box::new(io::stdin()),
        Input::Bytes { bytes, .. } => Box::new(bytes),
    };
    archive::unpack(watched(raw, &options.interrupt), options, cut)
}

/// The first `count` bytes, or all if there are fewer, and a stream that still starts with them.
fn peek(mut stream: Stream<'_>, count: u64) -> Result<(Vec<u8>, Stream<'_>)> {
    let mut head = Vec::new();
    let ended = (stream.by_ref().take(count).read_to_end(&mut head)? as u64) < count;
    Ok((head.clone(), rejoin(head, stream, ended)))
}

/// Puts `head` back. A stream that has `ended` is not asked again, since a terminal would wait.
pub(crate) fn rejoin(head: Vec<u8>, rest: Stream<'_>, ended: bool) -> Stream<'_> {
    if ended { Box::new(Cursor::new(head)) } else { Box::new(Cursor::new(head).chain(rest)) }
}

fn watched<'a>(stream: Stream<'a>, interrupt: &Interrupt) -> Stream<'a> {
    Box::new(Watched { stream, interrupt: interrupt.clone() })
}

/// Looks at the interrupt before each read, so that no streaming parser has to.
struct Watched<'a> {
    stream: Stream<'a>,
    interrupt: Interrupt,
}

impl Read for Watched<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let size = buffer.len().min(16 * BUFFER_SIZE);
        loop {
            self.interrupt.check().map_err(|stop| io::Error::other(ReadError::from(stop)))?;
            match self.stream.read(&mut buffer[..size]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => return result,
            }
        }
    }
}

//! Byte order marks and UTF-16.

use std::io::{self, BufRead, BufReader, Cursor, Read};

/// A reader with bytes that were taken from it put back.
fn restored<'a>(taken: Vec<u8>, rest: impl BufRead + 'a) -> Box<dyn BufRead + 'a> {
    Box::new(Cursor::new(taken).chain(rest))
}

/// The first `count` bytes, and a reader that still has them.
pub(super) fn peek<'a>(
    mut reader: impl BufRead + 'a,
    count: usize,
) -> io::Result<(Vec<u8>, Box<dyn BufRead + 'a>)> {
    let mut sample = Vec::new();
    reader.by_ref().take(count as u64).read_to_end(&mut sample)?;
    Ok((sample.clone(), restored(sample, reader)))
}

/// The content with one byte a character and no byte order mark; binary proofs pass unchanged.
pub(super) fn decoded<'a>(reader: impl BufRead + 'a) -> io::Result<Box<dyn BufRead + 'a>> {
    let (start, mut reader) = peek(reader, 4)?;
    let (mark_length, low_byte) = match start[..] {
        [0xef, 0xbb, 0xbf, ..] => (3, None),
        [0xff, 0xfe, ..] => (2, Some(0)),
        [0xfe, 0xff, ..] => (2, Some(1)),
        [first, 0, second @ 1..=255, 0] if first != b'a' || second.is_ascii_whitespace() => {
            (0, Some(0))
        }
        [0, 1..=255, 0, 1..=255] => (0, Some(1)),
        _ => (0, None),
    };
    reader.read_exact(&mut [0; 3][..mark_length])?;
    Ok(match low_byte {
        Some(low_byte) => Box::new(BufReader::new(Narrowed { reader, low_byte })),
        None => reader,
    })
}

/// UTF-16 as ASCII. Other characters can only be in comments, so `?` stands for them.
struct Narrowed<R> {
    reader: R,
    low_byte: usize,
}

impl<R: BufRead> Read for Narrowed<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let mut wide = Vec::new();
        self.reader.by_ref().take(2 * out.len() as u64).read_to_end(&mut wide)?;
        for (byte, unit) in out.iter_mut().zip(wide.chunks_exact(2)) {
            let is_ascii = unit[1 - self.low_byte] == 0 && unit[self.low_byte].is_ascii();
            *byte = if is_ascii { unit[self.low_byte] } else { b'?' };
        }
        Ok(wide.len() / 2)
    }
}

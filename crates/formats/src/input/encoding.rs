//! Text as editors save it.

use std::io::Read;

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::{Stream, peek};
use crate::error::{ReadError, ReadErrorKind, Result};

/// Drops a byte-order mark and decodes UTF-16, which without a mark shows by its zero bytes.
pub(super) fn to_utf8(stream: Stream<'_>) -> Result<Stream<'_>> {
    let (head, mut stream) = peek(stream, 4)?;
    let encoding = match head[..] {
        [0xef, 0xbb, 0xbf, ..] => {
            stream.read_exact(&mut [0; 3])?;
            return Ok(stream);
        }
        [0xff, 0xfe, 0, 0] | [0, 0, 0xfe, 0xff] => {
            let cause = "the text is in UTF-32; save it as UTF-8";
            return Err(ReadError::new(ReadErrorKind::Malformed, cause));
        }
        [0xff, 0xfe, ..] | [1..=255, 0, 1..=255, 0] => UTF_16LE,
        [0xfe, 0xff, ..] | [0, 1..=255, 0, 1..=255] => UTF_16BE,
        _ => return Ok(stream),
    };
    let mut builder = DecodeReaderBytesBuilder::new();
    Ok(Box::new(builder.encoding(Some(encoding)).strip_bom(true).build(stream)))
}

/// The same for a proof. A binary one may start with an empty list, whose tag and zero byte look
/// like UTF-16; in text, a blank follows the tag.
pub(super) fn proof_to_utf8(stream: Stream<'_>) -> Result<Stream<'_>> {
    let (head, stream) = peek(stream, 3)?;
    match head[..] {
        [b'a' | b'd', 0, next] if !next.is_ascii_whitespace() => Ok(stream),
        _ => to_utf8(stream),
    }
}

/// Reads bytes that are not UTF-8 as Latin-1, in its Windows form.
pub(crate) fn decode_leniently(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
    }
    text
}

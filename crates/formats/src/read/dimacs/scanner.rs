//! The bytes and numbers of a DIMACS stream, through one small buffer.

use crate::error::{ReadError, Result, excerpt};
use crate::input::{BUFFER_SIZE, Stream};

/// A failure of the stream looks like its end until [`finish`](Self::finish) reports it, which
/// keeps error handling out of the hot loop.
pub(super) struct Scanner<'a> {
    /// `None` after the end.
    stream: Option<Stream<'a>>,
    buffer: Vec<u8>,
    position: usize,
    failure: Option<ReadError>,
    /// The line of the next byte.
    pub line: u64,
}

/// Unless the stream ends sooner, [`Scanner::ahead`] shows at least this many bytes.
const LOOKAHEAD: usize = 64;

impl<'a> Scanner<'a> {
    pub fn new(stream: Stream<'a>) -> Self {
        Self { stream: Some(stream), buffer: Vec::new(), position: 0, failure: None, line: 1 }
    }

    /// The next literal or 0, if it has the usual form: at most seven digits, and then one space
    /// or line feed. All eight bytes are looked at together, with no branch on their number.
    #[inline]
    pub fn plain_literal(&mut self) -> Option<(u32, bool)> {
        const ONES: u64 = u64::from_le_bytes([1; 8]);
        let window: &[u8; 9] = self.buffer.get(self.position..)?.first_chunk()?;
        let negative = window[0] == b'-';
        let word = u64::from_le_bytes(*window[usize::from(negative)..].first_chunk()?);
        let digits = word ^ (ONES * u64::from(b'0'));
        let non_digits = (digits.wrapping_add(ONES * 0x76) | digits) & (ONES * 0x80);
        let bits = non_digits.trailing_zeros() & !7;
        let after = word.checked_shr(bits)? as u8;
        if bits == 0 || (after != b' ' && after != b'\n') {
            return None;
        }
        let digits = digits << (64 - bits);
        let pairs = (digits.wrapping_mul(10) + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
        let quads = (pairs.wrapping_mul(100) + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
        let number = (quads.wrapping_mul(10_000) + (quads >> 32)) as u32;
        if negative && number == 0 {
            return None;
        }
        self.position += usize::from(negative) + bits as usize / 8 + 1;
        self.line += u64::from(after == b'\n');
        Some((number, negative))
    }

    /// The next group, if it has the usual form: a few digits in braces, and then one space.
    #[inline]
    pub fn plain_label(&mut self) -> Option<u32> {
        let [b'{', window @ ..] = self.buffer.get(self.position..)?.first_chunk::<10>()? else {
            return None;
        };
        let length = window.iter().take_while(|byte| byte.is_ascii_digit()).count();
        let (digits @ [_, ..], [b'}', b' ', ..]) = window.split_at(length) else { return None };
        let number = digits.iter().fold(0, |number, digit| 10 * number + u32::from(digit - b'0'));
        self.position += length + 3;
        Some(number)
    }

    #[inline]
    pub fn ahead(&mut self) -> &[u8] {
        if self.buffer.len() - self.position < LOOKAHEAD {
            self.refill();
        }
        &self.buffer[self.position..]
    }

    #[inline]
    pub fn peek(&mut self) -> Option<u8> {
        self.ahead().first().copied()
    }

    /// Passes bytes that were seen through [`ahead`](Self::ahead) and end no line.
    #[inline]
    pub fn skip(&mut self, count: usize) {
        self.position += count;
    }

    /// Passes white space within the line: also a no-break space, the byte-order mark of a
    /// concatenated file and the end-of-file mark of DOS.
    #[inline]
    pub fn skip_blanks(&mut self) {
        while let width @ 1.. = blank_width(self.ahead()) {
            self.position += width;
        }
    }

    /// Passes white space and the ends of lines.
    pub fn skip_space(&mut self) {
        loop {
            self.skip_blanks();
            self.position += match self.ahead() {
                [b'\r', b'\n', ..] => 2,
                [b'\r' | b'\n', ..] => 1,
                _ => return,
            };
            self.line += 1;
        }
    }

    pub fn at_line_end(&mut self) -> bool {
        matches!(self.peek(), None | Some(b'\n' | b'\r'))
    }

    /// Passes the rest of the line, without its end, and shows it to `piece` bit by bit.
    pub fn rest_of_line(&mut self, mut piece: impl FnMut(&[u8])) {
        while !self.at_line_end() {
            let ahead = self.ahead();
            let end = ahead.iter().position(|byte| matches!(byte, b'\n' | b'\r'));
            let end = end.unwrap_or(ahead.len());
            piece(&ahead[..end]);
            self.position += end;
        }
    }

    /// The start of what stands before the next white space.
    pub fn word(&mut self) -> &[u8] {
        let ahead = self.ahead();
        let limit = ahead.len().min(LOOKAHEAD - 8);
        let ends = |&at: &usize| ahead[at].is_ascii_whitespace() || blank_width(&ahead[at..]) > 0;
        &ahead[..(0..limit).find(ends).unwrap_or(limit)]
    }

    /// Reads `what`, a number from 0 to `limit` that starts `offset` bytes ahead.
    #[inline]
    pub fn number(&mut self, offset: usize, limit: u32, what: &str) -> Result<u32> {
        let ahead = self.ahead();
        let digits = ahead[offset..].iter().take(LOOKAHEAD / 2).take_while(|b| b.is_ascii_digit());
        let (end, value) = digits.fold((offset, 0_u64), |(end, value), digit| {
            (end + 1, value.saturating_mul(10).saturating_add(u64::from(digit - b'0')))
        });
        let is_closed = matches!(ahead.get(end), None | Some(b'\n' | b'\r' | b'c' | b'}'))
            || blank_width(&ahead[end..]) > 0;
        if value > u64::from(limit) {
            let word = excerpt(self.word());
            return Err(self.malformed(format!("{word} is too large for {what}: at most {limit}")));
        }
        if end == offset || !is_closed {
            return Err(self.expected(what));
        }
        self.position += end;
        Ok(value as u32)
    }

    #[cold]
    pub fn expected(&mut self, what: &str) -> ReadError {
        let found = match self.peek() {
            None => "the end of the file".to_owned(),
            Some(b'\n' | b'\r') => "the end of the line".to_owned(),
            Some(_) => excerpt(self.word()),
        };
        self.malformed(format!("expected {what}, found {found}"))
    }

    pub fn malformed(&self, cause: impl Into<String>) -> ReadError {
        ReadError::malformed(self.line, cause)
    }

    /// At the end of the stream, the number of its last line.
    pub fn last_line(&self) -> u64 {
        self.line - u64::from(matches!(self.buffer.last(), Some(b'\n' | b'\r')))
    }

    /// The failure of the stream, which explains any fault that a parser saw near it.
    pub fn finish(&mut self) -> Result<()> {
        self.failure.take().map_or(Ok(()), |failure| Err(failure.at(self.line)))
    }

    #[cold]
    fn refill(&mut self) {
        let Some(stream) = &mut self.stream else { return };
        // One byte that was passed stays, for `last_line`.
        let kept = self.position.saturating_sub(1);
        let mut filled = self.buffer.len() - kept;
        self.buffer.copy_within(kept.., 0);
        self.position -= kept;
        self.buffer.resize(BUFFER_SIZE, 0);
        while filled <= LOOKAHEAD {
            match stream.read(&mut self.buffer[filled..]) {
                Ok(count @ 1..) => filled += count,
                end => {
                    self.failure = end.err().map(ReadError::from);
                    self.stream = None;
                    break;
                }
            }
        }
        self.buffer.truncate(filled);
    }
}

#[inline]
fn blank_width(bytes: &[u8]) -> usize {
    match bytes {
        [b' ' | b'\t' | 0x0b | 0x0c | 0x1a | 0xa0, ..] => 1,
        [0xc2, 0xa0, ..] => 2,
        [0xef, 0xbb, 0xbf, ..] => 3,
        _ => 0,
    }
}

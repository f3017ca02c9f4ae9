//! The numbers and tags of a proof file, in text or in the binary encoding.

use std::fmt::Display;
use std::io::{self, BufRead};

use craig_logic::Interrupt;

use super::detect::Syntax;
use super::error::{Fault, ImportErrorKind};

/// No clause or list of hints is longer; this stops a stream that never ends its step.
const MAX_LIST: usize = 1 << 28;
/// The bytes between two progress lines, which take about a second.
const PROGRESS_BYTES: u64 = 1 << 26;
/// The largest variable number in DIMACS.
const MAX_VARIABLE: u64 = i32::MAX as u64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Number(i64),
    /// The `d` of a deletion.
    Delete,
    /// TraceCheck's `*` for literals that were left out.
    Star,
    End,
}

pub(super) struct Scanner<'a> {
    reader: Box<dyn BufRead + 'a>,
    interrupt: &'a Interrupt,
    buffer: Vec<u8>,
    at: usize,
    bytes_read: u64,
    syntax: Syntax,
    pub(super) is_binary: bool,
    next_line: u64,
    /// The line of the latest token, or in a binary file the number of its step.
    pub(super) line: u64,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(
        reader: Box<dyn BufRead + 'a>,
        syntax: Syntax,
        interrupt: &'a Interrupt,
    ) -> Self {
        let is_binary = syntax.format().is_binary();
        Self {
            reader,
            interrupt,
            buffer: Vec::new(),
            at: 0,
            bytes_read: 0,
            syntax,
            is_binary,
            next_line: 1,
            line: 1,
        }
    }

    pub(super) fn malformed(&self, cause: impl Display) -> Fault {
        Fault::new(ImportErrorKind::Malformed, self.line, cause)
    }

    /// The error for `token` in the place of `expected`.
    pub(super) fn unexpected(&self, token: Token, expected: &str) -> Fault {
        self.malformed(match token {
            Token::End => "the file ends in the middle of a step".to_owned(),
            Token::Number(number) => format!("expected {expected}, found {number}"),
            Token::Delete => format!("expected {expected}, found `d`"),
            Token::Star => format!("expected {expected}, found `*`"),
        })
    }

    /// The first token of a step. A binary addition gives its first number.
    pub(super) fn start_step(&mut self) -> Result<Token, Fault> {
        if !self.is_binary {
            return self.token();
        }
        match self.binary_tag()? {
            None => Ok(Token::End),
            Some(b'd') => Ok(Token::Delete),
            Some(b'a') if self.syntax == Syntax::LratUnsignedIds => {
                self.binary_code().map(Token::Number)
            }
            Some(b'a') => self.binary_number().map(Token::Number),
            Some(tag) => {
                Err(self.malformed(format!("a binary step starts with `a` or `d`, not byte {tag}")))
            }
        }
    }

    /// The first byte of the next binary step, after any status lines of the solver.
    fn binary_tag(&mut self) -> Result<Option<u8>, Fault> {
        while let Some(tag) = self.peek()? {
            self.at += 1;
            if matches!(tag, b'c' | b's') && self.peek()?.is_some_and(is_blank) {
                while self.take()?.is_some_and(|byte| byte != b'\n' && byte != 0) {}
                continue;
            }
            (self.line, self.next_line) = (self.next_line, self.next_line + 1);
            return Ok(Some(tag));
        }
        Ok(None)
    }

    /// The letter that starts the next list of FRAT.
    pub(super) fn frat_tag(&mut self) -> Result<Option<u8>, Fault> {
        loop {
            let word = if self.is_binary {
                Vec::from_iter(self.binary_tag()?)
            } else {
                self.skip_blanks()?;
                self.word(Vec::new())?.to_ascii_lowercase()
            };
            match word[..] {
                [] => return Ok(None),
                [tag @ (b'o' | b'a' | b'l' | b'd' | b'f' | b'r' | b't')] => return Ok(Some(tag)),
                [b'c', ..] | [b's'] if !self.is_binary => self.skip_line()?,
                [b'i' | b'x'] => return Err(self.xor_step()),
                _ => {
                    let found = word.escape_ascii();
                    return Err(self.malformed(format!("expected a FRAT step, found `{found}`")));
                }
            }
        }
    }

    /// Passes the id of a FRAT step, which in binary has no sign bit.
    pub(super) fn unsigned_id(&mut self) -> Result<(), Fault> {
        match self.unsigned_token()? {
            Token::Number(1..) => Ok(()),
            token => Err(self.unexpected(token, "a clause id")),
        }
    }

    /// Passes numbers up to a zero.
    pub(super) fn skip_list(&mut self) -> Result<(), Fault> {
        loop {
            match self.unsigned_token()? {
                Token::Number(0) => return Ok(()),
                Token::Number(_) => {}
                token => return Err(self.unexpected(token, "a clause id")),
            }
        }
    }

    fn unsigned_token(&mut self) -> Result<Token, Fault> {
        if self.is_binary { self.binary_code().map(Token::Number) } else { self.text_token() }
    }

    fn xor_step(&self) -> Fault {
        let cause = "this step reasons with XOR constraints, and is no resolution; solve again \
                     without Gaussian elimination";
        Fault::new(ImportErrorKind::NotResolution, self.line, cause)
    }

    #[inline]
    pub(super) fn token(&mut self) -> Result<Token, Fault> {
        if self.is_binary { self.binary_number().map(Token::Number) } else { self.text_token() }
    }

    /// Reads numbers up to a zero into `list`, starting with `token`.
    pub(super) fn list(
        &mut self,
        mut token: Token,
        item: &str,
        list: &mut Vec<i64>,
    ) -> Result<(), Fault> {
        list.clear();
        loop {
            match token {
                Token::Number(0) => return Ok(()),
                Token::Number(_) if list.len() == MAX_LIST => {
                    return Err(self.malformed(format!("a step has over {MAX_LIST} numbers")));
                }
                Token::Number(number) => list.push(number),
                _ => return Err(self.unexpected(token, item)),
            }
            token = self.token()?;
        }
    }

    /// Reads clause ids up to a zero.
    pub(super) fn ids(&mut self, list: &mut Vec<i64>) -> Result<(), Fault> {
        let first = self.token()?;
        self.list(first, "a clause id", list)
    }

    /// Reads literals up to a zero, starting with `token`.
    pub(super) fn literals(&mut self, token: Token, list: &mut Vec<i64>) -> Result<(), Fault> {
        self.list(token, "a literal", list)?;
        match list.iter().find(|number| number.unsigned_abs() > MAX_VARIABLE) {
            Some(number) => {
                Err(self.malformed(format!("literal {number} is beyond {MAX_VARIABLE}")))
            }
            None => Ok(()),
        }
    }

    #[inline]
    fn peek(&mut self) -> Result<Option<u8>, Fault> {
        if self.at == self.buffer.len() {
            self.refill()?;
        }
        Ok(self.buffer.get(self.at).copied())
    }

    #[cold]
    fn refill(&mut self) -> Result<(), Fault> {
        self.interrupt.check().map_err(|_| Fault::interrupted(self.line))?;
        let bytes = loop {
            match self.reader.fill_buf() {
                Ok(bytes) => break bytes,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(Fault::new(ImportErrorKind::Io, self.line, error)),
            }
        };
        bytes[..bytes.len().min(1 << 14)].clone_into(&mut self.buffer);
        self.reader.consume(self.buffer.len());
        self.at = 0;
        self.bytes_read += self.buffer.len() as u64;
        if self.bytes_read % PROGRESS_BYTES < self.buffer.len() as u64 {
            log::info!("read {} MB of the proof, to line {}", self.bytes_read >> 20, self.line);
        }
        Ok(())
    }

    fn take(&mut self) -> Result<Option<u8>, Fault> {
        let byte = self.peek()?;
        self.at += usize::from(byte.is_some());
        Ok(byte)
    }

    /// A number whose lowest bit is its sign.
    #[inline]
    fn binary_number(&mut self) -> Result<i64, Fault> {
        match self.binary_code()? {
            1 => Err(self.malformed("a number is not in the binary encoding")),
            code => Ok(if code & 1 == 1 { -(code >> 1) } else { code >> 1 }),
        }
    }

    /// A number in groups of seven bits, the lowest first.
    #[inline]
    fn binary_code(&mut self) -> Result<i64, Fault> {
        let mut code = 0;
        for shift in (0..63).step_by(7) {
            let Some(byte) = self.peek()? else { return Err(self.unexpected(Token::End, "")) };
            self.at += 1;
            code |= i64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                if byte == 0 && shift > 0 {
                    return Err(self.malformed("a number is not in the binary encoding"));
                }
                return Ok(code);
            }
        }
        Err(self.malformed("a number is too large"))
    }

    /// Passes white space, and gives the byte after it without taking it.
    #[inline]
    fn skip_blanks(&mut self) -> Result<Option<u8>, Fault> {
        while let Some(byte) = self.peek()? {
            if !is_blank(byte) {
                self.line = self.next_line;
                return Ok(Some(byte));
            }
            self.at += 1;
            let ends_line = byte == b'\n' || (byte == b'\r' && self.peek()? != Some(b'\n'));
            self.next_line += u64::from(ends_line);
        }
        Ok(None)
    }

    fn skip_line(&mut self) -> Result<(), Fault> {
        while self.peek()?.is_some_and(|byte| byte != b'\n' && byte != b'\r') {
            self.at += 1;
        }
        Ok(())
    }

    #[inline]
    fn text_token(&mut self) -> Result<Token, Fault> {
        while let Some(byte) = self.skip_blanks()? {
            if byte == b'-' || byte.is_ascii_digit() {
                return self.text_number(byte == b'-');
            }
            match self.word(Vec::new())?.to_ascii_lowercase()[..] {
                [b'd'] => return Ok(Token::Delete),
                [b'*'] => return Ok(Token::Star),
                // Solvers that print their proof put it among their status lines, and PicoSAT
                // starts with `%RUPD32`.
                [b'c' | b'%', ..] | [b's' | b'o'] => self.skip_line()?,
                [b'x'] if self.syntax == Syntax::Frat => return Err(self.xor_step()),
                [b'p'] => return Err(self.malformed("a `p` header starts a formula, not a proof")),
                ref word => return Err(self.bad_word(word)),
            }
        }
        Ok(Token::End)
    }

    #[inline]
    fn text_number(&mut self, is_negative: bool) -> Result<Token, Fault> {
        self.at += usize::from(is_negative);
        let mut magnitude: i64 = 0;
        while let Some(digit @ b'0'..=b'9') = self.peek()? {
            self.at += 1;
            let next =
                magnitude.checked_mul(10).and_then(|tens| tens.checked_add((digit - b'0').into()));
            magnitude = next.ok_or_else(|| self.malformed("a number is too large"))?;
        }
        if is_negative && magnitude == 0 {
            return Err(self.malformed("expected a nonzero number after `-`"));
        }
        let number = if is_negative { -magnitude } else { magnitude };
        if self.peek()?.is_none_or(is_blank) {
            return Ok(Token::Number(number));
        }
        let word = self.word(number.to_string().into_bytes())?;
        Err(self.bad_word(&word))
    }

    /// Completes `word` up to the next blank, or far enough for a message.
    fn word(&mut self, mut word: Vec<u8>) -> Result<Vec<u8>, Fault> {
        while let Some(byte) = self.peek()?.filter(|&byte| !is_blank(byte) && word.len() < 32) {
            word.push(byte);
            self.at += 1;
        }
        Ok(word)
    }

    fn bad_word(&self, word: &[u8]) -> Fault {
        self.malformed(format!("expected a number, found `{}`", word.escape_ascii()))
    }
}

/// White space, and the byte with which DOS ends a file.
#[inline]
fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r' | 0x1a)
}

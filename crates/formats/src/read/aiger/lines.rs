//! The lines and the packed numbers of an AIGER file.

use crate::error::{ReadError, Result, excerpt};
use crate::read::{parse_count, split_line, words};

pub(super) struct Lines<'a> {
    rest: &'a [u8],
    /// The line last read. The packed gates count as no line.
    pub number: u64,
}

impl<'a> Lines<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { rest: bytes, number: 0 }
    }

    /// The next line that is not blank, without the space around it.
    pub fn next_line(&mut self) -> Option<&'a [u8]> {
        while !matches!(self.rest, [] | [0x1a]) {
            let (line, rest) = split_line(self.rest);
            self.rest = rest.unwrap_or_default();
            self.number += 1;
            if let line @ [_, ..] = line.trim_ascii() {
                return Some(line);
            }
        }
        None
    }

    /// A line that is `what`: from `least` to `N` numbers, of which the missing ones are 0.
    pub fn numbers<const N: usize>(&mut self, least: usize, what: &str) -> Result<[u32; N]> {
        let line = self.next_line().ok_or_else(|| self.cut_before(what))?;
        self.parse(line, least, what)
    }

    pub fn parse<const N: usize>(&self, line: &[u8], least: usize, what: &str) -> Result<[u32; N]> {
        let wrong = || self.malformed(format!("expected {what}, found {}", excerpt(line)));
        let (mut numbers, mut count) = ([0; N], 0);
        for word in words(line) {
            *numbers.get_mut(count).ok_or_else(wrong)? = parse_count(word).ok_or_else(wrong)?;
            count += 1;
        }
        if count < least { Err(wrong()) } else { Ok(numbers) }
    }

    /// A number in groups of seven bits, the lowest first.
    pub fn packed(&mut self) -> Result<u32> {
        let mut value = 0_u64;
        for shift in (0..35).step_by(7) {
            let byte = *self.rest.split_off_first().ok_or_else(|| self.cut_before("a gate"))?;
            value |= u64::from(byte & 0x7f) << shift;
            if let (..0x80, Ok(value)) = (byte, u32::try_from(value)) {
                return Ok(value);
            }
        }
        Err(self.malformed("a number among the binary gates has over 32 bits"))
    }

    pub fn malformed(&self, cause: impl Into<String>) -> ReadError {
        ReadError::malformed(self.number, cause)
    }

    fn cut_before(&self, what: &str) -> ReadError {
        self.malformed(format!("the file is cut short: the header promises {what} that is missing"))
    }
}

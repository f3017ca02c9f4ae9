//! A small, strict LRAT checker. It uses nothing else of craig, so it is all that a verdict on a
//! certificate has to trust.
//!
//! Every step must follow by unit propagation over its hints, in their order.

use std::io::{self, Write};

use rustc_hash::FxHashMap;

/// Checks the text of a proof as it is written to it. A wrong step is an error of the kind
/// `InvalidData`.
#[derive(Default)]
pub struct Verifier {
    /// Literals are twice a dense variable index, plus one if negative.
    variables: FxHashMap<u64, u32>,
    literals: Vec<u32>,
    clauses: FxHashMap<i64, (usize, usize)>,
    is_true: Vec<bool>,
    trail: Vec<u32>,
    is_refuted: bool,
    /// The line being read, counted from zero, and its numbers so far.
    line: u64,
    numbers: Vec<i64>,
    digits: Option<i64>,
    is_negative: bool,
    is_deletion: bool,
    is_comment: bool,
}

impl Verifier {
    /// A checker for a refutation of `clauses`, which are numbered from one.
    pub fn new(clauses: impl Iterator<Item = impl Iterator<Item = i64>>) -> Self {
        let mut verifier = Self::default();
        for (id, clause) in (1..).zip(clauses) {
            let range = verifier.store(clause);
            verifier.clauses.insert(id, range);
        }
        verifier
    }

    /// Ends the proof, which must have derived the empty clause.
    pub fn finish(mut self) -> io::Result<()> {
        self.write_all(b"\n")?;
        if self.is_refuted {
            return Ok(());
        }
        Err(io::Error::new(io::ErrorKind::InvalidData, " the proof ends before the empty clause"))
    }

    fn store(&mut self, clause: impl Iterator<Item = i64>) -> (usize, usize) {
        let start = self.literals.len();
        for number in clause {
            let fresh = self.variables.len() as u32;
            let variable = *self.variables.entry(number.unsigned_abs()).or_insert(fresh);
            self.literals.push(2 * variable + u32::from(number < 0));
        }
        self.is_true.resize(2 * self.variables.len(), false);
        (start, self.literals.len())
    }

    fn take_byte(&mut self, byte: u8) -> Result<(), String> {
        let at_word_start = self.digits.is_none() && !self.is_negative;
        match byte {
            _ if self.is_comment && byte != b'\n' => {}
            b'0'..=b'9' => {
                let shifted = self.digits.unwrap_or(0).checked_mul(10);
                let value = shifted.and_then(|value| value.checked_add(i64::from(byte - b'0')));
                self.digits = Some(value.ok_or("a number is too large")?);
            }
            b'-' if at_word_start => self.is_negative = true,
            b'd' if at_word_start && self.numbers.len() == 1 => self.is_deletion = true,
            b'c' if at_word_start && self.numbers.is_empty() => self.is_comment = true,
            b' ' | b'\t' | b'\r' | b'\n' if at_word_start || self.digits.is_some() => {
                let sign = if std::mem::take(&mut self.is_negative) { -1 } else { 1 };
                self.numbers.extend(self.digits.take().map(|digits| sign * digits));
                if byte == b'\n' {
                    let mut numbers = std::mem::take(&mut self.numbers);
                    self.take_line(&numbers)?;
                    numbers.clear();
                    (self.numbers, self.is_deletion, self.is_comment) = (numbers, false, false);
                    self.line += 1;
                }
            }
            _ => return Err(format!("unexpected `{}`", byte.escape_ascii())),
        }
        Ok(())
    }

    fn take_line(&mut self, numbers: &[i64]) -> Result<(), String> {
        let (&id, body) = match numbers {
            [] => return Ok(()),
            [id, body @ .., 0] => (id, body),
            _ => return Err("the line does not end in 0".into()),
        };
        if self.is_deletion {
            for id in body {
                self.clauses.remove(id);
            }
            return Ok(());
        }
        let end = body.iter().position(|&number| number == 0).ok_or("the step has no hints")?;
        let range = self.store(body[..end].iter().copied());
        self.refute_negation(range, &body[end + 1..])?;
        self.is_refuted |= end == 0;
        match self.clauses.insert(id, range) {
            None if id > 0 => Ok(()),
            _ => Err(format!("the id {id} is not new")),
        }
    }

    fn refute_negation(
        &mut self,
        (start, end): (usize, usize),
        hints: &[i64],
    ) -> Result<(), String> {
        for literal in self.trail.drain(..) {
            self.is_true[literal as usize] = false;
        }
        for literal in &self.literals[start..end] {
            self.is_true[(literal ^ 1) as usize] = true;
            self.trail.push(literal ^ 1);
        }
        for (position, hint) in hints.iter().enumerate() {
            let &(start, end) =
                self.clauses.get(hint).ok_or_else(|| format!("there is no clause {hint}"))?;
            let mut open =
                self.literals[start..end].iter().filter(|&l| !self.is_true[(l ^ 1) as usize]);
            let Some(&unit) = open.next() else {
                let is_last = position + 1 == hints.len();
                return if is_last {
                    Ok(())
                } else {
                    Err(format!("hints follow the conflict {hint}"))
                };
            };
            if open.any(|&other| other != unit) {
                return Err(format!("the hint {hint} is not a unit clause there"));
            }
            self.is_true[unit as usize] = true;
            self.trail.push(unit);
        }
        Err("the hints lead to no conflict".into())
    }
}

impl Write for Verifier {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        for &byte in bytes {
            self.take_byte(byte).map_err(|cause| {
                io::Error::new(io::ErrorKind::InvalidData, format!("{}: {cause}", self.line + 1))
            })?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

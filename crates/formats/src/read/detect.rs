//! Telling formats apart by their first lines.
//!
//! `c & !d` is both a DIMACS comment and a formula, and `17` both a literal and an atom. So such
//! lines decide nothing, and the first line that only one format allows does.

use std::io::Read;

use super::{cnf_result, split_line, words};
use crate::error::{ReadError, Result};
use crate::input::{Stream, rejoin};
use crate::spelling::NO_FORMULAS;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Syntax {
    Dimacs,
    CnfResult,
    Sat,
    Aiger,
    Text,
    /// A result in text that says that it has no formula.
    NoFormulas,
    /// Blank lines and comments alone.
    Nothing,
}

pub(super) struct Detected<'a> {
    pub syntax: Syntax,
    /// The whole input, from its first byte.
    pub stream: Stream<'a>,
}

/// This much of a line is enough to judge it.
const LINE_START: usize = 256;

pub(super) fn detect(mut stream: Stream<'_>) -> Result<Detected<'_>> {
    let mut head = Vec::new();
    loop {
        let wanted = head.len().max(4096);
        let ended = stream.by_ref().take(wanted as u64).read_to_end(&mut head)? < wanted;
        if let Some(syntax) = classify(&head, ended)? {
            return Ok(Detected { syntax, stream: rejoin(head, stream, ended) });
        }
    }
}

/// `None` if more of the input is needed.
fn classify(head: &[u8], ended: bool) -> Result<Option<Syntax>> {
    let (mut rest, mut number) = (Some(head), 0);
    let (mut is_result, mut is_empty_result) = (false, false);
    let (mut may_be_formula, mut has_number, mut has_remark) = (false, false, false);
    while let Some(bytes) = rest {
        let line;
        (line, rest) = split_line(bytes);
        number += 1;
        let line = line.trim_ascii_start();
        if rest.is_none() && !ended && line.len() < LINE_START {
            break;
        }
        let line = &line[..line.len().min(LINE_START)];
        // Outside ASCII only spaces can matter here.
        let line = String::from_utf8_lossy(line).replace(['\u{a0}', '\u{feff}'], " ");
        let line = line.to_ascii_lowercase();
        is_result |= cnf_result::is_legend(&line);
        is_empty_result |= line.split_whitespace().eq(NO_FORMULAS.split(' '));
        match judge(&line).map_err(|cause| ReadError::malformed(number, cause))? {
            Verdict::Is(Syntax::Dimacs) if is_result => return Ok(Some(Syntax::CnfResult)),
            Verdict::Is(syntax) => return Ok(Some(syntax)),
            Verdict::Number => has_number = true,
            Verdict::StartsWithC => may_be_formula = true,
            Verdict::DimacsComment => has_remark = true,
            Verdict::Blank => {}
        }
    }
    Ok(ended.then_some(match (has_remark, has_number) {
        (true, true) => Syntax::Dimacs,
        (false, _) if has_number || may_be_formula => Syntax::Text,
        _ if is_empty_result => Syntax::NoFormulas,
        _ => Syntax::Nothing,
    }))
}

enum Verdict {
    Is(Syntax),
    /// A literal or an atom.
    Number,
    /// A DIMACS comment or a formula.
    StartsWithC,
    /// A DIMACS comment that is no formula.
    DimacsComment,
    /// Nothing, or a comment of both.
    Blank,
}

fn judge(line: &str) -> std::result::Result<Verdict, &'static str> {
    let mut words = words(line.as_bytes());
    let (first, second) = (words.next().unwrap_or_default(), words.next().unwrap_or_default());
    let second_is_word = second.first().is_some_and(u8::is_ascii_alphanumeric);
    Ok(match first {
        [] | [b'%' | b'#', ..] => Verdict::Blank,
        b"c" if second_is_word => Verdict::DimacsComment,
        [b'c', ..] => Verdict::StartsWithC,
        _ if line.contains('\0') => {
            return Err("this is binary data in no format that craig reads");
        }
        b"p" if second.starts_with(b"sat") => Verdict::Is(Syntax::Sat),
        b"p" if second_is_word => Verdict::Is(Syntax::Dimacs),
        b"aag" | b"aig" if second_is_word => Verdict::Is(Syntax::Aiger),
        b"a" | b"d" | b"e" | b"h" | b"x" if is_integer(second) => Verdict::Is(Syntax::Dimacs),
        [b'x', rest @ ..] if is_integer(rest) && is_integer(second) => Verdict::Is(Syntax::Dimacs),
        b"0" if second.is_empty() => Verdict::Is(Syntax::Dimacs),
        [b'{', ..] => Verdict::Is(Syntax::Dimacs),
        _ if is_integer(first) && is_integer(second) => Verdict::Is(Syntax::Dimacs),
        _ if is_integer(first) && second.is_empty() => Verdict::Number,
        b"(set-logic" | b"(set-option" | b"(set-info" | b"(declare-const" | b"(declare-fun"
        | b"(define-fun" => return Err("this is SMT-LIB, which only `craig smt` reads"),
        b"module" | b"digraph" if second_is_word => {
            return Err("Verilog and DOT are written but not read; use text, AIGER or CNF");
        }
        _ => Verdict::Is(Syntax::Text),
    })
}

fn is_integer(word: &[u8]) -> bool {
    let digits = word.strip_prefix(b"-").unwrap_or(word);
    !digits.is_empty() && digits.iter().all(u8::is_ascii_digit)
}

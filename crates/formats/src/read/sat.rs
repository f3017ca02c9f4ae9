//! DIMACS `.sat`, through the `dimacs` crate.
//!
//! That crate recurses on nesting and on runs of comments, and does not check numbers for
//! overflow. So it sees only checked tokens, in slices of bounded depth: a finished slice is
//! replaced by a number above every variable.

use craig_logic::{Atom, Edge, Workspace};
use dimacs::{Formula, Instance, Loc, Sign};

use super::dimacs::MAX_VAR;
use super::{Context, parse_count, split_line, words};
use crate::error::{ReadError, Result, excerpt};
use crate::{Document, DocumentKind};

const SLICE_DEPTH: u32 = 32;

#[derive(Clone, Copy)]
enum Token {
    Symbol(&'static str),
    Number(u64),
}

struct Reader<'a> {
    workspace: &'a mut Workspace,
    /// The tokens that no slice has taken yet, with their lines.
    tokens: Vec<(Token, u64)>,
    /// For each open parenthesis its first token, operator included, and the depth inside it.
    open: Vec<(usize, u32)>,
    slices: Vec<Edge>,
    largest_var: u32,
}

pub(super) fn read(
    bytes: &[u8],
    workspace: &mut Workspace,
    context: &mut Context,
) -> Result<Document> {
    let mut reader = Reader {
        workspace,
        tokens: Vec::new(),
        open: Vec::new(),
        slices: Vec::new(),
        largest_var: 0,
    };
    let (mut rest, mut line, mut header) = (Some(bytes), 0, None);
    while let Some(bytes @ [_, ..]) = rest {
        let mut text;
        (text, rest) = split_line(bytes);
        line += 1;
        text = text.trim_ascii();
        if header.is_none() && matches!(text, [b'p' | b'P', ..]) {
            let declared;
            (declared, text) = read_header(text, line)?;
            header = Some((declared, line));
        }
        while !matches!(text, [] | [b'c' | b'C' | b'%' | b'#' | 0x1a, ..]) {
            context.options.interrupt.poll(text.len() + line as usize)?;
            text = reader.token(text, line)?.trim_ascii_start();
        }
    }
    if let Some(&(start, _)) = reader.open.last() {
        let cause = format!("the file ends inside the `(` of line {}", reader.tokens[start].1);
        return Err(ReadError::malformed(line, cause));
    }
    if reader.tokens.is_empty() {
        return Err(ReadError::malformed(line, "expected a formula after the header"));
    }
    let root = reader.take_slice(0, line)?;
    let found = reader.largest_var;
    if let Some((declared, line)) = header.filter(|&(declared, _)| declared < found) {
        let cause = format!("the header declares {declared} variables, but there are {found}");
        context.warn(Some(line), &cause);
    }
    let declared_vars = header.map_or(0, |(declared, _)| declared).max(found);
    Ok(Document { declared_vars, ..Document::of_formulas(DocumentKind::Sat, vec![root]) })
}

/// The declared number of variables, and the rest of the line.
fn read_header(text: &[u8], line: u64) -> Result<(u32, &[u8])> {
    let start = text.iter().position(u8::is_ascii_digit).unwrap_or(text.len());
    let (digits, rest) = split_digits(&text[start..]);
    let keywords = words(&text[..start]).collect::<Vec<_>>().join(&b' ').to_ascii_lowercase();
    let is_known = matches!(&keywords[..], b"p sat" | b"p sate" | b"p satx" | b"p satex");
    let count =
        parse_count(digits).filter(|&count| is_known && count <= MAX_VAR).ok_or_else(|| {
            let cause = format!("expected a header such as `p sat 3`, found {}", excerpt(text));
            ReadError::malformed(line, cause)
        })?;
    Ok((count, rest.trim_ascii_start()))
}

fn split_digits(text: &[u8]) -> (&[u8], &[u8]) {
    text.split_at(text.iter().take_while(|byte| byte.is_ascii_digit()).count())
}

impl Reader<'_> {
    /// Takes the token at the start of `text`, and returns what follows it.
    fn token<'t>(&mut self, text: &'t [u8], line: u64) -> Result<&'t [u8]> {
        let (digits, rest) = split_digits(text);
        if let Some(number @ 1..=MAX_VAR) = parse_count(digits) {
            self.largest_var = self.largest_var.max(number);
            self.tokens.push((Token::Number(number.into()), line));
            return Ok(rest);
        }
        let starts = |symbol: &&str| {
            text.get(..symbol.len()).is_some_and(|s| s.eq_ignore_ascii_case(symbol.as_bytes()))
        };
        let Some(symbol) = ["(", ")", "*", "+", "-", "=", "xor"].into_iter().find(starts) else {
            let found = excerpt(words(text).next().unwrap_or(text));
            let cause =
                format!("expected an operator or a variable from 1 to {MAX_VAR}, found {found}");
            return Err(ReadError::malformed(line, cause));
        };
        if symbol == "(" {
            let has_operator = matches!(self.tokens.last(), Some((Token::Symbol(s), _)) if !matches!(*s, "(" | ")"));
            self.open.push((self.tokens.len() - usize::from(has_operator), 1));
        }
        self.tokens.push((Token::Symbol(symbol), line));
        if symbol == ")" {
            self.close(line)?;
        }
        Ok(&text[symbol.len()..])
    }

    fn close(&mut self, line: u64) -> Result<()> {
        let (start, depth) =
            self.open.pop().ok_or_else(|| ReadError::malformed(line, "this `)` closes nothing"))?;
        if depth >= SLICE_DEPTH {
            let slice = self.take_slice(start, line)?;
            self.slices.push(slice);
            self.tokens.push((Token::Number(u64::from(MAX_VAR) + self.slices.len() as u64), line));
        } else if let Some((_, outer)) = self.open.last_mut() {
            *outer = (*outer).max(depth + 1);
        }
        Ok(())
    }

    /// Parses and removes the tokens from `start` on.
    fn take_slice(&mut self, start: usize, last_line: u64) -> Result<Edge> {
        // With a line for each token, the place of an error identifies the token.
        let mut source = String::from("p satex 1 (\n");
        let mut digits = itoa::Buffer::new();
        let tokens = self.tokens.split_off(start);
        for &(token, _) in &tokens {
            source += match token {
                Token::Symbol(symbol) => symbol,
                Token::Number(number) => digits.format(number),
            };
            source.push('\n');
        }
        source.push(')');
        let place = match dimacs::parse_dimacs(&source) {
            Ok(Instance::Sat { formula, .. }) => return Ok(self.build(&formula)),
            other => other.err().map(|error| error.loc),
        };
        let culprit = (2..).zip(&tokens).find(|&(row, _)| place == Some(Loc::new(row, 1)));
        Err(ReadError::malformed(
            culprit.map_or(last_line, |(_, &(_, line))| line),
            "expected one formula: a literal, `(f)`, `-(f)`, or `*`, `+`, `xor` or `=` and `(f ...)`",
        ))
    }

    /// Recurses no deeper than a slice.
    fn build(&mut self, formula: &Formula) -> Edge {
        let operands = match formula {
            Formula::Lit(lit) => {
                let number = lit.var().to_u64();
                let node = match number.checked_sub(u64::from(MAX_VAR) + 1) {
                    Some(slice) => self.slices[slice as usize],
                    None => self.workspace.atom(&Atom::Number(number as u32)),
                };
                return node ^ (lit.sign() == Sign::Neg);
            }
            Formula::Paren(inner) => return self.build(inner),
            Formula::Neg(inner) => return !self.build(inner),
            Formula::And(list) | Formula::Or(list) | Formula::Xor(list) | Formula::Eq(list) => list,
        };
        let mut operands: Vec<Edge> = operands.iter().map(|operand| self.build(operand)).collect();
        let circuit = &mut self.workspace.circuit;
        if let Formula::Eq(_) = formula {
            operands = match operands[..] {
                [only] => vec![circuit.iff_as_written(only, only)],
                _ => operands.windows(2).map(|w| circuit.iff_as_written(w[0], w[1])).collect(),
            };
        }
        let combined = operands.into_iter().reduce(|a, b| match formula {
            Formula::Or(_) => circuit.or_as_written(a, b),
            Formula::Xor(_) => !circuit.iff_as_written(a, b),
            _ => circuit.and_as_written(a, b),
        });
        combined.unwrap_or(Edge::constant(matches!(formula, Formula::And(_) | Formula::Eq(_))))
    }
}

//! DIMACS `.sat`: one formula in prefix notation, read without recursion.

use craig_logic::{Atom, Circuit, Edge, Workspace};

use super::dimacs::MAX_VAR;
use super::{Context, parse_count, require_depth, split_line, words};
use crate::error::{ReadError, Result, excerpt};
use crate::{Document, DocumentKind};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Operator {
    /// Parentheses alone.
    Same,
    Not,
    And,
    Or,
    Xor,
    Equal,
}

const OPERATORS: [(&str, Operator); 5] = [
    ("-", Operator::Not),
    ("*", Operator::And),
    ("+", Operator::Or),
    ("xor", Operator::Xor),
    ("=", Operator::Equal),
];

/// An open parenthesis, or the whole file.
struct Group {
    operator: Operator,
    line: u64,
    operands: Vec<Edge>,
}

struct Reader<'a> {
    workspace: &'a mut Workspace,
    outer: Vec<Group>,
    group: Group,
    /// The operator that waits for its parenthesis, or for its variable if it is a negation.
    operator: Option<Operator>,
    largest_var: u32,
}

pub(super) fn read(
    bytes: &[u8],
    workspace: &mut Workspace,
    context: &mut Context,
) -> Result<Document> {
    let group = Group { operator: Operator::Same, line: 1, operands: Vec::new() };
    let mut reader = Reader { workspace, outer: Vec::new(), group, operator: None, largest_var: 0 };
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
    if !reader.outer.is_empty() {
        let cause = format!("the file ends inside the `(` of line {}", reader.group.line);
        return Err(ReadError::malformed(line, cause));
    }
    let root = match (reader.operator, &reader.group.operands[..]) {
        (None, &[root]) => root,
        (None, _) => return Err(ReadError::malformed(line, "expected a formula after the header")),
        (Some(_), _) => return Err(no_formula(line)),
    };
    let found = reader.largest_var;
    if let Some((declared, line)) = header.filter(|&(declared, _)| declared < found) {
        let cause = format!("the header declares {declared} variables, but there are {found}");
        context.warn(Some(line), &cause);
    }
    let declared_vars = header.map_or(0, |(declared, _)| declared).max(found);
    let document = Document::of_formulas(DocumentKind::Sat, vec![root]);
    Ok(Document { declared_vars, known_vars: declared_vars, ..document })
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

fn no_formula(line: u64) -> ReadError {
    let forms = "a literal, `(f)`, `-(f)`, or `*`, `+`, `xor` or `=` and `(f ...)`";
    ReadError::malformed(line, format!("expected one formula: {forms}"))
}

impl Reader<'_> {
    /// Takes the token at the start of `text`, and returns what follows it.
    fn token<'t>(&mut self, text: &'t [u8], line: u64) -> Result<&'t [u8]> {
        let (waiting, (digits, rest)) = (self.operator.take(), split_digits(text));
        let starts = |(symbol, _): &(&str, Operator)| {
            text.get(..symbol.len()).is_some_and(|s| s.eq_ignore_ascii_case(symbol.as_bytes()))
        };
        let is_full = self.group.takes_one() && !self.group.operands.is_empty();
        if text[0] == b')' {
            let nothing_open = || ReadError::malformed(line, "this `)` closes nothing");
            let closed =
                std::mem::replace(&mut self.group, self.outer.pop().ok_or_else(nothing_open)?);
            let formula = closed.formula(&mut self.workspace.circuit).filter(|_| waiting.is_none());
            self.group.operands.push(formula.ok_or_else(|| no_formula(line))?);
            Ok(&text[1..])
        } else if text[0] == b'(' {
            require_depth(self.outer.len(), line)?;
            let opened =
                Group { operator: waiting.unwrap_or(Operator::Same), line, operands: Vec::new() };
            self.outer.push(std::mem::replace(&mut self.group, opened));
            if is_full { Err(no_formula(line)) } else { Ok(&text[1..]) }
        } else if let Some(number @ 1..=MAX_VAR) = parse_count(digits) {
            if is_full || waiting.is_some_and(|operator| operator != Operator::Not) {
                return Err(no_formula(line));
            }
            self.largest_var = self.largest_var.max(number);
            self.group
                .operands
                .push(self.workspace.atom(&Atom::Number(number)) ^ waiting.is_some());
            Ok(rest)
        } else if let Some((symbol, operator)) = OPERATORS.into_iter().find(starts) {
            self.operator = Some(operator);
            if is_full || waiting.is_some() {
                Err(no_formula(line))
            } else {
                Ok(&text[symbol.len()..])
            }
        } else {
            let found = excerpt(words(text).next().unwrap_or(text));
            let cause =
                format!("expected an operator or a variable from 1 to {MAX_VAR}, found {found}");
            Err(ReadError::malformed(line, cause))
        }
    }
}

impl Group {
    fn takes_one(&self) -> bool {
        matches!(self.operator, Operator::Same | Operator::Not)
    }

    /// `None` if it takes one operand and has none.
    fn formula(self, circuit: &mut Circuit) -> Option<Edge> {
        if self.takes_one() {
            return Some(*self.operands.first()? ^ (self.operator == Operator::Not));
        }
        let Self { operator, mut operands, .. } = self;
        if operator == Operator::Equal {
            operands = match operands[..] {
                [only] => vec![circuit.iff_as_written(only, only)],
                _ => operands.windows(2).map(|w| circuit.iff_as_written(w[0], w[1])).collect(),
            };
        }
        let combined = operands.into_iter().reduce(|a, b| match operator {
            Operator::Or => circuit.or_as_written(a, b),
            Operator::Xor => !circuit.iff_as_written(a, b),
            _ => circuit.and_as_written(a, b),
        });
        Some(
            combined.unwrap_or(Edge::constant(matches!(operator, Operator::And | Operator::Equal))),
        )
    }
}

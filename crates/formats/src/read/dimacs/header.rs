//! The `p` line, and what it means when the file disagrees with it.

use super::scanner::Scanner;
use super::{Context, DEPENDENCIES, MAX_VAR, WEIGHTED};
use crate::error::Result;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Header {
    pub line: u64,
    pub vars: u32,
    pub clauses: u32,
    /// `None` for plain CNF.
    pub groups: Option<u32>,
}

impl Header {
    /// Reads the line whose `p` is next.
    pub fn read(scanner: &mut Scanner) -> Result<Self> {
        if scanner.word().len() != 1 {
            return Err(scanner.expected("a header such as `p cnf 3 2`"));
        }
        scanner.skip(1);
        scanner.skip_blanks();
        let format = scanner.word().to_ascii_lowercase();
        if format == b"wcnf" {
            return Err(scanner.malformed(WEIGHTED));
        }
        if format == b"dqcnf" || format == b"dqbf" {
            return Err(scanner.malformed(DEPENDENCIES));
        }
        if format != b"cnf" && format != b"gcnf" {
            return Err(scanner.expected("`cnf`, `gcnf` or `sat` after `p`"));
        }
        scanner.skip(format.len());
        let line = scanner.line;
        let mut count = |limit, what| {
            scanner.skip_blanks();
            scanner.number(0, limit, what)
        };
        let vars = count(MAX_VAR, "the number of variables")?;
        let clauses = count(u32::MAX, "the number of clauses")?;
        let groups = (format == b"gcnf").then(|| count(u32::MAX, "the number of groups"));
        let groups = groups.transpose()?;
        scanner.skip_blanks();
        if !scanner.at_line_end() && !matches!(scanner.peek(), Some(b'c' | b'C' | b'#' | b'%')) {
            return Err(scanner.expected("the end of the header"));
        }
        Ok(Self { line, vars, clauses, groups })
    }

    /// Warns of each declared count that is smaller than what was `found`.
    pub fn warn_if_exceeded(self, found: Self, context: &mut Context) {
        let counts = [
            ("variables", self.vars, found.vars),
            ("clauses", self.clauses, found.clauses),
            ("groups", self.groups.unwrap_or(0), found.groups.unwrap_or(0)),
        ];
        for (what, declared, found) in counts {
            if found > declared {
                let cause = format!("the header declares {declared} {what}, but there are {found}");
                context.warn(Some(self.line), &cause);
            }
        }
    }
}

//! Checking an answer as a client gets it: read back from its text, and by fresh solvers.

use super::Interpreter;
use crate::error::{Fault, FaultKind, Result};
use crate::expr::Expr;
use crate::reader::Reader;
use crate::separation::Separation;

impl Interpreter<'_> {
    pub(super) fn check_answer(
        &mut self,
        command: Expr,
        separation: &Separation,
        terms: &[String],
    ) -> Result {
        let wrong = |cause: &str| Fault {
            kind: FaultKind::Check,
            ..command.fault(format!("the answer failed its check, which is a bug: {cause}"))
        };
        let text = format!("({})", terms.join(" "));
        let Ok(Some(Ok(list))) = Reader::new(text.as_bytes()).next_command() else {
            return Err(wrong("it cannot be read"));
        };
        let claimed = list.root().items().map(|term| self.passing_formula(term));
        let claimed = claimed.collect::<Result<Vec<_>>>().map_err(|fault| wrong(&fault.cause))?;
        let options = &self.configuration.settings.options;
        match separation.check(&self.store, &self.symbols, &claimed, options) {
            Ok(None) => Ok(()),
            Ok(Some(violation)) => Err(wrong(&violation.to_string())),
            Err(error) => Err(Fault::of_library(command.line(), &error)),
        }
    }
}

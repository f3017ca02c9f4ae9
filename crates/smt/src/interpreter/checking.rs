//! Checking an answer as a client gets it: read back from its text, and by fresh solvers.

use craig_words::Term;
use craig_words::incremental::check_interpolants;

use super::Interpreter;
use crate::expr::Expr;
use crate::fault::{Fault, FaultKind, Result};
use crate::reader::Reader;

fn wrong(command: Expr, cause: &str) -> Fault {
    let cause = format!("the answer failed its check, which is a bug: {cause}");
    Fault { kind: FaultKind::Check, ..command.fault(cause) }
}

impl Interpreter {
    /// The terms of some answers.
    pub(super) fn read_back(&mut self, command: Expr, texts: &[String]) -> Result<Vec<Term>> {
        let text = format!("({})", texts.join(" "));
        let Ok(Some(Ok(list))) = Reader::new(text.as_bytes()).next_command() else {
            return Err(wrong(command, "it cannot be read"));
        };
        let terms = list.root().items().map(|term| self.passing_term(term));
        terms.collect::<Result<_>>().map_err(|fault| wrong(command, &fault.cause))
    }

    pub(super) fn check_answer(
        &mut self,
        command: Expr,
        parents: &[Option<usize>],
        parts: &[Term],
        texts: &[String],
    ) -> Result {
        let claimed = self.read_back(command, texts)?;
        match check_interpolants(parts, parents, &claimed, &self.options_for_checking()) {
            Ok(None) => Ok(()),
            Ok(Some(violation)) => Err(wrong(command, &violation)),
            Err(error) => Err(command.failed(&error)),
        }
    }
}

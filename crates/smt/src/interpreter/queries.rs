//! The commands that only answer.

use std::borrow::Borrow;

use craig_words::{Sort, Term};

use super::{Interpreter, Reply};
use crate::assertions::Assertions;
use crate::expr::{Expr, Kind};
use crate::fault::{Fault, Result};
use crate::symbols::{Origin, Symbol};
use crate::{literal, term};

fn list<S: Borrow<str>>(items: impl Iterator<Item = S>) -> String {
    format!("({})", items.collect::<Vec<S>>().join(" "))
}

fn wrong_state(command: Expr, answer: &str) -> Fault {
    let verb = command.items().next().unwrap_or(command);
    command.fault(format!(
        "{verb} must follow the answer {answer}, with no assert, push or pop between"
    ))
}

fn require_model(assertions: &Assertions, command: Expr) -> Result {
    if assertions.has_model() { Ok(()) } else { Err(wrong_state(command, "sat")) }
}

pub(super) fn require_refutation(assertions: &Assertions, command: Expr) -> Result {
    if assertions.is_refuted() { Ok(()) } else { Err(wrong_state(command, "unsat")) }
}

pub(super) fn echo(command: Expr) -> Result<String> {
    match command.shaped("(echo STRING)")? {
        [_, string] if string.kind() == Kind::String => Ok(string.text().to_owned()),
        [_, other] => Err(other.expected("a string")),
    }
}

impl Interpreter {
    pub(super) fn get_option(&self, command: Expr) -> Result<Reply> {
        let [_, key] = command.shaped("(get-option :KEY)")?;
        Ok(self.configuration.get(key.keyword()?).map_or(Reply::Unsupported, Reply::Text))
    }

    pub(super) fn get_info(&self, command: Expr) -> Result<Reply> {
        let [_, key] = command.shaped("(get-info :KEY)")?;
        let value = match key.keyword()? {
            ":name" => "\"craig\"",
            ":version" => concat!('"', env!("CARGO_PKG_VERSION"), '"'),
            ":authors" => "\"the craig project\"",
            ":error-behavior" => "continued-execution",
            ":assertion-stack-levels" => &self.depth.to_string(),
            ":reason-unknown" if let Some(reason) = self.assertions.reason_unknown => reason,
            ":reason-unknown" if self.assertions.is_incomplete() => "incomplete",
            ":reason-unknown" => return Err(wrong_state(command, "unknown")),
            ":unwanted-atoms" if self.unwanted.names.is_empty() => "()",
            ":unwanted-atoms" => {
                let names = list(self.unwanted.names.iter().map(|name| format!("|{name}|")));
                &format!("{names} :reason \"{}\"", self.unwanted.reason)
            }
            ":all-statistics" => {
                return Ok(Reply::Text(format!("(:work {})", self.assertions.solver.work())));
            }
            _ => return Ok(Reply::Unsupported),
        };
        Ok(Reply::Text(format!("({} {value})", key.text())))
    }

    pub(super) fn get_assertions(&self) -> String {
        list(self.assertions.asserted().iter().map(|member| member.text.as_str()))
    }

    /// The text of the value of `term` in the model.
    fn value(&self, command: Expr, term: &Term) -> Result<String> {
        let value = self.assertions.solver.value(term).map_err(|error| command.failed(&error))?;
        Ok(literal::text(&value, term.sort()))
    }

    pub(super) fn get_model(&self, command: Expr) -> Result<String> {
        require_model(&self.assertions, command)?;
        let line = |Symbol { spelling, body, .. }: &Symbol| {
            Ok(format!(
                "  (define-fun {spelling} () {} {})\n",
                body.sort(),
                self.value(command, body)?
            ))
        };
        let lines = self.symbols.of_origin(Origin::Declared).map(line);
        Ok(format!("(\n{})", lines.collect::<Result<String>>()?))
    }

    pub(super) fn get_assignment(&self, command: Expr) -> Result<String> {
        require_model(&self.assertions, command)?;
        let pair = |Symbol { spelling, body, .. }: &Symbol| {
            Ok(format!("({spelling} {})", self.value(command, body)?))
        };
        let named = self.symbols.of_origin(Origin::Named).filter(|s| s.body.sort() == Sort::Bool);
        Ok(list(named.map(pair).collect::<Result<Vec<String>>>()?.into_iter()))
    }

    pub(super) fn get_value(&mut self, command: Expr) -> Result<String> {
        let [_, terms] = command.shaped("(get-value (TERM ...))")?;
        let pair = |source: Expr| {
            let term = term::build(&mut self.symbols, source)?.term;
            require_model(&self.assertions, command)?;
            Ok(format!("({} {})", source.text(), self.value(command, &term)?))
        };
        Ok(list(terms.list()?.map(pair).collect::<Result<Vec<String>>>()?.into_iter()))
    }

    /// The positions of the members that the refutation uses.
    fn core(&mut self, command: Expr) -> Result<Vec<usize>> {
        require_refutation(&self.assertions, command)?;
        self.assertions.solver.core().map_err(|error| command.failed(&error))
    }

    pub(super) fn get_core(&mut self, command: Expr) -> Result<String> {
        let used =
            self.core(command)?.into_iter().filter_map(|at| self.assertions.asserted().get(at));
        Ok(list(used.filter_map(|member| member.names.first()).map(String::as_str)))
    }

    pub(super) fn get_failed(&mut self, command: Expr) -> Result<String> {
        let assumed =
            self.core(command)?.into_iter().filter(|&at| at >= self.assertions.asserted().len());
        Ok(list(assumed.map(|at| self.assertions.members()[at].text.as_str())))
    }
}

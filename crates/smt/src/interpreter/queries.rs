//! The commands that only answer.

use std::borrow::Borrow;

use craig::{Model, Refutation};

use super::{Interpreter, Reply};
use crate::assertions::Assertions;
use crate::error::{Fault, Result};
use crate::expr::{Expr, Kind};
use crate::symbols::{Origin, Symbol};
use crate::term;

fn list<S: Borrow<str>>(items: impl Iterator<Item = S>) -> String {
    format!("({})", items.collect::<Vec<S>>().join(" "))
}

fn wrong_state(command: Expr, answer: &str) -> Fault {
    let verb = command.items().next().unwrap_or(command);
    command.fault(format!(
        "{verb} must follow the answer {answer}, with no assert, push or pop between"
    ))
}

fn model<'a>(assertions: &'a Assertions, command: Expr) -> Result<&'a Model> {
    assertions.model().ok_or_else(|| wrong_state(command, "sat"))
}

pub(super) fn refutation<'a>(assertions: &'a Assertions, command: Expr) -> Result<Refutation<'a>> {
    assertions.refutation().ok_or_else(|| wrong_state(command, "unsat"))
}

pub(super) fn echo(command: Expr) -> Result<String> {
    match command.shaped("(echo STRING)")? {
        [_, string] if string.kind() == Kind::String => Ok(string.text().to_owned()),
        [_, other] => Err(other.expected("a string")),
    }
}

impl Interpreter<'_> {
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
            ":reason-unknown" if self.assertions.is_undecided() => "resourceout",
            ":reason-unknown" if self.assertions.is_incomplete() => "incomplete",
            ":reason-unknown" => return Err(wrong_state(command, "unknown")),
            ":all-statistics" => {
                return Ok(Reply::Text(format!("(:work {})", self.assertions.work())));
            }
            _ => return Ok(Reply::Unsupported),
        };
        Ok(Reply::Text(format!("({} {value})", key.text())))
    }

    pub(super) fn get_assertions(&self) -> String {
        list(self.assertions.asserted().iter().map(|member| member.text.as_str()))
    }

    pub(super) fn get_model(&self, command: Expr) -> Result<String> {
        let model = model(&self.assertions, command)?;
        let line = |Symbol { spelling, body, .. }: &Symbol| {
            format!("  (define-fun {spelling} () {} {})\n", body.sort(), body.text_in(model))
        };
        Ok(format!(
            "(\n{})",
            self.symbols.of_origin(Origin::Declared).map(line).collect::<String>()
        ))
    }

    pub(super) fn get_assignment(&self, command: Expr) -> Result<String> {
        let model = model(&self.assertions, command)?;
        let pair = |Symbol { spelling, body, .. }: &Symbol| {
            Some(format!("({spelling} {})", model.satisfies(body.as_formula()?)))
        };
        Ok(list(self.symbols.of_origin(Origin::Named).filter_map(pair)))
    }

    pub(super) fn get_value(&mut self, command: Expr) -> Result<String> {
        let [_, terms] = command.shaped("(get-value (TERM ...))")?;
        let pair = |term: Expr| {
            let value = term::build(&self.store, &mut self.symbols, None, term)?.value;
            Ok(format!("({} {})", term.text(), value.text_in(model(&self.assertions, command)?)))
        };
        Ok(list(terms.list()?.map(pair).collect::<Result<Vec<String>>>()?.into_iter()))
    }

    pub(super) fn get_core(&self, command: Expr) -> Result<String> {
        let refutation = refutation(&self.assertions, command)?;
        Ok(list(self.assertions.core(&refutation).map(String::as_str)))
    }

    pub(super) fn get_failed(&self, command: Expr) -> Result<String> {
        let refutation = refutation(&self.assertions, command)?;
        Ok(list(self.assertions.failed(&refutation).map(String::as_str)))
    }
}

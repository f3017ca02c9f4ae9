//! The requests for interpolants: of the latest refutation, or of terms that come with them.

use craig::Formula;

use super::Interpreter;
use super::queries::refutation;
use crate::Dialect;
use crate::assertions::Partition;
use crate::error::{Fault, Result};
use crate::expr::Expr;
use crate::partition::Request;
use crate::pattern::Pattern;
use crate::separation::Separation;

impl Interpreter<'_> {
    /// `get-interpolant`, which four solvers spell in four ways.
    pub(super) fn get_interpolant(&mut self, command: Expr) -> Result<String> {
        let arguments: Vec<Expr> = command.items().skip(1).collect();
        match arguments[..] {
            [] => Err(command.expected("(get-interpolant (NAME ...))")),
            [only] if self.symbols.get("interp").is_some() || !Pattern::is_tree(only) => {
                Ok(self.of_refutation(command, false, |request| request.single(command))?.concat())
            }
            [name, goal, ref grammar @ ..] if self.is_new(name) && !self.is_label(goal) => {
                if let Some(grammar) = grammar.first() {
                    return Err(grammar.fault("a grammar for the interpolant is not supported"));
                }
                self.get_named_interpolant(command, name, goal)
            }
            _ => {
                let pattern = Pattern::of(command)?;
                let leaves = pattern.conjuncts.iter().flatten().flat_map(|part| part.conjuncts());
                let names_assertions = leaves.into_iter().all(|leaf| self.is_label(leaf));
                let terms = if names_assertions && self.assertions.refutation().is_some() {
                    self.of_refutation(command, false, |request| request.pattern(&pattern))?
                } else {
                    let cause = "there is no interpolant, as the terms have a common model";
                    self.of_terms(command, pattern)?.ok_or_else(|| command.fault(cause))?
                };
                Ok(terms.join("\n"))
            }
        }
    }

    pub(super) fn get_interpolants(&mut self, command: Expr) -> Result<String> {
        let terms = self.of_refutation(command, true, |request| request.many(command))?;
        let [open, between, close] = match self.configuration.settings.dialect {
            Dialect::OpenSmt => ["(", "\n ", ")"],
            Dialect::Bitwuzla => ["(\n", "\n", "\n)"],
            _ => ["(", " ", ")"],
        };
        Ok(format!("{open}{}{close}", terms.join(between)))
    }

    pub(super) fn compute_interpolant(&mut self, command: Expr) -> Result<String> {
        let terms = self.of_terms(command, Pattern::of(command)?)?;
        Ok(terms.map_or_else(|| "sat".to_owned(), |terms| terms.join("\n")))
    }

    /// cvc5's form: the assertions entail the interpolant, and that entails `goal`.
    fn get_named_interpolant(&mut self, command: Expr, name: Expr, goal: Expr) -> Result<String> {
        let denied = !self.passing_formula(goal)?;
        let asserted = self.assertions.asserted().iter().map(|member| member.formula.clone());
        let parts = vec![asserted.collect(), vec![denied]];
        Ok(match self.separate(command, &Separation::new(vec![Some(1), None], parts), None)? {
            Some(terms) => format!("(define-fun {} () Bool {})", name.text(), terms.concat()),
            None => "fail".to_owned(),
        })
    }

    fn is_label(&self, item: Expr) -> bool {
        let assertions = &self.assertions;
        item.as_label()
            .is_some_and(|name| assertions.named(name).or(assertions.group(name)).is_some())
    }

    fn is_new(&self, name: Expr) -> bool {
        self.symbols.fresh(name).is_ok() && !self.is_label(name)
    }

    /// The formula of `term`, whose names do not outlive it.
    pub(super) fn passing_formula(&mut self, term: Expr) -> Result<Formula> {
        let mark = self.symbols.mark();
        let built = self.term(term);
        self.symbols.restore(mark);
        Ok(built?.value)
    }

    /// The interpolants of the terms of `pattern` alone, unless those have a model.
    fn of_terms(&mut self, command: Expr, pattern: Pattern) -> Result<Option<Vec<String>>> {
        let formulas = |terms: &Vec<Expr>| terms.iter().map(|&t| self.passing_formula(t)).collect();
        let parts = pattern.conjuncts.iter().map(formulas).collect::<Result<_>>()?;
        self.separate(command, &Separation::new(pattern.parents, parts), None)
    }

    fn of_refutation(
        &mut self,
        command: Expr,
        is_plural: bool,
        read: impl FnOnce(Request) -> Result<Partition>,
    ) -> Result<Vec<String>> {
        refutation(&self.assertions, command)?;
        let dialect = self.configuration.settings.dialect;
        let prefers_groups =
            dialect == Dialect::MathSat || (dialect == Dialect::Auto && !is_plural);
        let partition =
            read(Request::new(&self.store, &mut self.symbols, &self.assertions, prefers_groups))?;
        let terms =
            self.separate(command, &self.assertions.separation(&partition), Some(&partition))?;
        terms.ok_or_else(|| command.fault("a second search found no refutation, which is a bug"))
    }

    /// The interpolants as terms. With a `partition`, the parts are the members of the latest check.
    fn separate(
        &mut self,
        command: Expr,
        separation: &Separation,
        partition: Option<&Partition>,
    ) -> Result<Option<Vec<String>>> {
        let failed = |error| Fault::of_library(command.line(), &error);
        let settings = &self.configuration.settings;
        let options =
            &settings.steering.apply(self.configuration.options(), &self.store, &self.symbols);
        let found = match partition.and_then(|known| self.assertions.interpolate(known, options)) {
            Some(found) => found.map(Some),
            None => separation.solve(&self.store, options),
        };
        let Some(found) = found.map_err(failed)? else { return Ok(None) };
        let terms = separation.answer(&found, &self.symbols, settings, options).map_err(failed)?;
        if self.configuration.settings.check {
            self.check_answer(command, separation, &terms)?;
        }
        Ok(Some(terms))
    }
}

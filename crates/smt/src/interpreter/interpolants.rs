//! The requests for interpolants: of the latest refutation, or of terms that come with them.

use craig_words::Term;

use super::Interpreter;
use super::queries::require_refutation;
use crate::Dialect;
use crate::answer::Layout;
use crate::assertions::Partition;
use crate::expr::Expr;
use crate::fault::Result;
use crate::partition::Request;
use crate::pattern::Pattern;

impl Interpreter {
    /// `get-interpolant`, which four solvers spell in four ways.
    pub(super) fn get_interpolant(&mut self, command: Expr) -> Result<String> {
        let arguments: Vec<Expr> = command.items().skip(1).collect();
        match arguments[..] {
            [] => Err(command.expected("(get-interpolant (NAME ...))")),
            [only] if self.symbols.get("interp").is_some() || !Pattern::is_tree(only) => {
                self.of_refutation(command, None, |request| request.single(command))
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
                if names_assertions && self.assertions.is_refuted() {
                    self.of_refutation(command, None, |request| request.pattern(&pattern))
                } else {
                    let cause = "there is no interpolant, as the terms have a common model";
                    self.of_terms(command, &pattern)?.ok_or_else(|| command.fault(cause))
                }
            }
        }
    }

    pub(super) fn get_interpolants(&mut self, command: Expr) -> Result<String> {
        if self.refused_at.is_some() && command.items().count() == 1 {
            return Err(
                command.fault("an assertion was refused, so the sequence would lack a part")
            );
        }
        let layout = match self.configuration.settings.dialect {
            Dialect::OpenSmt => Layout::new("(", "\n ", ")"),
            Dialect::Bitwuzla => Layout::new("(\n", "\n", "\n)"),
            _ => Layout::new("(", " ", ")"),
        };
        self.of_refutation(command, Some(layout), |request| request.many(command))
    }

    pub(super) fn compute_interpolant(&mut self, command: Expr) -> Result<String> {
        let terms = self.of_terms(command, &Pattern::of(command)?)?;
        terms.map_or_else(|| self.in_place_of_term(command, "sat"), Ok)
    }

    /// cvc5's form: the assertions entail the interpolant, and that entails `goal`.
    fn get_named_interpolant(&mut self, command: Expr, name: Expr, goal: Expr) -> Result<String> {
        let denied = self.passing_term(goal)?.not().map_err(|error| goal.failed(&error))?;
        let asserted = self.assertions.asserted().iter().map(|member| member.term.clone());
        let parts = [asserted.collect(), vec![denied]];
        let layout = Layout::new(format!("(define-fun {} () Bool ", name.text()), "", ")");
        match self.separate_terms(command, &[Some(1), None], &parts, &layout)? {
            Some(texts) => Ok(layout.text(&texts)),
            None if self.refused_at.is_some() => self.no_interpolant(command, "incomplete"),
            None => Ok("fail".to_owned()),
        }
    }

    fn is_label(&self, item: Expr) -> bool {
        let assertions = &self.assertions;
        item.as_label()
            .is_some_and(|name| assertions.named(name).or(assertions.group(name)).is_some())
    }

    fn is_new(&self, name: Expr) -> bool {
        self.symbols.fresh(name).is_ok() && !self.is_label(name)
    }

    /// The Boolean `term`, whose names do not outlive it.
    pub(super) fn passing_term(&mut self, term: Expr) -> Result<Term> {
        let mark = self.symbols.mark();
        let built = self.term(term);
        self.symbols.restore(mark);
        Ok(built?.term)
    }

    /// The interpolants of the terms of `pattern` alone, unless those have a model.
    fn of_terms(&mut self, command: Expr, pattern: &Pattern) -> Result<Option<String>> {
        let formulas = |terms: &Vec<Expr>| terms.iter().map(|&t| self.passing_term(t)).collect();
        let parts = pattern.conjuncts.iter().map(formulas).collect::<Result<Vec<_>>>()?;
        let texts = self.separate_terms(command, &pattern.parents, &parts, &Layout::lines())?;
        Ok(texts.map(|texts| Layout::lines().text(&texts)))
    }

    /// The interpolants of the request that `read` gives, as a `list` if it asks for one.
    fn of_refutation(
        &mut self,
        command: Expr,
        list: Option<Layout>,
        read: impl FnOnce(Request) -> Result<Partition>,
    ) -> Result<String> {
        require_refutation(&self.assertions, command)?;
        let (settings, is_plural) = (&self.configuration.settings, list.is_some());
        let (dialect, request) = (
            settings.dialect,
            Request::new(&mut self.symbols, &self.assertions, settings, is_plural),
        );
        // A term that there was no time to compare with the assertions may well be one of them.
        let partition = read(request);
        if partition.is_err() && settings.options.is_interrupted() {
            return Err(command.failed(&craig::Error::Interrupted));
        }
        let partition = partition?;
        let has_words =
            || self.assertions.members().iter().any(|m| m.group.is_some() && m.term.has_words());
        if !is_plural
            && partition.parents.len() == 2
            && (dialect == Dialect::MathSat || (dialect == Dialect::Auto && has_words()))
        {
            return self.next_interpolant(command, &partition);
        }
        let layout = list.unwrap_or_else(Layout::lines);
        Ok(layout.text(&self.separate_members(command, &partition, &layout)?))
    }

    /// Yices's form: the assertions entail the interpolant, and the values that were assumed falsify it.
    pub(super) fn get_model_interpolant(&mut self, command: Expr) -> Result<String> {
        require_refutation(&self.assertions, command)?;
        let (members, asserted) =
            (self.assertions.members().len(), self.assertions.asserted().len());
        let node_of_member = (0..members).map(|at| usize::from(at >= asserted)).collect();
        let partition = Partition { parents: vec![Some(1), None], node_of_member };
        Ok(self.separate_members(command, &partition, &Layout::lines())?.concat())
    }
}

//! The commands that change the state.

use craig_words::Term;

use super::{Interpreter, Reply, Scope};
use crate::assertions::Assertions;
use crate::expr::Expr;
use crate::fault::Result;
use crate::symbols::{Mark, Origin};
use crate::term::{self, Annotated};

impl Interpreter {
    /// Any logic passes, since each has the Boolean core.
    pub(super) fn set_logic(&mut self, command: Expr) -> Result {
        let [_, logic] = command.shaped("(set-logic NAME)")?;
        let logic = logic.symbol()?;
        if std::mem::replace(&mut self.has_logic, true) {
            return Err(command.fault("the logic is set already"));
        }
        self.symbols.lacks_words = !logic.contains("BV") && !logic.contains("ALL");
        Ok(())
    }

    pub(super) fn set_option(&mut self, command: Expr) -> Result<Reply> {
        let [_, key, value] = command.shaped("(set-option :KEY VALUE)")?;
        if key.text() == ":interpolation-lemmas" {
            let lemmas = value.list()?.map(|term| self.passing_term(term));
            self.configuration.lemmas = lemmas.collect::<Result<_>>()?;
            self.configuration.settings.steering.lemmas.clear();
            self.assertions.cuts.clear();
            return Ok(Reply::Success);
        }
        let was_global = self.configuration.global_declarations;
        let is_supported = self.configuration.set(key.keyword()?, value)?;
        if self.configuration.global_declarations != was_global && !self.symbols.is_empty() {
            self.configuration.global_declarations = was_global;
            return Err(key.fault(format!("{key} must be set before the first declaration")));
        }
        // Answers that were prepared under other options no longer count.
        self.assertions.cuts.retain(|_| !is_supported);
        Ok(if is_supported { Reply::Success } else { Reply::Unsupported })
    }

    pub(super) fn declare(&mut self, command: Expr, verb: &str) -> Result {
        let [name, sort] = if verb == "declare-const" {
            let [_, name, sort] = command.shaped("(declare-const NAME SORT)")?;
            [name, sort]
        } else {
            let [_, name, parameters, sort] = command.shaped("(declare-fun NAME () SORT)")?;
            if parameters.list()?.next().is_some() {
                return Err(name.fault(format!(
                    "{name} is a function with arguments; craig knows only constants"
                )));
            }
            [name, sort]
        };
        let sort = self.symbols.sorts.resolve(sort)?;
        let variable = Term::variable(self.symbols.fresh(name)?, sort)
            .map_err(|error| name.refused(&error))?;
        self.assertions.solver.declare(&variable);
        self.symbols.add(name, Origin::Declared, Vec::new(), variable);
        Ok(())
    }

    pub(super) fn define(&mut self, command: Expr, verb: &str) -> Result {
        let (name, parameters, sort, body) = if verb == "define-const" {
            let [_, name, sort, body] = command.shaped("(define-const NAME SORT TERM)")?;
            (name, None, sort, body)
        } else {
            let [_, name, parameters, sort, body] =
                command.shaped("(define-fun NAME ((NAME SORT) ...) SORT TERM)")?;
            (name, Some(parameters), sort, body)
        };
        let sort = self.symbols.sorts.resolve(sort)?;
        let (parameters, Annotated { term, group, .. }) =
            term::build_function(&mut self.symbols, parameters, body)?;
        if group.is_some() {
            return Err(body.fault("only an assertion has a group, not a definition"));
        } else if term.sort() != sort {
            return Err(body.wrong_sort(term.sort(), sort));
        }
        self.symbols.fresh(name)?;
        if parameters.is_empty() {
            self.assertions.solver.define(&term);
        }
        self.symbols.add(name, Origin::Defined, parameters, term);
        Ok(())
    }

    pub(super) fn define_sort(&mut self, command: Expr) -> Result {
        let [_, name, parameters, sort] = command.shaped("(define-sort NAME () SORT)")?;
        if parameters.list()?.next().is_some() {
            return Err(parameters.fault("sorts with parameters are not supported"));
        }
        let sort = self.symbols.sorts.resolve(sort)?;
        self.symbols.sorts.add(name, sort)
    }

    pub(super) fn assert(&mut self, command: Expr) -> Result {
        let [_, source] = command.shaped("(assert TERM)")?;
        let term = self.term(source)?;
        self.assertions.assert(source.text(), term);
        Ok(())
    }

    /// A refused assertion might exclude any model, but cannot undo a refutation.
    pub(super) fn note_refusal(&mut self) {
        self.refused_at.get_or_insert(self.depth);
        self.assertions.withdraw_model();
    }

    pub(super) fn check_assuming(&mut self, command: Expr) -> Result<Reply> {
        let [_, sources] = command.shaped("(check-sat-assuming (TERM ...))")?;
        let assumed =
            sources.list()?.map(|source| Ok((source.text().to_owned(), self.term(source)?)));
        let assumed = assumed.collect::<Result<_>>()?;
        self.check(command, assumed)
    }

    /// Yices's form, which assumes a value for each of some symbols.
    pub(super) fn check_assuming_model(&mut self, command: Expr) -> Result<Reply> {
        let [_, names, values] =
            command.shaped("(check-sat-assuming-model (NAME ...) (VALUE ...))")?;
        let [name_count, value_count] = [names.list()?.count(), values.list()?.count()];
        if name_count != value_count {
            return Err(
                command.fault(format!("there are {name_count} symbols but {value_count} values"))
            );
        }
        let assumption = |(name, value): (Expr, Expr)| {
            let [variable, constant] =
                [name, value].map(|source| term::build(&mut self.symbols, source));
            let (variable, constant) = (variable?.term, constant?.term);
            if variable.name().is_none() {
                return Err(name.expected("a declared symbol"));
            } else if !constant.variables().is_empty() {
                return Err(value.expected("a value"));
            }
            let equation = variable
                .equals(&constant)
                .map_err(|_| value.wrong_sort(constant.sort(), variable.sort()))?;
            Ok((format!("(= {} {})", name.text(), value.text()), Annotated::plain(equation)))
        };
        let assumed = names.items().zip(values.items()).map(assumption).collect::<Result<_>>()?;
        self.check(command, assumed)
    }

    pub(super) fn check(
        &mut self,
        command: Expr,
        assumed: Vec<(String, Annotated)>,
    ) -> Result<Reply> {
        let budget = self.configuration.settings.work_limit_per;
        let (line, work) = (command.line(), self.assertions.solver.work());
        log::info!("line {line}: checking {} assertions", self.assertions.asserted().len());
        let answer = match self.assertions.check(assumed, budget) {
            Ok(true) if self.refused_at.is_some() => {
                self.assertions.withdraw_model();
                "unknown"
            }
            Ok(true) => "sat",
            Ok(false) => "unsat",
            Err(error) => return Err(command.failed(&error)),
        };
        log::info!("line {line}: {answer}, after {} work", self.assertions.solver.work() - work);
        if self.assertions.has_model() && self.configuration.settings.prints_models {
            return Ok(Reply::Text(format!("{answer}\n{}", self.get_model(command)?)));
        }
        Ok(Reply::Text(answer.to_owned()))
    }

    pub(super) fn push(&mut self, command: Expr) -> Result {
        let levels = levels(command)?;
        let too_many = || command.fault("there cannot be 2^64 levels");
        self.depth = self.depth.checked_add(levels).ok_or_else(too_many)?;
        self.open_scope(levels);
        Ok(())
    }

    fn open_scope(&mut self, levels: u64) {
        if levels > 0 {
            let assertions = self.assertions.push();
            self.scopes.push(Scope { levels, symbols: self.symbols.mark(), assertions });
        }
    }

    pub(super) fn pop(&mut self, command: Expr) -> Result {
        let (mut left, depth) = (levels(command)?, self.depth);
        let too_many = || command.fault(format!("cannot pop {left}, as the depth is {depth}"));
        self.depth = depth.checked_sub(left).ok_or_else(too_many)?;
        self.refused_at.take_if(|refused_at| *refused_at > self.depth);
        while let Some(scope) = self.scopes.pop_if(|_| left > 0) {
            self.assertions.pop(scope.assertions);
            self.forget_since(scope.symbols);
            self.open_scope(scope.levels.saturating_sub(left));
            left = left.saturating_sub(scope.levels);
        }
        Ok(())
    }

    pub(super) fn reset_assertions(&mut self) {
        self.assertions = Assertions::new(&self.configuration.options());
        (self.scopes, self.depth, self.refused_at) = (Vec::new(), 0, None);
        self.forget_since(Mark::default());
    }

    fn forget_since(&mut self, mark: Mark) {
        if !self.configuration.global_declarations {
            self.symbols.restore(mark);
        }
        self.symbols.release(mark);
    }
}

/// The argument of `push` or `pop`, which many clients leave out.
fn levels(command: Expr) -> Result<u64> {
    if command.items().count() == 1 {
        return Ok(1);
    }
    let [_, levels] = command.shaped("one numeral after the command")?;
    levels.numeral()
}

//! Applying what a name stands for to the values of its arguments.
//!
//! A bit of a parameter or quantified variable is a placeholder: an atom named `||k`.

use craig::{Atom, Formula, Store};

use crate::error::{Fault, FaultKind, Result};
use crate::expr::{Expr, Kind};
use crate::foreign;
use crate::operator::Operator;
use crate::symbols::{Symbol, Symbols};
use crate::value::Value;
use crate::word_operator::{self, WordOperator};

/// The most gates that functions and quantifiers may add to one term.
const MAX_EXPANSION: usize = 10_000_000;

pub(crate) fn placeholder(store: &Store, number: usize) -> Formula {
    store.atom(format!("||{number}"))
}

pub(crate) fn placeholder_number(atom: &Atom) -> Option<usize> {
    let Atom::Name(name) = atom else { return None };
    name.strip_prefix("||")?.parse().ok()
}

/// Whether `identifier` is a list that starts with `mark`, which is `_` or `as`.
pub(crate) fn is_marked(identifier: Expr, mark: &str) -> bool {
    identifier.items().next().is_some_and(|head| head.text() == mark)
}

/// Why `function` cannot be applied to anything, if it is of another theory.
pub(crate) fn foreign_fault(function: Expr, symbols: &Symbols) -> Option<Fault> {
    let name = function.items().nth(1).unwrap_or(function);
    let cause = foreign::refusal(name.as_symbol().filter(|name| symbols.get(name).is_none())?)?;
    Some(name.fault(format!("{name} {cause}")))
}

/// Applies functions within one term, and counts what their expansion adds.
pub(crate) struct Application<'s> {
    pub(crate) store: &'s Store,
    expansion: usize,
}

impl<'s> Application<'s> {
    pub(crate) fn new(store: &'s Store) -> Self {
        Self { store, expansion: 0 }
    }

    /// A script's own symbols hide the bit-vector operators, as a Boolean one may use their names.
    pub(crate) fn apply(
        &mut self,
        symbols: &Symbols,
        function: Expr,
        arguments: &[Value],
    ) -> Result<Value> {
        let failed = |error| Fault::of_operator(function, &error);
        let Some(name) = function.as_symbol() else {
            return self.apply_unnamed(function, arguments);
        };
        if let Some(operator) = Operator::named(name) {
            operator.apply(self.store, function, arguments)
        } else if let Some(symbol) = symbols.get(name) {
            self.call(function, symbol, arguments)
        } else if let Some(operator) = WordOperator::named(name) {
            operator.apply(&[], arguments).map_err(failed)
        } else {
            Err(function.fault(format!("{function} is not declared")))
        }
    }

    /// A constant, or an operator with indices.
    fn apply_unnamed(&self, function: Expr, arguments: &[Value]) -> Result<Value> {
        let found = if is_marked(function, "_") {
            let name = function.items().nth(1).unwrap_or(function).symbol()?;
            let indices = function.items().skip(2).map(Expr::index).collect::<Result<Vec<_>>>()?;
            match (WordOperator::named(name), &indices[..], arguments) {
                (Some(operator), [_, ..], _) => Some(operator.apply(&indices, arguments)),
                (None, &[width], []) => {
                    word_operator::decimal(self.store, name, width).map(|w| w.map(Value::Word))
                }
                _ => None,
            }
        } else {
            let constant = word_operator::literal(self.store, function.text());
            constant.filter(|_| arguments.is_empty()).map(|word| word.map(Value::Word))
        };
        match found {
            Some(result) => result.map_err(|error| Fault::of_operator(function, &error)),
            None if function.kind() == Kind::Number && !function.text().starts_with('#') => {
                let cause = "arithmetic is not supported";
                Err(function.fault(format!(
                    "expected a bit-vector or a Boolean term, not {function}; {cause}"
                )))
            }
            None => Err(function.expected("a bit-vector or a Boolean term")),
        }
    }

    fn call(&mut self, function: Expr, symbol: &Symbol, arguments: &[Value]) -> Result<Value> {
        let Symbol { parameters, body, .. } = symbol;
        if parameters.len() != arguments.len() {
            return Err(function.takes(arguments.len(), &parameters.len().to_string()));
        } else if arguments.is_empty() {
            return Ok(body.clone());
        }
        for (number, (wanted, argument)) in (1..).zip(parameters.iter().zip(arguments)) {
            let given = argument.sort();
            if *wanted != given {
                let cause = format!("argument {number} of {function} is {given}, not {wanted}");
                return Err(function.fault(cause));
            }
        }
        let actual: Vec<&Formula> = arguments.iter().flat_map(Value::bits).collect();
        let bits = self.expand(function, body.bits(), |at| actual.get(at).copied().cloned())?;
        Value::from_fn(self.store, body.sort(), |index| bits[index].clone())
            .map_err(|error| Fault::of_operator(function, &error))
    }

    /// `body` with the placeholder `variable` quantified away.
    pub(crate) fn quantify(
        &mut self,
        quantifier: Expr,
        variable: usize,
        body: Formula,
    ) -> Result<Formula> {
        let (store, body) = (self.store, &[body]);
        let [low, high] = [false, true].map(|value| {
            self.expand(quantifier, body, |at| (at == variable).then(|| store.constant(value)))
        });
        let cases = [low?, high?].concat();
        Ok(if quantifier.text() == "forall" { store.all(&cases) } else { store.any(&cases) })
    }

    /// `bits` with the placeholders replaced for which `value` has a formula.
    fn expand(
        &mut self,
        cause: Expr,
        bits: &[Formula],
        value: impl Fn(usize) -> Option<Formula>,
    ) -> Result<Vec<Formula>> {
        let before = self.store.node_count();
        let expanded = self.store.substitute(bits, |atom| value(placeholder_number(atom)?));
        self.expansion += self.store.node_count().saturating_sub(before);
        if self.expansion > MAX_EXPANSION {
            let cause = cause.fault(format!("expanding {cause} passes {MAX_EXPANSION} gates"));
            return Err(Fault { kind: FaultKind::SizeLimit, ..cause });
        }
        Ok(expanded)
    }
}

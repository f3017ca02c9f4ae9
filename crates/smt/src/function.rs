//! Applying what a name stands for to the terms of its arguments.

use craig_words::{Operator, Term};

use crate::expr::{Expr, Kind};
use crate::fault::{Fault, FaultKind, Result};
use crate::symbols::{Symbol, Symbols};
use crate::{foreign, literal, z3};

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

/// The term for the operator or constant `name` of the standard or of Z3, if there is one.
pub(crate) fn built_in(
    name: &str,
    indices: &[usize],
    arguments: &[Term],
) -> Option<craig::Result<Term>> {
    match (name, indices, arguments) {
        ("true" | "false", [], []) => Some(Ok(Term::truth(name == "true"))),
        ("true" | "false", [], _) => Some(Err(craig::Error::InvalidArgument(format!(
            "it is given {} arguments, but takes 0",
            arguments.len()
        )))),
        // A quantifier is no function, even between bars.
        ("exists" | "forall", ..) => None,
        _ if let Some(operator) = Operator::named(name, indices) => {
            Some(operator.and_then(|operator| Term::apply(operator, arguments)))
        }
        (_, &[width], []) => literal::decimal(name, width),
        _ => z3::apply(name, indices, arguments),
    }
}

/// The result of `function` on `arguments`. A script's own symbols hide the operators of their names.
pub(crate) fn apply(symbols: &mut Symbols, function: Expr, arguments: &[Term]) -> Result<Term> {
    let found = match function.as_symbol() {
        Some(name) if let Some(symbol) = symbols.get(name) => {
            require_fit(function, symbol, arguments)?;
            return symbols.instance(name, arguments).ok_or_else(|| too_large(function, symbols));
        }
        Some(name) => built_in(name, &[], arguments),
        None if is_marked(function, "_") => {
            let name = function.items().nth(1).unwrap_or(function).symbol()?;
            let indices = function.items().skip(2).map(Expr::index).collect::<Result<Vec<_>>>()?;
            built_in(name, &indices, arguments).filter(|_| !indices.is_empty())
        }
        None => literal::digits(function.text()).filter(|_| arguments.is_empty()),
    };
    match found {
        Some(result) => result.map_err(|error| function.refused(&error)),
        None if function.as_symbol().is_some() => {
            Err(function.fault(format!("{function} is not declared")))
        }
        None if function.kind() == Kind::Number && !function.text().starts_with('#') => {
            let cause = "arithmetic is not supported";
            Err(function
                .fault(format!("expected a bit-vector or a Boolean term, not {function}; {cause}")))
        }
        None => Err(function.expected("a bit-vector or a Boolean term")),
    }
}

fn require_fit(function: Expr, Symbol { parameters, .. }: &Symbol, arguments: &[Term]) -> Result {
    if parameters.len() != arguments.len() {
        return Err(function.takes(arguments.len(), &parameters.len().to_string()));
    }
    for (number, (parameter, argument)) in (1..).zip(parameters.iter().zip(arguments)) {
        let (wanted, given) = (parameter.sort(), argument.sort());
        if wanted != given {
            let cause = format!("argument {number} of {function} is {given}, not {wanted}");
            return Err(function.fault(cause));
        }
    }
    Ok(())
}

fn too_large(function: Expr, symbols: &Symbols) -> Fault {
    let limit = symbols.expansions.limit();
    let cause = format!(
        "expanding {function} passes the limit of {limit} subterms in all, which the size limit sets"
    );
    Fault { kind: FaultKind::SizeLimit, ..function.fault(cause) }
}

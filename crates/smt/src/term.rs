//! From terms to formulas, with a stack of tasks in place of recursion.
//!
//! A parameter or quantified variable is a placeholder: an atom named `|k`, which no symbol can be.

use craig::{Atom, Formula, Store};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::error::{Fault, FaultKind, Result};
use crate::expr::{Expr, Kind};
use crate::operator::Operator;
use crate::symbols::{Origin, Symbols};

/// The most gates that functions and quantifiers may add to one term.
const MAX_EXPANSION: usize = 10_000_000;

/// A term's formula, with the annotations of the whole term.
pub(crate) struct Term<'a> {
    pub(crate) formula: Formula,
    pub(crate) names: Vec<Expr<'a>>,
    pub(crate) group: Option<&'a str>,
}

/// A flag says whether the expression stands for the whole term.
enum Task<'a> {
    Evaluate(Expr<'a>, bool),
    /// A function and the number of its arguments.
    Apply(Expr<'a>, usize),
    Bind(Vec<&'a str>),
    Unbind(Vec<&'a str>),
    Annotate(Expr<'a>, bool),
    /// The quantifier and the number of its variables.
    Quantify(Expr<'a>, usize),
}

struct Builder<'a, 's> {
    store: &'s Store,
    symbols: &'s mut Symbols,
    tasks: Vec<Task<'a>>,
    values: Vec<Formula>,
    locals: FxHashMap<&'a str, Vec<Formula>>,
    placeholders: usize,
    expansion: usize,
    names: Vec<Expr<'a>>,
    group: Option<&'a str>,
}

/// Builds `term`, the body of a function if there are `parameters`, and adds the names it gives to
/// `symbols`; the caller takes them back if its command fails.
pub(crate) fn build<'a>(
    store: &Store,
    symbols: &mut Symbols,
    parameters: Option<Expr<'a>>,
    term: Expr<'a>,
) -> Result<Term<'a>> {
    let mut builder = Builder {
        store,
        symbols,
        tasks: vec![Task::Evaluate(term, true)],
        values: Vec::new(),
        locals: FxHashMap::default(),
        placeholders: 0,
        expansion: 0,
        names: Vec::new(),
        group: None,
    };
    if let Some(parameters) = parameters {
        builder.bind_variables(parameters)?;
    }
    while let Some(task) = builder.tasks.pop() {
        builder.perform(task)?;
    }
    Ok(Term { formula: builder.pop(), names: builder.names, group: builder.group })
}

/// Whether a list is a term rather than a list of terms.
pub(crate) fn is_application(list: Expr, symbols: &Symbols) -> bool {
    list.items().next().is_some_and(|head| {
        let name = head.as_symbol().unwrap_or_default();
        matches!(head.text(), "!" | "let" | "forall" | "exists" | "as")
            || is_qualified(head)
            || Operator::named(name).is_some_and(|found| !matches!(found, Operator::Constant(_)))
            || symbols.get(name).is_some_and(|symbol| symbol.arity > 0)
    })
}

fn is_qualified(identifier: Expr) -> bool {
    identifier.kind() == Kind::List
        && identifier.items().next().is_some_and(|head| head.text() == "as")
}

fn placeholder_number(atom: &Atom) -> Option<usize> {
    let Atom::Name(name) = atom else { return None };
    name.strip_prefix('|')?.parse().ok()
}

/// The names and the second halves of a list of pairs, as `let` and parameters have them.
fn pairs<'a>(list: Expr<'a>, form: &str) -> Result<(Vec<&'a str>, Vec<Expr<'a>>)> {
    let mut seen = FxHashSet::default();
    let pair = |pair: Expr<'a>| {
        let [name, second] = pair.shaped(form)?;
        if !seen.insert(name.symbol()?) {
            return Err(name.fault(format!("{name} is bound twice")));
        }
        Ok((name.symbol()?, second))
    };
    list.list()?.map(pair).collect()
}

impl<'a> Builder<'a, '_> {
    fn pop(&mut self) -> Formula {
        self.values.pop().expect("each term leaves a value")
    }

    fn perform(&mut self, task: Task<'a>) -> Result {
        match task {
            Task::Evaluate(term, whole) if term.kind() == Kind::List => self.plan(term, whole)?,
            Task::Evaluate(term, _) => self.apply(term, 0)?,
            Task::Apply(function, count) => self.apply(function, count)?,
            Task::Bind(names) => {
                let values = self.values.drain(self.values.len() - names.len()..);
                for (name, value) in names.into_iter().zip(values) {
                    self.locals.entry(name).or_default().push(value);
                }
            }
            Task::Unbind(names) => {
                for name in names {
                    self.locals.get_mut(name).and_then(Vec::pop);
                }
            }
            Task::Annotate(term, whole) => self.annotate(term, whole)?,
            Task::Quantify(quantifier, count) => self.quantify(quantifier, count)?,
        }
        Ok(())
    }

    /// Pushes the tasks for a list, the last first.
    fn plan(&mut self, term: Expr<'a>, whole: bool) -> Result {
        let head = term.items().next().ok_or_else(|| term.expected("a term"))?;
        match head.text() {
            "!" => {
                let inner =
                    term.items().nth(1).ok_or_else(|| term.expected("(! TERM :KEY ...)"))?;
                self.tasks.extend([Task::Annotate(term, whole), Task::Evaluate(inner, whole)]);
            }
            "let" => {
                let [_, bindings, body] = term.shaped("(let ((NAME TERM) ...) TERM)")?;
                let (names, terms) = pairs(bindings, "(NAME TERM)")?;
                let body = Task::Evaluate(body, whole);
                self.tasks.extend([Task::Unbind(names.clone()), body, Task::Bind(names)]);
                self.tasks.extend(terms.into_iter().rev().map(|term| Task::Evaluate(term, false)));
            }
            "forall" | "exists" => {
                let [_, variables, body] = term.shaped("(QUANTIFIER ((NAME Bool) ...) TERM)")?;
                let (names, _) = pairs(variables, "(NAME Bool)")?;
                let quantify = Task::Quantify(head, names.len());
                self.tasks.extend([quantify, Task::Unbind(names), Task::Evaluate(body, false)]);
                self.bind_variables(variables)?;
            }
            "as" => {
                let name = self.unqualified(term)?;
                self.apply(name, 0)?;
            }
            _ => {
                let function = if is_qualified(head) { self.unqualified(head)? } else { head };
                self.tasks.push(Task::Apply(function, term.items().count() - 1));
                let first = self.tasks.len();
                self.tasks.extend(term.items().skip(1).map(|item| Task::Evaluate(item, false)));
                self.tasks[first..].reverse();
            }
        }
        Ok(())
    }

    fn unqualified(&self, identifier: Expr<'a>) -> Result<Expr<'a>> {
        let [_, name, sort] = identifier.shaped("(as NAME Bool)")?;
        self.symbols.require_boolean(sort)?;
        Ok(name)
    }

    fn bind_variables(&mut self, variables: Expr<'a>) -> Result {
        let (names, sorts) = pairs(variables, "(NAME Bool)")?;
        for (name, sort) in names.into_iter().zip(sorts) {
            self.symbols.require_boolean(sort)?;
            let placeholder = self.store.atom(format!("|{}", self.placeholders));
            self.locals.entry(name).or_default().push(placeholder);
            self.placeholders += 1;
        }
        Ok(())
    }

    /// Replaces the last `count` values by the result of `function` on them.
    fn apply(&mut self, function: Expr, count: usize) -> Result {
        let name = function.as_symbol().ok_or_else(|| function.expected("a Boolean term"))?;
        let arguments = self.values.split_off(self.values.len() - count);
        let takes = |wanted: &str| {
            function.fault(format!("{function} is given {count} arguments, but takes {wanted}"))
        };
        let value = if let Some(local) = self.locals.get(name).and_then(|values| values.last()) {
            (count == 0).then(|| local.clone()).ok_or_else(|| takes("0"))?
        } else if let Some(operator) = Operator::named(name) {
            operator.apply(self.store, &arguments).map_err(takes)?
        } else {
            let unknown = || function.fault(format!("{function} is not declared"));
            let symbol = self.symbols.get(name).ok_or_else(unknown)?;
            match symbol.body.clone() {
                _ if symbol.arity != count => return Err(takes(&symbol.arity.to_string())),
                body if count == 0 => body,
                body => self.expand(function, &body, |at| arguments.get(at).cloned())?,
            }
        };
        self.values.push(value);
        Ok(())
    }

    fn quantify(&mut self, quantifier: Expr, count: usize) -> Result {
        let mut body = self.pop();
        for _ in 0..count {
            self.placeholders -= 1;
            let (store, variable) = (self.store, self.placeholders);
            let [low, high] = [false, true].map(|value| {
                self.expand(quantifier, &body, |at| (at == variable).then(|| store.constant(value)))
            });
            body = if quantifier.text() == "forall" { low? & high? } else { low? | high? };
        }
        self.values.push(body);
        Ok(())
    }

    /// `body` with the placeholders replaced for which `value` has a formula.
    fn expand(
        &mut self,
        cause: Expr,
        body: &Formula,
        value: impl Fn(usize) -> Option<Formula>,
    ) -> Result<Formula> {
        let before = self.store.node_count();
        let expanded = body.substitute(|atom| value(placeholder_number(atom)?));
        self.expansion += self.store.node_count().saturating_sub(before);
        if self.expansion > MAX_EXPANSION {
            let cause = cause.fault(format!("expanding {cause} passes {MAX_EXPANSION} gates"));
            return Err(Fault { kind: FaultKind::SizeLimit, ..cause });
        }
        Ok(expanded)
    }

    fn annotate(&mut self, term: Expr<'a>, whole: bool) -> Result {
        let mut attributes = term.items().skip(2).peekable();
        while let Some(key) = attributes.next() {
            let value = attributes.next_if(|value| value.kind() != Kind::Keyword);
            let value = value.ok_or_else(|| key.fault(format!("{key} needs a name")));
            match key.keyword()? {
                ":named" => self.name(value?, whole)?,
                ":interpolation-group" if whole && self.group.is_none() => {
                    let group = value?;
                    self.group = Some(group.as_label().ok_or_else(|| group.expected("a name"))?);
                }
                ":interpolation-group" => {
                    return Err(key.fault("only a whole assertion has a group, and only one"));
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn name(&mut self, name: Expr<'a>, whole: bool) -> Result {
        self.symbols.fresh(name)?;
        let formula = self.pop();
        if self.placeholders > 0 && formula.atoms().iter().any(|a| placeholder_number(a).is_some())
        {
            return Err(name.fault(format!("{name} names a term that has a bound variable")));
        }
        self.symbols.add(name, Origin::Named, 0, formula.clone());
        self.names.extend(whole.then_some(name));
        self.values.push(formula);
        Ok(())
    }
}

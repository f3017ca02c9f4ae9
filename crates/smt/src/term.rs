//! From terms to formulas and words, with a stack of tasks in place of recursion.

use craig::{Aig, Formula, Store};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::error::{Fault, Result};
use crate::expr::{Expr, Kind};
use crate::function::{Application, foreign_fault, is_marked, placeholder, placeholder_number};
use crate::operator::Operator;
use crate::symbols::{Origin, Symbols};
use crate::value::{Sort, Value};
use crate::word_operator::WordOperator;

/// A term's value, with the annotations of the whole term.
pub(crate) struct Term<'a, V = Formula> {
    pub(crate) value: V,
    pub(crate) names: Vec<Expr<'a>>,
    pub(crate) group: Option<&'a str>,
}

impl<'a> Term<'a, Value> {
    /// The term, which the script spelled as `source`, if it is Boolean.
    pub(crate) fn boolean(self, source: Expr) -> Result<Term<'a>> {
        Ok(Term { value: formula_of(self.value, source)?, names: self.names, group: self.group })
    }
}

fn formula_of(value: Value, source: Expr) -> Result<Formula> {
    match value {
        Value::Bool(formula) => Ok(formula),
        Value::Word(word) => Err(source.wrong_sort(Sort::Word(word.width()), Sort::Bool)),
    }
}

/// A flag says whether the expression stands for the whole term.
enum Task<'a> {
    Evaluate(Expr<'a>, bool),
    /// A function and the number of its arguments.
    Apply(Expr<'a>, usize),
    Bind(Vec<&'a str>),
    Unbind(Vec<&'a str>),
    Annotate(Expr<'a>, bool),
    /// The quantifier, its body, and the placeholders outside it.
    Quantify(Expr<'a>, Expr<'a>, usize),
    /// A function and the sort that `as` claims for its result.
    Require(Expr<'a>, Sort),
}

struct Builder<'a, 's> {
    application: Application<'s>,
    symbols: &'s mut Symbols,
    tasks: Vec<Task<'a>>,
    values: Vec<Value>,
    locals: FxHashMap<&'a str, Vec<Value>>,
    placeholders: usize,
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
) -> Result<Term<'a, Value>> {
    let mut builder = Builder {
        application: Application::new(store),
        symbols,
        tasks: vec![Task::Evaluate(term, true)],
        values: Vec::new(),
        locals: FxHashMap::default(),
        placeholders: 0,
        names: Vec::new(),
        group: None,
    };
    if let Some(parameters) = parameters {
        builder.bind_variables(parameters)?;
    }
    while let Some(task) = builder.tasks.pop() {
        builder.perform(task)?;
    }
    Ok(Term { value: builder.pop(), names: builder.names, group: builder.group })
}

/// Whether a list is a term rather than a list of terms.
pub(crate) fn is_application(list: Expr, symbols: &Symbols) -> bool {
    list.items().next().is_some_and(|head| {
        let name = head.as_symbol().unwrap_or_default();
        matches!(head.text(), "!" | "let" | "forall" | "exists" | "as")
            || is_marked(head, "as")
            || is_marked(head, "_")
            || Operator::named(name).is_some_and(|found| !matches!(found, Operator::Constant(_)))
            || match symbols.get(name) {
                Some(symbol) => !symbol.parameters.is_empty(),
                None => WordOperator::named(name).is_some() && list.items().nth(1).is_some(),
            }
    })
}

/// The sorts of a list of parameters.
pub(crate) fn parameter_sorts(parameters: Expr, symbols: &Symbols) -> Result<Vec<Sort>> {
    let (_, sorts) = pairs(parameters, "(NAME SORT)")?;
    sorts.into_iter().map(|sort| symbols.sorts.resolve(sort)).collect()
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
    fn pop(&mut self) -> Value {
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
            Task::Quantify(quantifier, body, outer) => {
                let mut formula = formula_of(self.pop(), body)?;
                for variable in (outer..self.placeholders).rev() {
                    formula = self.application.quantify(quantifier, variable, formula)?;
                }
                self.placeholders = outer;
                self.values.push(Value::Bool(formula));
            }
            Task::Require(function, wanted) => {
                let found = self.values.last().map_or(wanted, Value::sort);
                if found != wanted {
                    return Err(function.wrong_sort(found, wanted));
                }
            }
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
                let [_, variables, body] = term.shaped("(QUANTIFIER ((NAME SORT) ...) TERM)")?;
                let (names, _) = pairs(variables, "(NAME SORT)")?;
                let quantify = Task::Quantify(head, body, self.placeholders);
                self.tasks.extend([quantify, Task::Unbind(names), Task::Evaluate(body, false)]);
                self.bind_variables(variables)?;
            }
            "as" => {
                let name = self.unqualified(term)?;
                self.apply(name, 0)?;
            }
            "_" => self.apply(term, 0)?,
            _ => {
                // An operand of another theory would be refused first, and less clearly.
                if let Some(fault) = foreign_fault(head, self.symbols) {
                    return Err(fault);
                }
                let function = if is_marked(head, "as") { self.unqualified(head)? } else { head };
                self.tasks.push(Task::Apply(function, term.items().count() - 1));
                let first = self.tasks.len();
                self.tasks.extend(term.items().skip(1).map(|item| Task::Evaluate(item, false)));
                self.tasks[first..].reverse();
            }
        }
        Ok(())
    }

    /// The name in `(as NAME SORT)`, whose sort is checked once it is applied.
    fn unqualified(&mut self, identifier: Expr<'a>) -> Result<Expr<'a>> {
        let [_, name, sort] = identifier.shaped("(as NAME SORT)")?;
        self.tasks.push(Task::Require(name, self.symbols.sorts.resolve(sort)?));
        Ok(name)
    }

    fn bind_variables(&mut self, variables: Expr<'a>) -> Result {
        let (store, (names, _)) = (self.application.store, pairs(variables, "(NAME SORT)")?);
        for (name, sort) in names.into_iter().zip(parameter_sorts(variables, self.symbols)?) {
            let value =
                Value::from_fn(store, sort, |at| placeholder(store, self.placeholders + at))
                    .map_err(|error| Fault::of_operator(variables, &error))?;
            self.placeholders += value.bits().len();
            self.locals.entry(name).or_default().push(value);
        }
        Ok(())
    }

    /// Replaces the last `count` values by the result of `function` on them.
    fn apply(&mut self, function: Expr, count: usize) -> Result {
        let first = self.values.len() - count;
        let value = match function.as_symbol().and_then(|name| self.locals.get(name)?.last()) {
            Some(local) if count == 0 => local.clone(),
            Some(_) => return Err(function.takes(count, "0")),
            None => self.application.apply(self.symbols, function, &self.values[first..])?,
        };
        self.values.truncate(first);
        self.values.push(value);
        Ok(())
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
        let value = self.pop();
        let is_bound = |atom: &_| placeholder_number(atom).is_some();
        if self.placeholders > 0 && Aig::new(value.bits()).inputs.iter().any(is_bound) {
            return Err(name.fault(format!("{name} names a term that has a bound variable")));
        }
        self.symbols.add(name, Origin::Named, Vec::new(), value.clone());
        self.names.extend(whole.then_some(name));
        self.values.push(value);
        Ok(())
    }
}

//! From expressions to terms, with a stack of tasks in place of recursion.

use craig_words::{Operator, Sort, Term};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::expr::{Expr, Kind};
use crate::fault::Result;
use crate::function::{self, built_in, foreign_fault, is_marked};
use crate::symbols::{Origin, Symbols, is_core};

/// A term with the annotations of its whole.
pub(crate) struct Annotated<'a> {
    pub(crate) term: Term,
    pub(crate) names: Vec<Expr<'a>>,
    pub(crate) group: Option<&'a str>,
}

impl Annotated<'_> {
    pub(crate) fn plain(term: Term) -> Self {
        Self { term, names: Vec::new(), group: None }
    }

    /// The term, which the script spelled as `source`, if it is Boolean.
    pub(crate) fn boolean(self, source: Expr) -> Result<Self> {
        require_boolean(&self.term, source).map(|()| self)
    }
}

fn require_boolean(term: &Term, source: Expr) -> Result {
    if term.sort() == Sort::Bool { Ok(()) } else { Err(source.wrong_sort(term.sort(), Sort::Bool)) }
}

/// A flag says whether the expression stands for the whole term.
enum Task<'a> {
    Evaluate(Expr<'a>, bool),
    /// A function and the number of its arguments.
    Apply(Expr<'a>, usize),
    Bind(Vec<&'a str>),
    Unbind(Vec<&'a str>),
    Annotate(Expr<'a>, bool),
    /// The quantifier, its body, and the number of variables that are bound outside it.
    Quantify(Expr<'a>, Expr<'a>, usize),
    /// A function and the sort that `as` claims for its result.
    Require(Expr<'a>, Sort),
}

struct Builder<'a, 's> {
    symbols: &'s mut Symbols,
    tasks: Vec<Task<'a>>,
    values: Vec<Term>,
    locals: FxHashMap<&'a str, Vec<Term>>,
    /// The parameters and quantified variables in scope, the innermost last.
    bound: Vec<Term>,
    /// It is part of the names of quantified variables. Each function has its own, so that expanding
    /// one captures nothing.
    namespace: usize,
    names: Vec<Expr<'a>>,
    group: Option<&'a str>,
}

/// Builds `term`, and adds the names that it gives to `symbols`; the caller takes them back if its
/// command fails.
pub(crate) fn build<'a>(symbols: &mut Symbols, term: Expr<'a>) -> Result<Annotated<'a>> {
    Ok(build_function(symbols, None, term)?.1)
}

/// Likewise the `body` of a function, and the variables for its `parameters`.
pub(crate) fn build_function<'a>(
    symbols: &mut Symbols,
    parameters: Option<Expr<'a>>,
    body: Expr<'a>,
) -> Result<(Vec<Term>, Annotated<'a>)> {
    let mut builder = Builder {
        namespace: parameters.map_or(0, |_| symbols.len() + 1),
        symbols,
        tasks: vec![Task::Evaluate(body, true)],
        values: Vec::new(),
        locals: FxHashMap::default(),
        bound: Vec::new(),
        names: Vec::new(),
        group: None,
    };
    if let Some(parameters) = parameters {
        builder.bind_variables(parameters, Term::parameter)?;
    }
    while let Some(task) = builder.tasks.pop() {
        builder.perform(task)?;
    }
    let term = builder.pop();
    Ok((builder.bound, Annotated { term, names: builder.names, group: builder.group }))
}

/// Whether a list is a term rather than a list of terms.
pub(crate) fn is_application(list: Expr, symbols: &Symbols) -> bool {
    list.items().next().is_some_and(|head| {
        let name = head.as_symbol().unwrap_or_default();
        matches!(head.text(), "!" | "let" | "forall" | "exists" | "as")
            || is_marked(head, "as")
            || is_marked(head, "_")
            || match symbols.get(name) {
                Some(symbol) => !symbol.parameters.is_empty(),
                None if is_core(name) => !matches!(name, "true" | "false"),
                None => built_in(name, &[], &[]).is_some() && list.items().nth(1).is_some(),
            }
    })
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
    fn pop(&mut self) -> Term {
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
                let inner = self.pop();
                require_boolean(&inner, body)?;
                let operands: Vec<Term> =
                    self.bound.drain(outer..).chain([inner.clone()]).collect();
                let operator =
                    if quantifier.text() == "forall" { Operator::Forall } else { Operator::Exists };
                let quantified =
                    Term::apply(operator, &operands).map_err(|error| quantifier.refused(&error))?;
                self.values.push(if operands.len() > 1 { quantified } else { inner });
            }
            Task::Require(function, wanted) => {
                let found = self.values.last().map_or(wanted, Term::sort);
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
                let quantify = Task::Quantify(head, body, self.bound.len());
                self.tasks.extend([quantify, Task::Unbind(names), Task::Evaluate(body, false)]);
                // No symbol has a bar in its name.
                let namespace = self.namespace;
                let variable = |depth, sort| Term::variable(&format!("|{namespace}.{depth}"), sort);
                self.bind_variables(variables, variable)?;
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

    /// Binds each of `variables` to what `make` gives for its depth and its sort.
    fn bind_variables(
        &mut self,
        variables: Expr<'a>,
        make: impl Fn(usize, Sort) -> craig::Result<Term>,
    ) -> Result {
        let (names, sorts) = pairs(variables, "(NAME SORT)")?;
        for (name, sort) in names.into_iter().zip(sorts) {
            let variable = make(self.bound.len(), self.symbols.sorts.resolve(sort)?);
            let variable = variable.map_err(|error| variables.refused(&error))?;
            self.bound.push(variable.clone());
            self.locals.entry(name).or_default().push(variable);
        }
        Ok(())
    }

    /// Replaces the last `count` values by the result of `function` on them.
    fn apply(&mut self, function: Expr, count: usize) -> Result {
        let first = self.values.len() - count;
        let value = match function.as_symbol().and_then(|name| self.locals.get(name)?.last()) {
            Some(local) if count == 0 => local.clone(),
            Some(_) => return Err(function.takes(count, "0")),
            None => function::apply(self.symbols, function, &self.values[first..])?,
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
        if !self.bound.is_empty() && value.variables().iter().any(|free| self.bound.contains(free))
        {
            return Err(name.fault(format!("{name} names a term that has a bound variable")));
        }
        self.symbols.add(name, Origin::Named, Vec::new(), value.clone());
        self.names.extend(whole.then_some(name));
        self.values.push(value);
        Ok(())
    }
}

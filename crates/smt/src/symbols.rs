//! What a script has declared and defined.

use craig::Formula;
use rustc_hash::FxHashMap;

use crate::error::Result;
use crate::expr::{Expr, Kind};
use crate::operator::Operator;

/// Words that are symbols only between bars.
const RESERVED: &[&str] = &["!", "let", "exists", "forall", "match", "par"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Declared,
    Defined,
    Named,
}

#[derive(Debug)]
pub(crate) struct Symbol {
    /// As the script wrote it, with or without bars.
    pub(crate) spelling: String,
    pub(crate) origin: Origin,
    pub(crate) arity: usize,
    /// With a [placeholder](crate::term) for each parameter.
    pub(crate) body: Formula,
}

/// The numbers of symbols and of sorts at some time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Mark(usize, usize);

#[derive(Debug, Default)]
pub(crate) struct Symbols {
    entries: Vec<Symbol>,
    positions: FxHashMap<String, usize>,
    /// Other names for `Bool`.
    sorts: Vec<String>,
}

impl Symbols {
    pub(crate) fn get(&self, name: &str) -> Option<&Symbol> {
        self.positions.get(name).map(|&at| &self.entries[at])
    }

    pub(crate) fn of_origin(&self, origin: Origin) -> impl Iterator<Item = &Symbol> {
        self.entries.iter().filter(move |symbol| symbol.origin == origin)
    }

    /// The name of `symbol`, if it is free and answers can spell it.
    pub(crate) fn fresh<'a>(&self, symbol: Expr<'a>) -> Result<&'a str> {
        let name = symbol.symbol()?;
        let is_illegal = |c: char| c == '\\' || (c.is_control() && !matches!(c, '\t' | '\n'));
        let cause = if self.positions.contains_key(name) {
            "is in use already"
        } else if Operator::named(name).is_some()
            || matches!(name, "_" | "as")
            || (symbol.kind() == Kind::Word && RESERVED.contains(&name))
        {
            "is reserved"
        } else if name.contains(is_illegal) {
            "has a backslash or a control character, which no symbol may have"
        } else {
            return Ok(name);
        };
        Err(symbol.fault(format!("{symbol} {cause}")))
    }

    /// `name` must be [`fresh`](Self::fresh).
    pub(crate) fn add(&mut self, name: Expr, origin: Origin, arity: usize, body: Formula) {
        self.positions.insert(name.text().trim_matches('|').to_owned(), self.entries.len());
        self.entries.push(Symbol { spelling: name.text().to_owned(), origin, arity, body });
    }

    fn is_boolean(&self, sort: Expr) -> bool {
        sort.as_symbol().is_some_and(|name| name == "Bool" || self.sorts.iter().any(|s| s == name))
    }

    pub(crate) fn require_boolean(&self, sort: Expr) -> Result {
        if self.is_boolean(sort) {
            return Ok(());
        }
        Err(sort.fault(format!("the sort {sort} is not supported; craig knows only Bool")))
    }

    pub(crate) fn add_sort(&mut self, name: Expr) -> Result {
        if self.is_boolean(name) {
            return Err(name.fault(format!("{name} is a sort already")));
        }
        self.sorts.push(name.symbol()?.to_owned());
        Ok(())
    }

    pub(crate) fn mark(&self) -> Mark {
        Mark(self.entries.len(), self.sorts.len())
    }

    pub(crate) fn restore(&mut self, Mark(symbols, sorts): Mark) {
        for symbol in self.entries.drain(symbols..) {
            self.positions.remove(symbol.spelling.trim_matches('|'));
        }
        self.sorts.truncate(sorts);
    }
}

//! What a script has declared and defined.

use std::ops::Range;

use craig_words::Word;
use rustc_hash::FxHashMap;

use crate::error::Result;
use crate::expr::{Expr, Kind};
use crate::operator::Operator;
use crate::sorts::Sorts;
use crate::value::{Sort, Value};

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
    pub(crate) parameters: Vec<Sort>,
    /// With a [placeholder](crate::function) for each bit of the parameters.
    pub(crate) body: Value,
    /// The positions of its bits among all that are declared; none unless it is declared.
    pub(crate) bits: Range<usize>,
}

/// The numbers of symbols and of sorts at some time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Mark(usize, usize);

#[derive(Debug, Default)]
pub(crate) struct Symbols {
    entries: Vec<Symbol>,
    positions: FxHashMap<String, usize>,
    pub(crate) sorts: Sorts,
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
    pub(crate) fn add(&mut self, name: Expr, origin: Origin, parameters: Vec<Sort>, body: Value) {
        self.positions.insert(name.text().trim_matches('|').to_owned(), self.entries.len());
        let count = if origin == Origin::Declared { body.bits().len() } else { 0 };
        let (spelling, bits) = (name.text().to_owned(), self.bit_count()..self.bit_count() + count);
        self.entries.push(Symbol { spelling, origin, parameters, body, bits });
    }

    /// The bits of all declared symbols.
    pub(crate) fn bit_count(&self) -> usize {
        self.entries.last().map_or(0, |symbol| symbol.bits.end)
    }

    /// The symbol that has the declared bit at `position`.
    pub(crate) fn declaring(&self, position: usize) -> Option<&Symbol> {
        self.entries.get(self.entries.partition_point(|symbol| symbol.bits.end <= position))
    }

    /// The word that `name` stands for.
    pub(crate) fn word(&self, name: &str) -> Option<&Word> {
        self.get(name)?.body.as_word()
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

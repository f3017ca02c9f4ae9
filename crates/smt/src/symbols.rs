//! What a script has declared and defined.

use std::cell::OnceCell;

use craig_words::{Operator, Term};
use rustc_hash::FxHashMap;

use crate::answer::Spellings;
use crate::expansions::Expansions;
use crate::expr::{Expr, Kind};
use crate::fault::Result;
use crate::sorts::Sorts;

/// Whether `name` belongs to the core theory, which no script may hide.
pub(crate) fn is_core(name: &str) -> bool {
    matches!(
        name,
        "true" | "false" | "not" | "and" | "or" | "xor" | "=>" | "=" | "distinct" | "ite"
    )
}

/// Whether `name` is an operator that QF_BV has always had. Older scripts define the later ones, the
/// overflow predicates such as `bvuaddo` and the reductions, for themselves.
fn is_established_operator(name: &str) -> bool {
    let is_later = name.ends_with('o') || name.starts_with("bvred");
    let is_of_words = name.starts_with("bv") || name == "concat";
    is_of_words && !is_later && Operator::named(name, &[]).is_some()
}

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
    pub(crate) parameters: Vec<Term>,
    /// A declared symbol is the variable of its name.
    pub(crate) body: Term,
    /// What an instance of the body adds, once one has been asked for.
    instance_size: OnceCell<usize>,
    /// The number of expansions that its body may be made of.
    expansions: usize,
}

/// The numbers of symbols, of sorts and of expansions at some time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Mark(usize, usize, usize);

#[derive(Debug, Default)]
pub(crate) struct Symbols {
    entries: Vec<Symbol>,
    positions: FxHashMap<String, usize>,
    pub(crate) sorts: Sorts,
    pub(crate) spellings: Spellings,
    pub(crate) expansions: Expansions,
    /// Whether the logic has no bit-vectors, so that the names of their operators are free.
    pub(crate) lacks_words: bool,
}

impl Symbols {
    pub(crate) fn new(size_limit: usize) -> Self {
        Self { expansions: Expansions::new(size_limit), ..Self::default() }
    }

    /// The body of the symbol `name` for `arguments` of the right sorts, unless that passes the limit.
    pub(crate) fn instance(&mut self, name: &str, arguments: &[Term]) -> Option<Term> {
        let Symbol { parameters, body, instance_size, .. } = &self.entries[self.positions[name]];
        let size = || *instance_size.get_or_init(|| body.instance_size());
        self.expansions.instance((parameters, body), arguments, size)
    }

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
        } else if is_core(name)
            || matches!(name, "_" | "as")
            || (symbol.kind() == Kind::Word && RESERVED.contains(&name))
        {
            "is reserved"
        } else if !self.lacks_words && is_established_operator(name) {
            "is an operator of bit-vectors, which answers may need; give the symbol another name"
        } else if name.contains(is_illegal) {
            "has a backslash or a control character, which no symbol may have"
        } else {
            return Ok(name);
        };
        Err(symbol.fault(format!("{symbol} {cause}")))
    }

    /// `name` must be [`fresh`](Self::fresh).
    pub(crate) fn add(&mut self, name: Expr, origin: Origin, parameters: Vec<Term>, body: Term) {
        self.positions.insert(name.text().trim_matches('|').to_owned(), self.entries.len());
        self.spellings.add(name.text());
        self.entries.push(Symbol {
            spelling: name.text().to_owned(),
            origin,
            parameters,
            body,
            instance_size: OnceCell::new(),
            expansions: self.expansions.len(),
        });
    }

    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.len() + self.sorts.len() == 0
    }

    pub(crate) fn mark(&self) -> Mark {
        Mark(self.entries.len(), self.sorts.len(), self.expansions.len())
    }

    /// Takes back the names since `mark`. Terms may outlive those, so the expansions still count.
    pub(crate) fn restore(&mut self, Mark(symbols, sorts, _): Mark) {
        for symbol in self.entries.drain(symbols..) {
            self.positions.remove(symbol.spelling.trim_matches('|'));
            self.spellings.remove(&symbol.spelling);
        }
        self.sorts.truncate(sorts);
    }

    /// Frees the expansions since `mark`, but for those that a symbol may hold.
    pub(crate) fn release(&mut self, Mark(_, _, expansions): Mark) {
        let definitions = self.entries.iter().rev().take_while(|s| s.expansions > expansions);
        let held = definitions.filter(|s| s.origin != Origin::Declared).map(|s| s.expansions);
        self.expansions.truncate(held.max().unwrap_or(expansions));
    }
}

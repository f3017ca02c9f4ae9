//! Interpolants as text, with each symbol spelled as it was declared.

use std::sync::Arc;

use craig::{Aig, Error, Formula, Result, Store};
use craig_words::incremental::Solver;
use craig_words::{Operator, Term};
use rustc_hash::{FxHashMap, FxHashSet};

/// How the texts of interpolants make up the answer to a request.
#[derive(Clone, Debug)]
pub(crate) struct Layout {
    open: String,
    between: &'static str,
    close: &'static str,
    /// The position of the only one that is asked for.
    only: Option<usize>,
}

impl Layout {
    pub(crate) fn new(open: impl Into<String>, between: &'static str, close: &'static str) -> Self {
        Self { open: open.into(), between, close, only: None }
    }

    /// A line for each.
    pub(crate) fn lines() -> Self {
        Self::new("", "\n", "")
    }

    pub(crate) fn only(position: usize) -> Self {
        Self { only: Some(position), ..Self::lines() }
    }

    pub(crate) fn text(&self, texts: &[String]) -> String {
        let texts = self.only.map_or(texts, |position| &texts[position..=position]);
        format!("{}{}{}", self.open, texts.join(self.between), self.close)
    }
}

/// The spellings of the symbols that have bars or hide an operator. A clone is cheap.
#[derive(Clone, Debug, Default)]
pub(crate) struct Spellings(Arc<FxHashSet<String>>);

impl Spellings {
    pub(crate) fn add(&mut self, spelling: &str) {
        if spelling.starts_with('|') || matches!(Operator::named(spelling, &[]), Some(Ok(_))) {
            Arc::make_mut(&mut self.0).insert(spelling.to_owned());
        }
    }

    pub(crate) fn remove(&mut self, spelling: &str) {
        if self.0.contains(spelling) {
            Arc::make_mut(&mut self.0).remove(spelling);
        }
    }

    /// The symbol `name` as it was declared.
    fn of(&self, name: &str) -> String {
        Some(format!("|{name}|"))
            .filter(|barred| self.0.contains(barred))
            .unwrap_or(name.to_owned())
    }

    /// The texts of `terms`, with shifts and sums for their products unless they may have those.
    pub(crate) fn of_terms(&self, terms: &[Term], allows_products: bool) -> Result<Vec<String>> {
        let is_hidden = |operator: &Operator| {
            operator.indices().is_empty() && self.0.contains(&self.of(operator.name()))
        };
        let text = |term: &Term| {
            let term = if allows_products { term.clone() } else { term.without_products() };
            if !self.0.is_empty()
                && let Some(operator) = term.operators().find(is_hidden)
            {
                return Err(Error::InvalidArgument(format!(
                    "the answer needs the operator `{operator}`, which a symbol of the script hides"
                )));
            }
            Ok(term.to_smt2_with(&|name| self.of(name)))
        };
        terms.iter().map(text).collect()
    }
}

/// The text of a formula whose atoms are Boolean variables of `solver`.
pub(crate) fn of_formula(
    formula: &Formula,
    solver: &Solver,
    symbols: &Spellings,
) -> Result<String> {
    let (mut aig, store) = (Aig::new(std::slice::from_ref(formula)), Store::new());
    let mut spellings = FxHashMap::default();
    for atom in &mut aig.inputs {
        let unknown = || Error::Bug("an interpolant has an auxiliary".into());
        let name = solver.variable_of(atom).and_then(Term::name).ok_or_else(unknown)?;
        *atom = name.into();
        spellings.insert(store.atom(&*atom).to_smt2(), symbols.of(name));
    }
    Ok(respelled(&aig.to_formulas(&store)?[0].to_smt2(), &spellings))
}

/// `text` with the symbols replaced for which there are `spellings`.
fn respelled(mut text: &str, spellings: &FxHashMap<String, String>) -> String {
    let mut result = String::with_capacity(text.len());
    while !text.is_empty() {
        let end = match text.strip_prefix('|') {
            Some(quoted) => quoted.find('|').map(|at| at + 2),
            None => text.find([' ', '(', ')']).map(|at| at.max(1)),
        };
        let (token, rest) = text.split_at(end.unwrap_or(text.len()));
        result += spellings.get(token).map_or(token, String::as_str);
        text = rest;
    }
    result
}

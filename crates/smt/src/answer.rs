//! Interpolants as terms over a script's symbols.

use craig::{Atom, Form, Formula, Result, Store};
use craig_words::{Variables, Word};
use rustc_hash::FxHashMap;

use crate::atoms::bit_name;
use crate::symbols::Symbols;

/// Each of `formulas` as a term, with its clauses or cubes spelled out if it is to have that `form`.
pub(crate) fn terms(formulas: &[Formula], form: Form, symbols: &Symbols) -> Result<Vec<String>> {
    let store = Store::new();
    let term = |(at, named): (usize, &Formula)| {
        let mut variables = Variables::new();
        for name in symbols.words_in(&formulas[at..=at]) {
            let width = symbols.word(name).map_or(0, Word::width);
            let word = Word::from_fn(&store, width, |index| store.atom(bit_name(name, index)))?;
            variables.add(name, &word)?;
        }
        Ok(spell(named, form, &variables))
    };
    symbols.with_names(formulas, &store)?.iter().enumerate().map(term).collect()
}

/// The opening parentheses of `terms`.
pub(crate) fn size(terms: &[String]) -> usize {
    terms.iter().map(|term| term.matches('(').count()).sum()
}

fn spell(formula: &Formula, form: Form, variables: &Variables) -> String {
    let (lists, outer, inner) = match form {
        Form::Clauses if let Some(clauses) = formula.to_clauses() => (clauses, "and", "or"),
        Form::Cubes if let Some(cubes) = formula.to_cubes() => (cubes, "or", "and"),
        _ => return variables.to_smt2(formula),
    };
    let join = |connective: &str, mut items: Vec<String>| match items.len() {
        0 => (connective == "and").to_string(),
        1 => items.remove(0),
        _ => format!("({connective} {})", items.join(" ")),
    };
    let mut texts = FxHashMap::default();
    let mut literal = |literal: (Atom, bool)| {
        let text = texts.entry(literal).or_insert_with_key(|(atom, is_positive)| {
            let atom = formula.store().atom(atom);
            variables.to_smt2(&if *is_positive { atom } else { !atom })
        });
        text.clone()
    };
    let list = |list: Vec<_>| join(inner, list.into_iter().map(&mut literal).collect());
    join(outer, lists.into_iter().map(list).collect())
}

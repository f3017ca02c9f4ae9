//! A reader and evaluator of terms that shares nothing with the crate.

use std::collections::{BTreeSet, HashMap};

/// One bit for each assignment of `v0` to `v5`.
pub type Table = u64;

#[derive(Clone, Debug)]
pub enum Sexp {
    Atom(String),
    List(Vec<Sexp>),
}

pub fn parse(text: &str) -> Vec<Sexp> {
    let mut open = vec![Vec::new()];
    for token in text.replace('(', " ( ").replace(')', " ) ").split_whitespace() {
        let item = match token {
            "(" => {
                open.push(Vec::new());
                continue;
            }
            ")" => Sexp::List(open.pop().unwrap()),
            _ => Sexp::Atom(token.trim_matches('|').to_owned()),
        };
        open.last_mut().unwrap().push(item);
    }
    open.pop().unwrap()
}

pub fn variable(index: usize) -> Table {
    (0..64).filter(|row| row >> index & 1 == 1).map(|row| 1 << row).sum()
}

impl Sexp {
    pub fn name(&self) -> &str {
        let Self::Atom(name) = self else { panic!("{self:?}") };
        name
    }

    pub fn items(&self) -> &[Self] {
        let Self::List(items) = self else { panic!("{self:?}") };
        items
    }

    pub fn variables(&self) -> BTreeSet<String> {
        match self {
            Self::Atom(name) => name.starts_with('v').then(|| name.clone()).into_iter().collect(),
            Self::List(items) => items.iter().flat_map(Self::variables).collect(),
        }
    }

    pub fn table(&self) -> Table {
        let variables = (0..6).map(|index| (format!("v{index}"), variable(index)));
        self.value(&variables.chain([("true".into(), !0), ("false".into(), 0)]).collect())
    }

    fn value(&self, bound: &HashMap<String, Table>) -> Table {
        let Self::List(items) = self else { return bound[self.name()] };
        let with = |pairs: Vec<(&str, Table)>| {
            let pairs = pairs.into_iter().map(|(name, table)| (name.to_owned(), table));
            items[2].value(&bound.clone().into_iter().chain(pairs).collect())
        };
        let cases = || [0, !0].map(|v| with(vec![(items[1].items()[0].items()[0].name(), v)]));
        match items[0].name() {
            "let" => {
                let pairs = items[1].items().iter().map(Self::items);
                with(pairs.map(|pair| (pair[0].name(), pair[1].value(bound))).collect())
            }
            "forall" => cases()[0] & cases()[1],
            "exists" => cases()[0] | cases()[1],
            name => {
                apply(name, &items[1..].iter().map(|item| item.value(bound)).collect::<Vec<_>>())
            }
        }
    }
}

/// Defines `f` and `g` as [`apply`] understands them.
pub const FUNCTIONS: &str = "
    (define-fun f ((v1 Bool) (v0 Bool)) Bool (and v1 (not v0)))
    (define-fun g ((a Bool) (b Bool) (c Bool)) Bool (or (f c a) (f b c)))";

fn apply(name: &str, x: &[Table]) -> Table {
    let all = x.iter().copied();
    let pairs = (0..x.len()).flat_map(|i| (0..i).map(move |j| x[i] ^ x[j]));
    match name {
        "not" => !x[0],
        "and" => all.fold(!0, |a, b| a & b),
        "or" => all.fold(0, |a, b| a | b),
        "xor" => all.fold(0, |a, b| a ^ b),
        "=>" => all.rev().reduce(|conclusion, premise| !premise | conclusion).unwrap(),
        "=" => pairs.fold(!0, |a, differ| a & !differ),
        "distinct" => pairs.fold(!0, |a, differ| a & differ),
        "ite" => x[0] & x[1] | !x[0] & x[2],
        "f" => x[0] & !x[1],
        "g" => x[2] & !x[0] | x[1] & !x[2],
        _ => panic!("{name}"),
    }
}

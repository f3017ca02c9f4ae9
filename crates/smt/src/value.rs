//! Sorts, and what a term of each stands for.

use std::fmt;

use craig::{Formula, Model, Store};
use craig_words::Word;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sort {
    Bool,
    /// With its width.
    Word(usize),
}

impl fmt::Display for Sort {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool => f.write_str("Bool"),
            Self::Word(width) => write!(f, "(_ BitVec {width})"),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Value {
    Bool(Formula),
    Word(Word),
}

impl Value {
    /// The value of `sort` that has `bit` at each index.
    pub(crate) fn from_fn(
        store: &Store,
        sort: Sort,
        mut bit: impl FnMut(usize) -> Formula,
    ) -> craig::Result<Self> {
        Ok(match sort {
            Sort::Bool => Self::Bool(bit(0)),
            Sort::Word(width) => Self::Word(Word::from_fn(store, width, bit)?),
        })
    }

    pub(crate) fn sort(&self) -> Sort {
        match self {
            Self::Bool(_) => Sort::Bool,
            Self::Word(word) => Sort::Word(word.width()),
        }
    }

    pub(crate) fn bits(&self) -> &[Formula] {
        match self {
            Self::Bool(formula) => std::slice::from_ref(formula),
            Self::Word(word) => word.bits(),
        }
    }

    pub(crate) fn as_formula(&self) -> Option<&Formula> {
        if let Self::Bool(formula) = self { Some(formula) } else { None }
    }

    pub(crate) fn as_word(&self) -> Option<&Word> {
        if let Self::Word(word) = self { Some(word) } else { None }
    }

    /// The constant that it is in `model`.
    pub(crate) fn text_in(&self, model: &Model) -> String {
        match self {
            Self::Bool(formula) => model.satisfies(formula).to_string(),
            Self::Word(word) => format!("#b{:01$b}", word.value(model), word.width()),
        }
    }
}

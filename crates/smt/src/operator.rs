//! The operators of SMT-LIB's core theory.

use craig::{Formula, Store};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Operator {
    Constant(bool),
    Not,
    And,
    Or,
    Xor,
    Implies,
    Equal,
    Distinct,
    Ite,
}

impl Operator {
    pub(crate) fn named(name: &str) -> Option<Self> {
        Some(match name {
            "true" => Self::Constant(true),
            "false" => Self::Constant(false),
            "not" => Self::Not,
            "and" => Self::And,
            "or" => Self::Or,
            "xor" => Self::Xor,
            "=>" => Self::Implies,
            "=" => Self::Equal,
            "distinct" => Self::Distinct,
            "ite" => Self::Ite,
            _ => return None,
        })
    }

    /// The result, or how many operands it would take. Generated scripts often have an `and` or
    /// `or` of fewer than the standard's two, so those pass.
    pub(crate) fn apply(
        self,
        store: &Store,
        operands: &[Formula],
    ) -> Result<Formula, &'static str> {
        Ok(match (self, operands) {
            (Self::Constant(value), []) => store.constant(value),
            (Self::Constant(_), _) => return Err("0"),
            (Self::Not, [operand]) => !operand,
            (Self::Not, _) => return Err("1"),
            (Self::Ite, [condition, then, otherwise]) => condition.ite(then, otherwise),
            (Self::Ite, _) => return Err("3"),
            (Self::And, _) => store.all(operands),
            (Self::Or, _) => store.any(operands),
            (_, [] | [_]) => return Err("2 or more"),
            (Self::Xor, [first, rest @ ..]) => rest.iter().fold(first.clone(), |sum, f| sum ^ f),
            (Self::Implies, [premises @ .., last]) => store.all(premises).implies(last),
            (Self::Equal, _) => {
                store.all(&operands.windows(2).map(|two| two[0].iff(&two[1])).collect::<Vec<_>>())
            }
            (Self::Distinct, [left, right]) => left ^ right,
            // There are only two truth values.
            (Self::Distinct, _) => store.constant(false),
        })
    }
}

//! The operators of SMT-LIB's core theory.

use craig::{Formula, Store};
use craig_words::{MAX_GATES, Word};

use crate::error::{Fault, Result};
use crate::expr::Expr;
use crate::value::Value;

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

    /// The result of this operator, which the script spelled as `source`.
    pub(crate) fn apply(self, store: &Store, source: Expr, operands: &[Value]) -> Result<Value> {
        let formulas: Option<Vec<Formula>> =
            operands.iter().map(|operand| operand.as_formula().cloned()).collect();
        match formulas {
            Some(formulas) => (self.on_formulas(store, &formulas).map(Value::Bool))
                .map_err(|wanted| source.takes(operands.len(), wanted)),
            None => {
                self.on_words(store, operands).map_err(|error| Fault::of_operator(source, &error))
            }
        }
    }

    fn on_words(self, store: &Store, operands: &[Value]) -> craig::Result<Value> {
        let words: Vec<&Word> = operands.iter().filter_map(Value::as_word).collect();
        let are_words = words.len() == operands.len() && words.len() > 1;
        let conjuncts: craig::Result<Vec<Formula>> = match (self, operands) {
            (Self::Ite, [Value::Bool(condition), Value::Word(then), Value::Word(otherwise)]) => {
                return Word::ite(condition, then, otherwise).map(Value::Word);
            }
            (Self::Equal, _) if are_words => words.windows(2).map(|w| w[0].equals(w[1])).collect(),
            (Self::Distinct, _) if are_words && words.len().saturating_pow(2) > MAX_GATES => {
                let cause = format!("its pairs pass the limit of {MAX_GATES} gates");
                return Err(craig::Error::SizeLimit(cause));
            }
            (Self::Distinct, _) if are_words => {
                let pairs = (0..words.len()).flat_map(|b| (0..b).map(move |a| (a, b)));
                pairs.map(|(a, b)| Ok(!words[a].equals(words[b])?)).collect()
            }
            _ => {
                let wanted = match self {
                    Self::Ite => "a Boolean term and two of one sort",
                    Self::Equal | Self::Distinct => "two or more terms of one sort",
                    _ => "only Boolean terms",
                };
                return Err(craig::Error::InvalidArgument(format!("it takes {wanted}")));
            }
        };
        Ok(Value::Bool(store.all(&conjuncts?)))
    }

    /// The result, or how many operands it would take. Generated scripts often have an `and` or
    /// `or` of fewer than the standard's two, so those pass.
    fn on_formulas(
        self,
        store: &Store,
        operands: &[Formula],
    ) -> std::result::Result<Formula, &'static str> {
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

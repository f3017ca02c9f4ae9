//! The operators and constants of SMT-LIB's bit-vector logic.

use craig::{Error, Formula, Result, Store};
use craig_words::{BigUint, MAX_WIDTH, Word};

use crate::value::Value;

type Binary<T> = fn(&Word, &Word) -> Result<T>;

#[derive(Clone, Copy)]
pub(crate) enum WordOperator {
    Unary(fn(&Word) -> Result<Value>),
    /// Two operands or more, from the left.
    Chain(Binary<Word>),
    Binary(Binary<Word>),
    Predicate(Binary<Formula>),
    /// One index and one operand.
    Indexed(fn(&Word, usize) -> Result<Word>),
    Extract,
}

impl WordOperator {
    pub(crate) fn named(name: &str) -> Option<Self> {
        Some(match name {
            "bvnot" => Self::Unary(|a| Ok(Value::Word(a.not()))),
            "bvneg" => Self::Unary(|a| a.neg().map(Value::Word)),
            "bvnego" => Self::Unary(|a| Ok(Value::Bool(a.neg_overflows()))),
            "bvredand" => Self::Unary(|a| Ok(Value::Word(a.store().all(a.bits()).into()))),
            "bvredor" => Self::Unary(|a| Ok(Value::Word(a.store().any(a.bits()).into()))),
            "concat" => Self::Chain(Word::concat),
            "bvand" => Self::Chain(Word::and),
            "bvor" => Self::Chain(Word::or),
            "bvxor" => Self::Chain(Word::xor),
            "bvadd" => Self::Chain(Word::add),
            "bvsub" => Self::Chain(Word::sub),
            "bvmul" => Self::Chain(Word::mul),
            "bvnand" => Self::Binary(|a, b| Ok(a.and(b)?.not())),
            "bvnor" => Self::Binary(|a, b| Ok(a.or(b)?.not())),
            "bvxnor" => Self::Binary(|a, b| Ok(a.xor(b)?.not())),
            "bvcomp" => Self::Binary(|a, b| a.equals(b).map(Word::from)),
            "bvudiv" => Self::Binary(Word::udiv),
            "bvurem" => Self::Binary(Word::urem),
            "bvsdiv" => Self::Binary(Word::sdiv),
            "bvsrem" => Self::Binary(Word::srem),
            "bvsmod" => Self::Binary(Word::smod),
            "bvshl" => Self::Binary(Word::shl),
            "bvlshr" => Self::Binary(Word::lshr),
            "bvashr" => Self::Binary(Word::ashr),
            "bvult" | "bvusubo" => Self::Predicate(Word::ult),
            "bvule" => Self::Predicate(Word::ule),
            "bvugt" => Self::Predicate(|a, b| Ok(!a.ule(b)?)),
            "bvuge" => Self::Predicate(|a, b| Ok(!a.ult(b)?)),
            "bvslt" => Self::Predicate(Word::slt),
            "bvsle" => Self::Predicate(Word::sle),
            "bvsgt" => Self::Predicate(|a, b| Ok(!a.sle(b)?)),
            "bvsge" => Self::Predicate(|a, b| Ok(!a.slt(b)?)),
            "bvuaddo" => Self::Predicate(Word::uadd_overflows),
            "bvsaddo" => Self::Predicate(Word::sadd_overflows),
            "bvssubo" => Self::Predicate(Word::ssub_overflows),
            "bvumulo" => Self::Predicate(Word::umul_overflows),
            "bvsmulo" => Self::Predicate(Word::smul_overflows),
            "bvsdivo" => Self::Predicate(Word::sdiv_overflows),
            "zero_extend" => Self::Indexed(Word::zero_extend),
            "sign_extend" => Self::Indexed(Word::sign_extend),
            "repeat" => Self::Indexed(Word::repeat),
            "rotate_left" => Self::Indexed(|a, distance| Ok(a.rotate_left(distance))),
            "rotate_right" => Self::Indexed(|a, distance| Ok(a.rotate_right(distance))),
            "extract" => Self::Extract,
            _ => return None,
        })
    }

    pub(crate) fn apply(self, indices: &[usize], operands: &[Value]) -> Result<Value> {
        let words: Option<Vec<&Word>> = operands.iter().map(Value::as_word).collect();
        let wanted = match (self, indices, words.as_deref().unwrap_or_default()) {
            (Self::Unary(apply), [], [a]) => return apply(a),
            (Self::Chain(apply), [], [a, b, rest @ ..]) => {
                return rest.iter().try_fold(apply(a, b)?, |a, b| apply(&a, b)).map(Value::Word);
            }
            (Self::Binary(apply), [], [a, b]) => return apply(a, b).map(Value::Word),
            (Self::Predicate(apply), [], [a, b]) => return apply(a, b).map(Value::Bool),
            (Self::Indexed(apply), &[index], [a]) => return apply(a, index).map(Value::Word),
            (Self::Extract, &[high, low], [a]) => return a.extract(high, low).map(Value::Word),
            (Self::Unary(_), ..) => "one bit-vector",
            (Self::Chain(_), ..) => "two bit-vectors or more",
            (Self::Binary(_) | Self::Predicate(_), ..) => "two bit-vectors",
            (Self::Indexed(_), ..) => "one index and one bit-vector",
            (Self::Extract, ..) => "two indices and one bit-vector",
        };
        Err(Error::InvalidArgument(format!("it takes {wanted}")))
    }
}

/// The constant `#b...` or `#x...`, if `text` is one.
pub(crate) fn literal(store: &Store, text: &str) -> Option<Result<Word>> {
    let binary = text.strip_prefix("#b").map(|digits| (digits, 1));
    let (digits, bits_each) = binary.or_else(|| Some((text.strip_prefix("#x")?, 4)))?;
    let value = number(digits, 1 << bits_each)?;
    Some(Word::constant(store, value, digits.len() * bits_each))
}

/// The constant `(_ bvN WIDTH)`, if `name` is such a `bvN`.
pub(crate) fn decimal(store: &Store, name: &str, width: usize) -> Option<Result<Word>> {
    // Ten to the width is a multiple of two to the width, so earlier digits change nothing.
    let digits = name.strip_prefix("bv").filter(|d| d.bytes().all(|byte| byte.is_ascii_digit()))?;
    let value = number(&digits[digits.len().saturating_sub(MAX_WIDTH)..], 10)?;
    Some(Word::constant(store, value, width))
}

fn number(digits: &str, radix: u32) -> Option<BigUint> {
    let is_plain = digits.chars().all(|digit| digit.is_digit(radix));
    BigUint::parse_bytes(digits.as_bytes(), radix).filter(|_| is_plain)
}

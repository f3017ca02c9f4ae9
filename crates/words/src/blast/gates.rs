//! The circuit of each operator, and an estimate of its size.

use craig::{Error, Formula, Options, Result, Store};

use crate::circuits::FULL_ADDER_GATES;
use crate::limits::heed;
use crate::term::{Operator, Term};
use crate::{MAX_GATES, Word};

/// What a term is in bits.
#[derive(Clone, Debug)]
pub(super) enum Bits {
    Bool(Formula),
    Word(Word),
}

impl Bits {
    pub(super) fn formulas(&self) -> &[Formula] {
        match self {
            Self::Bool(formula) => std::slice::from_ref(formula),
            Self::Word(word) => word.bits(),
        }
    }

    fn as_word(&self) -> Option<&Word> {
        if let Self::Word(word) = self { Some(word) } else { None }
    }
}

/// The circuit of `operator`, which is no quantifier, on operands that fit it.
pub(super) fn apply(
    store: &Store,
    operator: Operator,
    operands: &[&Bits],
    options: &Options,
) -> Result<Bits> {
    let equals = |a: &Word, b: &Word| heed(options).and_then(|()| a.equals(b));
    let words: Vec<&Word> = operands.iter().filter_map(|bits| bits.as_word()).collect();
    let conjuncts: Result<Vec<Formula>> = match (operator, &words[..]) {
        (_, []) => {
            let formulas: Vec<Formula> =
                operands.iter().map(|bits| bits.formulas()[0].clone()).collect();
            return Ok(Bits::Bool(connective(store, operator, &formulas)));
        }
        (Operator::Ite, [a, b]) => {
            return Word::ite(&operands[0].formulas()[0], a, b).map(Bits::Word);
        }
        (Operator::Equal, _) => words.windows(2).map(|pair| equals(pair[0], pair[1])).collect(),
        (Operator::Distinct, _) if words.len().saturating_pow(2) > MAX_GATES => {
            let cause = format!("the pairs of `distinct` pass the limit of {MAX_GATES} gates");
            return Err(Error::SizeLimit(cause));
        }
        (Operator::Distinct, _) => {
            let pairs = (0..words.len()).flat_map(|b| (0..b).map(move |a| (a, b)));
            pairs.map(|(a, b)| Ok(!equals(words[a], words[b])?)).collect()
        }
        (Operator::NegOverflows, [a]) => return Ok(Bits::Bool(a.neg_overflows())),
        (_, [a]) => return unary(operator, a).map(Bits::Word),
        (_, [a, b]) if let Some(formula) = predicate(operator, a, b) => {
            return formula.map(Bits::Bool);
        }
        (_, [a, b, rest @ ..]) => {
            let first = binary(operator, a, b)?;
            return rest
                .iter()
                .try_fold(first, |a, b| heed(options).and_then(|()| binary(operator, &a, b)))
                .map(Bits::Word);
        }
    };
    Ok(Bits::Bool(store.all(&conjuncts?)))
}

fn connective(store: &Store, operator: Operator, operands: &[Formula]) -> Formula {
    match (operator, operands) {
        (Operator::Not, [operand]) => !operand,
        (Operator::Ite, [condition, then, otherwise]) => condition.ite(then, otherwise),
        (Operator::And, _) => store.all(operands),
        (Operator::Or, _) => store.any(operands),
        (Operator::Xor, [first, rest @ ..]) => rest.iter().fold(first.clone(), |sum, f| sum ^ f),
        (Operator::Implies, [premises @ .., last]) => store.all(premises).implies(last),
        (Operator::Equal, _) => {
            store.all(&operands.windows(2).map(|two| two[0].iff(&two[1])).collect::<Vec<_>>())
        }
        (Operator::Distinct, [left, right]) => left ^ right,
        // There are only two truth values.
        (Operator::Distinct, _) => store.constant(false),
        _ => unreachable!("{operator} is no connective"),
    }
}

fn unary(operator: Operator, a: &Word) -> Result<Word> {
    match operator {
        Operator::BvNot => Ok(a.not()),
        Operator::Neg => a.neg(),
        Operator::RedAnd => Ok(a.store().all(a.bits()).into()),
        Operator::RedOr => Ok(a.store().any(a.bits()).into()),
        Operator::Extract(high, low) => a.extract(high, low),
        Operator::ZeroExtend(extra) => a.zero_extend(extra),
        Operator::SignExtend(extra) => a.sign_extend(extra),
        Operator::Repeat(count) => a.repeat(count),
        Operator::RotateLeft(distance) => Ok(a.rotate_left(distance)),
        Operator::RotateRight(distance) => Ok(a.rotate_right(distance)),
        _ => unreachable!("{operator} does not take one word"),
    }
}

fn binary(operator: Operator, a: &Word, b: &Word) -> Result<Word> {
    match operator {
        Operator::Concat => a.concat(b),
        Operator::BvAnd => a.and(b),
        Operator::BvOr => a.or(b),
        Operator::BvXor => a.xor(b),
        Operator::BvNand => Ok(a.and(b)?.not()),
        Operator::BvNor => Ok(a.or(b)?.not()),
        Operator::BvXnor => Ok(a.xor(b)?.not()),
        Operator::Comp => a.equals(b).map(Word::from),
        Operator::Add => a.add(b),
        Operator::Sub => a.sub(b),
        Operator::Mul => a.mul(b),
        Operator::Udiv => a.udiv(b),
        Operator::Urem => a.urem(b),
        Operator::Sdiv => a.sdiv(b),
        Operator::Srem => a.srem(b),
        Operator::Smod => a.smod(b),
        Operator::Shl => a.shl(b),
        Operator::Lshr => a.lshr(b),
        Operator::Ashr => a.ashr(b),
        _ => unreachable!("{operator} does not make a word of two"),
    }
}

fn predicate(operator: Operator, a: &Word, b: &Word) -> Option<Result<Formula>> {
    Some(match operator {
        Operator::Ult | Operator::UsubOverflows => a.ult(b),
        Operator::Ule => a.ule(b),
        Operator::Ugt => b.ult(a),
        Operator::Uge => b.ule(a),
        Operator::Slt => a.slt(b),
        Operator::Sle => a.sle(b),
        Operator::Sgt => b.slt(a),
        Operator::Sge => b.sle(a),
        Operator::UaddOverflows => a.uadd_overflows(b),
        Operator::SaddOverflows => a.sadd_overflows(b),
        Operator::SsubOverflows => a.ssub_overflows(b),
        Operator::UmulOverflows => a.umul_overflows(b),
        Operator::SmulOverflows => a.smul_overflows(b),
        Operator::SdivOverflows => a.sdiv_overflows(b),
        _ => return None,
    })
}

/// Whether the circuit of the term's own operator is made of adders.
pub(crate) fn is_arithmetic(term: &Term) -> bool {
    adder_count(term) > 0
}

fn adder_count(term: &Term) -> usize {
    let operands = term.operands();
    let (width, steps) = (operands.first().map_or(0, Term::width), operands.len().max(2) - 1);
    let constant = || operands.iter().find_map(Term::as_constant);
    match term.operator() {
        Some(Operator::Add | Operator::Sub | Operator::Neg) => steps,
        Some(Operator::UaddOverflows | Operator::SaddOverflows | Operator::SsubOverflows) => 1,
        Some(Operator::Mul) if let (1, Some(factor)) = (steps, constant()) => {
            let ones = factor.count_ones() as usize;
            ones.min(width - ones + 1).saturating_sub(1)
        }
        Some(Operator::Mul | Operator::UmulOverflows | Operator::SmulOverflows) => {
            steps * width.div_ceil(2)
        }
        Some(
            Operator::Udiv | Operator::Urem | Operator::Sdiv | Operator::Srem | Operator::Smod,
        ) => width,
        _ => 0,
    }
}

/// Roughly the AND gates for the term's own operator.
pub(crate) fn estimated_gates(term: &Term) -> u64 {
    /// A multiplexer, an exclusive or and a comparison all take about this many for each bit.
    const GATES_PER_BIT: usize = 3;
    let width = term.operands().last().map_or(0, Term::width);
    let per_bit = match term.operator() {
        None | Some(Operator::Not | Operator::BvNot | Operator::Concat) => 0,
        Some(operator) if !operator.indices().is_empty() => 0,
        Some(Operator::Shl | Operator::Lshr | Operator::Ashr)
            if term.operands()[1].as_constant().is_none() =>
        {
            GATES_PER_BIT * (width.ilog2() as usize + 1)
        }
        Some(Operator::Distinct) if width > 1 => {
            GATES_PER_BIT * term.operands().len() * (term.operands().len() - 1) / 2
        }
        _ => (FULL_ADDER_GATES * adder_count(term))
            .max(GATES_PER_BIT * (term.operands().len().max(2) - 1)),
    };
    per_bit as u64 * width as u64
}

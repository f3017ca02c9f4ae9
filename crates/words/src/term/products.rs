//! Spelling products as shifts and sums, for clients that misread `bvmul`.

use num_bigint::BigUint;

use super::{Operator, Term, TermMap, post_order};

impl Term {
    /// An equivalent term with no `bvmul`.
    #[doc(hidden)]
    pub fn without_products(&self) -> Self {
        let mut images: TermMap<Self> = TermMap::default();
        for term in post_order(std::slice::from_ref(self), |term| !term.has_words()) {
            let operands = term.operands().iter().map(|o| images.get(o).unwrap_or(o).clone());
            let image = match term.operator() {
                Some(Operator::Mul) => operands.reduce(|a, b| product(&a, &b)),
                _ => Some(term.with_operands(operands.collect())),
            };
            images.extend(image.map(|image| (term.clone(), image)));
        }
        images.remove(self).unwrap_or_else(|| self.clone())
    }
}

fn product(a: &Term, b: &Term) -> Term {
    let number = |value: usize| Term::value(value.into(), a.sort());
    let shifted = |word: &Term, distance: usize| match distance {
        0 => word.clone(),
        _ => Term::of(Operator::Shl, [word.clone(), number(distance)]),
    };
    let sum = |terms: Vec<Term>| match &terms[..] {
        [] => number(0),
        [only] => only.clone(),
        _ => Term::of(Operator::Add, terms),
    };
    let (factor, word) = match (a.as_constant(), b.as_constant()) {
        (Some(factor), _) => (factor, b),
        (_, Some(factor)) => (factor, a),
        _ => {
            let row = |at: usize| {
                let bit = Term::of(Operator::Extract(at, at), [b.clone()]);
                let one = Term::value(1_u8.into(), bit.sort());
                let is_set = Term::of(Operator::Equal, [bit, one]);
                Term::of(Operator::Ite, [is_set, shifted(a, at), number(0)])
            };
            return sum((0..a.width()).map(row).collect());
        }
    };
    // In the non-adjacent form, digit i of n is bit i + 1 of 3n minus bit i + 1 of n.
    let triple = factor * 3_u8;
    let rows = |plus: &BigUint, minus: &BigUint| -> Vec<Term> {
        let is_digit = |&at: &usize| plus.bit(at as u64 + 1) && !minus.bit(at as u64 + 1);
        (0..word.width()).filter(is_digit).map(|at| shifted(word, at)).collect()
    };
    match (rows(&triple, factor), rows(factor, &triple)) {
        (added, subtracted) if subtracted.is_empty() => sum(added),
        (added, subtracted) if added.is_empty() => Term::of(Operator::Neg, [sum(subtracted)]),
        (added, subtracted) => Term::of(Operator::Sub, [sum(added), sum(subtracted)]),
    }
}

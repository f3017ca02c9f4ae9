//! Words as linear sums, in which constants meet and equal terms cancel before any gate is made.
//!
//! A solver needs exponential time to see in two circuits what associativity gives at a glance.

use std::sync::Arc;

use craig::{Formula, Result, Store};
use num_bigint::BigUint;

use crate::Word;
use crate::circuits::{self, FULL_ADDER_GATES};
use crate::limits::require_room;

/// A longer sum is taken as one opaque term, which keeps each operation's cost constant.
const MAX_TERMS: usize = 16;

/// A constant plus multiples of words, modulo two to the width.
#[derive(Clone, Debug)]
pub(crate) struct Sum {
    width: usize,
    constant: BigUint,
    /// No bits occur twice, and no coefficient is zero.
    terms: Vec<(Arc<[Formula]>, BigUint)>,
}

impl Sum {
    pub(crate) fn of(word: &Word) -> Self {
        let width = word.width();
        match (&word.sum, word.as_constant()) {
            (_, Some(constant)) => Self { width, constant, terms: Vec::new() },
            (Some(sum), None) => Self::clone(sum),
            (None, None) => {
                let terms = vec![(word.bits.clone(), 1_u8.into())];
                Self { width, constant: BigUint::ZERO, terms }
            }
        }
    }

    pub(crate) fn term_count(&self) -> usize {
        self.terms.len()
    }

    /// Minus one, which is also the mask of the width.
    fn ones(&self) -> BigUint {
        (BigUint::from(1_u8) << self.width) - 1_u8
    }

    pub(crate) fn times(mut self, factor: &BigUint) -> Self {
        let mask = self.ones();
        self.constant = (self.constant * factor) & &mask;
        self.terms.retain_mut(|(_, coefficient)| {
            *coefficient = (&*coefficient * factor) & &mask;
            *coefficient != BigUint::ZERO
        });
        self
    }

    pub(crate) fn negated(self) -> Self {
        let minus_one = self.ones();
        self.times(&minus_one)
    }

    pub(crate) fn plus(mut self, other: Self) -> Self {
        let mask = self.ones();
        self.constant = (self.constant + other.constant) & &mask;
        for (bits, coefficient) in other.terms {
            match self.terms.iter_mut().find(|(known, _)| *known == bits) {
                Some((_, known)) => *known = (&*known + coefficient) & &mask,
                None => self.terms.push((bits, coefficient)),
            }
        }
        self.terms.retain(|(_, coefficient)| *coefficient != BigUint::ZERO);
        self
    }

    /// The word of `bits`, which have the value of this sum.
    pub(crate) fn label(self, bits: impl Into<Arc<[Formula]>>) -> Word {
        Word {
            bits: bits.into(),
            choice: None,
            sum: (self.terms.len() <= MAX_TERMS).then(|| Arc::new(self)),
        }
    }

    /// A circuit for just these terms.
    pub(crate) fn build(self, store: &Store) -> Result<Word> {
        let mut total = Word::of_value(store, &self.constant, self.width).bits.to_vec();
        for (bits, coefficient) in &self.terms {
            let digits = circuits::signed_digits(coefficient, self.width);
            require_room(store, FULL_ADDER_GATES * self.width * digits.len())?;
            (total, _) = match digits[..] {
                [(0, true)] => circuits::subtract(&total, bits),
                _ => circuits::add(&total, &circuits::scale(bits, &digits), false),
            };
        }
        Ok(self.label(total))
    }

    /// That the sum is zero, if that can be said with no adder.
    pub(crate) fn is_zero(&self, store: &Store) -> Option<Formula> {
        let mask = self.ones();
        match &self.terms[..] {
            [] => Some(store.constant(self.constant == BigUint::ZERO)),
            [(bits, coefficient)] => {
                let inverse = coefficient.modinv(&(&mask + 1_u8))?;
                let solution = (inverse * &self.constant * &mask) & mask;
                Some(circuits::equal(bits, &Word::of_value(store, &solution, self.width).bits))
            }
            [(a, p), (b, q)] if self.constant == BigUint::ZERO && p.bit(0) => {
                ((p + q) & mask == BigUint::ZERO).then(|| circuits::equal(a, b))
            }
            _ => None,
        }
    }
}

//! Facts about words as SMT-LIB terms.

use super::bdd::Bit;
use super::facts::{Fact, Order, Reading, Slice};
use super::terms::{Term, Terms};

/// Bits: the mask of a wider word is longer than the slices that it saves.
const MAX_MASK_WIDTH: usize = 64;

pub(super) struct Speaker<'a> {
    pub(super) terms: Terms,
    /// The symbol and the width of each word.
    pub(super) words: &'a [(String, usize)],
    /// By input of the circuit: what it stands for.
    pub(super) atoms: &'a [Meaning],
}

/// What an atom stands for.
pub(super) enum Meaning {
    Symbol(String),
    Bit(Bit),
}

impl Speaker<'_> {
    /// The conjuncts of `reading`, or the disjuncts of its negation.
    pub(super) fn operands(&mut self, reading: &Reading, negate: bool) -> Vec<Term> {
        let denies = negate != reading.is_negated;
        let said = reading.facts.iter().flat_map(|fact| self.say(fact, denies)).collect::<Vec<_>>();
        if reading.is_negated { vec![self.terms.join(denies, &said)] } else { said }
    }

    /// The conjuncts of `fact`, or the disjuncts of its negation.
    fn say(&mut self, fact: &Fact, negate: bool) -> Vec<Term> {
        match fact {
            Fact::Pattern { word, values } => self.pattern(*word, values, negate),
            Fact::Bound { slice, signed, is_upper, constant } => {
                // Below a slice that starts at the top, any bits will do.
                let is_top = slice.indices.end == self.words[slice.word].1;
                let padding = if is_top { slice.indices.start } else { 0 };
                let indices = slice.indices.start - padding..slice.indices.end;
                let bits = [&vec![*is_upper; padding], &constant[..]].concat();
                let sides = [self.slice(&Slice { indices, ..*slice }), self.constant(&bits)];
                let relation = [["ge", "lt"], ["le", "gt"]][usize::from(*is_upper)];
                vec![self.terms.apply(ordering(*signed, relation[usize::from(negate)]), &sides)]
            }
            Fact::Compare(order, left, right) => {
                let sides = [self.slice(left), self.slice(right)];
                let function = match *order {
                    Order::Equal => equality(negate).to_owned(),
                    Order::Below { signed } => ordering(signed, if negate { "ge" } else { "lt" }),
                };
                vec![self.terms.apply(function, &sides)]
            }
            Fact::Atom(input) => match &self.atoms[*input] {
                Meaning::Bit(bit) => self.pattern(bit.word, &[(bit.index, true)], negate),
                Meaning::Symbol(symbol) => {
                    let term = self.terms.apply(symbol, &[]);
                    vec![if negate { self.terms.not(term) } else { term }]
                }
            },
        }
    }

    fn pattern(&mut self, word: usize, values: &[(usize, bool)], negate: bool) -> Vec<Term> {
        let (width, runs) = (self.words[word].1, values.chunk_by(|a, b| a.0 + 1 == b.0));
        if runs.clone().count() > 1 && width <= MAX_MASK_WIDTH {
            let (mut mask, mut bits) = (vec![false; width], vec![false; width]);
            for &(index, value) in values {
                (mask[index], bits[index]) = (true, value);
            }
            let operands = [self.slice(&Slice { word, indices: 0..width }), self.constant(&mask)];
            let sides = [self.terms.apply("bvand", &operands), self.constant(&bits)];
            return vec![self.terms.apply(equality(negate), &sides)];
        }
        let run = |run: &[(usize, bool)]| {
            let (slice, first) =
                (Slice { word, indices: run[0].0..run[0].0 + run.len() }, run[0].1);
            // Leading zeros or ones are a bound, which needs no slice.
            let is_leading = slice.indices.end == width && (2..width).contains(&run.len());
            if is_leading && width <= MAX_MASK_WIDTH && run.iter().all(|bit| bit.1 == first) {
                let constant = vec![first; run.len()];
                let bound = Fact::Bound { slice, signed: false, is_upper: !first, constant };
                return self.say(&bound, negate)[0];
            }
            let slice = self.slice(&slice);
            // One bit that is not one is zero.
            let is_flipped = negate && run.len() == 1;
            let bits: Vec<bool> = run.iter().map(|&(_, value)| value != is_flipped).collect();
            let sides = [slice, self.constant(&bits)];
            self.terms.apply(equality(negate && !is_flipped), &sides)
        };
        runs.map(run).collect()
    }

    fn slice(&mut self, Slice { word, indices }: &Slice) -> Term {
        let (symbol, width) = &self.words[*word];
        let whole = self.terms.apply(symbol, &[]);
        if indices.len() == *width {
            return whole;
        }
        self.terms.apply(format!("(_ extract {} {})", indices.end - 1, indices.start), &[whole])
    }

    fn constant(&mut self, bits: &[bool]) -> Term {
        let (low, high) = bits.split_at(bits.len().min(u64::BITS as usize));
        if !high.is_empty() && !high.contains(&true) {
            let value = low.iter().rev().fold(0, |sum, &bit| 2 * sum + u64::from(bit));
            return self.terms.apply(format!("(_ bv{value} {})", bits.len()), &[]);
        }
        let (prefix, digit_width) =
            if bits.len().is_multiple_of(4) { ("#x", 4) } else { ("#b", 1) };
        let digits = bits.chunks(digit_width).rev().filter_map(|digit| {
            char::from_digit(digit.iter().rev().fold(0, |sum, &bit| 2 * sum + u32::from(bit)), 16)
        });
        self.terms.apply(prefix.chars().chain(digits).collect::<String>(), &[])
    }
}

fn equality(negate: bool) -> &'static str {
    if negate { "distinct" } else { "=" }
}

fn ordering(signed: bool, relation: &str) -> String {
    format!("bv{}{relation}", if signed { 's' } else { 'u' })
}

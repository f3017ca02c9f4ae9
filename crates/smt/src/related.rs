//! Guessing from an interpolant over bits which words it compares.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use craig::{Aig, Formula};

use crate::symbols::Symbols;
use crate::value::Sort;

/// Bits: between narrower words, a comparison is a few clauses anyway.
const MIN_WIDTH: usize = 4;
/// Words: the relations between them grow with their square.
const MAX_WORDS: usize = 12;
/// Two words are related if one in this many of their positions meet.
const POSITIONS_PER_MEETING: usize = 2;

/// The words of one width whose bits meet in `found` position by position, in a gate or in two
/// that follow each other. Those with most meetings come first.
pub(crate) fn related_words<'s>(found: &[Formula], symbols: &'s Symbols) -> Vec<&'s str> {
    let aig = Aig::new(found);
    let bits: Vec<_> = aig.inputs.iter().map(|atom| symbols.owner(atom)).collect();
    let bit = |literal: u32| *bits.get((literal as usize / 2).checked_sub(1)?)?;
    let nearby = |literal: u32| match (literal as usize / 2).checked_sub(1 + bits.len()) {
        Some(gate) => aig.gates[gate],
        None => [literal; 2],
    };
    let mut meetings: BTreeMap<_, BTreeSet<usize>> = BTreeMap::new();
    for &[left, right] in &aig.gates {
        for (a, b) in nearby(left).into_iter().flat_map(|a| nearby(right).map(|b| (a, b))) {
            if let (
                Some((x, sort @ Sort::Word(width @ MIN_WIDTH..), at)),
                Some((y, other, also_at)),
            ) = (bit(a), bit(b))
                && x != y
                && (sort, at) == (other, also_at)
            {
                meetings.entry(([x.min(y), x.max(y)], width)).or_default().insert(at);
            }
        }
    }
    meetings.retain(|&(_, width), positions| POSITIONS_PER_MEETING * positions.len() >= width);
    let mut pairs: Vec<_> = meetings.into_iter().collect();
    pairs.sort_by_key(|(_, positions)| Reverse(positions.len()));
    let mut seen = BTreeSet::new();
    let words = pairs.into_iter().flat_map(|((pair, _), _)| pair);
    words.filter(|&word| seen.insert(word)).take(MAX_WORDS).collect()
}

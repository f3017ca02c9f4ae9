//! Deciding how each gate is said: as facts about words, as a choice, or as a long conjunction.

use std::collections::BTreeMap;

use super::bdd::Bit;
use super::facts::{Fact, Order, Reading, Slice};
use super::graph::{Graph, Literal};

/// How a node is said.
pub(super) enum Outline {
    /// The conjunction of all of these.
    All(Vec<Reading>, Vec<Literal>),
    Iff([Literal; 2]),
    Ite([Literal; 3]),
}

/// The outline of `node`. Fewer than `min_bits` bits are not gathered into one fact.
pub(super) fn outline(graph: &mut Graph, node: Literal, min_bits: usize) -> Outline {
    let fact = |fact, bit_count| Outline::All(vec![single(fact, bit_count)], Vec::new());
    if let Some((Bit { word, index }, _)) = graph.bit(node) {
        return fact(Fact::Pattern { word, values: vec![(index, true)] }, 1);
    }
    let Some(operands) = graph.operands(node) else {
        return fact(Fact::Atom(node as usize / 2 - 1), 1);
    };
    if let Some(reading) = graph.read(&[node]).filter(|reading| reading.bit_count >= min_bits) {
        return Outline::All(vec![reading], Vec::new());
    }
    match graph.choice(node) {
        Some([a, b, not_b]) if b == not_b ^ 1 => return Outline::Iff([a, b]),
        Some(choice) => return Outline::Ite(choice),
        None => {}
    }
    let (mut rest, mut readings) = (flatten(graph, operands), Vec::new());
    gather_functions(graph, &mut rest, min_bits, &mut readings);
    gather_equalities(graph, &mut rest, &mut readings);
    gather_patterns(graph, &mut rest, min_bits, &mut readings);
    Outline::All(readings, rest)
}

fn single(fact: Fact, bit_count: usize) -> Reading {
    Reading { facts: vec![fact], is_negated: false, bit_count }
}

/// The operands of the run of conjunctions that only this gate reads.
fn flatten(graph: &Graph, [a, b]: [Literal; 2]) -> Vec<Literal> {
    let (mut pending, mut run) = (vec![b, a], Vec::new());
    while let Some(next) = pending.pop() {
        let is_open = next % 2 == 0 && !graph.is_shared(next) && graph.choice(next).is_none();
        match graph.operands(next) {
            Some([a, b]) if is_open => pending.extend([b, a]),
            _ => run.push(next),
        }
    }
    run
}

/// Takes out of `conjuncts` each group with one key that `read` has a reading for.
fn gather<K: Ord>(
    conjuncts: &mut Vec<Literal>,
    keys: &[Option<K>],
    mut read: impl FnMut(&K, &[Literal]) -> Option<Reading>,
    readings: &mut Vec<Reading>,
) {
    let mut groups: BTreeMap<&K, Vec<Literal>> = BTreeMap::new();
    for (key, &conjunct) in keys.iter().zip(&*conjuncts) {
        if let Some(key) = key {
            groups.entry(key).or_default().push(conjunct);
        }
    }
    groups.retain(|key, group| {
        group.len() > 1 && read(key, group).map(|reading| readings.push(reading)).is_some()
    });
    let mut keys = keys.iter();
    conjuncts.retain(|_| {
        keys.next().and_then(Option::as_ref).is_none_or(|key| !groups.contains_key(key))
    });
}

/// All that the conjuncts say of one word, or of one pair, may be a bound or a comparison.
fn gather_functions(
    graph: &mut Graph,
    conjuncts: &mut Vec<Literal>,
    min_bits: usize,
    readings: &mut Vec<Reading>,
) {
    let keys: Vec<_> = conjuncts.iter().map(|&conjunct| graph.words(conjunct)).collect();
    let read = |_: &_, group: &[Literal]| graph.read(group).filter(|r| r.bit_count >= min_bits);
    gather(conjuncts, &keys, read, readings);
}

fn gather_patterns(
    graph: &Graph,
    conjuncts: &mut Vec<Literal>,
    min_bits: usize,
    readings: &mut Vec<Reading>,
) {
    let keys: Vec<_> =
        conjuncts.iter().map(|&conjunct| Some(graph.bit(conjunct)?.0.word)).collect();
    let read = |&word: &usize, group: &[Literal]| {
        let bits = group.iter().filter_map(|&literal| graph.bit(literal));
        let mut values: Vec<(usize, bool)> = bits.map(|(bit, value)| (bit.index, value)).collect();
        values.sort_unstable();
        values.dedup();
        let is_consistent = values.windows(2).all(|pair| pair[0].0 != pair[1].0);
        let bit_count = values.len();
        (is_consistent && bit_count >= min_bits)
            .then(|| single(Fact::Pattern { word, values }, bit_count))
    };
    gather(conjuncts, &keys, read, readings);
}

/// Runs of equal bits are equal slices, at any distance and of any width.
fn gather_equalities(graph: &Graph, conjuncts: &mut Vec<Literal>, readings: &mut Vec<Reading>) {
    // By two words, the distance between their bits and the index in the first: the conjuncts
    // that let the first bit imply the second, and the reverse.
    let mut links: BTreeMap<_, [Option<Literal>; 2]> = BTreeMap::new();
    for &conjunct in &*conjuncts {
        for [from, to] in implications(graph, conjunct) {
            let is_reverse = (from.word, from.index) > (to.word, to.index);
            let (a, b) = if is_reverse { (to, from) } else { (from, to) };
            let key = (a.word, b.word, b.index.wrapping_sub(a.index), a.index);
            links.entry(key).or_default()[usize::from(is_reverse)] = Some(conjunct);
        }
    }
    let both_ways =
        links.into_iter().filter_map(|(key, [there, back])| Some((key, [there?, back?])));
    let (equal, mut said): (Vec<_>, Vec<Literal>) = (both_ways.collect(), Vec::new());
    let runs =
        equal.chunk_by(|&((a, b, distance, at), _), next| next.0 == (a, b, distance, at + 1));
    for run in runs {
        let (a, b, distance, start) = run[0].0;
        let slice = |word, start: usize| Slice { word, indices: start..start + run.len() };
        let (left, right) = (slice(a, start), slice(b, start.wrapping_add(distance)));
        readings.push(single(Fact::Compare(Order::Equal, left, right), 2 * run.len()));
        said.extend(run.iter().flat_map(|(_, sources)| sources));
    }
    said.sort_unstable();
    conjuncts.retain(|conjunct| said.binary_search(conjunct).is_err());
}

/// The implications between two bits that together are `literal`.
fn implications(graph: &Graph, literal: Literal) -> Vec<[Bit; 2]> {
    let bits = |a, b| graph.bit(a).zip(graph.bit(b)).filter(|((x, p), (y, q))| x != y && p == q);
    match (graph.choice(literal), graph.operands(literal)) {
        (Some([a, b, not_b]), _) if b == not_b ^ 1 => {
            bits(a, b ^ (literal % 2)).map(|((x, _), (y, _))| vec![[x, y], [y, x]])
        }
        (_, Some([a, b])) if literal % 2 == 1 => bits(a, b ^ 1)
            .map(|((x, is_positive), (y, _))| vec![if is_positive { [x, y] } else { [y, x] }]),
        _ => None,
    }
    .unwrap_or_default()
}

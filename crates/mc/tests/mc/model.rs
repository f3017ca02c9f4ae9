//! Random models, and their meaning state by state.

use std::collections::HashSet;
use std::fmt::Write;

use craig::{Options, Source, TransitionSystem};
use craig_mc::Witness;
use fastrand::Rng;

/// An AIGER model whose literals are numbered inputs first, then latches, then gates.
pub struct Model {
    pub inputs: usize,
    pub latches: Vec<(usize, Option<bool>)>,
    pub gates: Vec<[usize; 2]>,
    pub bad: usize,
    pub constraint: usize,
}

impl Model {
    pub fn random(rng: &mut Rng) -> Self {
        let (inputs, latch_count) = (rng.usize(..3), rng.usize(..7));
        let first_gate = 1 + inputs + latch_count;
        let literal =
            |rng: &mut Rng, nodes: usize| rng.usize(if nodes > 1 { 2 } else { 0 }..2 * nodes);
        let mut gates: Vec<[usize; 2]> = (0..rng.usize(..25))
            .map(|at| [(); 2].map(|()| literal(rng, first_gate + at)))
            .collect();
        let nodes = first_gate + gates.len();
        let reset = |rng: &mut Rng| (rng.u8(..8) > 0).then(|| rng.u8(..4) == 0);
        let latches = (0..latch_count).map(|_| (literal(rng, nodes), reset(rng))).collect();
        let mut bad = literal(rng, nodes);
        for _ in 0..rng.usize(..4) {
            gates.push([bad, literal(rng, first_gate)]);
            bad = 2 * (first_gate + gates.len() - 1);
        }
        let constraint = if rng.u8(..3) == 0 { literal(rng, nodes) | 1 } else { 1 };
        Self { inputs, latches, gates, bad, constraint }
    }

    /// Two copies of a machine with counters and shift registers in it, so that the property needs
    /// deep runs, several lemmas and equal signals. Bad is a random cube, or that the copies differ.
    pub fn structured(rng: &mut Rng) -> Self {
        let (inputs, half) = (rng.usize(1..3), rng.usize(3..6));
        let mut model = Self {
            inputs,
            latches: vec![(0, Some(false)); 2 * half],
            gates: Vec::new(),
            bad: 1,
            constraint: 1,
        };
        let design = rng.u64(..);
        for copy in 0..2 {
            let (rng, first) = (&mut Rng::with_seed(design), 1 + inputs + copy * half);
            let mut signals: Vec<usize> =
                (1..=inputs).chain(first..first + half).map(|node| 2 * node).collect();
            let mut carry = 2;
            for bit in 0..half {
                let [a, b] = [(); 2].map(|()| signals[rng.usize(..signals.len())] ^ rng.usize(..2));
                let (own, mixed) = (2 * (first + bit), model.and(a, b));
                let next = match rng.u8(..4) {
                    0 => mixed,
                    1 => signals[inputs + bit - 1],
                    _ => model.xor(own, carry, copy == 1),
                };
                carry = model.and(carry, own);
                signals.push(mixed);
                let keeps = if rng.u8(..3) == 0 { mixed ^ 1 } else { 1 };
                model.latches[copy * half + bit].0 = model.and(next, keeps);
            }
        }
        let latch = |at: usize| 2 * (1 + inputs + at);
        for _ in 0..rng.usize(3..7) {
            model.bad =
                model.and(model.bad, latch(rng.usize(..2 * half)) ^ usize::from(rng.u8(..4) == 0));
        }
        if rng.bool() {
            let differ = model.xor(latch(half - 1), latch(2 * half - 1), false);
            model.bad = model.and(model.bad ^ 1, differ ^ 1) ^ 1;
        }
        if rng.u8(..3) == 0 {
            model.constraint = model.and(2, latch(rng.usize(..2 * half))) ^ 1;
        }
        if rng.u8(..4) == 0 {
            model.latches[rng.usize(..2 * half)].1 = None;
        }
        model
    }

    pub fn of_any_kind(rng: &mut Rng) -> Self {
        if rng.u8(..3) == 0 { Self::structured(rng) } else { Self::random(rng) }
    }

    fn and(&mut self, a: usize, b: usize) -> usize {
        self.gates.push([a, b]);
        2 * (self.inputs + self.latches.len() + self.gates.len())
    }

    fn xor(&mut self, a: usize, b: usize, by_cases: bool) -> usize {
        let flip = usize::from(by_cases);
        let (first, second) = (self.and(a, b ^ flip), self.and(a ^ 1, b ^ flip ^ 1));
        self.and(first ^ 1, second ^ 1) ^ flip
    }

    /// The fewest steps to a bad state.
    pub fn shortest_failure(&self) -> Option<usize> {
        let mut layer: Vec<usize> =
            (0..1 << self.latches.len()).filter(|&state| self.is_initial(state)).collect();
        let mut seen: HashSet<usize> = layer.iter().copied().collect();
        for depth in 0.. {
            let steps = layer.iter().flat_map(|&state| {
                (0..1 << self.inputs).filter_map(move |input| self.step(state, input))
            });
            if steps.clone().any(|(_, bad)| bad) {
                return Some(depth);
            }
            layer = steps.map(|(next, _)| next).filter(|&next| seen.insert(next)).collect();
            if layer.is_empty() {
                break;
            }
        }
        None
    }

    /// The file with the last gates as the reset `functions` of their latches.
    pub fn text_with(&self, functions: &[(usize, [usize; 2])]) -> String {
        let mut lines: Vec<String> = self.text().lines().map(String::from).collect();
        let first_gate = 1 + self.inputs + self.latches.len() + self.gates.len() - functions.len();
        for (gate, &(latch, _)) in (first_gate..).zip(functions) {
            let line = &mut lines[1 + self.inputs + latch];
            *line = format!("{} {}", line.rsplit_once(' ').unwrap().0, 2 * gate);
        }
        lines.join("\n")
    }

    pub fn text(&self) -> String {
        let (inputs, latches, gates) = (self.inputs, self.latches.len(), self.gates.len());
        let mut text =
            format!("aag {} {inputs} {latches} 0 {gates} 1 1\n", inputs + latches + gates);
        (1..=inputs).for_each(|node| writeln!(text, "{}", 2 * node).unwrap());
        for (node, (next, reset)) in (inputs + 1..).zip(&self.latches) {
            writeln!(text, "{} {next} {}", 2 * node, reset.map_or(2 * node, usize::from)).unwrap();
        }
        writeln!(text, "{}\n{}", self.bad, self.constraint).unwrap();
        for (node, [a, b]) in (inputs + latches + 1..).zip(&self.gates) {
            writeln!(text, "{} {a} {b}", 2 * node).unwrap();
        }
        text
    }

    /// The next state and whether this one is bad, unless the step is illegal.
    pub fn step(&self, state: usize, input: usize) -> Option<(usize, bool)> {
        let bits = |word: usize, count| (0..count).map(move |bit| word >> bit & 1 == 1);
        let mut values = vec![false];
        values.extend(bits(input, self.inputs).chain(bits(state, self.latches.len())));
        let value = |values: &[bool], literal: usize| values[literal / 2] != (literal % 2 == 1);
        for &[a, b] in &self.gates {
            values.push(value(&values, a) && value(&values, b));
        }
        let next: Vec<bool> = self.latches.iter().map(|&(next, _)| value(&values, next)).collect();
        value(&values, self.constraint).then(|| (pack(&next), value(&values, self.bad)))
    }

    /// Whether every step of `witness` is legal, and the last one bad.
    pub fn ends_bad(&self, witness: &Witness) -> bool {
        let (mut steps, start) = (witness.inputs.iter(), (pack(&witness.initial), false));
        steps.try_fold(start, |(state, _), i| self.step(state, pack(i))).is_some_and(|(_, bad)| bad)
    }

    pub fn is_initial(&self, state: usize) -> bool {
        (0..)
            .zip(&self.latches)
            .all(|(bit, (_, reset))| reset.is_none_or(|r| r == (state >> bit & 1 == 1)))
    }
}

pub fn pack(bits: &[bool]) -> usize {
    bits.iter().rev().fold(0, |word, &bit| 2 * word + usize::from(bit))
}

pub fn read(text: &str) -> TransitionSystem {
    TransitionSystem::read(Source::bytes("model.aag", text.as_bytes()), &Options::new()).unwrap()
}

/// Gives some latches the value of an input, an earlier latch, or a gate of two of those.
pub fn add_reset_functions(model: &mut Model, rng: &mut Rng) -> Vec<(usize, [usize; 2])> {
    let mut functions = Vec::new();
    for latch in 0..model.latches.len() {
        if model.inputs + latch > 0 && rng.bool() {
            model.latches[latch].1 = None;
            let operands = [(); 2].map(|()| rng.usize(2..2 * (1 + model.inputs + latch)));
            model.gates.push(operands);
            functions.push((latch, operands));
        }
    }
    functions
}

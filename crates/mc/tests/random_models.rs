//! Verdicts, invariants and witnesses of random models against explicit-state search.

use std::fmt::Write;

use craig::{Effort, Error, Options, Source, System, TransitionSystem};
use craig_mc::{Checker, Verdict};
use fastrand::Rng;

/// An AIGER model whose literals are numbered inputs first, then latches, then gates.
struct Model {
    inputs: usize,
    latches: Vec<(usize, Option<bool>)>,
    gates: Vec<[usize; 2]>,
    bad: usize,
    constraint: usize,
}

impl Model {
    fn random(rng: &mut Rng) -> Self {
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

    fn text(&self) -> String {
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
    fn step(&self, state: usize, input: usize) -> Option<(usize, bool)> {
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

    fn is_initial(&self, state: usize) -> bool {
        (0..)
            .zip(&self.latches)
            .all(|(bit, (_, reset))| reset.is_none_or(|r| r == (state >> bit & 1 == 1)))
    }
}

fn pack(bits: &[bool]) -> usize {
    bits.iter().rev().fold(0, |word, &bit| 2 * word + usize::from(bit))
}

fn read(text: &str) -> TransitionSystem {
    TransitionSystem::read(Source::bytes("model.aag", text.as_bytes()), &Options::new()).unwrap()
}

#[test]
fn every_verdict_comes_with_evidence_that_holds_state_by_state() {
    let mut verdicts = [0; 2];
    for seed in 0..4000 {
        let rng = &mut Rng::with_seed(seed);
        let model = Model::random(rng);
        let system = read(&model.text());
        let options = Options::new()
            .system(*rng.choice(&[System::Auto, System::McMillan, System::Cubes]).unwrap())
            .effort(*rng.choice(&[Effort::Fast, Effort::Normal]).unwrap());
        match Checker::new(&system).options(&options).fixed_point_only(rng.bool()).check().unwrap()
        {
            Verdict::Safe(invariant) => {
                let holds = |state: usize| {
                    invariant.evaluate(|a| {
                        state >> (a.number().unwrap() as usize - model.inputs - 1) & 1 == 1
                    })
                };
                for state in 0..1 << model.latches.len() {
                    assert!(holds(state) || !model.is_initial(state), "seed {seed}");
                    let mut steps =
                        (0..1 << model.inputs).filter_map(|input| model.step(state, input));
                    assert!(
                        !holds(state) || steps.all(|(next, bad)| holds(next) && !bad),
                        "seed {seed}"
                    );
                }
                verdicts[0] += 1;
            }
            Verdict::Unsafe(witness) => {
                let start = (pack(&witness.initial), false);
                let end = witness
                    .inputs
                    .iter()
                    .try_fold(start, |(state, _), i| model.step(state, pack(i)));
                assert!(model.is_initial(start.0) && end.unwrap().1, "seed {seed}");
                verdicts[1] += 1;
            }
            other => panic!("{other:?}"),
        }
    }
    assert!(verdicts.iter().all(|&count| count > 500), "{verdicts:?}");
}

#[test]
fn a_witness_has_the_aiger_form() {
    let system = read("aag 2 1 1 0 0 2\n2\n4 2\n0\n4\n");
    let Verdict::Unsafe(witness) = Checker::new(&system).property(1).check().unwrap() else {
        panic!()
    };
    assert_eq!(witness.to_string(), "1\nb1\n0\n1\n0\n.\n");
}

#[test]
fn liveness_and_missing_properties_are_refused_by_name() {
    let justice = read("aag 1 1 0 0 0 0 0 1\n2\n1\n2\n");
    assert!(
        matches!(Checker::new(&justice).check(), Err(Error::Unsupported(c)) if c.contains("justice"))
    );
    assert!(matches!(
        Checker::new(&read("aag 0 0 0 0 0\n")).check(),
        Err(Error::InvalidArgument(_))
    ));
}

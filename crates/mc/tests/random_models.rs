//! Verdicts, invariants and witnesses of random models against explicit-state search.

use std::fmt::Write;

use craig::{Effort, Error, Interrupt, Options, Source, System, TransitionSystem};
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

/// Gives some latches the value of an input, an earlier latch, or a gate of two of those.
fn add_reset_functions(model: &mut Model, rng: &mut Rng) -> Vec<(usize, [usize; 2])> {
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

#[test]
fn reset_functions_decide_the_initial_states() {
    let mut verdicts = [0; 2];
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let mut model = Model::random(rng);
        let functions = add_reset_functions(&mut model, rng);
        let mut lines: Vec<String> = model.text().lines().map(String::from).collect();
        let first_gate =
            1 + model.inputs + model.latches.len() + model.gates.len() - functions.len();
        for (gate, &(latch, _)) in (first_gate..).zip(&functions) {
            let line = &mut lines[1 + model.inputs + latch];
            *line = format!("{} {}", line.rsplit_once(' ').unwrap().0, 2 * gate);
        }
        let bit = |state: usize, input: usize, node: usize| {
            (state << model.inputs | input) >> (node - 1) & 1
        };
        let is_initial = |state: usize, input: usize| {
            let holds = |literal: &usize| bit(state, input, literal / 2) != literal % 2;
            let obeys = |(latch, operands): &(usize, [usize; 2])| {
                (state >> latch & 1 == 1) == operands.iter().all(holds)
            };
            model.is_initial(state) && functions.iter().all(obeys)
        };
        let system = read(&lines.join("\n"));
        match Checker::new(&system).fixed_point_only(rng.bool()).check().unwrap() {
            Verdict::Safe(invariant) => {
                let holds = |state, input| {
                    invariant.evaluate(|a| bit(state, input, a.number().unwrap() as usize) == 1)
                };
                let inputs = || 0..1 << model.inputs;
                for (state, input) in
                    (0..1 << model.latches.len()).flat_map(|s| inputs().map(move |i| (s, i)))
                {
                    assert!(holds(state, input) || !is_initial(state, input), "seed {seed}");
                    if let Some((next, bad)) =
                        model.step(state, input).filter(|_| holds(state, input))
                    {
                        assert!(!bad && inputs().all(|input| holds(next, input)), "seed {seed}");
                    }
                }
                verdicts[0] += 1;
            }
            Verdict::Unsafe(witness) => {
                let start = (pack(&witness.initial), false);
                let end = witness
                    .inputs
                    .iter()
                    .try_fold(start, |(state, _), i| model.step(state, pack(i)));
                assert!(
                    is_initial(start.0, pack(&witness.inputs[0])) && end.unwrap().1,
                    "seed {seed}"
                );
                verdicts[1] += 1;
            }
            other => panic!("{other:?}"),
        }
    }
    assert!(verdicts.iter().all(|&count| count > 200), "{verdicts:?}");
}

#[test]
fn a_hard_property_does_not_hide_the_failure_of_a_later_one() {
    // A counter of 40 bits, which is bad when it is full, and also when its lowest bit is set.
    let (bits, mut latches, mut gates, mut carry) = (40, String::new(), String::new(), 1);
    for bit in 0..bits {
        let (latch, gate) = (2 * (1 + bit), 2 * (1 + bits + 3 * bit));
        let (neither, sum) = (gate + 2, gate + 4);
        writeln!(latches, "{latch} {sum}").unwrap();
        writeln!(gates, "{gate} {latch} {carry}\n{neither} {} {}", latch ^ 1, carry ^ 1).unwrap();
        writeln!(gates, "{sum} {} {}", gate ^ 1, neither ^ 1).unwrap();
        carry = gate;
    }
    let system =
        read(&format!("aag {} 0 {bits} 0 {} 2\n{latches}{carry}\n2\n{gates}", 4 * bits, 3 * bits));
    let (interrupt, mut reports) = (Interrupt::new(), Vec::new());
    let checker = Checker::new(&system).options(&Options::new().interrupt(&interrupt));
    let ending = checker.check_all(|property, verdict| {
        reports.push((property, matches!(verdict, Verdict::Unsafe(_))));
        interrupt.raise();
    });
    assert!(matches!(ending, Err(Error::Interrupted)));
    assert_eq!(reports, [(1, true)]);
}

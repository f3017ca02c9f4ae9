//! Proofs by k-induction, which come without an invariant.

use craig::{Formula, Store, TransitionSystem};
use craig_mc::{Checker, Engine, Verdict};
use fastrand::Rng;

use crate::model::{Model, read};

fn by_induction(system: &TransitionSystem) -> Checker<'_> {
    Checker::new(system).engines([Engine::KInduction]).invariants(false)
}

fn depth(verdict: &Verdict) -> usize {
    let Verdict::Inductive(proof) = verdict else { panic!("{verdict}") };
    proof.depth
}

#[test]
fn its_verdicts_are_those_of_a_search_of_all_states() {
    let mut counts = [0; 3];
    for seed in 0..3000 {
        let model = Model::of_any_kind(&mut Rng::with_seed(seed));
        match by_induction(&read(&model.text())).check().unwrap() {
            Verdict::Inductive(proof) => {
                assert_eq!(model.shortest_failure(), None, "seed {seed}");
                counts[usize::from(proof.needs_simple_paths)] += usize::from(proof.depth > 1);
            }
            Verdict::Unsafe(witness) => {
                assert_eq!(model.shortest_failure(), Some(witness.inputs.len() - 1), "seed {seed}");
                counts[2] += 1;
            }
            other => panic!("seed {seed}: {other}"),
        }
    }
    assert!(counts.iter().all(|&count| count > 10), "{counts:?}");
}

fn sum(left: &[Formula], right: &[Formula]) -> Vec<Formula> {
    let mut carry = left[0].store().constant(false);
    let bit = |(a, b): (&Formula, &Formula)| {
        let sum = a ^ b ^ &carry;
        carry = a & b | (a ^ b) & &carry;
        sum
    };
    left.iter().zip(right).map(bit).collect()
}

/// One pipeline adds up its last three inputs as they come, and another keeps them apart.
#[test]
fn a_pipeline_is_proved_at_its_depth_by_all_engines_together() {
    let store = Store::new();
    let word = |name| (0..12).map(|bit| store.atom(format!("{name}{bit}"))).collect::<Vec<_>>();
    let [d, one, two, three, a, b, c] = ["d", "one", "two", "three", "a", "b", "c"].map(word);
    let mut builder = d.iter().fold(TransitionSystem::builder(), |b, bit| b.input(bit.to_string()));
    let (next_two, next_three) = (sum(&one, &d), sum(&two, &d));
    for (register, next) in
        [(&one, &d), (&two, &next_two), (&three, &next_three), (&a, &d), (&b, &a), (&c, &b)]
    {
        for (bit, next) in register.iter().zip(next) {
            builder = builder.latch(bit.to_string(), next, Some(false));
        }
    }
    let differences: Vec<Formula> =
        sum(&sum(&c, &b), &a).iter().zip(&three).map(|(x, y)| x ^ y).collect();
    let system = builder.bad(&store.any(&differences)).build().unwrap();
    assert_eq!(depth(&Checker::new(&system).invariants(false).check().unwrap()), 2);
}

/// A ring passes one token. With two, which it never has, it could wait for thousands of different
/// states before the second property sees them. So that one is inductive only given the first.
#[test]
fn an_assertion_is_a_hypothesis_for_the_others_even_where_simplification_proves_it() {
    let store = Store::new();
    let parse = |text: &str| store.parse(text).unwrap();
    let mut builder = TransitionSystem::builder().input("go").input("mark");
    for (latch, before) in [("p", "r"), ("q", "p"), ("r", "q")] {
        let next = parse(&format!("go & {before} | !go & {latch}"));
        builder = builder.latch(latch, &next, Some(latch == "p"));
    }
    let (mut carry, mut all_set) = (store.constant(true), store.constant(true));
    for bit in 0..12 {
        let latch = store.atom(format!("count{bit}"));
        builder = builder.latch(latch.to_string(), &(&latch ^ &carry), None);
        (carry, all_set) = (carry & &latch, all_set & latch);
    }
    let late = parse("p & q & mark") & all_set;
    let system = builder.bad(&parse("p & q | q & r | r & p")).bad(&late).build().unwrap();
    let (checker, mut depths) = (by_induction(&system), Vec::new());
    checker.check_all(|report| depths.push(depth(&report.verdict))).unwrap();
    depths.push(depth(&checker.check_together().unwrap().verdict));
    depths.push(depth(&checker.property(1).check().unwrap()));
    assert!(depths.len() == 4 && depths.iter().all(|&depth| depth <= 1), "{depths:?}");
}

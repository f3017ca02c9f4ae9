//! Compression keeps a refutation one, and never makes it larger.

mod common;

use common::{deep_refutation, link, random_refutation, replay, shape};
use craig_logic::{Cnf, Interrupt, Interrupted};
use craig_proofs::{ClauseId, ProofLog, Refutation, compress};
use fastrand::Rng;

/// The resolutions before and after. A step is its first clause and its links, and clauses are
/// numbered through the inputs and the steps.
fn sizes(inputs: &[&[i32]], steps: &[(usize, &[(i32, usize)])]) -> (u64, u64) {
    let id = |at: usize| at.checked_sub(inputs.len()).map_or(ClauseId::input(at), ClauseId::step);
    let mut log = ProofLog::new();
    for &(first, links) in steps {
        log.derive(
            id(first),
            &links.iter().map(|&(pivot, at)| link(pivot, id(at))).collect::<Vec<_>>(),
        );
    }
    let (inputs, proof) =
        (Cnf::from_dimacs(inputs), Refutation::new(log, ClauseId::step(steps.len() - 1)));
    replay(&proof, &inputs);
    let smaller = compress(&proof, &inputs, &Interrupt::new()).unwrap();
    replay(&smaller, &inputs);
    (proof.resolution_count(), smaller.resolution_count())
}

#[test]
fn a_pivot_that_is_resolved_again_is_recycled() {
    let inputs: &[&[i32]] = &[&[1, 2], &[-1, 3], &[-2, 1], &[-3], &[-1]];
    assert_eq!(sizes(inputs, &[(0, &[(-1, 1), (-2, 2), (-3, 3), (-1, 4)])]), (4, 2));
}

#[test]
fn a_unit_with_two_uses_is_lowered() {
    let inputs: &[&[i32]] = &[&[1], &[-1, 2], &[-1, -2]];
    assert_eq!(sizes(inputs, &[(0, &[(-1, 1)]), (2, &[(1, 0)]), (3, &[(-2, 4)])]), (3, 2));
}

#[test]
fn equal_steps_are_merged() {
    let inputs: &[&[i32]] = &[&[1, 2, 5], &[-5, 2], &[-2, 3], &[-2, -3], &[-1]];
    let steps: &[(usize, &[(i32, usize)])] = &[
        (0, &[(-5, 1)]),
        (1, &[(5, 0)]),
        (5, &[(-2, 2)]),
        (6, &[(-2, 3)]),
        (7, &[(-3, 8), (-1, 4)]),
    ];
    assert_eq!(sizes(inputs, steps), (6, 5));
}

#[test]
fn random_proofs_stay_refutations_and_shrink() {
    let (mut before, mut after) = (0, 0);
    for seed in 0..4000 {
        let (inputs, proof) = random_refutation(&mut Rng::with_seed(seed));
        let [once, again] = [(); 2].map(|()| compress(&proof, &inputs, &Interrupt::new()).unwrap());
        replay(&once, &inputs);
        assert!(once.resolution_count() <= proof.resolution_count(), "seed {seed}");
        assert_eq!(shape(&once), shape(&again));
        (before, after) = (before + proof.resolution_count(), after + once.resolution_count());
    }
    assert!(after < before * 3 / 4, "{after} of {before}");
}

#[test]
fn deep_and_empty_proofs_pass_through() {
    let interrupt = Interrupt::new();
    let empty = Cnf::from_dimacs([&[1][..], &[]]);
    let proof = Refutation::of_empty_input(&empty).unwrap();
    assert_eq!(compress(&proof, &empty, &interrupt).unwrap().root(), ClauseId::input(1));
    let (inputs, proof) = deep_refutation(100_000);
    assert_eq!(shape(&compress(&proof, &inputs, &interrupt).unwrap()), shape(&proof));
    interrupt.raise();
    assert_eq!(compress(&proof, &inputs, &interrupt).err(), Some(Interrupted));
}

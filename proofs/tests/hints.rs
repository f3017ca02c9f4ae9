//! Elaborating hinted steps, however untidy.

mod common;

use common::{random_refutation, replay};
use craig_logic::{Cnf, Interrupt, Lit, Var};
use craig_proofs::{ClauseId, HintLog, StepError};
use fastrand::Rng;

fn log_of(inputs: &Cnf) -> HintLog {
    let mut log = HintLog::new();
    (0..inputs.len()).for_each(|id| log.add_input(id));
    log
}

fn derive(log: &mut HintLog, id: usize, clause: &[i32], hints: &[usize]) {
    log.derive(id, clause.iter().map(|&number| Lit::from_dimacs(number)), hints.iter().copied());
}

#[test]
fn hints_may_be_shuffled_repeated_and_superfluous() {
    for seed in 0..1000 {
        let mut rng = Rng::with_seed(seed);
        let (inputs, proof) = random_refutation(&mut rng);
        let number = |id: ClauseId| id.index() + if id.is_input() { 0 } else { inputs.len() };
        let mut log = log_of(&inputs);
        for (id, (chain, clause)) in
            (inputs.len()..).zip(proof.chains().zip(replay(&proof, &inputs)))
        {
            let mut hints: Vec<usize> = chain.antecedents().map(number).collect();
            hints.extend((0..rng.usize(..4)).map(|_| rng.usize(..id)));
            rng.shuffle(&mut hints);
            let mut clause: Vec<Lit> = clause.into_iter().collect();
            // A weaker statement does no harm, since the stronger clause is what gets derived.
            if let Some(&repeated) = clause.first() {
                clause.extend([repeated, Var::new(100).positive()]);
            }
            log.derive(id, clause.into_iter(), hints.into_iter());
        }
        replay(&log.refute(&inputs, &Interrupt::new()).unwrap(), &inputs);
    }
}

#[test]
fn a_wrong_step_counts_only_where_it_is_needed() {
    let inputs = Cnf::from_dimacs([[1, 2], [1, -2], [-1, 3], [-1, -3]]);
    let refute = |last_hints: &[usize]| {
        let mut log = log_of(&inputs);
        derive(&mut log, 4, &[-1], &[0]);
        derive(&mut log, 5, &[2], &[4, 0]);
        derive(&mut log, 6, &[1], &[0, 1]);
        derive(&mut log, 7, &[], last_hints);
        log.refute(&inputs, &Interrupt::new()).map(|proof| proof.resolution_count())
    };
    assert_eq!(refute(&[5, 6, 2, 3]), Ok(3));
    assert_eq!(refute(&[5, 1, 2, 3]), Err(StepError::Wrong(4)));
    assert_eq!(refute(&[6, 2, 99]), Err(StepError::Wrong(7)));
    assert_eq!(
        log_of(&inputs).refute(&inputs, &Interrupt::new()).err(),
        Some(StepError::NoEmptyClause)
    );
}

#[test]
fn reclaiming_drops_dead_steps_and_keeps_deleted_ancestors() {
    let length = 20_000;
    let (inputs, _) = common::deep_refutation(length);
    let mut log = log_of(&inputs);
    let (mut unit, wide): (usize, Vec<i32>) = (0, (1..400).collect());
    for var in 1..length {
        let id = inputs.len() + 2 * var as usize;
        derive(&mut log, id, &[var + 1], &[unit, var as usize]);
        derive(&mut log, id + 1, &wide, &[0]);
        log.delete(std::mem::replace(&mut unit, id));
        log.delete(id + 1);
        assert!(log.byte_count() < 2 << 20);
    }
    derive(&mut log, unit + 2, &[], &[unit, length as usize]);
    let proof = log.refute(&inputs, &Interrupt::new()).unwrap();
    assert_eq!(replay(&proof, &inputs).len(), length as usize);
}

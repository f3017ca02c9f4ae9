//! Latches that are constant, or equal to another, in every reachable state.
//!
//! Interpolants are slow to find such facts, and induction is quick: guess that all latches keep
//! the relation that they start in, and split the classes until no step can break the guess.

use std::collections::BTreeMap;

use craig::{Answer, Atom, Formula, Options, Result, Session};

use crate::circuit::Circuit;
use crate::tuning::equivalences::{
    BUDGET, MAX_IDLE_STEPS, MAX_SIMULATED_STEPS, WORK_PER_GATE, WORK_PER_LATCH,
};

/// A latch or the constant, negated so that it is false initially, and its next value.
#[derive(Clone)]
struct Member {
    latch: Option<(Atom, bool)>,
    now: Formula,
    next: Formula,
}

/// The circuit with one latch for each class, and the invariant that justifies it.
pub(crate) fn merge_latches(circuit: &Circuit, options: &Options) -> Result<(Circuit, Formula)> {
    let store = &circuit.store;
    let mut everything =
        vec![Member { latch: None, now: store.constant(false), next: store.constant(false) }];
    for (atom, (reset, next)) in &circuit.latches {
        if let Some(reset) = *reset {
            let [now, next] = [&store.atom(atom), next].map(|f| f ^ store.constant(reset));
            everything.push(Member { latch: Some((atom.clone(), reset)), now, next });
        }
    }
    let (mut classes, mut work) = (vec![everything], 0);
    loop {
        let mut leaders = BTreeMap::new();
        let (mut guess, mut broken) = (store.constant(true), store.constant(false));
        for (leader, member) in classes.iter().flat_map(|c| c[1..].iter().map(|m| (&c[0], m))) {
            leaders.extend(
                member
                    .latch
                    .clone()
                    .map(|(atom, reset)| (atom, &leader.now ^ store.constant(reset))),
            );
            guess = guess & member.now.iff(&leader.now);
            broken = broken | (&member.next ^ &leader.next);
        }
        // Substituting the guess lets structural hashing settle most pairs.
        let question = (broken & &circuit.constraint).substitute(|atom| leaders.get(atom).cloned());
        let mut session = Session::with_options(store, options);
        session.set_budget(Some(BUDGET.saturating_sub(work)));
        session.add_formula(0, &question)?;
        let model = match session.solve(&[])? {
            Answer::Unsatisfiable(_) => {
                return Ok((circuit.substituted(|a| leaders.get(a).cloned()), guess));
            }
            Answer::Satisfiable(model) if work < BUDGET => model,
            _ => return Ok((circuit.clone(), store.constant(true))),
        };
        work += session.work()
            + WORK_PER_GATE * circuit.gate_count() as u64
            + WORK_PER_LATCH * circuit.latches.len() as u64;
        let value = |atom: &Atom| match leaders.get(atom) {
            Some(leader) => model.satisfies(leader),
            None => model.value(atom) == Some(true),
        };
        classes = split_by_simulation(circuit, classes, value);
    }
}

/// Splits the classes by the states that follow the one with these values. Any state that obeys the
/// guess leads only to states that obey its inductive part, so the run may go on at random.
fn split_by_simulation(
    circuit: &Circuit,
    mut classes: Vec<Vec<Member>>,
    value: impl Fn(&Atom) -> bool,
) -> Vec<Vec<Member>> {
    let aig = craig::Aig::new(&circuit.functions());
    let mut inputs: Vec<u64> =
        aig.inputs.iter().map(|atom| u64::from(value(atom)).wrapping_neg()).collect();
    let (mut rng, mut legal) = (fastrand::Rng::with_seed(classes.len() as u64), u64::MAX);
    let size = |classes: &[Vec<Member>]| classes.iter().map(|class| class.len() - 1).sum::<usize>();
    let mut idle_steps = 0;
    for _ in 0..MAX_SIMULATED_STEPS {
        if idle_steps == MAX_IDLE_STEPS {
            break;
        }
        let before = size(&classes);
        let outputs = aig.simulate(&inputs);
        legal &= outputs[circuit.latches.len()];
        let state: BTreeMap<&Atom, u64> = circuit.latches.keys().zip(outputs).collect();
        let values = |member: &Member| {
            member
                .latch
                .as_ref()
                .map_or(0, |(atom, reset)| (state[atom] ^ u64::from(*reset).wrapping_neg()) & legal)
        };
        let split = |class: Vec<Member>| {
            let mut parts: BTreeMap<u64, Vec<Member>> = BTreeMap::new();
            for member in class {
                parts.entry(values(&member)).or_default().push(member);
            }
            parts.into_values()
        };
        classes = classes.into_iter().flat_map(split).filter(|class| class.len() > 1).collect();
        idle_steps = if size(&classes) < before { 0 } else { idle_steps + 1 };
        inputs = aig
            .inputs
            .iter()
            .map(|atom| state.get(atom).copied().unwrap_or_else(|| rng.u64(..)))
            .collect();
    }
    classes
}

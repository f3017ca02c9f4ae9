//! Proofs as Certifaiger checks them: the model with a property that is inductive in one step.
//!
//! For k-induction, added latches remember the steps before.

use std::collections::BTreeSet;

use craig::{Atom, Error, Formula, Result, TransitionSystem, TransitionSystemBuilder, Unroller};

use crate::Induction;
use crate::circuit::atom;
use crate::properties::chosen;

/// The proof of `properties` as Certifaiger checks it: `system` with one bad state, which is that
/// one of them fails or `invariant` does.
pub fn witness_circuit(
    system: &TransitionSystem,
    properties: impl IntoIterator<Item = usize>,
    invariant: &Formula,
) -> Result<TransitionSystem> {
    let bad = chosen(system, &properties.into_iter().collect::<Vec<_>>())?;
    with_history(system, &(!system.store.any(&bad) & invariant), 0)
}

impl Induction {
    /// Like [`witness_circuit`], for this proof of properties of `system`. The circuit has further
    /// latches, after those of `system`. A proof that needs simple paths has no such circuit.
    pub fn witness_circuit(
        &self,
        system: &TransitionSystem,
        properties: impl IntoIterator<Item = usize>,
    ) -> Result<TransitionSystem> {
        if self.needs_simple_paths {
            let cause = "induction over simple paths gives no witness circuit; use an invariant";
            return Err(Error::Unsupported(cause.into()));
        }
        let bad = chosen(system, &properties.into_iter().collect::<Vec<_>>())?;
        let hypothesis = !system.store.any(&bad) & &self.hypothesis;
        with_history(system, &hypothesis, self.depth.saturating_sub(1))
    }
}

/// `system` with latches for its last `steps` steps. It is good if those are the end of a run in
/// which `hypothesis` holds, and if that run starts in an initial state where it is shorter.
fn with_history(
    system: &TransitionSystem,
    hypothesis: &Formula,
    steps: usize,
) -> Result<TransitionSystem> {
    let (store, width) = (&system.store, system.inputs.len() + system.latches.len());
    // Frame t of the unroller stands for the step that lies t steps back.
    let unroller = Unroller::new(system)?;
    let flag = |back: usize| Atom::from(format!("has run {back} steps"));
    let has_run = |back| if back == 0 { store.constant(true) } else { store.atom(flag(back)) };
    let mut conditions = vec![hypothesis.clone()];
    for back in 1..=steps {
        let step = unroller.step(back);
        let successors = unroller.latches(back - 1).into_iter().zip(&step.next);
        let mut facts: Vec<Formula> =
            successors.map(|(latch, next)| store.atom(latch).iff(next)).collect();
        facts.extend([step.constraint, unroller.moved(hypothesis, back)?, has_run(back - 1)]);
        let is_first = has_run(back - 1) & !has_run(back);
        conditions.push(has_run(back).implies(&store.all(&facts)));
        conditions.push(is_first.implies(&unroller.moved(&unroller.initial(), back - 1)?));
    }
    let good = store.all(&conditions);
    let variable = |atom: &Atom| Some((atom.number()? as usize - 1).checked_rem(width)? + 1);
    let remembered: BTreeSet<usize> = good.atoms().iter().filter_map(variable).collect();

    let mut builder = TransitionSystem::builder().bad(&!good);
    builder = system.inputs.iter().fold(builder, TransitionSystemBuilder::input);
    builder = system.latches.iter().fold(builder, |b, l| b.latch(&l.atom, &l.next, l.reset));
    builder = system.constraints.iter().fold(builder, TransitionSystemBuilder::constraint);
    for back in 1..=steps {
        builder = builder.latch(flag(back), &has_run(back - 1), Some(false));
        for variable in &remembered {
            let later = store.atom(atom(variable + (back - 1) * width));
            builder = builder.latch(atom(variable + back * width), &later, Some(false));
        }
    }
    let mut circuit = builder.build()?;
    for (latch, original) in circuit.latches.iter_mut().zip(&system.latches) {
        latch.reset_function.clone_from(&original.reset_function);
    }
    // Certifaiger matches signals by position, unless their names spell a mapping.
    circuit.input_names.fill(None);
    circuit.latches.iter_mut().for_each(|latch| latch.name = None);
    Ok(circuit)
}

//! Checking a safety proof before it is delivered.

use craig::{Aig, Answer, Atom, Error, Formula, Options, Result, Store};
use rustc_hash::FxHashMap;

use crate::circuit::Circuit;
use crate::engines::plain_session;
use crate::netlist::Signal;

/// Fails unless `invariant`, which is over the system's atoms, is inductive in `circuit` and
/// excludes its bad states. It must also make each node equal to its entry in `leaders`; that is
/// checked too, and then lets hashing settle most of the step.
pub(crate) fn certify(
    circuit: &Circuit,
    invariant: &Formula,
    leaders: &[Signal],
    options: &Options,
) -> Result<()> {
    let store = Store::new();
    let nodes: FxHashMap<Atom, usize> =
        circuit.latch_nodes().map(|node| (circuit.origin(node), node)).collect();
    let fault = |fault| Err(Error::Solver(format!("the invariant {fault}, which is a bug")));
    if !Aig::new(std::slice::from_ref(invariant)).inputs.iter().all(|atom| nodes.contains_key(atom))
    {
        return fault("is not over the latches");
    }
    let invariant = store.all([invariant]).rename(|atom| circuit.in_frame(nodes[atom], 0));
    let position = |atom: &Atom| (atom.number()? as usize).checked_sub(circuit.input_count() + 1);
    let leaders = circuit
        .netlist
        .formulas(&leaders[circuit.latch_nodes()], &store, |node| circuit.in_frame(node, 0));
    let latches = circuit.latch_nodes().map(|node| store.atom(circuit.in_frame(node, 0)));
    let merged: Vec<Formula> =
        latches.zip(&leaders).map(|(latch, leader)| latch.iff(leader)).collect();
    let leader = |atom: &Atom| Some(leaders[position(atom)?].clone());
    let step = circuit.step(&store, 0).substituted(leader);
    let afterwards = invariant.substitute(|atom| Some(step.next[position(atom)?].clone()));
    let legal = invariant.substitute(leader) & &step.constraint;
    for (name, case) in [
        ("does not hold initially", circuit.initial(&store)? & !&invariant),
        ("leaves merged latches apart", &invariant & !store.all(&merged)),
        ("admits a bad state", &legal & &step.bad),
        ("is not inductive", &legal & !afterwards),
    ] {
        let mut session = plain_session(&store, options);
        session.add_formula(0, &case)?;
        if !matches!(session.solve(&[])?, Answer::Unsatisfiable(_)) {
            return fault(name);
        }
    }
    Ok(())
}

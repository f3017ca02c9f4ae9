//! Making a circuit smaller once, for all engines.
//!
//! Engines are slow to learn that two signals are equal, and guessing by simulation is quick.

mod classes;
mod correspondence;
mod simulation;

use craig::{Formula, Options, Result, Store};

use self::correspondence::{Correspondence, Scope};
use crate::circuit::Circuit;
use crate::netlist::Signal;

/// A circuit that behaves as the original one does wherever an invariant holds.
pub(crate) struct Simplified {
    pub(crate) circuit: Circuit,
    /// That invariant, over the system's latches.
    pub(crate) invariant: Formula,
    /// By node of the original: an earlier latch or constant that the invariant makes it equal, or
    /// its own signal.
    pub(crate) latch_leaders: Vec<Signal>,
}

pub(crate) fn simplify(original: &Circuit, store: &Store, options: &Options) -> Result<Simplified> {
    let (mut circuit, mut equalities) = (original.clone(), Vec::new());
    let mut latch_leaders = Vec::new();
    report("in the cone of influence", original);
    for scope in [Scope::Latches, Scope::Combinational, Scope::StateSignals] {
        let classes = Correspondence::find(&circuit, scope, options)?;
        if scope != Scope::Combinational {
            let pair = |&node: &usize| [Signal::of(node), classes.leaders[node]];
            let signals: Vec<Signal> = classes.members.iter().flat_map(pair).collect();
            let pairs = circuit.netlist.formulas(&signals, store, |node| circuit.origin(node));
            equalities.extend(pairs.chunks(2).map(|pair| pair[0].iff(&pair[1])));
        }
        circuit = circuit.merged(&classes.leaders);
        report(scope.outcome(), &circuit);
        if scope == Scope::Latches {
            latch_leaders = classes.leaders;
        }
    }
    Ok(Simplified { circuit, invariant: store.all(&equalities), latch_leaders })
}

fn report(stage: &str, circuit: &Circuit) {
    let (inputs, latches) = (circuit.input_count(), circuit.latches.len());
    log::info!(
        "{inputs} inputs, {latches} latches and {} gates {stage}",
        circuit.netlist.gate_count()
    );
}

//! Making a circuit smaller once, for all engines.
//!
//! Engines are slow to learn that two signals are equal, and guessing by simulation is quick.

mod classes;
mod correspondence;

use craig::{Atom, Formula, Options, Result, Signal, Store};

use self::correspondence::{Correspondence, Scope};
use crate::circuit::Circuit;

/// A circuit that behaves as the original one does wherever an invariant holds.
pub(crate) struct Simplified {
    pub(crate) circuit: Circuit,
    /// That invariant, over the system's latches.
    pub(crate) invariant: Formula,
    /// Latches of the system, each with the earlier latch or the constant that the invariant makes
    /// it equal to.
    pub(crate) merged_latches: Vec<(Atom, Formula)>,
}

pub(crate) fn simplify(
    mut circuit: Circuit,
    store: &Store,
    options: &Options,
) -> Result<Simplified> {
    let (mut equalities, mut merged_latches) = (Vec::new(), Vec::new());
    report("in the cone of influence", &circuit);
    for scope in [Scope::Latches, Scope::Combinational, Scope::StateSignals] {
        let classes = Correspondence::find(&circuit, scope, options)?;
        if scope != Scope::Combinational {
            let pair = |&node: &usize| [Signal::of(node), classes.leaders[node]];
            let signals: Vec<Signal> = classes.members.iter().flat_map(pair).collect();
            let pairs = circuit.graph.to_formulas(&signals, store, |node| circuit.origin(node));
            equalities.extend(pairs.chunks(2).map(|pair| pair[0].iff(&pair[1])));
            if scope == Scope::Latches {
                let latches = classes.members.iter().map(|&node| circuit.origin(node));
                merged_latches = latches.zip(pairs.into_iter().skip(1).step_by(2)).collect();
            }
        }
        circuit = circuit.merged(&classes.leaders);
        report(scope.outcome(), &circuit);
    }
    Ok(Simplified { circuit, invariant: store.all(&equalities), merged_latches })
}

fn report(stage: &str, circuit: &Circuit) {
    let (inputs, latches) = (circuit.input_count(), circuit.latches.len());
    log::info!(
        "{inputs} inputs, {latches} latches and {} gates {stage}",
        circuit.graph.gate_count()
    );
}

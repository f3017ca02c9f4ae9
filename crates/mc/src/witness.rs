//! Counterexamples, in the AIGER witness format.

use std::collections::BTreeSet;
use std::fmt;

use craig::{Aig, Atom, Error, Result, TransitionSystem};

use crate::resets::ResetFunctions;

/// A run that ends in a bad state. `Display` gives the AIGER witness.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Witness {
    /// The property that fails.
    pub property: usize,
    /// The initial value of each latch.
    pub initial: Vec<bool>,
    /// For each step the value of each input.
    pub inputs: Vec<Vec<bool>>,
}

impl Witness {
    /// The witness of `run`, once simulating the whole system has confirmed it.
    pub(crate) fn replayed(
        system: &TransitionSystem,
        property: usize,
        run: &[BTreeSet<Atom>],
    ) -> Result<Self> {
        let value = |atom: &Atom, frame: usize| run[frame].contains(atom);
        let initial = system.latches.iter().map(|l| l.reset.unwrap_or_else(|| value(&l.atom, 0)));
        let inputs = |frame| system.inputs.iter().map(|input| value(input, frame)).collect();
        let witness = Self {
            property,
            initial: initial.collect(),
            inputs: (0..run.len()).map(inputs).collect(),
        };
        if witness.obeys_resets(system) && witness.reaches_bad(system) {
            Ok(witness)
        } else {
            Err(Error::Solver("the counterexample fails in simulation, which is a bug".into()))
        }
    }

    fn obeys_resets(&self, system: &TransitionSystem) -> bool {
        let values = [self.inputs[0].as_slice(), &self.initial].concat();
        let value = |atom: &Atom| values[atom.number().unwrap_or(1) as usize - 1];
        ResetFunctions::of(system).is_none_or(|resets| resets.obeyed.evaluate(value))
    }

    fn reaches_bad(&self, system: &TransitionSystem) -> bool {
        let properties = if system.bad.is_empty() { &system.outputs } else { &system.bad };
        let mut functions =
            vec![properties[self.property].clone(), system.store.all(&system.constraints)];
        functions.extend(system.latches.iter().map(|latch| latch.next.clone()));
        let (aig, mut state, mut bad) = (Aig::new(&functions), self.initial.clone(), false);
        for inputs in &self.inputs {
            let values = [inputs.as_slice(), &state].concat();
            let value = |atom: &Atom| u64::from(values[atom.number().unwrap_or(1) as usize - 1]);
            let outputs = aig.simulate(&aig.inputs.iter().map(value).collect::<Vec<_>>());
            let outputs: Vec<bool> = outputs.into_iter().map(|word| word & 1 == 1).collect();
            if !outputs[1] {
                return false;
            }
            (bad, state) = (outputs[0], outputs[2..].to_vec());
        }
        bad
    }
}

impl fmt::Display for Witness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "1\nb{}", self.property)?;
        for row in std::iter::once(&self.initial).chain(&self.inputs) {
            writeln!(
                f,
                "{}",
                row.iter().map(|&bit| if bit { '1' } else { '0' }).collect::<String>()
            )?;
        }
        writeln!(f, ".")
    }
}

//! Counterexamples, in the AIGER witness format.

use std::collections::HashSet;
use std::fmt;

use craig::{Aig, Atom, Error, Result, TransitionSystem};

use crate::circuit::{Circuit, safety_property};
use crate::engines::Run;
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

/// One step of a simulated run.
pub(crate) struct Moment {
    /// Those of the inputs, and then of the latches.
    pub(crate) values: Vec<bool>,
    pub(crate) is_legal: bool,
    pub(crate) is_bad: bool,
}

impl Witness {
    /// The witness of a `run` of `circuit` up to its first bad state, once simulating the whole
    /// system has confirmed it.
    pub(crate) fn replayed(
        system: &TransitionSystem,
        property: usize,
        circuit: &Circuit,
        run: &Run,
    ) -> Result<Self> {
        let true_atoms =
            |nodes: &Vec<usize>| nodes.iter().map(|&node| circuit.origin(node)).collect();
        let run: Vec<HashSet<Atom>> = run.iter().map(true_atoms).collect();
        let initial =
            system.latches.iter().map(|l| l.reset.unwrap_or_else(|| run[0].contains(&l.atom)));
        let inputs =
            |step: &HashSet<Atom>| system.inputs.iter().map(|input| step.contains(input)).collect();
        let mut witness =
            Self { property, initial: initial.collect(), inputs: run.iter().map(inputs).collect() };
        let last = witness
            .moments(system)?
            .take_while(|moment| moment.is_legal)
            .position(|moment| moment.is_bad);
        let Some(last) = last.filter(|_| witness.obeys_resets(system)) else {
            return Err(Error::Solver(
                "the counterexample fails in simulation, which is a bug".into(),
            ));
        };
        witness.inputs.truncate(last + 1);
        Ok(witness)
    }

    fn obeys_resets(&self, system: &TransitionSystem) -> bool {
        let values = [self.inputs[0].as_slice(), &self.initial].concat();
        let value = |atom: &Atom| values[atom.number().unwrap_or(1) as usize - 1];
        ResetFunctions::of(system).is_none_or(|resets| resets.obeyed.evaluate(value))
    }

    /// The run of `system`, which must have as many inputs and latches as the witness.
    pub(crate) fn moments(
        &self,
        system: &TransitionSystem,
    ) -> Result<impl Iterator<Item = Moment>> {
        if self.initial.len() != system.latches.len()
            || self.inputs.iter().any(|step| step.len() != system.inputs.len())
        {
            return Err(Error::InvalidArgument("the witness is for another model".into()));
        }
        let mut functions = vec![
            safety_property(system, self.property)?.clone(),
            system.store.all(&system.constraints),
        ];
        functions.extend(system.latches.iter().map(|latch| latch.next.clone()));
        let (aig, mut state) = (Aig::new(&functions), self.initial.clone());
        Ok(self.inputs.iter().map(move |inputs| {
            let values = [inputs.as_slice(), &state].concat();
            let value = |atom: &Atom| u64::from(values[atom.number().unwrap_or(1) as usize - 1]);
            let outputs = aig.simulate(&aig.inputs.iter().map(value).collect::<Vec<_>>());
            let outputs: Vec<bool> = outputs.into_iter().map(|word| word & 1 == 1).collect();
            state = outputs[2..].to_vec();
            Moment { values, is_bad: outputs[0], is_legal: outputs[1] }
        }))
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

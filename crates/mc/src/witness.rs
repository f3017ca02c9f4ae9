//! Counterexamples, in the AIGER witness format.

use std::collections::HashSet;
use std::fmt;

use craig::{Atom, Error, Formula, Graph, Result, TransitionSystem};

use crate::circuit::{Circuit, word_of};
use crate::engines::Run;
use crate::properties::chosen;
use crate::resets::ResetFunctions;
use crate::tuning::MAX_WITNESS_VALUES;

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
    pub(crate) variables: Vec<bool>,
    /// Those of the formulas that are observed.
    pub(crate) observed: Vec<bool>,
    /// Whether the constraints hold.
    is_legal: bool,
}

/// Fails if witnesses with so many `values` could exhaust the memory. A file of a few bytes can
/// declare millions of inputs, and a witness has each of them in each step.
pub(crate) fn require_printable(values: usize) -> Result<()> {
    if values > MAX_WITNESS_VALUES {
        return Err(Error::Unsupported(format!(
            "a property fails, but the witnesses would have more than {MAX_WITNESS_VALUES} values"
        )));
    }
    Ok(())
}

impl Witness {
    /// The witness of a `run` of `circuit` up to the first failure of one of the `properties`, once
    /// simulating the whole system has confirmed it.
    pub(crate) fn replayed(
        system: &TransitionSystem,
        properties: &[usize],
        circuit: &Circuit,
        run: &Run,
    ) -> Result<Self> {
        require_printable(run.len().saturating_mul(system.inputs.len()))?;
        let true_atoms =
            |nodes: &Vec<usize>| nodes.iter().map(|&node| circuit.origin(node)).collect();
        let run: Vec<HashSet<Atom>> = run.iter().map(true_atoms).collect();
        let initial =
            system.latches.iter().map(|l| l.reset.unwrap_or_else(|| run[0].contains(&l.atom)));
        let inputs =
            |step: &HashSet<Atom>| system.inputs.iter().map(|input| step.contains(input)).collect();
        let mut witness = Self {
            property: properties[0],
            initial: initial.collect(),
            inputs: run.iter().map(inputs).collect(),
        };
        let failure = (witness.moments(system, &chosen(system, properties)?)?)
            .take_while(|moment| moment.is_legal)
            .enumerate()
            .find_map(|(time, moment)| Some((time, moment.observed.iter().position(|&bad| bad)?)));
        let obeys_resets = match ResetFunctions::of(system) {
            Some(resets) => {
                witness.moments(system, &[resets.obeyed])?.take(1).all(|m| m.observed[0])
            }
            None => true,
        };
        let Some((last, failed)) = failure.filter(|_| obeys_resets) else {
            return Err(Error::Bug("the counterexample fails in simulation".into()));
        };
        witness.property = properties[failed];
        witness.inputs.truncate(last + 1);
        Ok(witness)
    }

    /// The run of the valid `system`, which must have as many inputs and latches as the witness.
    pub(crate) fn moments<'a>(
        &'a self,
        system: &TransitionSystem,
        observed: &[Formula],
    ) -> Result<impl Iterator<Item = Moment> + use<'a>> {
        let (inputs, latches) = (system.inputs.len(), system.latches.len());
        if self.initial.len() != latches || self.inputs.iter().any(|step| step.len() != inputs) {
            return Err(Error::InvalidArgument("the witness is for another model".into()));
        }
        let mut functions: Vec<Formula> = system.latches.iter().map(|l| l.next.clone()).collect();
        functions.push(system.store.all(&system.constraints));
        functions.extend_from_slice(observed);
        let (graph, signals) = Graph::from_formulas(&functions, inputs + latches)?;
        let (mut state, mut values) = (self.initial.clone(), vec![0; graph.node_count()]);
        Ok(self.inputs.iter().map(move |inputs| {
            let variables = [inputs.as_slice(), &state].concat();
            values[1..].iter_mut().zip(&variables).for_each(|(word, &bit)| *word = word_of(bit));
            graph.simulate(&mut values);
            state = signals.iter().map(|signal| signal.word(&values) != 0).collect();
            let observed = state.split_off(latches + 1);
            Moment { variables, observed, is_legal: state.swap_remove(latches) }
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

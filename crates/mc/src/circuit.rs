//! The part of a transition system that one property depends on.

use std::collections::{BTreeMap, BTreeSet};

use craig::{Aig, Atom, Error, Formula, Result, Store, TransitionSystem};

use crate::resets::ResetFunctions;

/// The bad-state properties, or in a file that states no property of any kind, the outputs.
pub(crate) fn safety_properties(system: &TransitionSystem) -> Result<&[Formula]> {
    if system.justice_count > 0 && system.bad.is_empty() {
        let cause = "the model has only justice (liveness) properties, and only safety is checked";
        return Err(Error::Unsupported(cause.into()));
    }
    Ok(if system.bad.is_empty() { &system.outputs } else { &system.bad })
}

/// A transition system with one property.
#[derive(Clone)]
pub(crate) struct Circuit {
    pub(crate) store: Store,
    /// The reset value and next-state function of each latch that matters.
    pub(crate) latches: BTreeMap<Atom, (Option<bool>, Formula)>,
    pub(crate) bad: Formula,
    pub(crate) constraint: Formula,
    /// The atoms of the system are the numbers up to this.
    pub(crate) atom_count: u32,
}

impl Circuit {
    pub(crate) fn new(system: &TransitionSystem, property: usize) -> Result<Self> {
        let properties = safety_properties(system)?;
        let bad = properties.get(property).ok_or_else(|| {
            let count = properties.len();
            Error::InvalidArgument(format!(
                "there is no safety property {property}; the model has {count}"
            ))
        })?;
        let latches = system.latches.iter().map(|l| (l.atom.clone(), (l.reset, l.next.clone())));
        let mut circuit = Self {
            store: system.store.clone(),
            latches: latches.collect(),
            bad: bad.clone(),
            constraint: system.store.all(&system.constraints),
            atom_count: (system.inputs.len() + system.latches.len()) as u32,
        };
        if let Some(ResetFunctions { first_step, obeyed }) = ResetFunctions::of(system) {
            circuit.constraint =
                circuit.constraint & system.store.atom(&first_step).implies(&obeyed);
            circuit.latches.insert(first_step, (Some(true), system.store.constant(false)));
            circuit.atom_count += 1;
        }
        Ok(circuit.substituted(|_| None))
    }

    /// The circuit with some latches replaced by formulas, and without those that then do not matter.
    pub(crate) fn substituted(&self, replacement: impl FnMut(&Atom) -> Option<Formula>) -> Self {
        let Step { next, bad, constraint } = self.step(replacement);
        let resets = self.latches.values().map(|(reset, _)| *reset);
        let mut all: BTreeMap<_, _> =
            next.into_iter().zip(resets).map(|((a, f), r)| (a, (r, f))).collect();
        let (mut latches, mut frontier) = (BTreeMap::new(), vec![bad.clone(), constraint.clone()]);
        while !frontier.is_empty() {
            let read: BTreeSet<Atom> = Aig::new(&frontier).inputs.into_iter().collect();
            let found: Vec<_> = read.iter().filter_map(|atom| all.remove_entry(atom)).collect();
            frontier = found.iter().map(|(_, (_, next))| next.clone()).collect();
            latches.extend(found);
        }
        Self { latches, bad, constraint, store: self.store.clone(), atom_count: self.atom_count }
    }

    /// The gates of one step.
    pub(crate) fn gate_count(&self) -> usize {
        Aig::new(&self.functions()).gates.len()
    }

    /// The next value of each latch, then the constraint, then the property.
    pub(crate) fn functions(&self) -> Vec<Formula> {
        let next = self.latches.values().map(|(_, next)| next);
        next.chain([&self.constraint, &self.bad]).cloned().collect()
    }

    /// The initial states.
    pub(crate) fn initial(&self) -> Formula {
        let literal = |(atom, (reset, _)): (&Atom, &(Option<bool>, Formula))| {
            let latch = self.store.atom(atom);
            reset.map(|value| if value { latch } else { !latch })
        };
        self.store.all(&self.latches.iter().filter_map(literal).collect::<Vec<_>>())
    }

    /// One step, with the latches and inputs replaced where `value` has a formula for them.
    pub(crate) fn step(&self, value: impl FnMut(&Atom) -> Option<Formula>) -> Step {
        let mut next = self.store.substitute(&self.functions(), value);
        let last = next.split_off(self.latches.len());
        let next = self.latches.keys().cloned().zip(next).collect();
        Step { next, constraint: last[0].clone(), bad: last[1].clone() }
    }

    /// The copy of one of the system's atoms in a later `frame`; frame 0 has the atom itself.
    pub(crate) fn in_frame(&self, atom: &Atom, frame: u32) -> Atom {
        let number =
            u64::from(atom.number().unwrap_or(0)) + u64::from(frame) * u64::from(self.atom_count);
        u32::try_from(number).map_or_else(|_| number.to_string().into(), Atom::from)
    }
}

/// The functions of a circuit in one step.
pub(crate) struct Step {
    pub(crate) next: BTreeMap<Atom, Formula>,
    pub(crate) bad: Formula,
    pub(crate) constraint: Formula,
}

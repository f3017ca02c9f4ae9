//! Reset functions, turned into a constraint on the first step.
//!
//! The engines know only constant and free resets. So a latch with a function starts free, and an
//! added latch that is true in the first step alone makes the constraint demand its value there.

use craig::{Atom, Formula, Latch, TransitionSystem};

pub(crate) struct ResetFunctions {
    /// The added latch, numbered after the system's own.
    pub(crate) first_step: Atom,
    /// That each latch with a function has its value.
    pub(crate) obeyed: Formula,
}

impl ResetFunctions {
    /// `None` if the system has no reset function.
    pub(crate) fn of(system: &TransitionSystem) -> Option<Self> {
        let equation = |latch: &Latch| {
            Some(system.store.atom(&latch.atom).iff(latch.reset_function.as_ref()?))
        };
        let equations: Vec<Formula> = system.latches.iter().filter_map(equation).collect();
        (!equations.is_empty()).then(|| Self {
            first_step: Atom::from((system.inputs.len() + system.latches.len() + 1) as u32),
            obeyed: system.store.all(&equations),
        })
    }

    /// `invariant` without the added latch: the states of later steps, and the initial ones.
    pub(crate) fn restore(&self, invariant: &Formula) -> Formula {
        let [later, first] = [false, true].map(|value| {
            let value = invariant.store().constant(value);
            invariant.substitute(|atom| (*atom == self.first_step).then(|| value.clone()))
        });
        later | first & &self.obeyed
    }
}

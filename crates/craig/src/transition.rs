//! Sequential circuits, for model checkers.

use craig_formats::Reset;
use craig_logic::{Var, Vocabulary, Workspace};

use crate::{Atom, Formula, Options, Result, Source, Store};

/// One bit of state.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Latch {
    /// The atom for its current value.
    pub atom: Atom,
    /// Its value in the next step.
    pub next: Formula,
    /// Its initial value, or `None` if that is no constant.
    pub reset: Option<bool>,
    /// The formula of the inputs and other latches whose value in the first step it starts with.
    /// With neither this nor a `reset`, it may start with either value.
    pub reset_function: Option<Formula>,
    /// Its name in the symbol table.
    pub name: Option<String>,
}

/// An AIGER 1.9 model. The inputs are the atoms from 1 upward, and the latches follow them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TransitionSystem {
    /// Holds all the formulas.
    pub store: Store,
    /// The primary inputs.
    pub inputs: Vec<Atom>,
    /// The state.
    pub latches: Vec<Latch>,
    /// The outputs, which older files use as bad-state properties.
    pub outputs: Vec<Formula>,
    /// The bad-state properties.
    pub bad: Vec<Formula>,
    /// What must hold in every step of a run.
    pub constraints: Vec<Formula>,
    /// The number of justice properties.
    pub justice_count: usize,
    /// The number of fairness constraints.
    pub fairness_count: usize,
}

impl TransitionSystem {
    /// Reads binary or ASCII AIGER.
    pub fn read(source: Source, options: &Options) -> Result<Self> {
        let model = craig_formats::read_model(source.input, &options.reading())?;
        model.warnings.iter().for_each(|warning| options.on_warning.notify(warning));
        let atom = |var: Var| Atom::Number(var.index() as u32 + 1);
        let mut vocabulary = Vocabulary::new();
        for var in Var::range(model.inputs.len() + model.latches.len()) {
            vocabulary.intern(&atom(var));
        }
        let store = Store::of(Workspace { circuit: model.circuit, vocabulary }, 0);
        let mut contents = store.lock();
        let latches = (model.latches.iter().enumerate())
            .map(|(index, latch)| Latch {
                atom: atom(latch.var),
                next: store.wrap(&mut contents, latch.next),
                reset: match latch.reset {
                    Reset::Constant(value) => Some(value),
                    _ => None,
                },
                reset_function: match latch.reset {
                    Reset::Function(edge) => Some(store.wrap(&mut contents, edge)),
                    _ => None,
                },
                name: model.symbols.latches.get(&index).cloned(),
            })
            .collect();
        Ok(Self {
            inputs: model.inputs.into_iter().map(atom).collect(),
            latches,
            outputs: store.wrap_all(&mut contents, &model.outputs),
            bad: store.wrap_all(&mut contents, &model.bad),
            constraints: store.wrap_all(&mut contents, &model.constraints),
            justice_count: model.justice_count,
            fairness_count: model.fairness_count,
            store: store.clone(),
        })
    }
}

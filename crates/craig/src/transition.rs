//! Sequential circuits, for model checkers.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::Path;

use craig_formats::{Reset, SequentialCircuit};
use craig_logic::{Var, Vocabulary, Workspace};

use crate::store::edges;
use crate::{Atom, Format, Formula, Options, Result, Source, Store};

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
    /// For each input its name in the symbol table.
    pub input_names: Vec<Option<String>>,
    /// The state.
    pub latches: Vec<Latch>,
    /// The outputs, which older files use as bad-state properties.
    pub outputs: Vec<Formula>,
    /// For each output its name in the symbol table.
    pub output_names: Vec<Option<String>>,
    /// The bad-state properties.
    pub bad: Vec<Formula>,
    /// For each of those its name in the symbol table.
    pub bad_names: Vec<Option<String>>,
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
        let names = |symbols: &BTreeMap<usize, String>, count: usize| {
            (0..count).map(|at| symbols.get(&at).cloned()).collect()
        };
        Ok(Self {
            input_names: names(&model.symbols.inputs, model.inputs.len()),
            output_names: names(&model.symbols.outputs, model.outputs.len()),
            bad_names: names(&model.symbols.bad, model.bad.len()),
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

    /// The safety properties: the bad states, or in a model with no property of any kind the outputs.
    pub fn properties(&self) -> &[Formula] {
        if self.outputs_are_properties() { &self.outputs } else { &self.bad }
    }

    /// The name of the safety property with this number, if it has one.
    pub fn property_name(&self, property: usize) -> Option<&str> {
        let names =
            if self.outputs_are_properties() { &self.output_names } else { &self.bad_names };
        names.get(property)?.as_deref()
    }

    fn outputs_are_properties(&self) -> bool {
        self.bad.is_empty() && self.justice_count == 0
    }

    /// Writes the model in `format`, which must be one of the two of AIGER. A model with justice
    /// properties is refused, as only their number is known. Fairness constraints mean nothing
    /// without those, and are left out.
    pub fn write(&self, mut out: impl Write, format: Format) -> io::Result<()> {
        self.validate().map_err(|error| io::Error::new(io::ErrorKind::InvalidInput, error))?;
        if self.justice_count > 0 {
            let cause = "the model's justice (liveness) properties cannot be written";
            return Err(io::Error::new(io::ErrorKind::InvalidInput, cause));
        }
        let atoms = self.inputs.iter().chain(self.latches.iter().map(|latch| &latch.atom));
        let variables: Vec<Formula> = atoms.map(|atom| self.store.atom(atom)).collect();
        let reset = |(latch, own): (&Latch, &Formula)| {
            let constant = latch.reset.map(|value| self.store.constant(value));
            constant.or_else(|| latch.reset_function.clone()).unwrap_or_else(|| own.clone())
        };
        let resets: Vec<Formula> =
            self.latches.iter().zip(&variables[self.inputs.len()..]).map(reset).collect();
        let next: Vec<Formula> = self.latches.iter().map(|latch| latch.next.clone()).collect();
        let sections = [&variables, &next, &resets, &self.outputs, &self.bad, &self.constraints];
        let sections = sections.map(|formulas| self.store.adopt_all(formulas));
        let contents = self.store.lock();
        let [variables, next, resets, outputs, bad, constraints] =
            sections.each_ref().map(|formulas| edges(formulas));
        let names = [
            symbols(&self.input_names, self.inputs.len()),
            self.latches.iter().map(|latch| latch.name.as_deref()).collect(),
            symbols(&self.output_names, self.outputs.len()),
            symbols(&self.bad_names, self.bad.len()),
        ];
        let model = SequentialCircuit { variables, names, next, resets, outputs, bad, constraints };
        craig_formats::write_model(&mut out, format, &contents.workspace, &model)
    }

    /// Writes it to the file at `path`, as [`Outputs::save`](crate::Outputs::save) does.
    pub fn save(&self, path: impl AsRef<Path>, format: Format) -> Result<()> {
        crate::output::save(path.as_ref(), |out| self.write(out, format))
    }
}

/// The `names` of a section with `count` signals. A change of the fields may have left more names.
fn symbols(names: &[Option<String>], count: usize) -> Vec<Option<&str>> {
    names.iter().take(count).map(Option::as_deref).collect()
}

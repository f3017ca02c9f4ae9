//! Satisfying assignments.

use std::fmt;
use std::sync::{Arc, LazyLock};

use craig_logic::{Assignment, Var, Vocabulary, Workspace};

use crate::{Atom, Formula, Store};

/// A truth value for each atom of a problem.
///
/// `Display` lists the literals that hold, such as `1 -2 p !q`.
#[derive(Clone)]
pub struct Model {
    store: Store,
    /// By variable of the store.
    values: Arc<LazyLock<Values, Box<dyn FnOnce() -> Values + Send>>>,
}

type Values = Vec<Option<bool>>;

impl Model {
    pub(crate) fn new(store: Store, values: impl FnOnce() -> Values + Send + 'static) -> Self {
        Self { store, values: Arc::new(LazyLock::new(Box::new(values))) }
    }

    /// The values of `assignment` for all atoms of `vocabulary`.
    pub(crate) fn of(vocabulary: &Vocabulary, assignment: &Assignment) -> Self {
        let values = Var::range(vocabulary.len()).map(|var| Some(assignment.value(var))).collect();
        let workspace = Workspace { vocabulary: vocabulary.clone(), ..Workspace::default() };
        Self::new(Store::of(workspace, 0), move || values)
    }

    /// The model without the atoms that were added after those of `vocabulary`.
    pub(crate) fn within(&self, vocabulary: &Vocabulary) -> Self {
        let values: Values = self.values.iter().copied().take(vocabulary.len()).collect();
        Self::new(self.store.clone(), move || values)
    }

    /// The value of `atom`, or `None` if the problem does not mention it.
    pub fn value(&self, atom: impl Into<Atom>) -> Option<bool> {
        let atom = atom.into();
        let var = self.store.lock().workspace.vocabulary.find(&atom)?;
        *self.values.get(var.index())?
    }

    /// The value of `formula`, in which atoms that the problem does not mention are false.
    pub fn satisfies(&self, formula: &Formula) -> bool {
        let value = |var: Var| self.values.get(var.index()) == Some(&Some(true));
        self.store.adopt(formula).inspect(|workspace, root| workspace.circuit.evaluate(root, value))
    }

    /// Each atom with its value, numbers first and then names, each in ascending order.
    pub fn values(&self) -> Vec<(Atom, bool)> {
        let vocabulary = &self.store.lock().workspace.vocabulary;
        let mut values: Vec<(Atom, bool)> = (Var::range(self.values.len()).zip(self.values.iter()))
            .filter_map(|(var, value)| value.map(|value| (vocabulary.atom(var), value)))
            .collect();
        values.sort_unstable();
        values
    }
}

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, (atom, value)) in self.values().iter().enumerate() {
            let sign = match (value, atom.number()) {
                (true, _) => "",
                (false, Some(_)) => "-",
                (false, None) => "!",
            };
            let separator = if index == 0 { "" } else { " " };
            write!(f, "{separator}{sign}{}", craig_formats::atom_text(atom))?;
        }
        Ok(())
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Model({self})")
    }
}

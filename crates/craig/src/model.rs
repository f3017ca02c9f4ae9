//! Satisfying assignments.

use std::fmt;
use std::sync::{Arc, OnceLock};

use craig_logic::{Assignment, Var, Vocabulary, Workspace};
use craig_solvers::PartialModel;

use crate::{Atom, Formula, Store};

/// A truth value for each atom of a problem.
///
/// `Display` lists the literals that hold, such as `1 -2 p !q`.
#[derive(Clone)]
pub struct Model {
    store: Store,
    values: Arc<Values>,
}

/// The values by variable of the store.
enum Values {
    Listed(Vec<bool>),
    /// Those of a solver that has these variables for the store's.
    Complete {
        vars: Arc<Vec<Option<Var>>>,
        values: Arc<Assignment>,
    },
    /// Many callers read only a few, so those that the search has left open are worked out on demand.
    Found {
        vars: Arc<Vec<Option<Var>>>,
        partial: PartialModel,
        complete: OnceLock<Assignment>,
    },
}

impl Values {
    fn len(&self) -> usize {
        match self {
            Self::Listed(values) => values.len(),
            Self::Complete { vars, .. } | Self::Found { vars, .. } => vars.len(),
        }
    }

    fn get(&self, var: Var) -> Option<bool> {
        match self {
            Self::Listed(values) => values.get(var.index()).copied(),
            Self::Complete { vars, values } => Some(values.value((*vars.get(var.index())?)?)),
            Self::Found { vars, partial, complete } => {
                let var = (*vars.get(var.index())?)?;
                let completed = || complete.get_or_init(|| partial.complete()).value(var);
                Some(partial.value(var).unwrap_or_else(completed))
            }
        }
    }
}

impl Model {
    /// The model of a solver that has the variables `vars` for those of `store`.
    pub(crate) fn found(store: Store, vars: Arc<Vec<Option<Var>>>, partial: PartialModel) -> Self {
        Self { store, values: Arc::new(Values::Found { vars, partial, complete: OnceLock::new() }) }
    }

    /// The same with all values at hand.
    pub(crate) fn complete(
        store: Store,
        vars: Arc<Vec<Option<Var>>>,
        values: Arc<Assignment>,
    ) -> Self {
        Self { store, values: Arc::new(Values::Complete { vars, values }) }
    }

    /// The values of `assignment` for all atoms of `vocabulary`.
    pub(crate) fn of(vocabulary: &Vocabulary, assignment: &Assignment) -> Self {
        let values = Var::range(vocabulary.len()).map(|var| assignment.value(var)).collect();
        let workspace = Workspace { vocabulary: vocabulary.clone(), ..Workspace::default() };
        Self { store: Store::of(workspace, 0), values: Arc::new(Values::Listed(values)) }
    }

    /// The model without the atoms that were added after those of `vocabulary`.
    pub(crate) fn within(&self, vocabulary: &Vocabulary) -> Self {
        let values = Var::range(vocabulary.len()).map_while(|var| self.values.get(var)).collect();
        Self { store: self.store.clone(), values: Arc::new(Values::Listed(values)) }
    }

    /// The value of `atom`, or `None` if the problem does not mention it.
    pub fn value(&self, atom: impl Into<Atom>) -> Option<bool> {
        let atom = atom.into();
        let var = self.store.lock().workspace.vocabulary.find(&atom)?;
        self.values.get(var)
    }

    /// The value of `formula`, in which atoms that the problem does not mention are false.
    pub fn satisfies(&self, formula: &Formula) -> bool {
        let value = |var: Var| self.values.get(var) == Some(true);
        self.store.adopt(formula).inspect(|workspace, root| workspace.circuit.evaluate(root, value))
    }

    /// Each atom with its value, numbers first and then names, each in ascending order.
    pub fn values(&self) -> Vec<(Atom, bool)> {
        let vocabulary = &self.store.lock().workspace.vocabulary;
        let mut values: Vec<(Atom, bool)> = Var::range(self.values.len())
            .filter_map(|var| self.values.get(var).map(|value| (vocabulary.atom(var), value)))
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

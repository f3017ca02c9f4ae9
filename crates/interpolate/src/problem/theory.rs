//! Several parts read as one formula, for the methods that work on formulas as written.

use craig_logic::{Circuit, Cnf, Edge, Part, Signature, Var};
use fixedbitset::FixedBitSet;

use super::Task;

/// The conjunction of some parts, in a circuit of its own.
#[derive(Clone)]
pub(crate) struct Theory {
    pub(crate) circuit: Circuit,
    pub(crate) root: Edge,
    /// The same as [normalized](Cnf::normalized) clauses, if every part is clauses.
    pub(crate) clauses: Option<Cnf>,
    pub(crate) var_count: usize,
}

impl Theory {
    /// The conjunction of `parts`, which belong to `task`.
    pub(crate) fn new<'p>(task: Task, parts: impl IntoIterator<Item = &'p Part> + Clone) -> Self {
        let mut circuit = Circuit::new();
        let root = conjoin(task, parts.clone(), &mut circuit);
        let clauses =
            parts.into_iter().try_fold(Cnf::with_vars(task.var_count), |mut all, part| {
                let Part::Clauses(cnf) = part else { return None };
                all.append(&cnf.normalized());
                Some(all)
            });
        Self { circuit, root, clauses, var_count: task.var_count }
    }

    pub(crate) fn negated(self) -> Self {
        Self { root: !self.root, clauses: None, ..self }
    }

    pub(crate) fn signature(&self) -> Signature {
        self.circuit.signature(&[self.root])
    }
}

/// The conjunction of `parts` of `task`, copied as written into `circuit`.
pub(crate) fn conjoin<'p>(
    task: Task,
    parts: impl IntoIterator<Item = &'p Part>,
    circuit: &mut Circuit,
) -> Edge {
    let copy = |part: &Part| match part {
        Part::Formula(root) => circuit.import_as_written(task.circuit, &[*root], Circuit::input)[0],
        Part::Clauses(_) => part.to_formula(circuit),
    };
    let roots: Vec<Edge> = parts.into_iter().map(copy).collect();
    roots.into_iter().reduce(|a, b| circuit.and_as_written(a, b)).unwrap_or(Edge::TRUE)
}

/// `part` of `task` with other variables, as a part of `circuit`.
pub(crate) fn renamed(
    task: Task,
    part: &Part,
    circuit: &mut Circuit,
    rename: impl Fn(Var) -> Var,
) -> Part {
    match part {
        Part::Formula(root) => {
            let input = |circuit: &mut Circuit, var| circuit.input(rename(var));
            Part::Formula(circuit.import_as_written(task.circuit, &[*root], input)[0])
        }
        Part::Clauses(cnf) => {
            Part::Clauses(cnf.map_literals(|lit| Some(rename(lit.var()).lit(lit.is_positive()))))
        }
    }
}

/// The set of `vars`, by index.
pub(crate) fn flags(vars: &[Var], var_count: usize) -> FixedBitSet {
    let mut flags = FixedBitSet::with_capacity(var_count);
    flags.extend(vars.iter().map(|var| var.index()));
    flags
}

//! Several parts read as one formula, for the methods that work on formulas as written.

use craig_logic::{Circuit, Cnf, Edge, Lit, Part, Signature, Var};

use crate::compact::{Freedom, compact};
use crate::run::Run;
use crate::{Interpolant, Task};

/// The conjunction of some parts, in a circuit of its own.
#[derive(Clone)]
pub(crate) struct Theory {
    pub(crate) circuit: Circuit,
    pub(crate) root: Edge,
    /// The same as [`normalized`] clauses, if every part is clauses.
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
                all.append(&normalized(cnf));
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
            Part::Clauses(map_literals(cnf, |lit| Some(rename(lit.var()).lit(lit.is_positive()))))
        }
    }
}

/// The clauses with each literal replaced or left out.
pub(crate) fn map_literals(cnf: &Cnf, map: impl Fn(Lit) -> Option<Lit>) -> Cnf {
    let mut mapped = Cnf::with_vars(cnf.var_count());
    cnf.iter().for_each(|clause| mapped.push_iter(clause.iter().filter_map(|&lit| map(lit))));
    mapped
}

/// The clauses sorted within, without repeated literals and without tautologies.
pub(crate) fn normalized(cnf: &Cnf) -> Cnf {
    let (mut result, mut lits) = (Cnf::with_vars(cnf.var_count()), Vec::new());
    for clause in cnf.iter() {
        clause.clone_into(&mut lits);
        lits.sort_unstable();
        lits.dedup();
        if !lits.windows(2).any(|pair| pair[0] == !pair[1]) {
            result.push(&lits);
        }
    }
    result
}

/// The formula that spells out `clauses`, or its negation.
pub(crate) fn spelled(clauses: &Cnf, negate: bool) -> Interpolant {
    let mut circuit = Circuit::new();
    let root = Part::Clauses(clauses.clone()).to_formula(&mut circuit);
    Interpolant::new(&circuit, &[root ^ negate])
}

/// Shrinks a result whose making says nothing of how much work that is worth. It gains no
/// polarity if `keep_polarities` is set.
pub(crate) fn tidy(found: Interpolant, keep_polarities: bool, run: &mut Run) -> Interpolant {
    let allowed = keep_polarities.then(|| found.circuit.signature(&found.roots));
    run.note_gates(found.gates());
    run.work = (10_000 * found.gates() as u64).min(30_000_000);
    compact(found, Freedom::within(allowed.as_ref()), run)
}

/// By variable: whether it is among `vars`.
pub(crate) fn flags(vars: &[Var], var_count: usize) -> Vec<bool> {
    let mut flags = vec![false; var_count];
    for var in vars {
        flags[var.index()] = true;
    }
    flags
}

//! Defining as many variables as possible by the others.
//!
//! Gates are taken as they stand. Each other variable is tested against all that its quantifier
//! block allows and that do not depend on it, so no cycle can form, and none of the variables
//! that are left is determined by the rest of them.

use craig_logic::{Circuit, Edge, Encoding, Netlist, Prefix, Var};
use craig_solvers::{Budget, Status};

use super::padoa::Padoa;
use crate::compact::compact_by_size;
use crate::problem::{Allowed, Confined, Interpolant, Task};
use crate::run::{Error, Run, Settings};

/// Definitions of some variables by the undefined ones.
#[derive(Debug)]
pub struct Definitions {
    /// The defined variables, each after those that its definition was built on.
    pub vars: Vec<Var>,
    /// Their definitions.
    pub formulas: Interpolant,
    /// The variables whose test ran out of budget or was interrupted.
    pub undecided: Vec<Var>,
}

/// The definitions so far, in which defined variables still occur.
struct Graph {
    circuit: Circuit,
    formulas: Vec<Option<Edge>>,
    /// By variable: those whose definitions mention it.
    readers: Vec<Vec<Var>>,
}

/// Defines what it can of `candidates`, the variables of the parts. The later one in that order is
/// defined where there is a choice, and each test may take `conflicts`.
pub fn define_all(
    task: Task,
    candidates: &[Var],
    prefix: &Prefix,
    conflicts: u64,
    settings: &Settings,
) -> Result<Definitions, Error> {
    let mut run = Run::new(settings);
    let cnf = task.encode(Encoding::Full, &settings.interrupt)?.into_cnf();
    let Netlist { circuit, defined, given, .. } =
        Netlist::recover(&cnf.normalized(), prefix, candidates);
    let (formulas, readers) = (vec![None; task.var_count], vec![Vec::new(); task.var_count]);
    let mut graph = Graph { circuit, formulas, readers };
    for (var, formula) in defined {
        graph.define(var, formula);
    }
    let mut undecided = Vec::new();
    run.stage("define", |_| {
        let mut padoa = Padoa::new(&cnf, task.var_count, settings);
        for &var in given.iter().rev() {
            if settings.interrupt.is_raised() {
                undecided.push(var);
                continue;
            }
            let depends = graph.dependents(var);
            let is_usable = |&other: &Var| !depends[other.index()] && prefix.may_use(var, other);
            let using = candidates.iter().copied().filter(is_usable);
            match padoa.test(var, using, Budget::conflicts(conflicts.max(1))) {
                Status::Satisfiable => {}
                Status::Unsatisfiable if let Ok(found) = padoa.definition(settings) => {
                    let formula = graph.circuit.import(&found.circuit, &found.roots)[0];
                    graph.define(var, formula);
                }
                _ => undecided.push(var),
            }
        }
    });
    let (vars, interpolant) = graph.unfold();
    let mut undefined = candidates.to_vec();
    undefined.retain(|var| graph.formulas[var.index()].is_none());
    let allowed = &Allowed::under_prefix(prefix, &vars, &undefined);
    let formulas = compact_by_size(Confined { interpolant, allowed }, &mut run);
    match allowed.violation(&formulas.circuit, &formulas.roots) {
        Some((definition, _)) => Err(Error::stray_atom(definition)),
        None => Ok(Definitions { vars, formulas, undecided }),
    }
}

impl Graph {
    fn define(&mut self, var: Var, formula: Edge) {
        self.formulas[var.index()] = Some(formula);
        for used in self.circuit.support(&[formula]) {
            self.readers[used.index()].push(var);
        }
    }

    /// By variable: whether it is `var` or its definition leads to `var`.
    fn dependents(&self, var: Var) -> Vec<bool> {
        let (mut depends, mut pending) = (vec![false; self.readers.len()], vec![var]);
        while let Some(var) = pending.pop() {
            if !std::mem::replace(&mut depends[var.index()], true) {
                pending.extend(&self.readers[var.index()]);
            }
        }
        depends
    }

    /// The defined variables in topological order, with definitions by undefined variables only.
    fn unfold(&self) -> (Vec<Var>, Interpolant) {
        let mut waiting = vec![0_usize; self.readers.len()];
        self.readers.iter().flatten().for_each(|reader| waiting[reader.index()] += 1);
        let mut ready: Vec<Var> =
            Var::range(waiting.len()).filter(|var| waiting[var.index()] == 0).collect();
        let (mut circuit, mut unfolded) = (Circuit::new(), vec![Edge::FALSE; waiting.len()]);
        let mut next = 0;
        while let Some(&var) = ready.get(next) {
            unfolded[var.index()] = match self.formulas[var.index()] {
                Some(formula) => circuit
                    .import_with(&self.circuit, &[formula], |_, used| unfolded[used.index()])[0],
                None => circuit.input(var),
            };
            for &reader in &self.readers[var.index()] {
                waiting[reader.index()] -= 1;
                ready.extend((waiting[reader.index()] == 0).then_some(reader));
            }
            next += 1;
        }
        ready.retain(|var| self.formulas[var.index()].is_some());
        let roots: Vec<Edge> = ready.iter().map(|var| unfolded[var.index()]).collect();
        (ready, Interpolant::new(&circuit, &roots))
    }
}

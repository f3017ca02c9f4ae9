//! Defining as many variables as possible by the others.
//!
//! Gates are taken as they stand. Each other variable is tested against all that its quantifier
//! block allows and that do not depend on it, so no cycle can form, and none of the variables
//! that are left is determined by the rest of them. A test costs the size of the theory, so it is
//! spared where a model shows that the variable is free.

use craig_logic::{Circuit, Cnf, Edge, Lit, Netlist, Prefix, Var};
use craig_solvers::{Budget, Cdcl, Status};

use super::padoa::Padoa;
use super::witness::{Role, Walk};
use crate::compact::compact_by_size;
use crate::problem::{Allowed, Confined, Interpolant, Task};
use crate::run::{Error, Run, Settings, solver_for};
use crate::theory::{Offer, conjuncts};

/// Definitions of some variables by the undefined ones.
#[derive(Clone, Debug)]
pub struct Definitions {
    /// The defined variables, each after those that its definition was built on.
    pub vars: Vec<Var>,
    /// Their definitions.
    pub formulas: Interpolant,
    /// The variables whose test ran out of budget, or was not made because of a limit.
    pub undecided: Vec<Var>,
    /// What the solvers spent.
    pub work: u64,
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
    offer: Offer<Definitions>,
) -> Result<Definitions, Error> {
    let mut run = Run::new(settings);
    let budget = Budget::conflicts(conflicts.max(1));
    let cnf = conjuncts::encode(task, &settings.interrupt)?.normalized();
    let mut solver = solver_for(&cnf, false, settings);
    let status = run.stage("solve", |_| solver.solve(&[], budget));
    let (units, open_clauses) = without_units(&cnf, &solver);
    let mut is_fixed = vec![false; cnf.var_count()];
    for lit in &units {
        is_fixed[lit.var().index()] = true;
    }
    let unfixed: Vec<Var> = candidates.iter().copied().filter(|v| !is_fixed[v.index()]).collect();
    let mut netlist = most_gates(&open_clauses, prefix, unfixed);
    let constants = units.iter().filter(|lit| prefix.is_existential(lit.var()));
    netlist.defined.extend(constants.map(|lit| (lit.var(), Edge::constant(lit.is_positive()))));
    let mut walk = Walk::new(&cnf, roles(&netlist, task.var_count, cnf.var_count()));
    let is_constrained = constrained(&netlist, &open_clauses);
    let Netlist { circuit, defined, given, .. } = netlist;
    let (formulas, readers) = (vec![None; task.var_count], vec![Vec::new(); task.var_count]);
    let mut graph = Graph { circuit, formulas, readers };
    for (var, formula) in defined {
        graph.define(var, formula);
    }
    let (mut undecided, mut padoa) = (Vec::new(), None);
    let node_limit = graph.circuit.node_count().saturating_add(settings.size_limit);
    run.stage("define", |_| {
        match status {
            Status::Satisfiable => {
                let free = given.iter().filter(|var| !is_constrained[var.index()]);
                free.for_each(|var| walk.roles[var.index()] = Role::Settled);
                walk.explore(|var| solver.holds(var.positive()));
            }
            Status::Unsatisfiable => {
                return given.iter().for_each(|&var| graph.define(var, Edge::FALSE));
            }
            Status::Unknown => {}
        }
        for &var in given.iter().rev() {
            if !walk.is_open(var) {
                continue;
            }
            if settings.interrupt.is_raised() || graph.circuit.node_count() > node_limit {
                undecided.push(var);
                continue;
            }
            let padoa = padoa.get_or_insert_with(|| Padoa::new(&cnf, task.var_count, settings));
            let depends = graph.dependents(var);
            let is_usable = |&other: &Var| !depends[other.index()] && prefix.may_use(var, other);
            let using = candidates.iter().copied().filter(is_usable);
            walk.roles[var.index()] = Role::Settled;
            match padoa.test(var, using, budget) {
                Status::Satisfiable => walk.explore(|var| padoa.value(var)),
                Status::Unsatisfiable if let Ok(found) = padoa.definition(settings) => {
                    let formula = graph.circuit.import(&found.circuit, &found.roots)[0];
                    graph.define(var, formula);
                    walk.roles[var.index()] = Role::Derived(0);
                }
                _ => undecided.push(var),
            }
        }
    });
    let work = solver.work() + padoa.map_or(0, |padoa| padoa.work());
    let (vars, formulas) = graph.unfold();
    let found = Definitions { vars, formulas, undecided, work };
    offer(&found);
    let Definitions { vars, formulas: interpolant, undecided, work } = found;
    let mut undefined = candidates.to_vec();
    undefined.retain(|var| graph.formulas[var.index()].is_none());
    let allowed = &Allowed::under_prefix(prefix, &vars, &undefined);
    let formulas = compact_by_size(Confined { interpolant, allowed }, &mut None, &mut run);
    match allowed.violation(&formulas.circuit, &formulas.roots) {
        Some((definition, _)) => Err(Error::stray_atom(definition)),
        None => Ok(Definitions { vars, formulas, undecided, work }),
    }
}

/// The gates of `cnf`. An exclusive or defines any of its variables, and choosing its input can
/// lose the gate behind that. So the rarest variables are given first, if that finds more.
fn most_gates(cnf: &Cnf, prefix: &Prefix, mut candidates: Vec<Var>) -> Netlist {
    let in_order = Netlist::recover(cnf, prefix, &candidates);
    let mut occurrences = vec![0_usize; cnf.var_count()];
    for lit in cnf.literals() {
        occurrences[lit.var().index()] += 1;
    }
    candidates.sort_by_key(|var| occurrences[var.index()]);
    std::cmp::min_by_key(in_order, Netlist::recover(cnf, prefix, &candidates), |n| n.given.len())
}

/// The literals that `solver` has fixed, and the clauses that are left of `cnf` under them.
fn without_units(cnf: &Cnf, solver: &Cdcl) -> (Vec<Lit>, Cnf) {
    let lits = Var::range(cnf.var_count()).flat_map(|var| [var.positive(), var.negative()]);
    let mut rest = Cnf::with_vars(cnf.var_count());
    for clause in cnf.iter().filter(|clause| !clause.iter().any(|&lit| solver.is_fixed(lit))) {
        rest.push_iter(clause.iter().copied().filter(|&lit| !solver.is_fixed(!lit)));
    }
    (lits.filter(|&lit| solver.is_fixed(lit)).collect(), rest)
}

/// The role of each of `var_count` variables, of which the first `atom_count` are no auxiliaries.
fn roles(netlist: &Netlist, atom_count: usize, var_count: usize) -> Vec<Role> {
    let mut roles = vec![Role::Settled; var_count];
    netlist.given.iter().for_each(|var| roles[var.index()] = Role::Open);
    let defined = netlist.defined.iter().map(|(var, _)| var.index());
    for (rank, index) in defined.chain(atom_count..var_count).enumerate() {
        roles[index] = Role::Derived(rank);
    }
    roles
}

/// By variable: whether it bears on a clause of `cnf` that the gates do not imply.
fn constrained(netlist: &Netlist, cnf: &Cnf) -> Vec<bool> {
    let mut is_constrained = vec![false; cnf.var_count()];
    for (clause, _) in cnf.iter().zip(&netlist.is_implied).filter(|(_, is_implied)| !**is_implied) {
        for lit in clause {
            is_constrained[lit.var().index()] = true;
        }
    }
    for &(var, formula) in netlist.defined.iter().rev() {
        if is_constrained[var.index()] {
            let used = netlist.circuit.support(&[formula]);
            for input in &used {
                is_constrained[input.index()] = true;
            }
        }
    }
    is_constrained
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

//! Forgetting the variables that gates define, which takes only a substitution.

use craig_logic::{Circuit, Cnf, Edge, Var};

use crate::Prefix;
use crate::define::gates::{Netlist, recover};
use crate::theory::Theory;

/// A formula with the same projection as `theory`. If that is clauses, the formula lacks the
/// dropped variables that they define.
pub(super) fn inline_gates(theory: &Theory, is_dropped: &[bool]) -> (Circuit, Edge) {
    match &theory.clauses {
        Some(clauses) => of_clauses(clauses, is_dropped),
        None => (theory.circuit.clone(), theory.root),
    }
}

fn of_clauses(clauses: &Cnf, is_dropped: &[bool]) -> (Circuit, Edge) {
    let prefix = Prefix(is_dropped.iter().map(|&dropped| 1 + usize::from(dropped)).collect());
    let vars: Vec<Var> = Var::range(is_dropped.len()).collect();
    let Netlist { circuit: gates, defined, is_implied, .. } = recover(clauses, &prefix, &vars);
    let mut circuit = Circuit::new();
    let mut formulas: Vec<Edge> = vars.iter().map(|&var| circuit.input(var)).collect();
    for (var, function) in defined {
        formulas[var.index()] =
            circuit.import_with(&gates, &[function], |_, v| formulas[v.index()])[0];
    }
    let mut root = Edge::TRUE;
    for (clause, _) in clauses.iter().zip(is_implied).filter(|(_, is_implied)| !is_implied) {
        let clause =
            circuit.or_all(clause.iter().map(|l| formulas[l.var().index()] ^ l.is_negative()));
        root = circuit.and(root, clause);
    }
    (circuit, root)
}

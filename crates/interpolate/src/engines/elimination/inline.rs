//! Forgetting the variables that gates define, which takes only a substitution.

use craig_logic::{Circuit, Cnf, Edge, Netlist, Prefix, Var};
use fixedbitset::FixedBitSet;

use crate::problem::Theory;

/// A formula with the same projection as `theory`. If that is clauses, the formula lacks the
/// dropped variables that they define.
pub(super) fn inline_gates(theory: &Theory, is_dropped: &FixedBitSet) -> (Circuit, Edge) {
    match &theory.clauses {
        Some(clauses) => of_clauses(clauses, is_dropped),
        None => (theory.circuit.clone(), theory.root),
    }
}

fn of_clauses(clauses: &Cnf, is_dropped: &FixedBitSet) -> (Circuit, Edge) {
    let prefix =
        Prefix((0..is_dropped.len()).map(|var| 1 + usize::from(is_dropped[var])).collect());
    let vars: Vec<Var> = Var::range(is_dropped.len()).collect();
    let Netlist { circuit: gates, defined, is_implied, .. } =
        Netlist::recover(clauses, &prefix, &vars);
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

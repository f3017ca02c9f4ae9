//! The definitions that the clauses spell out as gates, chosen so that they form no cycle.

use craig_logic::{Circuit, Cnf, Edge, GateKind, OccurrenceIndex, Var};

use super::all::Prefix;
use crate::theory::normalized;

/// Definitions in `circuit` for existential variables, each by variables of no later block. Also
/// the existential variables that are left, in the order in which they were taken as given.
pub(super) fn recover(
    cnf: &Cnf,
    prefix: &Prefix,
    candidates: &[Var],
    circuit: &mut Circuit,
) -> (Vec<(Var, Edge)>, Vec<Var>) {
    let cnf = normalized(cnf);
    let mut gates = OccurrenceIndex::new(&cnf).gates(&cnf);
    gates.retain(|gate| {
        let output = gate.output.var();
        prefix.is_existential(output) && gate.inputs.iter().all(|i| prefix.may_use(output, i.var()))
    });
    let (mut readers, mut has_gate) =
        (vec![Vec::new(); cnf.var_count()], vec![false; cnf.var_count()]);
    for (index, gate) in gates.iter().enumerate() {
        has_gate[gate.output.var().index()] = true;
        gate.inputs.iter().for_each(|input| readers[input.var().index()].push(index));
    }
    let mut unknown_inputs: Vec<usize> = gates.iter().map(|gate| gate.inputs.len()).collect();
    // Within a block, what has no gate is given first; ties keep the order of the candidates.
    let mut order = candidates.to_vec();
    order.sort_by_key(|&var| (prefix.block(var), has_gate[var.index()]));
    let (mut is_known, mut defined, mut given) =
        (vec![false; cnf.var_count()], Vec::new(), Vec::new());
    for var in order {
        if std::mem::replace(&mut is_known[var.index()], true) {
            continue;
        }
        given.extend(prefix.is_existential(var).then_some(var));
        let mut learned = std::collections::VecDeque::from([var]);
        while let Some(var) = learned.pop_front() {
            for &index in &readers[var.index()] {
                unknown_inputs[index] -= 1;
                let (gate, output) = (&gates[index], gates[index].output);
                if unknown_inputs[index] == 0 && !is_known[output.var().index()] {
                    let inputs: Vec<Edge> =
                        gate.inputs.iter().map(|&l| circuit.literal(l)).collect();
                    let function = match (gate.kind, &inputs[..]) {
                        (GateKind::IfThenElse, &[c, t, e]) => circuit.ite(c, t, e),
                        _ => circuit.and_all(inputs),
                    };
                    is_known[output.var().index()] = true;
                    defined.push((output.var(), function ^ output.is_negative()));
                    learned.push_back(output.var());
                }
            }
        }
    }
    (defined, given)
}

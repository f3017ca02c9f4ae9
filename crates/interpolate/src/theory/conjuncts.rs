//! A formula as its outer conjuncts, and the small ones among them as clauses with no auxiliary.
//!
//! Theories are mostly long lists of small statements. As clauses, those can be judged one by one,
//! where a question about the whole formula costs its whole size each time.

use craig_logic::{Circuit, Cnf, Edge, Interrupt, Interrupted, Lit, Part, Tseitin};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::problem::Task;

/// Subformulas, counted as in a tree: enough for a wide gate, and a safe depth of recursion.
const MAX_VISITS: usize = 400;
/// Clauses: enough for a parity of six atoms.
const MAX_CLAUSES: usize = 64;

/// The conjuncts of `root`, each once and in their order. An equivalence stays whole.
pub(super) fn conjuncts(circuit: &Circuit, root: Edge) -> Vec<Edge> {
    let (mut pending, mut seen, mut found) = (vec![root], FxHashSet::default(), Vec::new());
    while let Some(edge) = pending.pop() {
        match circuit.operands(edge) {
            _ if !seen.insert(edge) => {}
            Some([a, b]) if !edge.is_negated() && parity_sides(circuit, [a, b]).is_none() => {
                pending.extend([b, a]);
            }
            _ => found.push(edge),
        }
    }
    found
}

/// The atoms of each of `conjuncts` that reads each of its atoms once, while no other reads them.
///
/// Such a disjunction or parity depends on all its atoms, and no splitting can divide them.
pub(super) fn read_once(circuit: &Circuit, conjuncts: &[Edge]) -> Vec<Vec<Lit>> {
    let (mut readers, mut is_once) = (FxHashMap::default(), vec![true; conjuncts.len()]);
    let mut atoms = vec![Vec::new(); conjuncts.len()];
    for (at, &conjunct) in conjuncts.iter().enumerate() {
        let mut pending = vec![conjunct];
        while let Some(edge) = pending.pop() {
            if let Some(earlier) = readers.insert(edge.node(), at) {
                (is_once[earlier], is_once[at]) = (false, false);
            } else if let Some(operands) = circuit.operands(edge) {
                pending.extend(parity_sides(circuit, operands).unwrap_or(operands));
            } else {
                atoms[at].extend(circuit.as_literal(edge));
            }
        }
    }
    let once =
        atoms.into_iter().zip(is_once).filter(|(atoms, is_once)| *is_once && !atoms.is_empty());
    once.map(|(atoms, _)| atoms).collect()
}

/// The two sides, if the gate with these operands is an exclusive or.
fn parity_sides(circuit: &Circuit, [left, right]: [Edge; 2]) -> Option<[Edge; 2]> {
    let ([a, b], other) = (circuit.operands(left)?, circuit.operands(right)?);
    let is_parity =
        left.is_negated() && right.is_negated() && [[!a, !b], [!b, !a]].contains(&other);
    is_parity.then_some([a, b])
}

/// Sorted clauses that are equivalent to `formula`, if it is small.
pub(super) fn clauses_of(circuit: &Circuit, formula: Edge) -> Option<Vec<Vec<Lit>>> {
    distribute(circuit, formula, &mut { MAX_VISITS })
}

fn distribute(circuit: &Circuit, edge: Edge, visits_left: &mut usize) -> Option<Vec<Vec<Lit>>> {
    *visits_left = visits_left.checked_sub(1)?;
    let Some([a, b]) = circuit.operands(edge) else {
        let clause = circuit.as_literal(edge).into_iter().collect();
        return Some(if edge == Edge::TRUE { Vec::new() } else { vec![clause] });
    };
    let left = distribute(circuit, a ^ edge.is_negated(), visits_left)?;
    let right = distribute(circuit, b ^ edge.is_negated(), visits_left)?;
    let mut clauses: Vec<Vec<Lit>> = if edge.is_negated() {
        left.iter().flat_map(|a| right.iter().filter_map(|b| disjoin(a, b))).collect()
    } else {
        [left, right].concat()
    };
    clauses.sort_unstable();
    clauses.dedup();
    (clauses.len() <= MAX_CLAUSES).then_some(clauses)
}

/// The union of two clauses, unless it is a tautology.
fn disjoin(left: &[Lit], right: &[Lit]) -> Option<Vec<Lit>> {
    let mut clause = [left, right].concat();
    clause.sort_unstable();
    clause.dedup();
    clause.windows(2).all(|pair| pair[0] != !pair[1]).then_some(clause)
}

/// The clauses of all parts, with auxiliaries only for the large conjuncts of formulas.
pub(super) fn encode(task: Task, interrupt: &Interrupt) -> Result<Cnf, Interrupted> {
    let (mut cnf, mut roots) = (Cnf::with_vars(task.var_count), Vec::new());
    for part in task.parts {
        match part {
            Part::Clauses(clauses) => cnf.append(clauses),
            Part::Formula(root) => roots.push(*root),
        }
    }
    let (mut circuit, mut encoder) = (Circuit::new(), Tseitin::default());
    let roots = circuit.import(task.circuit, &roots);
    let root = circuit.and_all(roots);
    for (index, conjunct) in conjuncts(&circuit, root).into_iter().enumerate() {
        interrupt.poll(index)?;
        match clauses_of(&circuit, conjunct) {
            Some(clauses) => cnf.extend(clauses),
            None => encoder.assert(&circuit, conjunct, &mut cnf),
        }
    }
    Ok(cnf)
}

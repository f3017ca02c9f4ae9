//! Merging the logic that a side has twice.
//!
//! A side that compares two netlists is hard for a solver until it knows which of their signals are
//! equal. So the side's gates are recovered and swept, and what that proves is added as clauses.

use craig_logic::{Circuit, Cnf, Edge, GateKind, Interrupt, Lit, OccurrenceIndex, Var};
use craig_solvers::Budget;
use rustc_hash::FxHashMap;

use super::sweep::sweep;
use crate::problem::{Allowed, Confined, Cut, Interpolant, PartitionCut, Side};
use crate::run::tuning::cost::CIRCUIT_PER_LITERAL;
use crate::run::{Parameters, scaled};

/// Two signals stay apart unless they are this easy to prove equal.
const PAIR_BUDGET: Budget = Budget::conflicts(1000);

/// Whether both sides compute many of the shared variables by gates, as two copies of a netlist do.
/// A few of them may then decide the others.
pub(crate) fn is_redundant(cut: &PartitionCut, parameters: &Parameters) -> bool {
    let mut twice = cut.shared();
    if is_narrow(cut.cnf().literals().len(), twice.len(), parameters) {
        return false;
    }
    let least = parameters.redundant_fraction * twice.len().max(1) as f64;
    // In an unrolling B computes next to nothing, which spares the look at A.
    [Side::B, Side::A].into_iter().all(|side| {
        let is_computed = computed(cut, side);
        twice.retain(|var| is_computed[var.index()]);
        twice.len() as f64 >= least
    })
}

/// Whether a cut with so many `literals` has too few `shared` variables to be redundant.
pub(crate) fn is_narrow(literals: usize, shared: usize, parameters: &Parameters) -> bool {
    literals / (shared + 1) > parameters.redundant_literals_per_atom
}

/// For each shared variable, whether it is the output of an AND gate of `side`, or is wired to one.
fn computed(cut: &PartitionCut, side: Side) -> Vec<bool> {
    let mut is_near = vec![false; cut.var_count()];
    let has_shared = |clause: &[Lit]| clause.iter().any(|lit| cut.is_shared(lit.var()));
    for clause in cut.side(side).filter(|clause| clause.len() == 2 && has_shared(clause)) {
        for lit in clause {
            is_near[lit.var().index()] = true;
        }
    }
    let has_near = |clause: &&[Lit]| clause.iter().any(|lit| is_near[lit.var().index()]);
    let (cnf, vars) = cut.side(side).filter(has_near).collect::<Cnf>().normalized().condensed();
    let (outer, mut gates) =
        (|lit: Lit| vars[lit.var().index()].index(), OccurrenceIndex::new(&cnf).gates(&cnf));
    gates.retain(|gate| gate.kind == GateKind::And);
    let mut is_output = vec![false; cut.var_count()];
    for gate in gates.iter().filter(|gate| gate.inputs.len() > 1) {
        is_output[outer(gate.output)] = true;
    }
    let mut is_computed = is_output.clone();
    for wire in gates.iter().filter(|gate| gate.inputs.len() == 1) {
        is_computed[outer(wire.output)] |= is_output[outer(wire.inputs[0])];
    }
    is_computed
}

/// Units and equivalences that follow from the gates of `cnf`, with those of earlier gates first, as
/// far as about `work` finds them. Returns the work too.
pub(crate) fn equivalences(
    cnf: &Cnf,
    work: u64,
    parameters: &Parameters,
    interrupt: &Interrupt,
) -> (Cnf, u64) {
    let reading = CIRCUIT_PER_LITERAL * cnf.literals().len() as u64;
    let (cnf, vars) = cnf.normalized().condensed();
    let max_conditions =
        scaled(cnf.len() as u64, parameters.reconstruction_condition_fraction) as usize;
    let (mut circuit, candidates) = (Circuit::new(), Var::range(vars.len()).collect::<Vec<_>>());
    let Some((_, formulas)) = circuit.recover(&cnf, &candidates, max_conditions) else {
        return (Cnf::new(), reading);
    };
    let mut order = candidates;
    order.sort_by_key(|var| formulas[var.index()].node());
    let roots: Vec<Edge> = order.iter().map(|var| formulas[var.index()]).collect();
    let interpolant = Interpolant::new(&circuit, &roots);
    let allowed = &Allowed::only(interpolant.support().into_iter().map(Var::positive), false);
    let budget =
        parameters.equivalences_per_gate.saturating_mul(interpolant.gates() as u64).min(work);
    let (swept, sweeping) =
        sweep(&Confined { interpolant, allowed }, budget, None, PAIR_BUDGET, interrupt);
    let (mut firsts, mut clauses) = (FxHashMap::default(), Cnf::new());
    for (var, root) in order.into_iter().zip(swept.roots) {
        let lit = vars[var.index()].lit(!root.is_negated());
        let first = *firsts.entry(root.node()).or_insert(lit);
        if root.is_constant() {
            clauses.push(&[!lit]);
        } else if first != lit {
            clauses.extend([[!first, lit], [first, !lit]]);
        }
    }
    (clauses, reading + sweeping)
}

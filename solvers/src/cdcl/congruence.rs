//! Congruence closure: gates of one kind on equivalent inputs have equivalent outputs.

use craig_logic::{Gate, GateKind, Lit, OccurrenceIndex, Var};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Cdcl;
use super::config::simplification::CONGRUENCE_PER_WORD;
use super::lemmas::Classes;

type Inputs = SmallVec<[Lit; 4]>;

impl Cdcl {
    /// Adds the equivalences as binary clauses, for substitution to pick up.
    pub(super) fn close_congruences(&mut self) {
        let cnf = self.snapshot();
        let gates = OccurrenceIndex::new(&cnf).gates(&cnf);
        drop(cnf);
        let mut users: Vec<SmallVec<[u32; 4]>> = vec![SmallVec::new(); self.var_count()];
        for (gate, index) in gates.iter().zip(0..) {
            gate.inputs.iter().for_each(|input| users[input.var().index()].push(index));
        }
        let mut classes = Classes::new(self.var_count());
        let mut table: FxHashMap<(GateKind, Inputs), Lit> = FxHashMap::default();
        let mut pending: Vec<u32> = (0..gates.len() as u32).rev().collect();
        let limit = self.work + CONGRUENCE_PER_WORD * self.arena.words.len() as u64;
        for iteration in 0.. {
            let Some(gate) = pending.pop().map(|index| &gates[index as usize]) else { break };
            let stopped = self.work > limit || self.interrupt.poll(iteration).is_err();
            if stopped || self.empty_clause.is_some() {
                break;
            }
            self.work += 10;
            let (output, inputs) = canonical(gate, &mut classes);
            let splits: SmallVec<[Var; 2]> = inputs.iter().take(2).map(|lit| lit.var()).collect();
            let twin = match inputs[..] {
                [only] => only,
                _ => *table.entry((gate.kind, inputs)).or_insert(output),
            };
            let twin = classes.representative(twin);
            if twin.var() != output.var() && self.prove_equivalent(output, twin, &splits) {
                let (kept, dropped) = classes.merge(output, twin);
                let moved = std::mem::take(&mut users[dropped.index()]);
                pending.extend(&moved);
                users[kept.index()].extend(moved);
                self.statistics.congruent += 1;
            }
        }
    }
}

/// The output and inputs of `gate` in a form that all its rewritings share; a single input means
/// that the output equals it.
fn canonical(gate: &Gate<u32>, classes: &mut Classes) -> (Lit, Inputs) {
    let output = classes.representative(gate.output);
    let mut inputs: Inputs = gate.inputs.iter().map(|&lit| classes.representative(lit)).collect();
    let (GateKind::IfThenElse, &[condition, then, otherwise]) = (gate.kind, &inputs[..]) else {
        inputs.sort_unstable();
        inputs.dedup();
        return (output, inputs);
    };
    if then == otherwise {
        return (output, Inputs::from_slice(&[then]));
    }
    let (mut condition, mut then, mut otherwise) = (condition, then, otherwise);
    if then == !otherwise && then.var() < condition.var() {
        (condition, then, otherwise) = (then, condition, !condition);
    }
    if condition.is_negative() {
        (condition, then, otherwise) = (!condition, otherwise, then);
    }
    let negate = then.is_negative();
    (output ^ negate, Inputs::from_slice(&[condition, then ^ negate, otherwise ^ negate]))
}

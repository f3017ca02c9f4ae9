//! Substituting the quantified variables that a formula defines, all in one pass.
//!
//! Expanding them one by one would blur the definitions of the others, and can be exponential.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Elimination, Step};
use crate::{Edge, NodeId};

/// A literal equals the conjunction of `operands`, and the conjuncts `reasons` say just that.
struct Definition {
    negated: bool,
    operands: Vec<Edge>,
    reasons: Vec<Edge>,
    /// Whether its operands are being rebuilt, so that meeting it again shows a cycle.
    entered: bool,
}

type Definitions = FxHashMap<NodeId, Definition>;

impl Elimination<'_> {
    /// The conjuncts of `root`, with the defined variables replaced and their definitions gone.
    pub(super) fn substitute_definitions(&mut self, root: Edge) -> Step<Vec<Edge>> {
        let mut conjuncts = self.conjuncts(root);
        let mut definitions = self.find_definitions(&conjuncts)?;
        if definitions.is_empty() {
            return Ok(conjuncts);
        }
        let copies = self.rebuild(&conjuncts, &mut definitions)?;
        let used: FxHashSet<Edge> = definitions.into_values().flat_map(|d| d.reasons).collect();
        conjuncts.retain(|conjunct| !used.contains(conjunct));
        Ok(conjuncts.into_iter().map(|edge| copies[&edge.node()] ^ edge.is_negated()).collect())
    }

    /// Finds `a & b -> x` together with `x -> a` and `x -> b`, for any number of operands. One
    /// operand makes an equivalence.
    fn find_definitions(&mut self, conjuncts: &[Edge]) -> Step<Definitions> {
        let present: FxHashSet<Edge> = conjuncts.iter().copied().collect();
        let mut definitions = Definitions::default();
        for &clause in conjuncts.iter().filter(|conjunct| conjunct.is_negated()) {
            let Some(pair) = self.circuit.operands(clause) else { continue };
            for denied in [pair.to_vec(), self.split(!clause, |_| true)] {
                for &head in &denied {
                    self.tick()?;
                    let input = head.node();
                    if !self.quantified.contains(&input) || definitions.contains_key(&input) {
                        continue;
                    }
                    let operands = denied.iter().copied().filter(|&edge| edge != head);
                    let converse = |operand: Edge| {
                        Some(!self.circuit.find_and(!head, !operand)?)
                            .filter(|c| present.contains(c))
                    };
                    if let Some(mut reasons) =
                        operands.clone().map(converse).collect::<Option<Vec<_>>>()
                    {
                        reasons.push(clause);
                        let (negated, operands) = (!head.is_negated(), operands.collect());
                        definitions.insert(
                            input,
                            Definition { negated, operands, reasons, entered: false },
                        );
                    }
                }
            }
        }
        Ok(definitions)
    }

    /// The copy of each node below `roots`. A definition that closes a cycle is removed.
    fn rebuild(
        &mut self,
        roots: &[Edge],
        definitions: &mut Definitions,
    ) -> Step<FxHashMap<NodeId, Edge>> {
        let mut copies: FxHashMap<NodeId, Edge> = FxHashMap::default();
        let mut pending: Vec<_> = roots.iter().map(|root| (root.node(), false)).collect();
        while let Some((id, is_ready)) = pending.pop() {
            self.tick()?;
            if copies.contains_key(&id) {
                continue;
            }
            let gate = self.circuit.operands(id.edge()).filter(|_| !self.settled.contains(&id));
            let (operands, negated) = match (&gate, definitions.get_mut(&id)) {
                (Some(operands), _) => (&operands[..], false),
                (_, Some(definition)) if is_ready || !definition.entered => {
                    definition.entered = true;
                    (&definition.operands[..], definition.negated)
                }
                _ => {
                    definitions.remove(&id);
                    copies.insert(id, id.edge());
                    continue;
                }
            };
            if is_ready {
                let operands = operands.iter().map(|edge| copies[&edge.node()] ^ edge.is_negated());
                let copy = self.and_all(operands)? ^ negated;
                copies.insert(id, copy);
            } else {
                pending.push((id, true));
                pending.extend(operands.iter().map(|operand| (operand.node(), false)));
            }
        }
        Ok(copies)
    }
}

//! Latches that start with the value of another literal.

use craig_logic::{Edge, Node, NodeId};

use crate::error::{ReadError, Result};
use crate::{AigerModel, Reset};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Visit {
    New,
    OnPath,
    Done,
}

/// Fails if a reset function depends on its own latch, directly or through other resets. The model
/// might then have no initial state, and would be safe for no good reason.
pub(super) fn require_acyclic(model: &AigerModel, line_of: impl Fn(usize) -> u64) -> Result<()> {
    let function = |latch: usize| match model.latches[latch].reset {
        Reset::Function(edge) => Some(edge.node()),
        _ => None,
    };
    let latch_at = |node: NodeId| match model.circuit.node(node) {
        Node::Input(var) => var.index().checked_sub(model.inputs.len()),
        _ => None,
    };
    let mut visits = vec![Visit::New; model.circuit.node_count()];
    for latch in 0..model.latches.len() {
        let mut pending = Vec::from_iter(function(latch).map(|root| (root, Visit::OnPath)));
        while let Some((node, visit)) = pending.pop() {
            match (visits[node.index()], visit) {
                (Visit::OnPath, Visit::OnPath) => {
                    let cause = format!(
                        "the reset of latch {latch} is part of a cycle of resets, or depends on one"
                    );
                    return Err(ReadError::malformed(line_of(latch), cause));
                }
                (Visit::New, _) => {
                    visits[node.index()] = Visit::OnPath;
                    pending.push((node, Visit::Done));
                    let operands = model.circuit.operands(node.edge()).into_iter().flatten();
                    let below = operands.map(Edge::node).chain(latch_at(node).and_then(function));
                    pending.extend(below.map(|node| (node, Visit::OnPath)));
                }
                _ => visits[node.index()] = Visit::Done,
            }
        }
    }
    Ok(())
}

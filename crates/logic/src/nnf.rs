//! The negation normal form of formulas, with each run of one connective as one junction.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Circuit, Cone, Edge, Lit};

/// A shared run is merged into those above it only if it is this short, which keeps the size linear.
const MAX_COPIED: usize = 16;

/// A subformula of an [`Nnf`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Term {
    /// A literal.
    Literal(Lit),
    /// The junction at this position.
    Junction(usize),
}

/// A conjunction or disjunction of distinct operands; with none it is true or false.
#[derive(Clone, Debug)]
pub struct Junction {
    /// The same formula in the circuit.
    pub formula: Edge,
    /// Whether it is a disjunction.
    pub is_or: bool,
    /// In the order in which they were written.
    pub operands: Vec<Term>,
}

/// Formulas in negation normal form, no two of which share a junction.
#[derive(Clone, Debug, Default)]
pub struct Nnf {
    /// The junctions of all formulas.
    pub junctions: Vec<Junction>,
}

impl Nnf {
    /// Adds the formula `root`, with nothing simplified.
    pub fn add(&mut self, circuit: &Circuit, root: Edge) -> Term {
        let cone = circuit.cone(&[root]);
        let mergeable = mergeable(circuit, &cone);
        let mut positions = FxHashMap::default();
        let mut term = |junctions: &mut Vec<Junction>, formula: Edge| {
            if let Some(lit) = circuit.as_literal(formula) {
                return Term::Literal(lit);
            }
            Term::Junction(*positions.entry(formula).or_insert_with(|| {
                let is_or = formula.is_negated() != formula.is_constant();
                junctions.push(Junction { formula, is_or, operands: Vec::new() });
                junctions.len() - 1
            }))
        };
        let mut next = self.junctions.len();
        let root = term(&mut self.junctions, root);
        while let Some(&Junction { formula, is_or, .. }) = self.junctions.get(next) {
            let mut pending: Vec<Edge> =
                circuit.operands(formula).into_iter().flatten().rev().collect();
            let mut seen = FxHashSet::default();
            while let Some(edge) = pending.pop() {
                match circuit.operands(edge) {
                    _ if !seen.insert(edge) => {}
                    Some([a, b]) if !edge.is_negated() && mergeable[cone.position(edge.node())] => {
                        pending.extend([b, a]);
                    }
                    _ => {
                        let operand = term(&mut self.junctions, edge ^ is_or);
                        self.junctions[next].operands.push(operand);
                    }
                }
            }
            next += 1;
        }
        root
    }
}

/// By position in `cone`: whether the node has one reader or is a short run.
fn mergeable(circuit: &Circuit, cone: &Cone) -> Vec<bool> {
    let mut readers = vec![0_u32; cone.nodes().len()];
    let mut widths: Vec<usize> = Vec::with_capacity(readers.len());
    for id in cone.nodes() {
        let mut width = 0_usize;
        for operand in circuit.operands(id.edge()).into_iter().flatten() {
            let position = cone.position(operand.node());
            readers[position] += 1;
            width = width.saturating_add(if operand.is_negated() { 1 } else { widths[position] });
        }
        widths.push(width.max(1));
    }
    readers
        .into_iter()
        .zip(widths)
        .map(|(count, width)| count == 1 || width <= MAX_COPIED)
        .collect()
}

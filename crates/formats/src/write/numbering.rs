//! The part of a circuit that is written, numbered as AIGER wants it: false, the atoms in their
//! natural order, and then the gates, operands first.

use std::ops::Range;

use craig_logic::{Atom, Edge, Node, NodeId, Workspace};

/// A compact copy of a cone. Its edges refer to its own numbers, not to the workspace.
pub(super) struct Numbering {
    /// Atom `i` is node `i + 1`.
    pub atoms: Vec<Atom>,
    gates: Vec<[Edge; 2]>,
    pub roots: Vec<Edge>,
}

impl Numbering {
    pub fn new(workspace: &Workspace, mut roots: Vec<Edge>) -> Self {
        let Workspace { circuit, vocabulary } = workspace;
        let cone = circuit.cone(&roots);
        let mut inputs = Vec::new();
        for (position, &id) in cone.nodes().iter().enumerate() {
            if let Node::Input(var) = circuit.node(id) {
                inputs.push((vocabulary.atom(var), position));
            }
        }
        inputs.sort_unstable_by(|(a, _), (b, _)| natural_key(a).cmp(&natural_key(b)));
        let mut copies = vec![Edge::FALSE; cone.nodes().len()];
        for (index, &(_, position)) in inputs.iter().enumerate() {
            copies[position] = NodeId::new(index + 1).edge();
        }
        let copy =
            |copies: &[Edge], edge: Edge| copies[cone.position(edge.node())] ^ edge.is_negated();
        let mut gates = Vec::with_capacity(copies.len() - inputs.len());
        for (position, id) in cone.nodes().iter().enumerate() {
            if let Some(operands) = circuit.operands(id.edge()) {
                gates.push(operands.map(|operand| copy(&copies, operand)));
                copies[position] = NodeId::new(inputs.len() + gates.len()).edge();
            }
        }
        for root in &mut roots {
            *root = copy(&copies, *root);
        }
        Self { atoms: inputs.into_iter().map(|(atom, _)| atom).collect(), gates, roots }
    }

    /// The numbers of the gates; their end is the number of nodes.
    pub fn gate_range(&self) -> Range<usize> {
        self.atoms.len() + 1..self.atoms.len() + 1 + self.gates.len()
    }

    /// Each gate with its operands.
    pub fn gates(&self) -> impl Iterator<Item = (Edge, [Edge; 2])> {
        self.gate_range().map(|index| NodeId::new(index).edge()).zip(self.gates.iter().copied())
    }

    pub fn operands(&self, edge: Edge) -> Option<[Edge; 2]> {
        Some(self.gates[edge.node().index().checked_sub(self.atoms.len() + 1)?])
    }

    /// The position in `atoms` of the atom that `edge` points to.
    pub fn atom_index(&self, edge: Edge) -> Option<usize> {
        edge.node().index().checked_sub(1).filter(|&index| index < self.atoms.len())
    }

    pub fn has_constant(&self) -> bool {
        self.gates.iter().flatten().chain(&self.roots).any(|edge| edge.is_constant())
    }
}

/// Numbers come first, and `q2` before `q10`.
fn natural_key(atom: &Atom) -> (Option<&str>, usize, &Atom) {
    match atom {
        Atom::Name(name) => {
            (Some(name.trim_end_matches(|c: char| c.is_ascii_digit())), name.len(), atom)
        }
        _ => (None, 0, atom),
    }
}

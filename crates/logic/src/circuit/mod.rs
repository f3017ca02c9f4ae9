//! The hash-consed and-inverter graph that holds every formula.
//!
//! A gate's operands always have smaller ids than the gate, so ascending order is topological.

mod cone;
mod connectives;
mod copy;
mod edge;
mod measure;
mod quantify;
mod simplify;

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

pub use cone::Cone;
pub use edge::{Edge, NodeId};
pub use quantify::QuantifyError;

use crate::{Lit, Var};

/// What a node computes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Node {
    /// The constant false.
    False,
    /// A variable.
    Input(Var),
    /// A conjunction.
    And(Edge, Edge),
}

/// A store of formulas in which equal subformulas are one node.
#[derive(Clone, Debug)]
pub struct Circuit {
    /// The codes of a gate's operands, or `LEAF` and the index of an input's variable.
    nodes: Vec<[u32; 2]>,
    table: HashTable<NodeId>,
}

const LEAF: u32 = u32::MAX;

impl Default for Circuit {
    fn default() -> Self {
        Self { nodes: vec![[LEAF, LEAF]], table: HashTable::new() }
    }
}

/// Operands keep the order in which they were first written, but hash without it.
#[inline]
fn key([left, right]: [u32; 2]) -> u64 {
    u64::from(left.min(right)) << 32 | u64::from(left.max(right))
}

impl Circuit {
    /// A circuit that holds only the constants.
    pub fn new() -> Self {
        Self::default()
    }

    /// The number of nodes, in use or not: the constant, inputs and gates.
    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// What the node `id` computes.
    #[inline]
    pub fn node(&self, id: NodeId) -> Node {
        match self.nodes[id.index()] {
            [LEAF, LEAF] => Node::False,
            [LEAF, var] => Node::Input(Var::new(var as usize)),
            [left, right] => Node::And(Edge::from_code(left), Edge::from_code(right)),
        }
    }

    /// The operands of the gate that `edge` points to, whatever the edge's sign.
    #[inline]
    pub fn operands(&self, edge: Edge) -> Option<[Edge; 2]> {
        let codes = self.nodes[edge.node().index()];
        (codes[0] != LEAF).then(|| codes.map(Edge::from_code))
    }

    /// The literal that `edge` is, if it points to an input.
    #[inline]
    pub fn as_literal(&self, edge: Edge) -> Option<Lit> {
        match self.node(edge.node()) {
            Node::Input(var) => Some(var.lit(!edge.is_negated())),
            _ => None,
        }
    }

    /// The formula that consists of `var`.
    pub fn input(&mut self, var: Var) -> Edge {
        self.intern([LEAF, var.index() as u32])
    }

    /// The formula that consists of `lit`.
    pub fn literal(&mut self, lit: Lit) -> Edge {
        self.input(lit.var()) ^ lit.is_negative()
    }

    /// The conjunction with no simplification at all, so that it keeps the signature and the
    /// shape that its author gave it.
    #[inline]
    pub fn and_as_written(&mut self, left: Edge, right: Edge) -> Edge {
        self.intern([left.code(), right.code()])
    }

    /// The input for `var`, if the circuit has it.
    pub fn find_input(&self, var: Var) -> Option<Edge> {
        self.find(key([LEAF, var.index() as u32]))
    }

    /// The gate with exactly these operands, if the circuit has it.
    #[inline]
    pub fn find_and(&self, left: Edge, right: Edge) -> Option<Edge> {
        self.find(key([left.code(), right.code()]))
    }

    #[inline]
    fn find(&self, wanted: u64) -> Option<Edge> {
        let hash = FxBuildHasher.hash_one(wanted);
        self.table.find(hash, |id| key(self.nodes[id.index()]) == wanted).map(|id| id.edge())
    }

    #[inline]
    fn intern(&mut self, node: [u32; 2]) -> Edge {
        if let Some(edge) = self.find(key(node)) {
            return edge;
        }
        let id = NodeId::new(self.nodes.len());
        self.nodes.push(node);
        let hash = |id: &NodeId| FxBuildHasher.hash_one(key(self.nodes[id.index()]));
        self.table.insert_unique(hash(&id), id, hash);
        id.edge()
    }
}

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
use std::sync::OnceLock;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

pub use cone::Cone;
pub use edge::{Edge, NodeId};
pub use quantify::{Expansion, QuantifyError, Removal};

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
///
/// Most gates are the first to read their later operand, which is recent and so in the cache. Such
/// a gate is found from that operand, and only the other nodes need the hash table.
#[derive(Clone, Debug)]
pub struct Circuit {
    nodes: Vec<Entry>,
    /// Made by the first lookup that needs it, as a large result is mostly only written out.
    table: OnceLock<Table>,
}

/// Nodes with their hashes, so that growing reads no node.
type Table = HashTable<(NodeId, u32)>;

#[derive(Clone, Copy, Debug)]
struct Entry {
    /// The codes of a gate's operands, or `LEAF` and the index of an input's variable.
    codes: [u32; 2],
    /// The index of the first gate whose later operand this is, or zero.
    first_reader: u32,
}

const LEAF: u32 = u32::MAX;

impl Default for Circuit {
    fn default() -> Self {
        Self { nodes: vec![Entry { codes: [LEAF, LEAF], first_reader: 0 }], table: OnceLock::new() }
    }
}

/// Operands keep the order in which they were first written, but hash without it.
#[inline]
fn key([left, right]: [u32; 2]) -> u64 {
    u64::from(left.min(right)) << 32 | u64::from(left.max(right))
}

#[inline]
fn short_hash(key: u64) -> u32 {
    FxBuildHasher.hash_one(key) as u32
}

/// The table takes its slots from the low bits of a hash, and its tags from the high ones.
#[inline]
fn widened(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

#[inline]
fn insert(table: &mut Table, id: NodeId, codes: [u32; 2]) {
    let hash = short_hash(key(codes));
    table.insert_unique(widened(hash), (id, hash), |&(_, hash)| widened(hash));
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
        match self.nodes[id.index()].codes {
            [LEAF, LEAF] => Node::False,
            [LEAF, var] => Node::Input(Var::new(var as usize)),
            [left, right] => Node::And(Edge::from_code(left), Edge::from_code(right)),
        }
    }

    /// The operands of the gate that `edge` points to, whatever the edge's sign.
    #[inline]
    pub fn operands(&self, edge: Edge) -> Option<[Edge; 2]> {
        let codes = self.nodes[edge.node().index()].codes;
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
        self.find_input(var).unwrap_or_else(|| self.push_input(var))
    }

    /// The formula that consists of `lit`.
    pub fn literal(&mut self, lit: Lit) -> Edge {
        self.input(lit.var()) ^ lit.is_negative()
    }

    /// The conjunction with no simplification at all, so that it keeps the signature and the
    /// shape that its author gave it.
    #[inline]
    pub fn and_as_written(&mut self, left: Edge, right: Edge) -> Edge {
        self.find_and(left, right).unwrap_or_else(|| self.push_and(left, right))
    }

    /// The input for `var`, if the circuit has it.
    pub fn find_input(&self, var: Var) -> Option<Edge> {
        self.find(key([LEAF, var.index() as u32]))
    }

    /// The gate with exactly these operands, if the circuit has it.
    #[inline]
    pub fn find_and(&self, left: Edge, right: Edge) -> Option<Edge> {
        let wanted = key([left.code(), right.code()]);
        match self.nodes[left.max(right).node().index()].first_reader as usize {
            0 => None,
            first if key(self.nodes[first].codes) == wanted => Some(NodeId::new(first).edge()),
            _ => self.find(wanted),
        }
    }

    #[inline]
    fn find(&self, wanted: u64) -> Option<Edge> {
        let hash = short_hash(wanted);
        let is_wanted = |&(id, other): &(NodeId, u32)| {
            other == hash && key(self.nodes[id.index()].codes) == wanted
        };
        self.table
            .get_or_init(|| self.hashed_nodes())
            .find(widened(hash), is_wanted)
            .map(|(id, _)| id.edge())
    }

    /// Adds an input that the circuit does not have.
    fn push_input(&mut self, var: Var) -> Edge {
        self.push_hashed([LEAF, var.index() as u32])
    }

    /// Adds a gate that the circuit does not have.
    #[inline]
    fn push_and(&mut self, left: Edge, right: Edge) -> Edge {
        let (id, codes) = (NodeId::new(self.nodes.len()), [left.code(), right.code()]);
        let later = &mut self.nodes[left.max(right).node().index()];
        if later.first_reader != 0 {
            return self.push_hashed(codes);
        }
        later.first_reader = id.index() as u32;
        self.nodes.push(Entry { codes, first_reader: 0 });
        id.edge()
    }

    fn push_hashed(&mut self, codes: [u32; 2]) -> Edge {
        let id = NodeId::new(self.nodes.len());
        self.nodes.push(Entry { codes, first_reader: 0 });
        if let Some(table) = self.table.get_mut() {
            insert(table, id, codes);
        }
        id.edge()
    }

    /// The inputs, and the gates that are not the first reader of their later operand.
    #[cold]
    fn hashed_nodes(&self) -> Table {
        let mut table = Table::new();
        for (index, &Entry { codes, .. }) in self.nodes.iter().enumerate().skip(1) {
            let later =
                self.nodes.get(codes[0].max(codes[1]) as usize / 2).filter(|_| codes[0] != LEAF);
            if later.is_none_or(|later| later.first_reader as usize != index) {
                insert(&mut table, NodeId::new(index), codes);
            }
        }
        table
    }
}

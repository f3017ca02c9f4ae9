//! References to the nodes of a circuit.

use std::ops::{BitXor, Not};

/// The position of a node in its circuit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(u32);

impl NodeId {
    /// The node at `index`.
    #[inline]
    pub const fn new(index: usize) -> Self {
        Self(index as u32)
    }

    /// The position of this node in arrays.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// The node as a formula.
    #[inline]
    pub const fn edge(self) -> Edge {
        Edge(self.0 << 1)
    }
}

/// A formula: a node of a circuit, or its negation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Edge(u32);

impl Edge {
    /// The constant false, in every circuit.
    pub const FALSE: Self = Self(0);
    /// The constant true, in every circuit.
    pub const TRUE: Self = Self(1);

    /// The constant with the given value.
    #[inline]
    pub const fn constant(value: bool) -> Self {
        Self(value as u32)
    }

    /// The edge with the given [`code`](Self::code).
    #[inline]
    pub const fn from_code(code: u32) -> Self {
        Self(code)
    }

    /// Twice the node's index, plus one for a negation.
    #[inline]
    pub const fn code(self) -> u32 {
        self.0
    }

    /// The node that this edge points to.
    #[inline]
    pub const fn node(self) -> NodeId {
        NodeId(self.0 >> 1)
    }

    /// Whether the edge negates its node.
    #[inline]
    pub const fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    /// Whether this is true or false.
    #[inline]
    pub const fn is_constant(self) -> bool {
        self.0 < 2
    }

    /// The edge's values under 64 assignments, given its node's.
    #[inline]
    pub const fn apply(self, node_values: u64) -> u64 {
        node_values ^ (self.0 as u64 & 1).wrapping_neg()
    }
}

impl Not for Edge {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// Negates the formula if the flag is set.
impl BitXor<bool> for Edge {
    type Output = Self;

    #[inline]
    fn bitxor(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }
}

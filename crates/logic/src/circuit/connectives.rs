//! The other connectives, in terms of conjunction and negation.

use super::{Circuit, Edge};

impl Circuit {
    /// The simplified disjunction.
    #[inline]
    pub fn or(&mut self, left: Edge, right: Edge) -> Edge {
        !self.and(!left, !right)
    }

    /// The simplified if-then-else; adds at most three gates.
    pub fn ite(&mut self, condition: Edge, then: Edge, otherwise: Edge) -> Edge {
        match (then, otherwise) {
            _ if then == otherwise => then,
            (Edge::TRUE, _) => self.or(condition, otherwise),
            (_, Edge::TRUE) => self.or(!condition, then),
            _ => {
                let taken = self.and(condition, then);
                let skipped = self.and(!condition, otherwise);
                self.or(taken, skipped)
            }
        }
    }

    /// The simplified exclusive or.
    pub fn xor(&mut self, left: Edge, right: Edge) -> Edge {
        self.ite(left, !right, right)
    }

    /// The simplified conjunction of all operands, in their order.
    pub fn and_all(&mut self, operands: impl IntoIterator<Item = Edge>) -> Edge {
        operands.into_iter().fold(Edge::TRUE, |all, operand| self.and(all, operand))
    }

    /// The simplified disjunction of all operands, in their order.
    pub fn or_all(&mut self, operands: impl IntoIterator<Item = Edge>) -> Edge {
        !self.and_all(operands.into_iter().map(|operand| !operand))
    }

    /// The disjunction with no simplification.
    pub fn or_as_written(&mut self, left: Edge, right: Edge) -> Edge {
        !self.and_as_written(!left, !right)
    }

    /// The equivalence, as two implications with no simplification.
    pub fn iff_as_written(&mut self, left: Edge, right: Edge) -> Edge {
        let forward = self.or_as_written(!left, right);
        let backward = self.or_as_written(!right, left);
        self.and_as_written(forward, backward)
    }
}

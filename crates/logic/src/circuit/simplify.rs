//! Conjunction with the constant and two-level rules of Brummayer and Biere.
//!
//! No rule makes more than one gate, and none gives a variable a polarity that it did not have:
//! the size bounds of replay and the Lyndon property rest on that.

use super::{Circuit, Edge};

enum Rewrite {
    Result(Edge),
    Operands(Edge, Edge),
}

impl Circuit {
    /// The simplified conjunction; adds at most one gate.
    #[inline]
    pub fn and(&mut self, mut left: Edge, mut right: Edge) -> Edge {
        loop {
            if let Some(result) = Self::trivial_and(left, right) {
                return result;
            }
            match self.two_level(left, right).or_else(|| self.two_level(right, left)) {
                Some(Rewrite::Result(result)) => return result,
                Some(Rewrite::Operands(a, b)) => (left, right) = (a, b),
                None => return self.and_as_written(left, right),
            }
        }
    }

    /// The conjunction, if a constant or a repeated operand decides it.
    #[inline]
    pub fn trivial_and(left: Edge, right: Edge) -> Option<Edge> {
        if left == Edge::FALSE || right == Edge::FALSE || left == !right {
            Some(Edge::FALSE)
        } else if left == Edge::TRUE || left == right {
            Some(right)
        } else if right == Edge::TRUE {
            Some(left)
        } else {
            None
        }
    }

    /// Applies a rule that looks into `gate`, given that `other` holds.
    #[inline]
    fn two_level(&self, gate: Edge, other: Edge) -> Option<Rewrite> {
        let [a, b] = self.operands(gate)?;
        let inner = self.operands(other);
        let [c, d] = inner.filter(|_| !other.is_negated()).unwrap_or([other, other]);
        let implied = |edge: Edge| edge == other || edge == c || edge == d;
        if gate.is_negated() {
            if implied(!a) || implied(!b) {
                return Some(Rewrite::Result(other));
            }
            for (x, y) in [(a, b), (b, a)] {
                if implied(x) {
                    return Some(Rewrite::Operands(!y, other));
                }
                if other.is_negated() && (inner == Some([x, !y]) || inner == Some([!y, x])) {
                    return Some(Rewrite::Result(!x));
                }
            }
        } else if implied(!a) || implied(!b) {
            return Some(Rewrite::Result(Edge::FALSE));
        } else if other == a || other == b {
            return Some(Rewrite::Result(gate));
        } else if implied(a) {
            return Some(Rewrite::Operands(b, other));
        } else if implied(b) {
            return Some(Rewrite::Operands(a, other));
        }
        None
    }
}

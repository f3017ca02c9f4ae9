//! Bounded model checking of an AIGER model, as an interpolation problem.
//!
//! The frames are dealt out to the parts in order. The first part holds the reset state, and the
//! last says that one of its frames is bad. Neighbours share only the latches at their cut, and only
//! what the property and the constraints depend on is encoded.

use craig_formats::{AigerModel, Latch, Reset};
use craig_logic::{Cnf, Edge, Lit, Node, NodeId, Var};
use rustc_hash::{FxHashMap, FxHashSet};

/// Stands for the constant until a clause is added.
const TRUE: i32 = i32::MAX;

/// The clauses of `depth` frames in `parts` parts, of which there are from two to `depth`.
pub fn unroll(model: &AigerModel, depth: u32, parts: u32) -> Result<Vec<Cnf>, &'static str> {
    let property = model.bad.first().or(model.outputs.first());
    let &property = property.ok_or("the model has no bad-state property and no output")?;
    let mut unrolling = Unrolling {
        model,
        depth,
        literals: FxHashMap::default(),
        gates: FxHashMap::default(),
        last_variable: 0,
        parts: vec![Cnf::new(); parts as usize],
    };
    for frame in 0..depth {
        for &constraint in &model.constraints {
            let holds = unrolling.encode(frame, constraint);
            unrolling.add(unrolling.part(frame), &[holds]);
        }
    }
    let mut seen = FxHashSet::default();
    let first_of_last = (u64::from(parts - 1) * u64::from(depth)).div_ceil(parts.into()) as u32;
    let bad = (first_of_last..depth).map(|frame| unrolling.encode(frame, property));
    let some_bad: Vec<i32> = bad.filter(|&literal| seen.insert(literal)).collect();
    unrolling.add(parts as usize - 1, &some_bad);
    Ok(unrolling.parts)
}

struct Unrolling<'a> {
    model: &'a AigerModel,
    depth: u32,
    literals: FxHashMap<(u32, NodeId), i32>,
    /// By part and operands, so that no gate is shared across a cut.
    gates: FxHashMap<(usize, i32, i32), i32>,
    last_variable: i32,
    parts: Vec<Cnf>,
}

impl Unrolling<'_> {
    fn part(&self, frame: u32) -> usize {
        (u64::from(frame) * self.parts.len() as u64 / u64::from(self.depth)) as usize
    }

    fn fresh(&mut self) -> i32 {
        self.last_variable += 1;
        self.last_variable
    }

    fn add(&mut self, part: usize, clause: &[i32]) {
        if !clause.contains(&TRUE) {
            let open = clause.iter().filter(|&&literal| literal != -TRUE);
            self.parts[part].push_iter(open.map(|&literal| Lit::from_dimacs(literal)));
        }
    }

    fn latch(&self, var: Var) -> Option<Latch> {
        self.model.latches.get(var.index().checked_sub(self.model.inputs.len())?).copied()
    }

    /// The literal of `edge` in `frame`, or the node that must be encoded first.
    fn lookup(&self, frame: u32, edge: Edge) -> Result<i32, (u32, NodeId)> {
        let key = (frame, edge.node());
        let literal = self.literals.get(&key).ok_or(key)?;
        Ok(if edge.is_negated() { -literal } else { *literal })
    }

    fn encode(&mut self, frame: u32, edge: Edge) -> i32 {
        let mut pending = Vec::new();
        loop {
            let Some(&(frame, node)) = pending.last() else {
                match self.lookup(frame, edge) {
                    Ok(literal) => return literal,
                    Err(root) => pending.push(root),
                }
                continue;
            };
            match self.define(frame, node) {
                Ok(literal) => {
                    self.literals.insert((frame, node), literal);
                    pending.pop();
                }
                Err(operand) => pending.push(operand),
            }
        }
    }

    /// Like [`lookup`](Self::lookup), for a node that has no literal yet.
    fn define(&mut self, frame: u32, node: NodeId) -> Result<i32, (u32, NodeId)> {
        Ok(match self.model.circuit.node(node) {
            Node::False => -TRUE,
            Node::And(left, right) => {
                let (left, right) = (self.lookup(frame, left)?, self.lookup(frame, right)?);
                self.conjoin(self.part(frame), right, left)
            }
            Node::Input(var) => match self.latch(var) {
                Some(latch) if frame > 0 && self.part(frame - 1) < self.part(frame) => {
                    let (next, shared) = (self.lookup(frame - 1, latch.next)?, self.fresh());
                    self.add(self.part(frame - 1), &[-shared, next]);
                    self.add(self.part(frame - 1), &[shared, -next]);
                    shared
                }
                Some(latch) if frame > 0 => self.lookup(frame - 1, latch.next)?,
                Some(Latch { reset: Reset::Constant(true), .. }) => TRUE,
                Some(Latch { reset: Reset::Constant(false), .. }) => -TRUE,
                Some(Latch { reset: Reset::Function(value), .. }) => self.lookup(0, value)?,
                _ => self.fresh(),
            },
        })
    }

    fn conjoin(&mut self, part: usize, a: i32, b: i32) -> i32 {
        if a == -TRUE || b == -TRUE || a == -b {
            return -TRUE;
        }
        if a == TRUE || b == TRUE || a == b {
            return a.min(b);
        }
        let key = (part, a.min(b), a.max(b));
        if let Some(&gate) = self.gates.get(&key) {
            return gate;
        }
        let gate = self.fresh();
        self.gates.insert(key, gate);
        for clause in [&[-gate, a][..], &[-gate, b], &[gate, -a, -b]] {
            self.add(part, clause);
        }
        gate
    }
}

#[cfg(test)]
mod tests;

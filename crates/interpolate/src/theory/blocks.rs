//! A partition of variables into blocks that only ever merge.

use craig_logic::{Assignment, Circuit, Edge, Lit, Node, Var};

/// A partition of some variables. A block is known by the index of one of its members.
pub(super) struct Blocks {
    pub(super) members: Vec<Vec<Var>>,
    block_of: Vec<usize>,
}

impl Blocks {
    pub(super) fn new(vars: impl Iterator<Item = Var>, var_count: usize) -> Self {
        let mut members = vec![Vec::new(); var_count];
        vars.for_each(|var| members[var.index()].push(var));
        Self { members, block_of: (0..var_count).collect() }
    }

    pub(super) fn of(&self, lit: Lit) -> usize {
        self.block_of[lit.var().index()]
    }

    pub(super) fn in_use(&self) -> impl Iterator<Item = usize> {
        (0..self.members.len()).filter(|&block| !self.members[block].is_empty())
    }

    pub(super) fn are_together(&self, lits: &[Lit]) -> bool {
        lits.iter().all(|&lit| self.of(lit) == self.of(lits[0]))
    }

    /// For each of `roots` the block that has all its variables, if there is one.
    pub(super) fn sole_blocks(&self, circuit: &Circuit, roots: &[Edge]) -> Vec<Option<usize>> {
        let (cone, mut sole) = (circuit.cone(roots), Vec::<Option<usize>>::new());
        for &id in cone.nodes() {
            let of = |edge: Edge| sole[cone.position(edge.node())];
            sole.push(match circuit.node(id) {
                Node::False => None,
                Node::Input(var) => Some(self.of(var.positive())),
                Node::And(a, b) => of(a).filter(|_| of(a) == of(b)),
            });
        }
        roots.iter().map(|root| sole[cone.position(root.node())]).collect()
    }

    /// `root` with the values of `model` for all variables outside `block`.
    pub(super) fn cofactor(
        &self,
        block: usize,
        root: Edge,
        model: &Assignment,
        circuit: &mut Circuit,
    ) -> Edge {
        let is_outside = |var: Var| self.of(var.positive()) != block;
        let value = |var| is_outside(var).then(|| Edge::constant(model.value(var)));
        circuit.substitute(&[root], value)[0]
    }

    /// Joins the blocks of `lits`, which are not none, and tells the block.
    pub(super) fn merge(&mut self, lits: &[Lit]) -> usize {
        let blocks = lits.iter().map(|&lit| self.of(lit));
        let largest = blocks.max_by_key(|&block| self.members[block].len());
        let largest = largest.expect("a satisfiable theory has no empty core");
        for &lit in lits {
            let block = self.of(lit);
            if block != largest {
                let moved = std::mem::take(&mut self.members[block]);
                for var in &moved {
                    self.block_of[var.index()] = largest;
                }
                self.members[largest].extend(moved);
            }
        }
        largest
    }
}

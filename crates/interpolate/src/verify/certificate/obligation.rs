//! The clause set that must be unsatisfiable at one node.

use craig_logic::{Circuit, Cnf, Cone, Edge, Lit, Node, Var};

use super::Claim;

/// A node's clauses, then the Tseitin encoding of the interpolants around it: its children's
/// asserted, and its own denied.
///
/// Gates are ordered by their depth and their operands alone, so a circuit that went through a file
/// gives the same clauses again.
pub struct Obligation {
    pub(super) cnf: Cnf,
    /// The DIMACS number of each variable.
    pub(super) numbers: Vec<u32>,
    /// The position among all clauses of each of the node's own.
    pub(super) positions: Vec<usize>,
    /// The index of each interpolant around the node, and whether it is asserted.
    pub(super) neighbours: Vec<(usize, bool)>,
    /// The variable and first clause of the first gate; each has one variable and three clauses.
    first_gate: (usize, usize),
    cone: Cone,
    /// By position in the cone.
    lits: Vec<Lit>,
}

impl Obligation {
    pub(super) fn new(claim: &Claim, node: usize) -> Self {
        let Claim { partition, tree, circuit, interpolants, .. } = claim;
        let parts = (0..partition.part_count()).filter(|&part| tree.node_of(part) == node);
        let positions: Vec<usize> = parts.flat_map(|part| partition.positions(part)).collect();
        let mut cnf = Cnf::with_vars(claim.numbers.len());
        cnf.extend(positions.iter().map(|&position| &partition.cnf()[position]));
        let cuts = || tree.cuts().enumerate();
        let children =
            cuts().filter(|&(_, cut)| tree.parent(cut) == Some(node)).map(|(i, _)| (i, true));
        let own = cuts().filter(|&(_, cut)| cut == node).map(|(index, _)| (index, false));
        let neighbours: Vec<(usize, bool)> = children.chain(own).collect();
        let roots: Vec<Edge> =
            neighbours.iter().map(|&(i, asserted)| interpolants[i] ^ !asserted).collect();
        let cone = circuit.cone(&roots);
        let mut obligation = Self {
            first_gate: (cnf.var_count(), cnf.len()),
            lits: vec![Lit::default(); cone.nodes().len()],
            numbers: claim.numbers.to_vec(),
            cnf,
            positions,
            neighbours,
            cone,
        };
        obligation.define(circuit, claim.top_number);
        for root in roots {
            obligation.cnf.push(&[obligation.lit(root)]);
        }
        obligation
    }

    fn define(&mut self, circuit: &Circuit, mut top_number: u32) {
        let (mut depths, mut by_depth) = (vec![0; self.lits.len()], Vec::<Vec<_>>::new());
        let mut constant = None;
        for (position, &id) in self.cone.nodes().iter().enumerate() {
            match circuit.node(id) {
                Node::False => constant = Some(position),
                Node::Input(var) => self.lits[position] = var.positive(),
                Node::And(a, b) => {
                    let depth = [a, b]
                        .map(|e| depths[self.cone.position(e.node())])
                        .into_iter()
                        .fold(0, usize::max);
                    depths[position] = depth + 1;
                    by_depth.resize(by_depth.len().max(depth + 1), Vec::new());
                    by_depth[depth].push((position, [a, b]));
                }
            }
        }
        // The constant's variable comes after those of the gates, which may already use it.
        let gate_count: usize = by_depth.iter().map(Vec::len).sum();
        self.numbers.extend((0..gate_count + usize::from(constant.is_some())).map(|_| {
            top_number = top_number.saturating_add(1);
            top_number
        }));
        let constant = constant.map(|position| {
            self.lits[position] = Var::new(self.numbers.len() - 1).positive();
            self.lits[position]
        });
        let mut next = self.first_gate.0;
        for level in by_depth {
            let mut gates: Vec<([(i64, Lit); 2], usize)> = (level.into_iter())
                .map(|(position, operands)| {
                    let [a, b] = operands.map(|edge| (self.number(self.lit(edge)), self.lit(edge)));
                    ([a.min(b), a.max(b)], position)
                })
                .collect();
            gates.sort_unstable();
            for ([(_, a), (_, b)], position) in gates {
                let gate = Var::new(next).positive();
                (self.lits[position], next) = (gate, next + 1);
                self.cnf.extend([&[!gate, a][..], &[!gate, b], &[gate, !a, !b]]);
            }
        }
        self.cnf.extend(constant.map(|constant| [!constant]));
    }

    /// The literal of a node of the interpolants.
    pub(super) fn lit(&self, edge: Edge) -> Lit {
        self.lits[self.cone.position(edge.node())] ^ edge.is_negated()
    }

    /// The position of the first of the three clauses that define `gate`.
    pub(super) fn definition(&self, gate: Var) -> usize {
        self.first_gate.1 + 3 * (gate.index() - self.first_gate.0)
    }

    #[inline]
    pub(super) fn number(&self, lit: Lit) -> i64 {
        i64::from(self.numbers[lit.var().index()]) * if lit.is_negative() { -1 } else { 1 }
    }

    /// The clauses in DIMACS numbers.
    pub fn clauses(&self) -> impl ExactSizeIterator<Item = impl Iterator<Item = i64>> {
        self.cnf.iter().map(|clause| clause.iter().map(|&lit| self.number(lit)))
    }

    /// The largest DIMACS number, whether or not a clause has it.
    pub fn top_number(&self) -> u32 {
        self.numbers.iter().copied().max().unwrap_or(0)
    }
}

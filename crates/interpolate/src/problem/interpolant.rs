//! Interpolants in a circuit of their own.

use craig_logic::{Circuit, Cnf, Edge, NodeId, Part, Var};

/// One or more formulas in a circuit that holds nothing else.
#[derive(Clone, Debug)]
pub struct Interpolant {
    /// Holds the formulas.
    pub circuit: Circuit,
    /// One formula for each cut.
    pub roots: Vec<Edge>,
    gates: usize,
}

impl Interpolant {
    /// Copies `roots` out of `source`, gate by gate.
    pub fn new(source: &Circuit, roots: &[Edge]) -> Self {
        let (circuit, roots) = source.extract(roots);
        let is_gate = |&index: &usize| circuit.operands(NodeId::new(index).edge()).is_some();
        Self { gates: (0..circuit.node_count()).filter(is_gate).count(), circuit, roots }
    }

    /// The formula that spells out `clauses`, or its negation.
    pub(crate) fn of_clauses(clauses: &Cnf, negate: bool) -> Self {
        let mut circuit = Circuit::new();
        let root = Part::Clauses(clauses.clone()).to_formula(&mut circuit);
        Self::new(&circuit, &[root ^ negate])
    }

    /// The same gates over other variables.
    pub fn renamed(&self, rename: impl Fn(Var) -> Var) -> Self {
        let mut circuit = Circuit::new();
        let input = |circuit: &mut Circuit, var| circuit.input(rename(var));
        let roots = circuit.import_as_written(&self.circuit, &self.roots, input);
        Self { circuit, roots, gates: self.gates }
    }

    /// Whether a single formula has one gate less than it has inputs.
    pub(crate) fn is_read_once(&self) -> bool {
        self.circuit.node_count() == 2 * self.gates + 2
    }

    /// The number of variables that the formulas mention.
    pub(crate) fn atom_count(&self) -> usize {
        self.circuit.node_count() - self.gates - 1
    }

    /// The value of each node under 64 assignments, given a word for each variable of the
    /// [support](Self::support).
    pub(crate) fn simulate(&self, inputs: &[u64]) -> Vec<u64> {
        let mut inputs = inputs.iter().copied();
        let word = |node| self.circuit.as_literal(node).and_then(|_| inputs.next()).unwrap_or(0);
        let mut values: Vec<u64> = self.nodes().map(word).collect();
        self.circuit.simulate_gates(&mut values);
        values
    }

    /// The variables that the formulas mention.
    pub(crate) fn support(&self) -> Vec<Var> {
        self.nodes().filter_map(|node| Some(self.circuit.as_literal(node)?.var())).collect()
    }

    /// The formulas of all `parts`, in one circuit.
    pub(crate) fn concat(parts: Vec<Self>) -> Self {
        let mut parts = parts.into_iter();
        let mut all = parts.next().unwrap_or_else(|| Self::new(&Circuit::new(), &[]));
        for part in parts {
            all.roots.extend(all.circuit.import_as_written(
                &part.circuit,
                &part.roots,
                Circuit::input,
            ));
        }
        Self { gates: all.circuit.gate_count(&all.roots), ..all }
    }

    /// The number of AND gates.
    pub fn gates(&self) -> usize {
        self.gates
    }

    /// For each node, how many gates and roots refer to it.
    pub(crate) fn fanouts(&self) -> Vec<u32> {
        let mut fanouts = vec![0; self.circuit.node_count()];
        let operands = self.gate_operands().flat_map(|(_, operands)| operands);
        for edge in operands.chain(self.roots.iter().copied()) {
            fanouts[edge.node().index()] += 1;
        }
        fanouts
    }

    /// Every node, operands before their gates.
    pub(crate) fn nodes(&self) -> impl DoubleEndedIterator<Item = Edge> + use<> {
        (0..self.circuit.node_count()).map(|index| craig_logic::NodeId::new(index).edge())
    }

    /// Every gate with its operands, in topological order.
    pub(crate) fn gate_operands(&self) -> impl Iterator<Item = (Edge, [Edge; 2])> {
        self.nodes().filter_map(|node| Some((node, self.circuit.operands(node)?)))
    }
}

impl AsRef<Self> for Interpolant {
    fn as_ref(&self) -> &Self {
        self
    }
}

/// The image of `edge` under a map from nodes to formulas.
#[inline]
pub(crate) fn image(map: &[Edge], edge: Edge) -> Edge {
    map[edge.node().index()] ^ edge.is_negated()
}

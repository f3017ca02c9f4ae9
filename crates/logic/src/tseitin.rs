//! Clauses for formulas, with auxiliary variables.
//!
//! An encoder remembers the gates it has defined, so each part of a problem needs its own:
//! an auxiliary shared by two parts could end up in the interpolant.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Circuit, ClauseSink, Edge, Lit, Node, NodeId, Polarity};

/// Which of a gate's defining clauses are written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    /// All three: the auxiliary equals its gate.
    #[default]
    Full,
    /// Those that the gate's polarity needs, so that no variable gains a polarity.
    ByPolarity,
}

/// Encodes formulas of one circuit into one clause sink.
///
/// An input is the sink's variable of the same index.
#[derive(Clone, Debug, Default)]
pub struct Tseitin {
    encoding: Encoding,
    /// The literal of each node, and the polarities for which it has been defined.
    defined: FxHashMap<NodeId, (Lit, Polarity)>,
    /// The gates in order of definition, so that the latest can be forgotten.
    history: Vec<NodeId>,
}

impl Tseitin {
    /// An encoder that has defined nothing.
    pub fn new(encoding: Encoding) -> Self {
        Self { encoding, ..Self::default() }
    }

    /// The number of auxiliaries defined so far.
    pub fn auxiliary_count(&self) -> usize {
        self.history.len()
    }

    /// Forgets all but the first `count` auxiliaries, for a sink that has dropped their clauses.
    pub fn truncate(&mut self, count: usize) {
        for id in self.history.drain(count..) {
            self.defined.remove(&id);
        }
    }

    /// Follows the circuit's nodes to their new ids, and forgets those that are gone.
    pub fn renumber(&mut self, new_id: impl Fn(NodeId) -> Option<NodeId>) {
        let gone = NodeId::new(u32::MAX as usize);
        let kept = self.defined.drain().filter_map(|(id, entry)| Some((new_id(id)?, entry)));
        self.defined = kept.collect();
        self.history.iter_mut().for_each(|id| *id = new_id(*id).unwrap_or(gone));
    }

    /// Adds clauses that force `root`. Its outer conjunctions and the disjunctions just below
    /// them need no auxiliary, so a formula in CNF gives its own clauses.
    pub fn assert(&mut self, circuit: &Circuit, root: Edge, sink: &mut impl ClauseSink) {
        // Flattening a shared disjunction into every clause above it would be quadratic.
        let mut flattened = FxHashSet::default();
        let mut asserted = FxHashSet::default();
        let (mut conjuncts, mut disjuncts, mut clause) = (vec![root], Vec::new(), Vec::new());
        while let Some(conjunct) = conjuncts.pop() {
            if !asserted.insert(conjunct) {
                continue;
            }
            if let Some([a, b]) = circuit.operands(conjunct).filter(|_| !conjunct.is_negated()) {
                conjuncts.extend([b, a]);
                continue;
            }
            let mut satisfied = false;
            clause.clear();
            disjuncts.push(conjunct);
            while let Some(edge) = disjuncts.pop() {
                match circuit.operands(edge) {
                    Some([a, b]) if edge.is_negated() && flattened.insert(edge) => {
                        disjuncts.extend([!b, !a]);
                    }
                    _ if edge.is_constant() => satisfied |= edge == Edge::TRUE,
                    _ => clause.push(self.literal(circuit, edge, sink)),
                }
            }
            if !satisfied {
                sink.add_clause(&clause);
            }
        }
    }

    /// A literal that implies `root`, and under the full encoding equals it.
    pub fn literal(&mut self, circuit: &Circuit, root: Edge, sink: &mut impl ClauseSink) -> Lit {
        let polarity = match self.encoding {
            Encoding::Full => Polarity::BOTH,
            Encoding::ByPolarity => Polarity::POSITIVE,
        };
        if let Some(lit) = self.lookup(circuit, root, polarity) {
            return lit;
        }
        let mut pending = vec![(root, polarity)];
        while let Some(&(edge, polarity)) = pending.last() {
            if self.lookup(circuit, edge, polarity).is_some() {
                pending.pop();
                continue;
            }
            let polarity = polarity.negated_if(edge.is_negated());
            let Some([a, b]) = circuit.operands(edge) else {
                let constant = self.auxiliary(edge.node(), Polarity::BOTH, sink);
                sink.add_clause(&[!constant]);
                continue;
            };
            match (self.lookup(circuit, a, polarity), self.lookup(circuit, b, polarity)) {
                (None, _) => pending.push((a, polarity)),
                (_, None) => pending.push((b, polarity)),
                (Some(a), Some(b)) => {
                    let gate = self.auxiliary(edge.node(), polarity, sink);
                    if polarity.contains(Polarity::POSITIVE) {
                        sink.add_clause(&[!gate, a]);
                        sink.add_clause(&[!gate, b]);
                    }
                    if polarity.contains(Polarity::NEGATIVE) {
                        sink.add_clause(&[gate, !a, !b]);
                    }
                }
            }
        }
        self.defined[&root.node()].0 ^ root.is_negated()
    }

    /// The literal of `edge`, if it is an input or is already defined for `polarity`.
    pub fn lookup(&self, circuit: &Circuit, edge: Edge, polarity: Polarity) -> Option<Lit> {
        let lit = if let Node::Input(var) = circuit.node(edge.node()) {
            var.positive()
        } else {
            let &(lit, defined) = self.defined.get(&edge.node())?;
            defined.contains(polarity.negated_if(edge.is_negated())).then_some(lit)?
        };
        Some(lit ^ edge.is_negated())
    }

    fn auxiliary(&mut self, id: NodeId, polarity: Polarity, sink: &mut impl ClauseSink) -> Lit {
        let (lit, defined) = self.defined.entry(id).or_insert_with(|| {
            self.history.push(id);
            (sink.fresh_var().positive(), Polarity::NONE)
        });
        *defined |= polarity;
        *lit
    }
}

//! Quantifier elimination by Shannon expansion.
//!
//! The formula is kept as a set of conjuncts, and a variable is expanded only in those that
//! mention it, the cheapest variable first. Before that, the variables that conjuncts define are
//! substituted, which copies nothing.

mod buckets;
mod definitions;
mod groups;

use rustc_hash::{FxHashMap, FxHashSet};

use self::buckets::{Buckets, Conjunct};
use super::{Circuit, Edge, NodeId};
use crate::{Interrupt, Interrupted, Polarity, Var};

/// Why a quantifier was not eliminated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum QuantifyError {
    /// The expansion needs more gates than it was allowed.
    #[error("quantifier expansion passed the size limit")]
    SizeLimit,
    /// The interrupt was raised.
    #[error(transparent)]
    Interrupted(#[from] Interrupted),
}

/// One step of an elimination.
#[derive(Clone, Debug)]
pub struct Expansion {
    /// What is eliminated, and how.
    pub removal: Removal,
    /// The conjuncts that go.
    pub conjuncts: Vec<Edge>,
    /// What takes their place.
    pub results: Vec<Edge>,
}

/// How a step gets rid of variables.
#[derive(Clone, Debug)]
pub enum Removal {
    /// By the cofactors of one variable. These gates depend on it, operands first.
    Cofactors(Var, Vec<NodeId>),
    /// By their definitions. Each node gets a copy that the conjuncts make it equal to, after the
    /// nodes that it is defined by. The inputs among those nodes are the variables.
    Definitions(Vec<[Edge; 2]>),
}

impl Circuit {
    /// A formula without `vars` that is equivalent to ∃`vars`. `root`, made with at most about
    /// `size_limit` new gates.
    pub fn exists(
        &mut self,
        root: Edge,
        vars: &[Var],
        size_limit: usize,
        interrupt: &Interrupt,
    ) -> Result<Edge, QuantifyError> {
        self.exists_traced(root, vars, size_limit, None, interrupt)
    }

    /// Like [`exists`](Self::exists), and adds each expansion to `trace` if there is one.
    pub fn exists_traced(
        &mut self,
        root: Edge,
        vars: &[Var],
        size_limit: usize,
        trace: Option<&mut Vec<Expansion>>,
        interrupt: &Interrupt,
    ) -> Result<Edge, QuantifyError> {
        let mut elimination = Elimination::new(self, vars, size_limit, interrupt);
        elimination.trace = trace;
        if elimination.region(&[root])?.is_empty() {
            return Ok(root);
        }
        let mut result = Edge::FALSE;
        for negated_disjunct in elimination.conjuncts(!root) {
            let disjunct = elimination.eliminate_all(!negated_disjunct)?;
            result = !elimination.and(!result, !disjunct)?;
        }
        Ok(result)
    }

    /// The dual of [`exists`](Self::exists).
    pub fn forall(
        &mut self,
        root: Edge,
        vars: &[Var],
        size_limit: usize,
        interrupt: &Interrupt,
    ) -> Result<Edge, QuantifyError> {
        Ok(!self.exists(!root, vars, size_limit, interrupt)?)
    }
}

type Step<T> = Result<T, QuantifyError>;

struct Elimination<'a> {
    circuit: &'a mut Circuit,
    quantified: FxHashSet<NodeId>,
    /// Nodes known to mention no quantified input; no traversal enters them.
    settled: FxHashSet<NodeId>,
    node_limit: usize,
    steps: usize,
    trace: Option<&'a mut Vec<Expansion>>,
    interrupt: &'a Interrupt,
}

impl<'a> Elimination<'a> {
    fn new(
        circuit: &'a mut Circuit,
        vars: &[Var],
        size_limit: usize,
        interrupt: &'a Interrupt,
    ) -> Self {
        Self {
            quantified: vars.iter().map(|&var| circuit.input(var).node()).collect(),
            settled: FxHashSet::default(),
            node_limit: circuit.node_count().saturating_add(size_limit),
            steps: 0,
            trace: None,
            interrupt,
            circuit,
        }
    }

    fn eliminate_all(&mut self, root: Edge) -> Step<Edge> {
        let mut buckets = Buckets::default();
        for conjunct in self.substitute_definitions(root)? {
            self.distribute(conjunct, &mut buckets)?;
        }
        while let Some((input, roots)) = buckets.take_cheapest() {
            let results = self.eliminate(input, &roots)?;
            if let Some(step) = self.trace.as_mut().and_then(|trace| trace.last_mut()) {
                step.results.clone_from(&results);
            }
            for result in results {
                if result == Edge::FALSE {
                    return Ok(result);
                }
                self.distribute(result, &mut buckets)?;
            }
        }
        self.and_all(buckets.conjuncts.into_iter().flatten().map(|conjunct| conjunct.root))
    }

    fn distribute(&mut self, formula: Edge, buckets: &mut Buckets) -> Step<()> {
        for root in self.conjuncts(formula) {
            if buckets.present.insert(root) {
                let mut inputs = self.region(&[root])?;
                let size = inputs.len();
                inputs.retain(|id| self.circuit.operands(id.edge()).is_none());
                inputs.shrink_to_fit();
                buckets.insert(Conjunct { root, size, inputs });
            }
        }
        Ok(())
    }

    /// Conjuncts without `input` that together say that some value of it satisfies all `roots`.
    fn eliminate(&mut self, input: NodeId, roots: &[Edge]) -> Step<Vec<Edge>> {
        let mut region = self.region(roots)?;
        let mut polarities = FxHashMap::from_iter([(input, Polarity::POSITIVE)]);
        region.retain(|&id| {
            let operands = self.circuit.operands(id.edge()).into_iter().flatten();
            let inherited = operands.fold(Polarity::NONE, |all, e| all | polarity(&polarities, e));
            inherited != Polarity::NONE && polarities.insert(id, inherited).is_none()
        });
        if let (Some(trace), Some(lit)) = (&mut self.trace, self.circuit.as_literal(input.edge())) {
            trace.push(Expansion {
                removal: Removal::Cofactors(lit.var(), region.clone()),
                conjuncts: roots.to_vec(),
                results: Vec::new(),
            });
        }
        let overall = roots.iter().fold(Polarity::NONE, |all, &e| all | polarity(&polarities, e));
        if overall != Polarity::BOTH {
            let value = Edge::constant(overall == Polarity::POSITIVE);
            return self.replace(&region, input, value, roots);
        }
        // Enter what the variable only passes through: disjunctions, and conjunctions with one
        // side that lacks it. Where that ends, both cofactors are needed.
        let (inner, frontier) = match roots {
            &[root] => self.inward(root, &polarities),
            _ => (Vec::new(), roots.to_vec()),
        };
        if !inner.is_empty() {
            let below: FxHashSet<NodeId> = self.region(&frontier)?.into_iter().collect();
            region.retain(|id| below.contains(id));
        }
        let low = self.replace(&region, input, Edge::FALSE, &frontier)?;
        let high = self.replace(&region, input, Edge::TRUE, &frontier)?;
        if inner.is_empty() {
            let (low, high) = (self.and_all(low)?, self.and_all(high)?);
            return Ok(vec![!self.and(!low, !high)?]);
        }
        let mut results = FxHashMap::default();
        for (position, edge) in frontier.into_iter().enumerate() {
            results.insert(edge, !self.and(!low[position], !high[position])?);
        }
        for edge in inner {
            let operands = self.circuit.operands(edge).expect("only gates are entered");
            let negated = edge.is_negated();
            let [a, b] = operands.map(|e| results.get(&(e ^ negated)).map_or(e, |&r| r ^ negated));
            results.insert(edge, self.and(a, b)? ^ negated);
        }
        Ok(vec![results[&roots[0]]])
    }

    /// The gates that the quantifier moves through, operands first, and where it comes to rest.
    fn inward(&self, root: Edge, polarities: &Polarities) -> (Vec<Edge>, Vec<Edge>) {
        let depends = |edge: &Edge| polarities.contains_key(&edge.node());
        let (mut inner, mut frontier, mut pending) = (Vec::new(), Vec::new(), vec![root]);
        let mut seen = FxHashSet::default();
        while let Some(edge) = pending.pop() {
            match self.circuit.operands(edge) {
                _ if !depends(&edge) || !seen.insert(edge) => {}
                Some(operands) if edge.is_negated() || !operands.iter().all(depends) => {
                    inner.push(edge);
                    pending.extend(operands.map(|operand| operand ^ edge.is_negated()));
                }
                _ => frontier.push(edge),
            }
        }
        inner.sort_unstable();
        (inner, frontier)
    }

    /// `roots` with `value` for `input`, on which exactly the `gates` depend.
    fn replace(
        &mut self,
        gates: &[NodeId],
        input: NodeId,
        value: Edge,
        roots: &[Edge],
    ) -> Step<Vec<Edge>> {
        self.rebuild(gates, &mut FxHashMap::from_iter([(input, value)]), roots)
    }

    /// `roots` with some nodes replaced by their `copies`; `region` has all gates above those.
    fn rebuild(
        &mut self,
        region: &[NodeId],
        copies: &mut FxHashMap<NodeId, Edge>,
        roots: &[Edge],
    ) -> Step<Vec<Edge>> {
        let copy = |copies: &FxHashMap<NodeId, Edge>, edge: Edge| {
            copies.get(&edge.node()).map_or(edge, |&copy| copy ^ edge.is_negated())
        };
        for &id in region {
            if let Some([a, b]) = self.circuit.operands(id.edge()) {
                copies.insert(id, self.and(copy(copies, a), copy(copies, b))?);
            }
        }
        Ok(roots.iter().map(|&root| copy(copies, root)).collect())
    }

    /// The nodes below `roots` that mention a quantified input, operands first.
    fn region(&mut self, roots: &[Edge]) -> Step<Vec<NodeId>> {
        let (mut nodes, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), roots.to_vec());
        while let Some(edge) = pending.pop() {
            self.tick()?;
            if !self.settled.contains(&edge.node()) && seen.insert(edge.node()) {
                nodes.push(edge.node());
                pending.extend(self.circuit.operands(edge).into_iter().flatten());
            }
        }
        nodes.sort_unstable();
        nodes.retain(|&id| {
            let settled = match self.circuit.operands(id.edge()) {
                Some(operands) => operands.iter().all(|edge| self.settled.contains(&edge.node())),
                None => !self.quantified.contains(&id),
            };
            !(settled && self.settled.insert(id))
        });
        Ok(nodes)
    }

    /// What mentions no quantified input stays in one piece, and so keeps its gates.
    fn conjuncts(&self, root: Edge) -> Vec<Edge> {
        self.circuit.conjuncts(root, |id| !self.settled.contains(&id))
    }

    fn and_all(&mut self, operands: impl IntoIterator<Item = Edge>) -> Step<Edge> {
        operands.into_iter().try_fold(Edge::TRUE, |all, operand| self.and(all, operand))
    }

    fn and(&mut self, left: Edge, right: Edge) -> Step<Edge> {
        self.tick()?;
        let result = self.circuit.and(left, right);
        (self.circuit.node_count() <= self.node_limit)
            .then_some(result)
            .ok_or(QuantifyError::SizeLimit)
    }

    fn tick(&mut self) -> Result<(), Interrupted> {
        self.steps += 1;
        self.interrupt.poll(self.steps)
    }
}

/// The polarity of one input in each node that depends on it.
type Polarities = FxHashMap<NodeId, Polarity>;

fn polarity(polarities: &Polarities, edge: Edge) -> Polarity {
    polarities.get(&edge.node()).copied().unwrap_or_default().negated_if(edge.is_negated())
}

//! Resynthesis with the freedom between A and not-B, which may change the interpolant's function.
//!
//! Models of the two sides suggest a cheaper replacement for a node. The side solvers then either
//! confirm that the result is an interpolant, or give a further model. Replacing an input removes
//! it from the support.

use std::sync::Arc;

use craig_logic::{Circuit, Cone, Edge, Interrupt, Node, NodeId, Tseitin, Var};
use craig_solvers::{Budget, Cdcl, Status};

use super::Means;
use super::resynthesis::resynthesize;
use crate::engines::evidence::Step;
use crate::engines::sides::Sides;
use crate::engines::table::Table;
use crate::problem::{Interpolant, Side};
use crate::run::scaled;

/// A sweep over the nodes that saves no more than this fraction of them is the last.
const MIN_GAIN: f64 = 0.02;
/// At a redundant cut with no more shared atoms than this, any of them can replace a gate.
const MAX_OUTSIDE_ATOMS: usize = 10_000;
/// The conflict limit for confirming one replacement.
const MAX_CONFLICTS: u64 = 500;
/// After this many wrong replacements, a node is unlikely to have a right one.
const MAX_ATTEMPTS: usize = 6;
/// A replacement with more gates mostly fits the models by chance.
const MAX_REPLACEMENT_GATES: usize = 3;
/// Words of 64 remembered models of the two sides.
const WORDS: usize = 32;
/// A side's solver may hold this many gates of abandoned versions before it is ever renewed.
const FREE_STALE_GATES: usize = 200;

type Values = Table<WORDS>;

/// One side's solver, with the circuits that it has been asked about.
struct Judge {
    side: Side,
    solver: Cdcl,
    encoder: Tseitin,
}

struct Search<'a> {
    sides: &'a Sides,
    interrupt: &'a Interrupt,
    judges: [Judge; 2],
    /// Every version of the interpolant, over the variables of the side solvers.
    circuit: Circuit,
    root: Edge,
    cone: Cone,
    /// By position in the cone: its values in the models, and its references.
    values: Vec<Values>,
    fanouts: Vec<u32>,
    /// By shared variable: its values in the models; when they are full the oldest is replaced.
    models: Vec<Values>,
    /// The shared variables as formulas, if there are few enough for all to be divisors.
    atoms: Vec<Edge>,
    model_count: usize,
    work: u64,
    /// The work when the circuit last became smaller.
    work_at_gain: u64,
    /// For each replacement: the root before it, and where the two versions of the node differ.
    history: Vec<[Edge; 2]>,
}

/// Goes over the nodes of a single interpolant from its root down, while that helps and `work`
/// lasts; returns the work with the result.
pub(super) fn exploit(
    old: &Interpolant,
    sides: &Sides,
    work: u64,
    steps: Option<&mut [Vec<Step>; 2]>,
    Means { is_redundant, parameters, interrupt, .. }: Means,
) -> (Interpolant, u64) {
    let mut circuit = Circuit::new();
    let inner = |var| sides.shared.to_inner(var).expect("interpolants use only shared variables");
    let root = circuit.import_as_written(&old.circuit, &old.roots, |c, var| c.input(inner(var)))[0];
    let are_few = is_redundant && sides.shared.len() <= MAX_OUTSIDE_ATOMS;
    let atoms =
        sides.shared.inner.iter().filter(|_| are_few).map(|&var| circuit.input(var)).collect();
    let mut search = Search {
        atoms,
        sides,
        interrupt,
        judges: [Side::A, Side::B].map(|side| Judge::new(sides, side, interrupt)),
        cone: circuit.cone(&[root]),
        circuit,
        root,
        values: Vec::new(),
        fanouts: Vec::new(),
        models: vec![Values::ZERO; sides.shared.len()],
        model_count: 0,
        work: sides.solvers.iter().map(|side| side.copying).sum(),
        work_at_gain: 0,
        history: Vec::new(),
    };
    search.adopt(root);
    search.work_at_gain = search.work;
    let patience =
        parameters.dont_cares_patience + scaled(work, parameters.dont_cares_patience_fraction);
    let mut size = usize::MAX;
    while (search.cone.nodes().len() as f64) < size as f64 * (1.0 - MIN_GAIN) {
        size = search.cone.nodes().len();
        let (inputs, gates): (Vec<NodeId>, Vec<NodeId>) =
            search.cone.nodes().iter().partition(|id| search.circuit.operands(id.edge()).is_none());
        for node in inputs.into_iter().chain(gates.into_iter().rev()) {
            let limit = work.min(search.work_at_gain + patience);
            if search.work < limit && search.cone.contains(node) && !interrupt.is_raised() {
                search.improve(node);
            }
        }
    }
    let mut named = Circuit::new();
    let name = |circuit: &mut Circuit, var: Var| circuit.input(sides.shared.to_outer(var));
    let roots = named.import_as_written(&search.circuit, &[search.root], name);
    if let Some(steps) = steps.filter(|_| !search.history.is_empty()) {
        let mut circuit = Circuit::new();
        let history =
            circuit.import_as_written(&search.circuit, search.history.as_flattened(), name);
        let circuit = Arc::new(circuit);
        for side in [Side::A, Side::B] {
            // Each earlier root is wrong too: where the replacement changes nothing, and then everywhere.
            let claims = history.rchunks(2).flat_map(|pair| {
                let wrong = pair[0] ^ (side == Side::A);
                [vec![wrong, pair[1]], vec![wrong]]
            });
            steps[side.index()] = sides.get(side).origin();
            steps[side.index()].push(Step::Claims(Arc::clone(&circuit), claims.collect()));
        }
    }
    (Interpolant::new(&named, &roots), search.work)
}

impl Judge {
    fn new(sides: &Sides, side: Side, interrupt: &Interrupt) -> Self {
        Self { side, solver: sides.get(side).copy(interrupt), encoder: Tseitin::default() }
    }
}

impl Search<'_> {
    fn adopt(&mut self, root: Edge) {
        (self.root, self.cone) = (root, self.circuit.cone(&[root]));
        self.fanouts = vec![0; self.cone.nodes().len()];
        self.values.clear();
        for &id in self.cone.nodes() {
            self.values.push(match self.circuit.node(id) {
                Node::False => Values::ZERO,
                Node::Input(var) => self.models[self.sides.shared.position(var)],
                Node::And(a, b) => {
                    for edge in [a, b] {
                        self.fanouts[self.cone.position(edge.node())] += 1;
                    }
                    self.value(a).and(&self.value(b))
                }
            });
        }
        self.work += 4 * self.values.len() as u64;
    }

    fn value(&self, edge: Edge) -> Values {
        self.values[self.cone.position(edge.node())].negated_if(edge.is_negated())
    }

    fn improve(&mut self, node: NodeId) {
        let above = self.nodes_above(node);
        let (mut excluded, freed) = self.freed_with(node);
        for &id in &above {
            excluded[self.cone.position(id)] = true;
        }
        for _ in 0..MAX_ATTEMPTS {
            let care = self.observability(node, &above);
            let own = self.value(node.edge());
            let inside = (self.cone.nodes().iter().zip(&self.values))
                .zip(&excluded)
                .filter_map(|((id, values), &excluded)| (!excluded).then_some((id.edge(), values)));
            // An atom that the result does not have yet is as good as any gate that it has.
            let outside = self
                .atoms
                .iter()
                .copied()
                .zip(&self.models)
                .filter(|(atom, _)| freed > 0 && !self.cone.contains(atom.node()));
            let divisors: Vec<(Edge, &Values)> = inside.chain(outside).collect();
            let gates = freed.saturating_sub(1).min(MAX_REPLACEMENT_GATES);
            self.work += (3 * divisors.len() * (1 + gates) + 8 * above.len() + 500 * gates) as u64;
            let Some(list) = resynthesize([care.minus(&own), care.and(&own)], &divisors, gates)
            else {
                return;
            };
            let replacement = list.build(|a, b| self.circuit.and(a, b));
            let root = self.replace(node, replacement, &above);
            match self.judge(root, node.edge(), replacement) {
                Status::Satisfiable => {}
                Status::Unknown => return,
                Status::Unsatisfiable => {
                    let size = |root| {
                        (self.circuit.gate_count(&[root]), self.circuit.cone(&[root]).nodes().len())
                    };
                    if size(root) < size(self.root) {
                        self.history.push([self.root, self.circuit.xor(node.edge(), replacement)]);
                        self.adopt(root);
                        self.work_at_gain = self.work;
                    }
                    return;
                }
            }
        }
    }

    /// The gates that depend on `node`, in topological order.
    fn nodes_above(&self, node: NodeId) -> Vec<NodeId> {
        let start = self.cone.position(node);
        let mut depends = vec![false; self.values.len()];
        depends[start] = true;
        let mut above = self.cone.nodes()[start + 1..].to_vec();
        above.retain(|&id| {
            let mut operands = self.circuit.operands(id.edge()).into_iter().flatten();
            let dependent = operands.any(|edge| depends[self.cone.position(edge.node())]);
            depends[self.cone.position(id)] = dependent;
            dependent
        });
        above
    }

    /// Marks `node` and the gates that only it needs, by position, and counts the gates.
    fn freed_with(&self, node: NodeId) -> (Vec<bool>, usize) {
        let (mut fanouts, mut freed) = (self.fanouts.clone(), vec![false; self.values.len()]);
        let (mut pending, mut count) = (vec![node.edge()], 0);
        freed[self.cone.position(node)] = true;
        while let Some(edge) = pending.pop() {
            let Some(operands) = self.circuit.operands(edge) else { continue };
            freed[self.cone.position(edge.node())] = true;
            count += 1;
            pending.extend(operands.into_iter().filter(|operand| {
                let fanout = &mut fanouts[self.cone.position(operand.node())];
                *fanout -= 1;
                *fanout == 0
            }));
        }
        (freed, count)
    }

    /// The models in which the root changes with `node`.
    fn observability(&self, node: NodeId, above: &[NodeId]) -> Values {
        let mut flipped: Vec<Values> = Vec::with_capacity(above.len());
        let value = |flipped: &[Values], edge: Edge| match above.binary_search(&edge.node()) {
            Ok(index) => flipped[index].negated_if(edge.is_negated()),
            Err(_) => self.value(edge ^ (edge.node() == node)),
        };
        for [a, b] in above.iter().filter_map(|id| self.circuit.operands(id.edge())) {
            flipped.push(value(&flipped, a).and(&value(&flipped, b)));
        }
        let known = Table(std::array::from_fn(|word| {
            let bits = self.model_count.saturating_sub(64 * word).min(64);
            ((1_u128 << bits) - 1) as u64
        }));
        value(&flipped, self.root).zip(&self.value(self.root), |a, b| a ^ b).and(&known)
    }

    /// The root with `replacement` in the place of `node`.
    fn replace(&mut self, node: NodeId, replacement: Edge, above: &[NodeId]) -> Edge {
        let mut copies: Vec<Edge> = Vec::with_capacity(above.len());
        let copy = |copies: &[Edge], edge: Edge| match above.binary_search(&edge.node()) {
            Ok(index) => copies[index] ^ edge.is_negated(),
            Err(_) if edge.node() == node => replacement ^ edge.is_negated(),
            Err(_) => edge,
        };
        for id in above {
            let [a, b] = self.circuit.operands(id.edge()).unwrap_or_default();
            copies.push(self.circuit.and(copy(&copies, a), copy(&copies, b)));
        }
        copy(&copies, self.root)
    }

    /// Looks for a model of either side on which `root`, made by changing `old` to `new`, is wrong.
    fn judge(&mut self, root: Edge, old: Edge, new: Edge) -> Status {
        let differs = self.circuit.xor(old, new);
        for index in 0..2 {
            let judge = &mut self.judges[index];
            let base = &self.sides.get(judge.side).solver;
            // Gates of abandoned versions slow every model down.
            if judge.encoder.auxiliary_count()
                > 2 * self.values.len() + base.var_count() / 2 + FREE_STALE_GATES
            {
                *judge = Judge::new(self.sides, judge.side, self.interrupt);
                self.work += self.sides.get(judge.side).copying;
            }
            let before = judge.solver.work();
            // The side agrees with the present root; saying so spares the solver the proof.
            let is_b = judge.side == Side::B;
            let case = [self.root ^ is_b, differs, !root ^ is_b]
                .map(|edge| judge.encoder.literal(&self.circuit, edge, &mut judge.solver));
            let status = judge.solver.solve(&case, Budget::conflicts(MAX_CONFLICTS));
            self.work += judge.solver.work() - before;
            if status == Status::Satisfiable {
                self.add_model(index);
                // A side that objects once is likely to object next.
                self.judges.swap(0, index);
            }
            if status != Status::Unsatisfiable {
                return status;
            }
        }
        Status::Unsatisfiable
    }

    fn add_model(&mut self, judge: usize) {
        let oldest = self.model_count % (64 * WORDS);
        self.model_count += 1;
        for (var, values) in self.sides.shared.inner.iter().zip(&mut self.models) {
            values.set(oldest, self.judges[judge].solver.holds(var.positive()));
        }
        let word = oldest / 64;
        for (position, &id) in self.cone.nodes().iter().enumerate() {
            let value =
                |edge: Edge| edge.apply(self.values[self.cone.position(edge.node())].0[word]);
            self.values[position].0[word] = match self.circuit.node(id) {
                Node::False => 0,
                Node::Input(var) => self.models[self.sides.shared.position(var)].0[word],
                Node::And(a, b) => value(a) & value(b),
            };
        }
        self.work += self.values.len() as u64;
    }
}

//! Giving each gate of a side's circuit a formula over the shared variables, in topological order.

use std::collections::VecDeque;
use std::sync::Arc;

use craig_logic::{Circuit, Edge, Lit, NodeId, Var, factor};
use rustc_hash::{FxHashMap, FxHashSet};

use super::covers::{Cover, Covers, Failure};
use super::supports::Supports;
use crate::engines::Context;
use crate::engines::evidence::Step;

/// A gate that needs more signals is left out, as restructuring a netlist changes little at a time.
const MAX_SUPPORT: usize = 6;
/// A gate below the shared signals that needs more signals costs more than it gives.
const MAX_INVERTING_SUPPORT: usize = 4;
/// The supports that are guessed for one gate. A right one mostly comes within ten.
const MAX_GUESSES: usize = 20;
/// A gate whose definition has more literals is left out, as one above it may do without.
const MAX_GATE_LITERALS: usize = 48;
/// The most literals for the side's condition, which nothing can do without.
const MAX_ROOT_LITERALS: usize = 2000;
/// So many rebuilt signals around a gate are tried before the shared ones.
const WINDOW_SIGNALS: usize = 80;
/// The signals around a gate are sought among this many nodes.
const WINDOW_NODES: usize = 800;
/// Words of 64 random patterns that suggest equal signals.
const SIMULATED_WORDS: usize = 16;

pub(super) struct Rebuild {
    /// The side, over its own inputs.
    circuit: Arc<Circuit>,
    condition: Edge,
    fanouts: FxHashMap<NodeId, Vec<NodeId>>,
    shared: Vec<Edge>,
    /// For some nodes a shared or earlier signal that simulation has not told from it.
    leaders: FxHashMap<NodeId, Edge>,
    covers: Covers,
    /// The formula of each node that has been rebuilt, over the shared variables.
    pub(super) result: Circuit,
    rebuilt: FxHashMap<NodeId, Edge>,
    /// Each node that was found equal to another of the side, or else to a formula of the result.
    history: Vec<(Edge, Result<Edge, Edge>)>,
    /// Absent before the first step.
    agenda: Option<Agenda>,
}

struct Agenda {
    /// The nodes to try, the next one last, each with the most signals that may define it.
    nodes: Vec<(NodeId, Option<usize>)>,
    /// The nodes above the shared signals, most of which become a gate.
    above: usize,
    supports: Supports,
}

pub(super) enum Progress {
    Running,
    /// This formula of the shared variables equals the condition.
    Rebuilt(Edge),
    Failed,
}

/// For the nodes below `roots` that behave like another in random simulation, the first such signal,
/// where those that are `preferred` come first.
fn leaders(circuit: &Circuit, roots: &[Edge], preferred: &[Edge]) -> FxHashMap<NodeId, Edge> {
    let cone = circuit.cone(roots);
    let nodes: Vec<Edge> =
        preferred.iter().copied().chain(cone.nodes().iter().map(|id| id.edge())).collect();
    let (mut rng, mut traces) =
        (fastrand::Rng::with_seed(0), vec![[0_u64; SIMULATED_WORDS]; nodes.len()]);
    for word in 0..SIMULATED_WORDS {
        for (trace, value) in traces.iter_mut().zip(circuit.simulate(&nodes, |_| rng.u64(..))) {
            trace[word] = value;
        }
    }
    let (mut firsts, mut leaders) = (FxHashMap::default(), FxHashMap::default());
    for (node, trace) in nodes.into_iter().zip(traces) {
        let negate = trace[0] & 1 == 1;
        let first = *firsts
            .entry(trace.map(|word| Edge::constant(negate).apply(word)))
            .or_insert(node ^ negate);
        leaders.extend((first.node() != node.node()).then_some((node.node(), first ^ negate)));
    }
    leaders
}

impl Rebuild {
    /// For the `condition` of `circuit`, whose `signals` are shared variables.
    pub(super) fn new(
        circuit: Circuit,
        condition: Edge,
        signals: &[(Var, Edge)],
        var_count: usize,
        context: &Context,
    ) -> Self {
        let (mut result, mut shared) = (Circuit::new(), Vec::new());
        let mut rebuilt = FxHashMap::from_iter([(Edge::FALSE.node(), Edge::FALSE)]);
        for &(var, signal) in signals {
            rebuilt.entry(signal.node()).or_insert_with(|| {
                shared.push(signal.node().edge());
                result.input(var) ^ signal.is_negated()
            });
        }
        let roots = [&shared[..], &[condition]].concat();
        let mut fanouts: FxHashMap<NodeId, Vec<NodeId>> = FxHashMap::default();
        for &id in circuit.cone(&roots).nodes() {
            for operand in circuit.operands(id.edge()).into_iter().flatten() {
                fanouts.entry(operand.node()).or_default().push(id);
            }
        }
        let circuit = Arc::new(circuit);
        let covers = Covers::new(Arc::clone(&circuit), &roots, var_count, context);
        let leaders = FxHashMap::default();
        Self {
            circuit,
            condition,
            fanouts,
            leaders,
            shared,
            covers,
            result,
            rebuilt,
            history: Vec::new(),
            agenda: None,
        }
    }

    pub(super) fn work(&self) -> u64 {
        self.covers.work()
    }

    pub(super) fn signal_count(&self) -> usize {
        self.fanouts.len()
    }

    fn image(&self, edge: Edge) -> Option<Edge> {
        Some(*self.rebuilt.get(&edge.node())? ^ edge.is_negated())
    }

    /// The claims that lead to `root`: each rebuilt node equals its formula, and each node its twin.
    /// `vars` has the cut's variable for each of the side's.
    pub(super) fn claims(&self, root: Edge, vars: &[Var]) -> Step {
        let mut pairs = self.history.clone();
        pairs.push((self.condition, Err(root)));
        let mut circuit = Circuit::new();
        let signals: Vec<Edge> =
            pairs.iter().flat_map(|&(node, other)| [node, other.unwrap_or(node)]).collect();
        let signals = circuit.import_as_written(&self.circuit, &signals, |circuit, var| {
            circuit.input(vars[var.index()])
        });
        let formulas: Vec<Edge> =
            pairs.iter().map(|(_, other)| other.err().unwrap_or_default()).collect();
        let formulas = circuit.import_as_written(&self.result, &formulas, Circuit::input);
        let claims = pairs.iter().zip(signals.chunks(2)).zip(formulas).flat_map(
            |(((_, other), signals), formula)| {
                let other = if other.is_ok() { signals[1] } else { formula };
                [vec![!signals[0], other], vec![signals[0], !other]]
            },
        );
        let claims = claims.collect();
        Step::Claims(Arc::new(circuit), claims)
    }

    /// Whether the shared signals imply `value` for the condition in a random model that gives it that.
    pub(super) fn seems_decided(&mut self, value: bool) -> bool {
        self.image(self.condition).is_some()
            || self.covers.seems_decided(self.condition ^ !value, &self.shared)
    }

    fn plan(&mut self) -> Agenda {
        let roots = [&self.shared[..], &[self.condition]].concat();
        self.leaders = leaders(&self.circuit, &roots, &self.shared);
        let (below, cone) = (self.below_shared(), self.circuit.cone(&[self.condition]));
        let is_below = |id: &NodeId| below.contains(id) && *id != self.condition.node();
        let (most, most_below) = (MAX_SUPPORT, MAX_INVERTING_SUPPORT);
        // Inverting comes second, as the gates above would then compute shared signals anew.
        let pass = |inverts: bool| {
            cone.nodes().iter().map(move |id| {
                (*id, if is_below(id) { inverts.then_some(most_below) } else { Some(most) })
            })
        };
        Agenda {
            nodes: pass(false).chain(pass(true)).rev().collect(),
            above: cone.nodes().iter().filter(|id| !below.contains(id)).count(),
            supports: Supports::new(&self.circuit, &roots),
        }
    }

    /// Tries one more node within `work`, for a result with fewer than `max_gates`.
    pub(super) fn step(&mut self, max_gates: usize, work: u64) -> Progress {
        self.covers.allow(work);
        let mut agenda = self.agenda.take().unwrap_or_else(|| self.plan());
        if agenda.above > max_gates {
            return Progress::Failed;
        }
        if let Some((id, limit)) =
            agenda.nodes.pop().filter(|_| self.image(self.condition).is_none())
        {
            if !self.rebuilt.contains_key(&id) {
                let formula = (self.twin(id).or_else(|| self.copy(id)))
                    .or_else(|| self.define(id, limit?, &mut agenda.supports));
                self.rebuilt.extend(formula.map(|formula| (id, formula)));
                self.history.extend(formula.map(|formula| (id.edge(), Err(formula))));
            }
            self.agenda = Some(agenda);
            return Progress::Running;
        }
        // Other engines find a result as small as a constant at once.
        match self.image(self.condition).or_else(|| self.enumerate(self.condition)) {
            Some(root) if (1..max_gates).contains(&self.result.gate_count(&[root])) => {
                Progress::Rebuilt(root)
            }
            _ => Progress::Failed,
        }
    }

    /// The nodes that the shared signals or their twins depend on. Defining one means inverting the
    /// circuit.
    fn below_shared(&self) -> FxHashSet<NodeId> {
        let mut twins: FxHashMap<NodeId, Vec<NodeId>> = FxHashMap::default();
        for (&node, leader) in self.leaders.iter().filter(|(_, leader)| !leader.is_constant()) {
            twins.entry(leader.node()).or_default().push(node);
            twins.entry(node).or_default().push(leader.node());
        }
        let (mut below, mut pending) =
            (FxHashSet::default(), self.shared.iter().map(|edge| edge.node()).collect::<Vec<_>>());
        while let Some(id) = pending.pop() {
            if below.insert(id) {
                pending
                    .extend(self.circuit.operands(id.edge()).into_iter().flatten().map(Edge::node));
                pending.extend(twins.get(&id).into_iter().flatten());
            }
        }
        below
    }

    /// The formula of a rebuilt node that equals `node`. One that is not rebuilt is merged with
    /// it in the solver all the same, which makes later questions much easier.
    fn twin(&mut self, node: NodeId) -> Option<Edge> {
        let leader = *self.leaders.get(&node)?;
        self.covers
            .are_equal(node.edge(), leader)
            .then(|| self.history.push((node.edge(), Ok(leader))))?;
        self.image(leader)
    }

    /// The same gate over its operands' formulas, if they have some.
    fn copy(&mut self, node: NodeId) -> Option<Edge> {
        let [a, b] = self.circuit.operands(node.edge())?.map(|operand| self.image(operand));
        Some(self.result.and(a?, b?))
    }

    /// A formula for `node` over at most `limit` rebuilt nodes.
    fn define(&mut self, node: NodeId, limit: usize, supports: &mut Supports) -> Option<Edge> {
        let mut atoms = self.window(node);
        let near: FxHashSet<Edge> = atoms.iter().copied().collect();
        atoms.extend(self.shared.iter().filter(|atom| !near.contains(atom)));
        for _ in 0..MAX_GUESSES {
            let support = supports.guess(node.edge(), &atoms, limit);
            self.covers.charge(supports.take_work());
            match self.covers.smallest(node.edge(), [&support?, &[]], MAX_GATE_LITERALS) {
                Ok(cover) => return Some(self.build(cover)),
                Err(Failure::Undecided(models)) => {
                    supports.record(|signal| self.covers.differs(&models, signal));
                }
                Err(Failure::TooHard | Failure::TooLarge) => break,
            }
        }
        None
    }

    /// A formula for a `condition` with no small support, by cubes of any rebuilt nodes.
    fn enumerate(&mut self, condition: Edge) -> Option<Edge> {
        let window = self.window(condition.node());
        let cover =
            self.covers.smallest(condition, [&window, &self.shared], MAX_ROOT_LITERALS).ok()?;
        Some(self.build(cover))
    }

    fn build(&mut self, Cover { value, cubes }: Cover) -> Edge {
        let as_lit = |edge: &Edge| Var::new(edge.node().index()).lit(edge.is_negated());
        let clauses: Vec<Vec<Lit>> =
            cubes.iter().map(|cube| cube.iter().map(as_lit).collect()).collect();
        let mut factored = Circuit::new();
        let outside = factor(clauses, &mut factored);
        let input = |_: &mut Circuit, var: Var| self.rebuilt[&NodeId::new(var.index())];
        self.result.import_with(&factored, &[outside ^ value], input)[0]
    }

    /// The rebuilt nodes around `node`, the nearest first.
    fn window(&self, node: NodeId) -> Vec<Edge> {
        let (mut seen, mut pending, mut atoms) =
            (FxHashSet::from_iter([node]), VecDeque::from([node]), Vec::new());
        while let Some(id) = pending.pop_front().filter(|_| atoms.len() < WINDOW_SIGNALS) {
            atoms.extend(
                self.rebuilt.get(&id).filter(|formula| !formula.is_constant()).map(|_| id.edge()),
            );
            let operands = self.circuit.operands(id.edge()).into_iter().flatten().map(Edge::node);
            let neighbours = operands.chain(self.fanouts.get(&id).into_iter().flatten().copied());
            let room = WINDOW_NODES.saturating_sub(seen.len());
            pending.extend(neighbours.take(room).filter(|&next| seen.insert(next)));
        }
        atoms
    }
}

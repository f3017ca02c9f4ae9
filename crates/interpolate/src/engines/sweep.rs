//! SAT sweeping: merging gates that simulation cannot tell apart and the solver proves equal
//! (Kuehlmann and others, 2002).

use std::ops::Range;

use craig_logic::{Circuit, Edge, Interrupt, Node, Tseitin, Var};
use craig_solvers::{Budget, Cdcl, Config, Status};
use rustc_hash::FxHashMap;

use super::evidence::Images;
use crate::problem::{Confined, Interpolant, Permits, image};
use crate::run::prove_equal;

/// With fewer words of random patterns, the solver has to tell too many gates apart.
const RANDOM_WORDS: usize = 24;
/// The solver starts afresh after so many queries, as a model assigns every gate that it has loaded.
const QUERIES_PER_SOLVER: usize = 200;
/// One simulation takes this many counterexamples, and fills its word with their neighbours.
const BATCH: usize = 16;

struct Sweep<'a> {
    old: &'a Interpolant,
    interrupt: &'a Interrupt,
    /// For one pair of gates.
    budget: Budget,
    rng: fastrand::Rng,
    /// The variables of the inputs; the new circuit and the solver number them by position.
    inputs: Vec<Var>,
    /// By old node: its value in the first pattern, and a hash of all values relative to that.
    phases: Vec<bool>,
    hashes: Vec<u64>,
    /// For each hash the first node that has it, among the nodes visited.
    leaders: FxHashMap<u64, Edge>,
    counterexamples: Vec<Vec<bool>>,
    new: Circuit,
    forward: Vec<Edge>,
    /// By the code of an old edge: the outputs that use it.
    users: Vec<Range<u32>>,
    /// The outputs that may use each new edge.
    permits: Permits<'a>,
    solver: Cdcl,
    encoder: Tseitin,
    queries: usize,
    work: u64,
}

/// Sweeps from the inputs upward until `work` is spent, with a `budget` for each pair of gates.
/// Returns the work with the result.
pub(crate) fn sweep(
    confined: &Confined,
    work: u64,
    images: Option<&mut Images>,
    budget: Budget,
    interrupt: &Interrupt,
) -> (Interpolant, u64) {
    let Confined { interpolant: old, allowed } = confined;
    let mut sweep = Sweep {
        old,
        interrupt,
        budget,
        rng: fastrand::Rng::with_seed(1),
        inputs: old.support(),
        phases: Vec::new(),
        hashes: vec![0; old.circuit.node_count()],
        leaders: FxHashMap::default(),
        counterexamples: Vec::new(),
        new: Circuit::new(),
        forward: Vec::new(),
        users: allowed.users(old),
        permits: Permits::new(allowed),
        solver: Cdcl::default(),
        encoder: Tseitin::default(),
        queries: 0,
        work: 0,
    };
    for round in 0..RANDOM_WORDS {
        if !interrupt.is_raised() {
            sweep.simulate_random(round);
        }
    }
    let mut input_count = 0;
    for node in old.nodes() {
        let copy = match old.circuit.node(node.node()) {
            Node::False => Edge::FALSE,
            Node::Input(_) => {
                input_count += 1;
                sweep.new.input(Var::new(input_count - 1))
            }
            Node::And(a, b) => sweep.new.and(image(&sweep.forward, a), image(&sweep.forward, b)),
        };
        sweep.forward.push(copy);
        if sweep.work < work && !sweep.phases.is_empty() {
            sweep.merge(node);
        }
    }
    let roots: Vec<Edge> = old.roots.iter().map(|&root| image(&sweep.forward, root)).collect();
    let mut named = Circuit::new();
    let name = |circuit: &mut Circuit, var: Var| circuit.input(sweep.inputs[var.index()]);
    let roots = named.import_as_written(&sweep.new, &roots, name);
    if let Some(images) = images {
        let copies = images.circuit.import_as_written(&sweep.new, &sweep.forward, name);
        images.of_nodes = copies.into_iter().map(Some).collect();
    }
    (Interpolant::new(&named, &roots), sweep.work.min(work))
}

impl Sweep<'_> {
    /// Uniform patterns leave wide gates constant, so some rounds lean toward one value.
    fn simulate_random(&mut self, round: usize) {
        let words: Vec<u64> = (0..self.inputs.len())
            .map(|_| {
                let rare = (0..=round % 4).fold(u64::MAX, |word, _| word & self.rng.u64(..));
                if round % 8 < 4 { rare } else { !rare }
            })
            .collect();
        self.simulate(&words);
    }

    fn simulate_counterexamples(&mut self) {
        let mut words = vec![0_u64; self.inputs.len()];
        for bit in 0..64 {
            let flipped = (bit >= BATCH).then(|| self.rng.usize(..words.len()));
            for (index, &value) in self.counterexamples[bit % BATCH].iter().enumerate() {
                words[index] |= u64::from(value ^ (flipped == Some(index))) << bit;
            }
        }
        self.counterexamples.clear();
        self.simulate(&words);
        self.leaders.clear();
        for node in self.old.nodes().take(self.forward.len()) {
            self.leaders.entry(self.hashes[node.node().index()]).or_insert(node);
        }
        self.work += self.forward.len() as u64;
    }

    fn simulate(&mut self, words: &[u64]) {
        let values = self.old.simulate(words);
        if self.phases.is_empty() {
            self.phases = values.iter().map(|value| value & 1 == 1).collect();
        }
        for ((hash, value), &phase) in self.hashes.iter_mut().zip(values).zip(&self.phases) {
            let mixed =
                u128::from(*hash ^ Edge::constant(phase).apply(value)) * 0x9E37_79B9_7F4A_7C15;
            *hash = mixed as u64 ^ (mixed >> 64) as u64;
        }
        self.work += self.hashes.len() as u64 / 2;
    }

    /// Replaces the copy of `node` by that of an earlier node if they are equal.
    fn merge(&mut self, node: Edge) {
        let index = node.node().index();
        let leader = *self.leaders.entry(self.hashes[index]).or_insert(node);
        let opposite = self.phases[index] != self.phases[leader.node().index()];
        let (copy, twin) = (self.forward[index], image(&self.forward, leader) ^ opposite);
        if copy.node() == twin.node() || self.new.operands(copy).is_none() {
            return;
        }
        if self.interrupt.is_raised() {
            self.work = u64::MAX;
        } else if !self.may_replace(node, twin) {
            // Later gates mostly belong to the same outputs as this one.
            self.leaders.insert(self.hashes[index], node);
        } else if self.are_equal(copy, twin) {
            self.forward[index] = twin;
        } else if self.counterexamples.len() == BATCH {
            self.simulate_counterexamples();
        }
    }

    /// Whether every output that uses the old `node` may use the atoms of the new `twin`.
    fn may_replace(&mut self, node: Edge, twin: Edge) -> bool {
        self.permits.catch_up(&self.new, |var| self.inputs[var.index()]);
        [false, true].into_iter().all(|negate| {
            self.permits.covers(twin ^ negate, &self.users[(node ^ negate).code() as usize])
        })
    }

    fn are_equal(&mut self, first: Edge, second: Edge) -> bool {
        if self.queries.is_multiple_of(QUERIES_PER_SOLVER) {
            let config = Config { eliminate: false, vivify: false, ..Config::for_short_calls() };
            (self.solver, self.encoder) = (Cdcl::new(config), Tseitin::default());
            self.solver.set_interrupt(self.interrupt);
            self.solver.reserve_vars(self.inputs.len());
        }
        self.queries += 1;
        let before = self.solver.work();
        let [a, b] = [first, second].map(|e| self.encoder.literal(&self.new, e, &mut self.solver));
        let status = prove_equal(&mut self.solver, [a, b], self.budget);
        if status == Status::Satisfiable {
            let values = Var::range(self.inputs.len()).map(|var| self.solver.holds(var.positive()));
            self.counterexamples.push(values.collect());
        }
        self.work += self.solver.work() - before + self.inputs.len() as u64;
        status == Status::Unsatisfiable
    }
}

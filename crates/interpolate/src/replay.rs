//! Replaying a refutation into an interpolant, linear in the proof.

use craig_logic::{Circuit, Edge, Interrupt, Interrupted};
use craig_proofs::{Chain, ClauseId, Refutation};
use rustc_hash::FxHashMap;

use crate::{Cut, Label, Labelling, Labels, Sharing};

/// The partial interpolant of every clause of a refutation.
#[derive(Debug)]
pub struct Replay {
    leaves: FxHashMap<usize, Edge>,
    steps: Vec<Edge>,
    root: ClauseId,
    leaf_literals: u64,
}

impl Replay {
    /// Builds the partial interpolants in `circuit`, as the system `labelling` defines them.
    pub fn of_system(
        proof: &Refutation,
        cut: &impl Cut,
        labelling: Labelling,
        circuit: &mut Circuit,
        interrupt: &Interrupt,
    ) -> Result<Self, Interrupted> {
        let leaves = proof.leaves();
        let labels = Labels::new(labelling, Sharing::InProblem, cut, &leaves);
        Self::new(proof, &leaves, cut, &labels, circuit, interrupt)
    }

    /// Builds the partial interpolants in `circuit`, given the proof's `leaves` and their labels.
    pub fn new(
        proof: &Refutation,
        leaves: &[usize],
        cut: &impl Cut,
        labels: &Labels,
        circuit: &mut Circuit,
        interrupt: &Interrupt,
    ) -> Result<Self, Interrupted> {
        let mut replay = Self {
            leaves: FxHashMap::default(),
            steps: Vec::with_capacity(proof.step_count()),
            root: proof.root(),
            leaf_literals: 0,
        };
        replay.leaves.reserve(leaves.len());
        let mut run = Vec::new();
        for &position in leaves {
            // A leaf of A gives its literals labelled b; one of B the negation of those labelled a.
            let in_a = cut.in_a(position);
            let foreign = if in_a { Label::B } else { Label::A };
            let lits = cut.clause(position).iter().filter(|lit| labels.get(lit.var()) == foreign);
            run.extend(lits.map(|&lit| circuit.literal(!lit)));
            replay.leaf_literals += run.len() as u64;
            replay.leaves.insert(position, conjoin(circuit, &mut run) ^ in_a);
        }
        for (index, chain) in proof.chains().enumerate() {
            interrupt.poll(index)?;
            let partial = replay.combine(chain, labels, circuit, &mut run);
            replay.steps.push(partial);
        }
        Ok(replay)
    }

    /// The partial interpolant of a clause of the proof.
    #[inline]
    pub fn partial(&self, clause: ClauseId) -> Edge {
        if clause.is_input() { self.leaves[&clause.index()] } else { self.steps[clause.index()] }
    }

    /// The interpolant.
    pub fn interpolant(&self) -> Edge {
        self.partial(self.root)
    }

    /// The most gates that the interpolant can have: three a resolution for HKPYM, and otherwise
    /// one a resolution and one for each shared literal taken from a leaf.
    pub fn size_bound(&self, proof: &Refutation, labelling: Labelling) -> u64 {
        let per_resolution = if labelling == Labelling::Hkpym { 3 } else { 1 };
        per_resolution * proof.resolution_count() + self.leaf_literals
    }

    /// Consecutive links of one label form a run, whose operands are sorted before any gate is
    /// built, so that repeats vanish and similar chains share gates.
    fn combine(
        &self,
        chain: Chain<'_>,
        labels: &Labels,
        circuit: &mut Circuit,
        run: &mut Vec<Edge>,
    ) -> Edge {
        // A disjunctive run holds the negations of its operands.
        let mut disjunctive = false;
        run.push(self.partial(chain.first));
        for link in chain {
            let operand = self.partial(link.clause);
            let label = labels.get(link.pivot.var());
            if label == Label::Ab {
                let so_far = conjoin(circuit, run) ^ disjunctive;
                let pivot = circuit.literal(link.pivot);
                run.push(circuit.ite(pivot, so_far, operand) ^ disjunctive);
                continue;
            }
            let is_or = label == Label::A;
            if operand == Edge::constant(!is_or) {
                continue;
            }
            if is_or != disjunctive {
                let so_far = conjoin(circuit, run);
                run.push(!so_far);
                disjunctive = is_or;
            }
            run.push(operand ^ disjunctive);
        }
        conjoin(circuit, run) ^ disjunctive
    }
}

/// The conjunction of `run`, which is left empty.
fn conjoin(circuit: &mut Circuit, run: &mut Vec<Edge>) -> Edge {
    run.sort_unstable();
    run.dedup();
    circuit.and_all(run.drain(..))
}

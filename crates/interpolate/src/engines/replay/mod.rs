//! Replaying a refutation into an interpolant, linear in the proof.

mod engine;
mod gates;
mod labelling;
mod many_cuts;

use craig_logic::{Circuit, Edge, Interrupt, Interrupted, Lit};
use craig_proofs::{Chain, ClauseId, Refutation};

pub(crate) use self::engine::{FirstReplay, replayed};
use self::gates::Builder;
pub use self::gates::Simplification;
pub(crate) use self::gates::{RunKind, Witness};
pub use self::labelling::{Label, Labelling, Labels, Sharing};
pub use self::many_cuts::Leaves;
pub(crate) use self::many_cuts::replay_tree;
use crate::problem::{Cut, IndexMap, Interpolant};
use crate::run::tuning::cost::REPLAY_PER_RESOLUTION;

/// How a proof is replayed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rules {
    pub(crate) labelling: Labelling,
    pub(crate) sharing: Sharing,
    pub(crate) simplification: Simplification,
}

impl Rules {
    /// Those that give the function which the system `labelling` defines for `proof`.
    pub(crate) fn of_system(labelling: Labelling, proof: &Refutation) -> Self {
        let simplification = Simplification::suited_to(proof);
        Self { labelling, sharing: Sharing::InProblem, simplification }
    }

    /// Those that give the fewest gates, where any interpolant will do.
    pub(crate) fn smallest(labelling: Labelling) -> Self {
        Self { labelling, sharing: Sharing::InProof, simplification: Simplification::TwoLevel }
    }

    /// The interpolant of `proof`, whose `leaves` are given, at `cut`.
    pub(crate) fn replay(
        self,
        proof: &Refutation,
        leaves: &[usize],
        cut: &impl Cut,
        interrupt: &Interrupt,
    ) -> Result<Replayed, Interrupted> {
        let (labels, mut circuit) =
            (Labels::new(self.labelling, self.sharing, cut, leaves), Circuit::new());
        let replay =
            Replay::new(proof, leaves, cut, labels, self.simplification, &mut circuit, interrupt)?;
        let interpolant = Interpolant::new(&circuit, &[replay.interpolant()]);
        let work = REPLAY_PER_RESOLUTION * proof.resolution_count();
        Ok(Replayed { interpolant, size_bound: replay.size_bound, work })
    }
}

/// What replaying a proof has given.
pub(crate) struct Replayed {
    pub(crate) interpolant: Interpolant,
    /// The most gates that it could have given.
    pub(crate) size_bound: u64,
    pub(crate) work: u64,
}

/// The partial interpolant of every clause of a refutation.
#[derive(Debug)]
pub struct Replay {
    labels: Labels,
    simplification: Simplification,
    leaves: IndexMap<Edge>,
    steps: Vec<Edge>,
    root: ClauseId,
    size_bound: u64,
    run: Vec<Edge>,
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
        Self::new(proof, &leaves, cut, labels, Simplification::suited_to(proof), circuit, interrupt)
    }

    /// Builds the partial interpolants in `circuit`, given the proof's `leaves` and their labels.
    pub fn new(
        proof: &Refutation,
        leaves: &[usize],
        cut: &impl Cut,
        labels: Labels,
        simplification: Simplification,
        circuit: &mut Circuit,
        interrupt: &Interrupt,
    ) -> Result<Self, Interrupted> {
        let per_resolution = if labels.labelling() == Labelling::Hkpym { 3 } else { 1 };
        let mut replay = Self {
            labels,
            simplification,
            leaves: IndexMap::new(leaves.len(), leaves.last().map_or(0, |last| last + 1)),
            steps: Vec::with_capacity(proof.step_count()),
            root: proof.root(),
            size_bound: per_resolution * proof.resolution_count(),
            run: Vec::new(),
        };
        for (index, &position) in leaves.iter().enumerate() {
            interrupt.poll(index)?;
            let (clause, in_a) = (cut.clause(position), cut.in_a(position));
            replay.size_bound += foreign_literals(&replay.labels, clause, in_a).count() as u64;
            let partial = replay.leaf(clause, in_a, circuit, &mut ());
            *replay.leaves.entry(position) = partial;
        }
        for (index, chain) in proof.chains().enumerate() {
            interrupt.poll(index)?;
            let partial = replay.combine(chain, circuit, &mut ());
            replay.steps.push(partial);
        }
        Ok(replay)
    }

    /// The partial interpolant of a clause of the proof.
    #[inline]
    pub fn partial(&self, clause: ClauseId) -> Edge {
        if clause.is_input() { self.leaves.get(clause.index()) } else { self.steps[clause.index()] }
    }

    /// The interpolant.
    pub fn interpolant(&self) -> Edge {
        self.partial(self.root)
    }

    /// The most gates that the interpolant can have: three a resolution for HKPYM, and otherwise
    /// one a resolution and one for each shared literal taken from a leaf.
    pub fn size_bound(&self) -> u64 {
        self.size_bound
    }

    pub(crate) fn labels(&self) -> &Labels {
        &self.labels
    }

    /// A leaf of A gives its literals labelled b; one of B the negation of those labelled a.
    pub(crate) fn leaf(
        &mut self,
        clause: &[Lit],
        in_a: bool,
        circuit: &mut Circuit,
        witness: &mut impl Witness,
    ) -> Edge {
        self.run
            .extend(foreign_literals(&self.labels, clause, in_a).map(|lit| circuit.literal(!lit)));
        Builder { circuit, simplification: self.simplification, witness }.conjoin(&mut self.run)
            ^ in_a
    }

    /// Consecutive links of one label form a run, whose operands are sorted before any gate is
    /// built, so that repeats vanish and similar chains share gates.
    pub(crate) fn combine(
        &mut self,
        chain: Chain<'_>,
        circuit: &mut Circuit,
        witness: &mut impl Witness,
    ) -> Edge {
        let mut builder = Builder { circuit, simplification: self.simplification, witness };
        // A disjunctive run holds the negations of its operands.
        let (mut run, mut disjunctive, length) =
            (std::mem::take(&mut self.run), false, chain.len());
        let close = |builder: &mut Builder<_>, run: &mut Vec<Edge>, disjunctive: bool, links| {
            let result = builder.conjoin(run) ^ disjunctive;
            Witness::run(
                builder.witness,
                links,
                if disjunctive { RunKind::Or } else { RunKind::And },
                result,
            );
            result
        };
        // Another cut's multiplexer may be on a link that is neutral here, and a certificate needs
        // that link inside a run of its label.
        let skips_neutral = self.labels.labelling() != Labelling::Hkpym;
        run.push(self.partial(chain.first));
        for (index, link) in chain.enumerate() {
            let (operand, label) = (self.partial(link.clause), self.labels.get(link.pivot.var()));
            let is_or = label == Label::A;
            if label == Label::Ab {
                let so_far = close(&mut builder, &mut run, disjunctive, index);
                let pivot = builder.circuit.literal(link.pivot);
                let result = builder.ite(pivot, so_far, operand);
                builder.witness.run(index + 1, RunKind::Multiplexer, result);
                run.push(result ^ disjunctive);
            } else if !skips_neutral || operand != Edge::constant(!is_or) {
                if is_or != disjunctive {
                    let so_far = close(&mut builder, &mut run, disjunctive, index);
                    run.push(so_far ^ is_or);
                    disjunctive = is_or;
                }
                run.push(operand ^ disjunctive);
            }
        }
        let result = close(&mut builder, &mut run, disjunctive, length);
        self.run = run;
        result
    }
}

fn foreign_literals(labels: &Labels, clause: &[Lit], in_a: bool) -> impl Iterator<Item = Lit> {
    let foreign = if in_a { Label::B } else { Label::A };
    clause.iter().copied().filter(move |lit| labels.get(lit.var()) == foreign)
}

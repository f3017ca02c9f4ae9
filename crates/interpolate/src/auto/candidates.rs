//! Turning proofs and enumerations into interpolants, and keeping the smallest.

use craig_logic::{Circuit, Cnf, Interrupted, Signature};
use craig_proofs::Refutation;
use craig_solvers::{Budget, Native, Status};

use crate::compact::MAX_GATES;
use crate::cubes::{self, Enumeration};
use crate::projection::project;
use crate::run::Run;
use crate::sides::Sides;
use crate::{
    Effort, Interpolant, Labelling, Labels, Partition, PartitionCut, Replay, Sharing, Side,
    Simplification, lyndon,
};

/// Compression, relabelling and compaction together rarely shrink a replay by more than this.
const REPLAY_SLACK: usize = 10;

/// What compression and relabelling cost, in the solver's units of work.
const WORK_PER_RESOLUTION: u64 = 80;

pub(super) struct Candidates<'a> {
    cut: &'a PartitionCut<'a>,
    allowed: Option<&'a Signature>,
    best: Option<(&'static str, Interpolant)>,
    /// The gates of the first replay.
    replayed: usize,
}

impl<'a> Candidates<'a> {
    pub(super) fn new(cut: &'a PartitionCut<'a>, allowed: Option<&'a Signature>) -> Self {
        Self { cut, allowed, best: None, replayed: 0 }
    }

    pub(super) fn best_gates(&self) -> Option<usize> {
        self.best.as_ref().map(|(_, best)| best.gates())
    }

    pub(super) fn into_best(self, run: &mut Run) -> Option<Interpolant> {
        let (engine, best) = self.best?;
        run.statistics.engine = engine;
        Some(best)
    }

    fn offer(&mut self, engine: &'static str, found: Interpolant, run: &mut Run) {
        if self.best_gates().is_none_or(|gates| found.gates() < gates)
            && lyndon::is_within(&found, self.allowed)
        {
            run.note_gates(found.gates());
            self.best = Some((engine, found));
        }
    }

    /// Whether work on the proof could still win, and fits into memory beside it.
    fn replay_is_close(&self) -> bool {
        self.replayed <= MAX_GATES
            && self
                .best_gates()
                .is_some_and(|gates| gates > 0 && self.replayed <= REPLAY_SLACK * gates)
    }

    /// Takes what a new proof gives cheaply, so that a result exists from now on.
    pub(super) fn add_proof(&mut self, proof: &Refutation, run: &mut Run) {
        run.note_proof(proof);
        let leaves = proof.leaves();
        let labelling = Labelling::McMillan;
        if let Ok((found, bound)) =
            run.stage("replay", |run| replay(proof, &leaves, self.cut, labelling, run))
        {
            self.replayed = found.gates();
            *run.statistics.size_bound.get_or_insert(0) += bound;
            self.offer(labelling.name(), found, run);
            self.add_projections(Some(&leaves), run);
        }
    }

    pub(super) fn add_projections(&mut self, core: Option<&[usize]>, run: &mut Run) {
        let (cut, Some(gates @ 1..)) = (self.cut, self.best_gates()) else { return };
        // Reading the sides must not dwarf the proof, or a result that is small already.
        let literals = cut.cnf().literals().len();
        if 5 * literals as u64 > run.budget(1.0, 4.0) || literals > 1000 * (gates + 1) {
            return;
        }
        let size_limit = (4 * gates + 100).min(run.budget(0.001, 0.004) as usize);
        let (a, b) = run.stage("project", |run| {
            let project = |side| project(cut, side, core, size_limit, run.interrupt()).ok();
            run.workers.join(cut.cnf().len(), || project(Side::A), || project(Side::B))
        });
        for (engine, found) in [("projection-a", a), ("projection-b", b)] {
            if let Some(found) = found {
                self.offer(engine, found, run);
            }
        }
    }

    pub(super) fn add_cubes(&mut self, enumeration: Enumeration, sides: &Sides, run: &mut Run) {
        let engine = if enumeration.side() == Side::A { "cubes-a" } else { "cubes-b" };
        let found = run.stage("prune", |_| enumeration.finish(sides));
        self.offer(engine, found, run);
    }

    /// Compresses the proof and compares the labellings on it, if a replay might win.
    pub(super) fn refine_proof(&mut self, proof: &Refutation, run: &mut Run) {
        if !self.replay_is_close()
            || WORK_PER_RESOLUTION * proof.resolution_count() > run.budget(2.0, 8.0)
        {
            return;
        }
        let cut = self.cut;
        let compress = |run: &Run| craig_proofs::compress(proof, cut.cnf(), run.interrupt());
        let Ok(proof) = run.stage("compress", compress) else { return };
        let leaves = proof.leaves();
        let mut labellings = vec![Labelling::McMillan, Labelling::McMillanDual];
        if run.settings.effort == Effort::High {
            labellings.extend([Labelling::ProofSensitive, Labelling::Hkpym]);
        }
        let replays = run.stage("relabel", |run| {
            let job = |labelling| (labelling, replay(&proof, &leaves, cut, labelling, run));
            run.workers.map(proof.step_count(), labellings, job)
        });
        for (labelling, result) in replays {
            if let Ok((found, _)) = result {
                self.offer(labelling.name(), found, run);
            }
        }
        self.add_projections(Some(&leaves), run);
    }

    /// Completes an unfinished enumeration by a proof in which its clauses help the other side.
    pub(super) fn add_remainder(&mut self, partial: &Enumeration, sides: &Sides, run: &mut Run) {
        if !self.replay_is_close() || partial.clauses().is_empty() {
            return;
        }
        let own: Cnf = self.cut.side(partial.side()).collect();
        let mut other: Cnf = self.cut.side(partial.side().opposite()).collect();
        let first_found = own.len() + other.len();
        for clause in partial.clauses().iter() {
            other.push_iter(clause.iter().map(|&lit| sides.outer(lit)));
        }
        let partition: Partition = [&own, &other].into_iter().collect();
        let completed = run.stage("remainder", |run| {
            let mut solver =
                Native::prepare(partition.cnf(), &run.settings.request(true, partition.ends()));
            let status = solver.solve(&[], Budget::work(run.budget(0.0, 2.0)));
            let proof = (status == Status::Unsatisfiable).then(|| solver.into_refutation())?;
            let proof = craig_proofs::compress(&proof, partition.cnf(), run.interrupt()).ok()?;
            let (leaves, cut) = (proof.leaves(), partition.cut(|part| part == 0));
            let (mut rest, _) = replay(&proof, &leaves, &cut, Labelling::McMillan, run).ok()?;
            let used = leaves.iter().filter_map(|position| position.checked_sub(first_found));
            let used: Cnf = used.map(|index| &partial.clauses()[index]).collect();
            let found = cubes::conjunction(&used, sides, &mut rest.circuit);
            let root = rest.circuit.and(found, rest.roots[0]) ^ (partial.side() == Side::B);
            Some(Interpolant::new(&rest.circuit, &[root]))
        });
        if let Some(found) = completed {
            self.offer("cubes-and-proof", found, run);
        }
    }
}

/// The interpolant of `proof` and its size bound, with sharing judged by the leaves alone.
fn replay(
    proof: &Refutation,
    leaves: &[usize],
    cut: &PartitionCut,
    labelling: Labelling,
    run: &Run,
) -> Result<(Interpolant, u64), Interrupted> {
    let (labels, mut circuit) =
        (Labels::new(labelling, Sharing::InProof, cut, leaves), Circuit::new());
    let replay = Replay::new(
        proof,
        leaves,
        cut,
        labels,
        Simplification::TwoLevel,
        &mut circuit,
        run.interrupt(),
    )?;
    Ok((Interpolant::new(&circuit, &[replay.interpolant()]), replay.size_bound()))
}

//! All interpolants from one proof, by a named system.

use std::sync::Arc;

use craig_logic::Interrupted;
use craig_proofs::Refutation;

use super::Separator;
use crate::compact::{compact, compact_with};
use crate::engines::evidence::{Evidence, KeptCut, Step, TreeReplay};
use crate::engines::replay::{Labelling, Leaves, Replayed, Rules, replay_tree};
use crate::problem::{Allowed, Confined, Interpolant, Partition, PartitionCut, Tree};
use crate::run::{Run, Settings, Statistics, estimate_work};

/// The compacted interpolants of `tree` that `labelling` defines for `proof`.
pub(super) fn interpolate(
    partition: &Partition,
    tree: &Tree,
    proof: &Arc<Refutation>,
    labelling: Labelling,
    run: &mut Run,
) -> Result<Separator, Interrupted> {
    if tree.node_count() == 2 {
        return separate(&partition.cut_above(tree, tree.bottom_up()[0]), proof, labelling, run);
    }
    let allowed = &partition.shared(tree, 0..partition.cnf().len());
    let interpolant = recorded(proof, labelling, run, |rules, run| {
        replay_tree(proof, &proof.leaves(), partition, (tree, allowed), rules, run)
    })?;
    let rules = Rules::of_system(labelling, proof);
    let mut evidence = TreeReplay::evidence((partition, tree), proof, rules, run.settings);
    let interpolant = compact_with(Confined { interpolant, allowed }, &mut evidence, run);
    Ok(Separator { interpolant, evidence })
}

/// The same for a single `cut`.
pub(super) fn separate(
    cut: &PartitionCut,
    proof: &Arc<Refutation>,
    labelling: Labelling,
    run: &mut Run,
) -> Result<Separator, Interrupted> {
    let replay =
        |rules: Rules, run: &Run| rules.replay(proof, &proof.leaves(), cut, run.interrupt());
    let interpolant = recorded(proof, labelling, run, replay)?;
    let mut evidence = run.settings.keep_evidence.then(|| {
        let rules = Rules::of_system(labelling, proof);
        Evidence::common(&Step::Replay(KeptCut::new(cut), Arc::clone(proof), rules))
    });
    let interpolant =
        compact_with(Confined { interpolant, allowed: &cut.allowed() }, &mut evidence, run);
    Ok(Separator { interpolant, evidence })
}

/// Like [`interpolate`] for a proof with the given `leaves`, in a time that does not depend on the
/// other `inputs`. `allowed` must cover the variables of the leaves.
pub fn replay_leaves(
    proof: &Refutation,
    leaves: &[usize],
    inputs: &impl Leaves,
    (tree, allowed): (&Tree, &Allowed),
    labelling: Labelling,
    settings: &Settings,
) -> Result<(Interpolant, Statistics), Interrupted> {
    let mut run = Run::new(settings).piece(1.0);
    let literals = leaves.iter().map(|&leaf| inputs.clause(leaf).len()).sum();
    run.ledger.note_refuted(estimate_work(literals, proof));
    let interpolant = recorded(proof, labelling, &mut run, |rules, run| {
        replay_tree(proof, leaves, inputs, (tree, allowed), rules, run)
    })?;
    Ok((compact(Confined { interpolant, allowed }, &mut run), run.finish()))
}

/// Runs `replay` as a stage, and notes its statistics.
fn recorded(
    proof: &Refutation,
    labelling: Labelling,
    run: &mut Run,
    replay: impl Fn(Rules, &Run) -> Result<Replayed, Interrupted>,
) -> Result<Interpolant, Interrupted> {
    run.note_proof(proof);
    let Replayed { interpolant, size_bound, work } =
        run.despite_interrupt(|run| replay(Rules::of_system(labelling, proof), run))?;
    run.charge(work);
    run.ledger.note_answer(interpolant.gates());
    *run.statistics.size_bound.get_or_insert(0) += size_bound;
    run.statistics.engine = labelling.name();
    run.note_gates(interpolant.gates());
    Ok(interpolant)
}

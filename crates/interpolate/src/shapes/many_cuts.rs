//! The `auto` system on a sequence or a tree: prove first, then improve.
//!
//! 1. The replay of one proof at all cuts is the first answer.
//! 2. The proof's leaves are bisected by enumeration alone, which is cheap and mostly succeeds.
//! 3. If that fails, or the budget is ample, the whole is bisected with all engines at each cut.
//! 4. The result is weakened against the whole parts, and compacted.

use std::sync::Arc;

use craig_proofs::Refutation;

use super::bisect::{self, Proved, Segment};
use super::{Found, Separator, weakening};
use crate::compact::compact_with;
use crate::engines::evidence::{Evidence, TreeEvidence, TreeReplay};
use crate::engines::replay::{Labelling, Rules, replay_tree};
use crate::problem::{Allowed, Confined, Partition, Tree};
use crate::run::tuning::cost::MIN_CUT;
use crate::run::{Halt, Hints, Rate, Run, scaled};

/// An interpolant for each cut has at least about this many gates, unless it is a literal.
const LEAST_GATES_PER_CUT: usize = 2;

/// The interpolants of `tree`, from the `given` proof if there is one.
pub(super) fn interpolate(
    partition: &Partition,
    tree: &Tree,
    given: Option<Arc<Refutation>>,
    run: &mut Run,
) -> Result<Found, Halt> {
    let on_draft = std::mem::take(&mut run.on_draft);
    let whole =
        Segment::whole(partition.clone(), tree, Hints::default(), run.settings.keep_evidence);
    let (proof, solving) = match given
        .map_or_else(|| bisect::prove(whole.clone(), run), |proof| Ok(Proved::By(proof, 0)))?
    {
        Proved::By(proof, solving) => (proof, solving),
        Proved::Separated(outputs) => return Ok(outputs.into_found(tree, run)),
    };
    let (allowed, rules) = (
        &partition.shared(tree, 0..partition.cnf().len()),
        Rules::of_system(Labelling::McMillan, &proof),
    );
    let (leaves, problem) = (proof.leaves(), (tree, allowed));
    run.note_proof(&proof);
    let first =
        run.despite_interrupt(|run| replay_tree(&proof, &leaves, partition, problem, rules, run))?;
    let gates = first.interpolant.gates();
    run.charge(first.work);
    run.ledger.note_refuted(solving + first.work);
    run.ledger.note_answer(gates);
    run.note_gates(gates);
    on_draft.notify(|| Arc::new(first.interpolant.clone()));

    let divided = divide(whole, &proof, gates, run)?.map(|outputs| outputs.into_found(tree, run));
    let divided =
        divided.map(|found| improve(found, partition, (tree, allowed), run)).transpose()?;
    run.statistics.cut_short |= run.interrupt().is_raised();
    // Other labellings and compaction rarely shrink a replay by more than the slack.
    let to_beat = divided.as_ref().map_or(usize::MAX, |found| found.interpolant.gates());
    let mut best = (first.interpolant, rules);
    if let Some(found) = divided.as_ref().filter(|_| to_beat < gates) {
        on_draft.notify(|| Arc::new(found.interpolant.clone()));
    }
    if gates / run.parameters().bisection_replay_slack < to_beat {
        for labelling in [Labelling::McMillan, Labelling::McMillanDual] {
            let (rules, can_gain) = (
                Rules::smallest(labelling),
                best.0.gates() > LEAST_GATES_PER_CUT * tree.node_count(),
            );
            if can_gain
                && labelling.chains_on(tree)
                && run.ledger.left() > first.work
                && let Ok(other) = run.stage("relabel", |run| {
                    replay_tree(&proof, &leaves, partition, problem, rules, run)
                })
            {
                run.charge(other.work);
                best = std::cmp::min_by_key(best, (other.interpolant, rules), |(found, _)| {
                    found.gates()
                });
            }
        }
        let (interpolant, rules) = best;
        let mut evidence = TreeReplay::evidence((partition, tree), &proof, rules, run.settings);
        let interpolant = compact_with(Confined { interpolant, allowed }, &mut evidence, run);
        if interpolant.gates() < to_beat {
            run.statistics.engine = rules.labelling.name();
            return Ok(Separator { interpolant, evidence }.on(tree));
        }
    }
    run.statistics.engine = "bisection";
    Ok(divided.expect("the replay wins if there is nothing else"))
}

/// What bisection gives for the `whole` problem, where the replay of `proof` has so many `gates`.
fn divide(
    whole: Segment,
    proof: &Arc<Refutation>,
    gates: usize,
    run: &mut Run,
) -> Result<Option<bisect::Outputs>, Halt> {
    let (parameters, cuts) = (run.parameters(), whole.cut_count());
    let rate = Rate::new(parameters.bisection, parameters.bisection_price, parameters);
    let budget = run.budget(rate, gates, LEAST_GATES_PER_CUT * cuts);
    if rate.share == 0.0 || budget < MIN_CUT * cuts as u64 {
        return Ok(None);
    }
    let (leaves, start) = (whole.restricted(&proof.leaves()), run.ledger.spent());
    let growth = whole.size() as f64 / leaves.size().max(1) as f64;
    let enumerated = run.within(budget, |run| bisect::by_enumeration(leaves, run))?;
    let spent = run.ledger.spent() - start;
    let left = budget.saturating_sub(spent);
    if enumerated.is_some() && scaled(spent, growth * parameters.bisection_whole_margin) > left {
        return Ok(enumerated);
    }
    let competed = run.within(left, |run| bisect::by_all_engines(whole, proof, run))?;
    Ok(enumerated.into_iter().chain(competed).min_by_key(bisect::Outputs::gates))
}

/// The interpolants that bisection has `found`, weakened and compacted.
fn improve(
    found: Found,
    partition: &Partition,
    (tree, allowed): (&Tree, &Allowed),
    run: &mut Run,
) -> Result<Found, Halt> {
    let (parameters, gates) = (run.parameters(), found.interpolant.gates());
    let rate = Rate::new(parameters.weakening, parameters.weakening_price, parameters);
    let budget = if rate.share > 0.0 { run.budget(rate, gates, gates / 2) } else { 0 };
    let Found { interpolant, evidence: earlier } =
        run.within(budget, |run| weakening::weaken(found, partition, tree, run))?;
    run.note_gates(interpolant.gates());
    let mut passes = earlier.as_ref().map(|_| Evidence::new(|_| Vec::new()));
    let interpolant = compact_with(Confined { interpolant, allowed }, &mut passes, run);
    let evidence = passes
        .zip(earlier)
        .map(|(passes, earlier)| TreeEvidence::of(&passes, tree).before(earlier));
    Ok(Found { interpolant, evidence })
}

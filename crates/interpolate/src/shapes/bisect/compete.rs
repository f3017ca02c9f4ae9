//! Bisection under `auto`, by enumeration alone or by all engines.
//!
//! A segment with a proof always has an answer: the replay of that proof at all its cuts. So a half on
//! which enumeration gives up is proved, with all the work that its parent has left, and the cuts around it
//! keep their results. Only if that proof is not found does the parent count as hard in its turn.

use std::sync::Arc;

use craig_logic::Interrupted;
use craig_proofs::Refutation;

use super::segment::Segment;
use super::{Outputs, assemble, halves, in_parallel};
use crate::compact::compact_with;
use crate::engines::Candidate;
use crate::engines::evidence::TreeReplay;
use crate::engines::replay::{Labelling, Rules, replay_tree};
use crate::portfolio::{ALL, Outcome, PROVERS, Portfolio, SEGMENT, Schedule};
use crate::problem::{Confined, Interpolant, Side};
use crate::run::{Error, Halt, Run, refute};

/// An interpolant divides a segment only if that has this many clauses for each of its gates.
const CLAUSES_PER_GATE: usize = 6;
/// So many gates are never too many to divide a segment.
const FREE_GATES: usize = 2000;

/// How the first search on a segment has ended.
pub(in crate::shapes) enum Proved {
    /// With this proof, after so much work.
    By(Arc<Refutation>, u64),
    /// Other engines were quicker than the solver, and have separated every cut.
    Separated(Outputs),
}

/// Looks for a proof of a `segment` for which there is no answer yet. The engines that can end a search
/// which resolution cannot, such as Gaussian elimination, run at the middle cut meanwhile.
pub(in crate::shapes) fn prove(mut segment: Segment, run: &mut Run) -> Result<Proved, Halt> {
    let (node, is_last) = (segment.middle(), segment.tree.node_count() == 2);
    let cut = segment.partition.cut_above(&segment.tree, node);
    let portfolio = Portfolio {
        only_proves: !is_last,
        skips_evidence: !has_end(&segment, node),
        ..Portfolio::new(&cut, if is_last { ALL } else { PROVERS })
    };
    let (outcome, solving) = run.apart(|run| (portfolio.run(run), run.ledger.solving()));
    let outcome = outcome?;
    if let Some(proof) = outcome.proof.clone().filter(|_| !is_last) {
        return Ok(Proved::By(proof, solving));
    }
    let Candidate { interpolant, evidence, .. } = outcome.into_best(run)?;
    let halves = halves(&segment, node, &interpolant, run);
    let outputs =
        in_parallel(halves, Segment::size, run, |half, run| match prove(half.clone(), run)? {
            Proved::By(proof, solving) => {
                run.ledger.note_refuted(solving);
                improve(half, &proof, run)
            }
            Proved::Separated(outputs) => Ok(outputs),
        })?;
    run.statistics.engine = "bisection";
    Ok(Proved::Separated(assemble(&segment, node, &interpolant, evidence.as_ref(), outputs)))
}

/// The interpolants of a contradictory `segment`, by enumeration at every cut at which that succeeds.
pub(in crate::shapes) fn by_enumeration(
    segment: Segment,
    run: &mut Run,
) -> Result<Option<Outputs>, Halt> {
    Ok(unless_stopped(enumerate(segment, run))?.and_then(Result::ok))
}

/// The interpolants of a `segment` that `proof` refutes, by all engines at every cut, unless its middle
/// cut leaves halves that cannot be proved in time.
pub(in crate::shapes) fn by_all_engines(
    mut segment: Segment,
    proof: &Arc<Refutation>,
    run: &mut Run,
) -> Result<Option<Outputs>, Halt> {
    Ok(unless_stopped(divide(&mut segment, proof, run))?.map(|(outputs, _)| outputs))
}

/// The result, unless the budget or the interrupt has stopped the search for it.
fn unless_stopped<T>(result: Result<T, Halt>) -> Result<Option<T>, Halt> {
    match result {
        Ok(found) => Ok(Some(found)),
        Err(Halt::OverBudget | Halt::Failed(Error::Interrupted(_))) => Ok(None),
        Err(halt) => Err(halt.after_proof()),
    }
}

/// Whether one side of the cut above `node` has no other output, and so needs that cut's evidence.
fn has_end(segment: &Segment, node: usize) -> bool {
    [Side::A, Side::B].into_iter().any(|side| segment.ends_at(node, side))
}

/// Runs `schedule` at the middle cut of `segment`, and leaves half of the work for what comes after it.
/// Returns the node below that cut too.
fn separate_middle(
    segment: &mut Segment,
    schedule: Schedule,
    proof: Option<&Arc<Refutation>>,
    run: &mut Run,
) -> Result<(usize, Outcome), Halt> {
    let node = segment.middle();
    let (cut, skips_evidence) =
        (segment.partition.cut_above(&segment.tree, node), !has_end(segment, node));
    let portfolio =
        Portfolio { proof: proof.cloned(), skips_evidence, ..Portfolio::new(&cut, schedule) };
    let work = run.ledger.left() / if segment.tree.node_count() == 2 { 1 } else { 2 };
    Ok((node, run.within(work, |run| portfolio.run(run))?))
}

/// The outputs of `segment`, or the segment itself if it is too hard.
fn enumerate(mut segment: Segment, run: &mut Run) -> Result<Result<Outputs, Box<Segment>>, Halt> {
    let (node, outcome) = separate_middle(&mut segment, SEGMENT, None, run)?;
    let Some(Candidate { interpolant, evidence, .. }) = outcome.best else {
        run.interrupt().check()?;
        return Ok(Err(Box::new(segment)));
    };
    let attempts =
        in_parallel(halves(&segment, node, &interpolant, run), Segment::size, run, enumerate)?;
    let (mut outputs, mut hard) = ([None, None], [None, None]);
    for (side, attempt) in attempts.into_iter().enumerate() {
        match attempt {
            Some(Ok(found)) => outputs[side] = Some(found),
            Some(Err(half)) => hard[side] = Some(*half),
            None => {}
        }
    }
    let Some([lower, upper]) = unless_stopped(prove_and_improve(hard, run))? else {
        return Ok(Err(Box::new(segment)));
    };
    let [below, above] = outputs;
    Ok(Ok(assemble(
        &segment,
        node,
        &interpolant,
        evidence.as_ref(),
        [below.or(lower), above.or(upper)],
    )))
}

/// The outputs of both `halves`. Neither is improved until both have a proof.
fn prove_and_improve(
    halves: [Option<Segment>; 2],
    run: &mut Run,
) -> Result<[Option<Outputs>; 2], Halt> {
    let proved = in_parallel(halves, Segment::size, run, |half, run| {
        // Only the native solver keeps to a budget.
        let settings = run.settings.clone().with_native_solver();
        let mut native = Run::on(&settings, Arc::clone(&run.workers), run.ledger);
        let proof = refute(half.partition.cnf(), &mut native);
        (run.ledger, run.statistics) = (native.ledger, native.statistics);
        Ok((half, proof?, run.ledger.solving()))
    })?;
    in_parallel(
        proved,
        |(half, ..)| half.size(),
        run,
        |(half, proof, solving), run| {
            run.ledger.note_refuted(solving);
            improve(half, &proof, run)
        },
    )
}

/// The interpolants of a `segment` that `proof` refutes: by dividing it, or else by replay.
fn improve(mut segment: Segment, proof: &Arc<Refutation>, run: &mut Run) -> Result<Outputs, Halt> {
    let divided = match unless_stopped(divide(&mut segment, proof, run))? {
        // The replay at all cuts has at least the gates that it has at the middle one.
        Some((outputs, replayed)) if outputs.gates() <= replayed => return Ok(outputs),
        divided => divided.map(|(outputs, _)| outputs),
    };
    let replayed =
        replay(&segment, proof, divided.as_ref().map_or(usize::MAX, Outputs::gates), run);
    replayed.or(divided).ok_or_else(|| Interrupted.into())
}

/// Separates the middle cut by all engines, proves the halves around the result, and improves each.
/// Returns the gates that `proof` gives at that cut too.
fn divide(
    segment: &mut Segment,
    proof: &Arc<Refutation>,
    run: &mut Run,
) -> Result<(Outputs, usize), Halt> {
    let (node, outcome) = separate_middle(segment, ALL, Some(proof), run)?;
    let is_last = segment.tree.node_count() == 2;
    let replayed = if is_last { usize::MAX } else { outcome.replayed.unwrap_or(0) };
    let Candidate { interpolant, evidence, .. } = outcome.into_best(run)?;
    // A large interpolant makes the halves harder, and their interpolants larger still.
    let clauses = segment.partition.cnf().len();
    let max_gates = clauses / CLAUSES_PER_GATE + FREE_GATES;
    if !is_last && interpolant.gates() > max_gates {
        return Err(Halt::OverBudget);
    }
    let outputs = prove_and_improve(halves(segment, node, &interpolant, run), run)?;
    Ok((assemble(segment, node, &interpolant, evidence.as_ref(), outputs), replayed))
}

/// The compacted replay of `proof` at all cuts of `segment`, if that has fewer gates than `to_beat`.
fn replay(
    segment: &Segment,
    proof: &Arc<Refutation>,
    to_beat: usize,
    run: &mut Run,
) -> Option<Outputs> {
    let (Segment { partition, tree, .. }, rules) = (segment, Rules::smallest(Labelling::McMillan));
    let allowed = &partition.shared(tree, 0..partition.cnf().len());
    let job =
        |run: &Run| replay_tree(proof, &proof.leaves(), partition, (tree, allowed), rules, run);
    let replayed = run.stage("replay", job).ok()?;
    run.charge(replayed.work);
    let interpolant = Some(replayed.interpolant)
        .filter(|found| found.gates() / run.parameters().bisection_replay_slack < to_beat)?;
    let mut evidence = TreeReplay::evidence((partition, tree), proof, rules, run.settings);
    let found = compact_with(Confined { interpolant, allowed }, &mut evidence, run);
    let cuts = tree.cuts().zip(&found.roots);
    let (numbers, roots): (Vec<usize>, Vec<_>) =
        cuts.filter_map(|(node, &root)| Some((segment.outputs[node]?, root))).unzip();
    let batch = (numbers, segment.exported(&Interpolant::new(&found.circuit, &roots)));
    let outputs =
        Outputs { batches: vec![batch], justified: segment.justify_all(evidence.as_ref()) };
    (outputs.gates() < to_beat).then_some(outputs)
}

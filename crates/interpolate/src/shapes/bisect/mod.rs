//! Many interpolants by bisection.
//!
//! A cut in the middle is separated first. Then the parts below it are solved against the denied
//! result, and those above with it asserted. So the links chain by construction, each level of the
//! recursion reads the problem once, and the halves are independent.

mod compete;
mod provenance;
mod segment;

use std::sync::Arc;

use craig_logic::Encoding;

pub(super) use self::compete::{Proved, by_all_engines, by_enumeration, prove};
use self::provenance::{Justified, joined};
pub(super) use self::segment::Segment;
use super::plan::Method;
use super::{Found, Separator, steering};
use crate::engines::evidence::{Evidence, TreeEvidence};
use crate::problem::{Interpolant, Partition, Side, Tree};
use crate::run::tuning::cost;
use crate::run::{Halt, Hints, Run};

/// What has been found for a segment.
#[derive(Default)]
pub(super) struct Outputs {
    /// Interpolants over the whole problem's variables, in batches that may share gates. Each comes
    /// with the outputs that its formulas are.
    batches: Vec<(Vec<usize>, Interpolant)>,
    justified: Justified,
}

impl Outputs {
    /// At least the gates of all batches together.
    pub(super) fn gates(&self) -> usize {
        self.batches.iter().map(|(_, found)| found.gates()).sum()
    }

    /// The outputs of the whole problem as the interpolants of its `tree`.
    pub(super) fn into_found(self, tree: &Tree, run: &mut Run) -> Found {
        let Self { batches, mut justified } = self;
        // The size bound covers only the first cut, so a sequence reports none.
        run.statistics.size_bound = None;
        let (numbers, batches): (Vec<_>, Vec<_>) = batches.into_iter().unzip();
        let mut all = Interpolant::concat(batches);
        let mut numbered: Vec<_> = numbers.into_iter().flatten().zip(all.roots).collect();
        numbered.sort_unstable();
        all.roots = numbered.into_iter().map(|(_, root)| root).collect();
        run.note_gates(all.gates());
        let evidence = run.settings.keep_evidence.then(|| {
            let steps = |node| justified.remove(&node).unwrap_or_default();
            TreeEvidence { nodes: (0..tree.node_count()).map(steps).collect() }
        });
        Found { interpolant: all, evidence }
    }
}

/// The interpolants of `tree` by `method` at every cut, built on `lemmas` where those apply.
pub(super) fn interpolate(
    method: Method,
    partition: Partition,
    tree: &Tree,
    lemmas: &[Interpolant],
    run: &mut Run,
) -> Result<Found, Halt> {
    let hints = Hints { lemmas: lemmas.to_vec(), ..Hints::default() };
    let outputs =
        divide(method, Segment::whole(partition, tree, hints, run.settings.keep_evidence), run)?;
    if tree.node_count() > 2 {
        run.statistics.engine = "bisection";
    }
    Ok(outputs.into_found(tree, run))
}

/// Separates every cut of `segment` by `method`.
fn divide(method: Method, mut segment: Segment, run: &mut Run) -> Result<Outputs, Halt> {
    let node = segment.middle();
    let cut = segment.partition.cut_above(&segment.tree, node);
    let Separator { interpolant, evidence } =
        run.apart(|run| steering::on_lemmas(method, &cut, &segment.hints.lemmas, run))?;
    let halves = halves(&segment, node, &interpolant, run);
    let outputs = in_parallel(halves, Segment::size, run, |half, run| divide(method, half, run))?;
    Ok(assemble(&segment, node, &interpolant, evidence.as_ref(), outputs))
}

/// The two sides of `node`'s cut with its interpolant `found`, but for one that has no other output.
fn halves(
    segment: &Segment,
    node: usize,
    found: &Interpolant,
    run: &mut Run,
) -> [Option<Segment>; 2] {
    let (nodes, engine, gates) = (segment.tree.node_count(), run.statistics.engine, found.gates());
    log::debug!("the middle of {nodes} nodes has {gates} gates by {engine}");
    let encoding = if run.settings.lyndon { Encoding::ByPolarity } else { Encoding::Full };
    let halves = run.stage("bisect", |_| {
        [Side::A, Side::B].map(|side| segment.half(node, side, found, encoding))
    });
    run.charge(cost::DIVIDE_PER_LITERAL * segment.size() as u64 + cost::DIVIDE);
    halves
}

/// What `job` gives for each of two `halves`, which share the budget by their `size`.
fn in_parallel<H: Send, T: Send>(
    halves: [Option<H>; 2],
    size: impl Fn(&H) -> usize,
    run: &mut Run,
    job: impl Fn(H, &mut Run) -> Result<T, Halt> + Sync,
) -> Result<[Option<T>; 2], Halt> {
    let sizes = halves.each_ref().map(|half| half.as_ref().map_or(0, |half| size(half) + 1));
    let total = sizes[0] + sizes[1];
    let on = |half: Option<H>, size: usize| {
        let mut piece = run.piece(size as f64 / total.max(1) as f64);
        let result = half.map(|half| job(half, &mut piece).map_err(Halt::after_proof));
        (result.transpose(), piece.finish())
    };
    let [lower, upper] = halves;
    let (lower, upper) =
        run.workers.join(total / 2, || on(lower, sizes[0]), || on(upper, sizes[1]));
    for statistics in [&lower.1, &upper.1] {
        run.ledger.charge(statistics.work);
        run.statistics.merge_stages(&statistics.stages);
        run.statistics.cut_short |= statistics.cut_short;
    }
    match (lower.0, upper.0) {
        (Ok(lower), Ok(upper)) => Ok([lower, upper]),
        // A half that merely gave up must not hide the other's failure.
        (Ok(_) | Err(Halt::OverBudget), Err(halt)) | (Err(halt), _) => Err(halt),
    }
}

/// The interpolant `found` of `node` together with the outputs of the halves around it. A side that has
/// no half is justified by the `evidence`.
fn assemble(
    segment: &Segment,
    node: usize,
    found: &Interpolant,
    evidence: Option<&Arc<Evidence>>,
    [lower, upper]: [Option<Outputs>; 2],
) -> Outputs {
    let [below, above] = segment.justify_ends(node, evidence);
    let lower = lower.unwrap_or(Outputs { justified: below, ..Outputs::default() });
    let upper = upper.unwrap_or(Outputs { justified: above, ..Outputs::default() });
    let own = segment.outputs[node].map(|output| (vec![output], segment.exported(found)));
    Outputs {
        batches: own.into_iter().chain(lower.batches).chain(upper.batches).collect(),
        justified: joined(lower.justified, upper.justified, || segment.exported(found)),
    }
}

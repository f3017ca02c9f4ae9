//! Making a circuit smaller within a budget of work. No pass is kept that makes it larger.

mod collapse;
mod contexts;
mod decomposition;
mod dont_cares;
mod engine;
mod network;
mod pass;
mod refactor;
mod regroup;
mod resynthesis;
mod rewrite;

#[cfg(test)]
mod tests;

use std::sync::Arc;

pub(crate) use self::engine::Compaction;
use self::pass::{Means, Pass};
use crate::engines::evidence::{Evidence, Step};
use crate::problem::{Allowed, Confined, Interpolant};
use crate::run::tuning::cost::COPY_PER_GATE;
use crate::run::{Effort, Ledger, Parameters, Rate, Run, scaled};

/// A pass needs over a hundred bytes for each gate, so larger circuits are left as they are.
const MAX_GATES: usize = 10_000_000;
/// A round of passes that saves no more than this fraction of the gates is the last.
const MIN_GAIN: f64 = 0.01;
/// The passes in their order, repeated while they help.
const ROUND: [Pass; 8] = [
    Pass::Refactor,
    Pass::Regroup,
    Pass::Rewrite,
    Pass::Sweep,
    Pass::Reshape,
    Pass::Regroup,
    Pass::Collapse,
    Pass::DontCares,
];

/// A circuit on its way through the rounds of passes.
struct Compactor<'a> {
    best: Confined<'a>,
    /// Why that is an interpolant, if evidence is wanted.
    evidence: Option<Arc<Evidence>>,
    /// The position in [`ROUND`] of the next pass.
    position: usize,
    is_first_round: bool,
    /// The gates at the start of this round.
    gates_before: usize,
}

impl<'a> Compactor<'a> {
    fn new(best: Confined<'a>, evidence: Option<Arc<Evidence>>) -> Self {
        Self {
            evidence,
            position: 0,
            is_first_round: true,
            gates_before: best.interpolant.gates(),
            best,
        }
    }

    fn gates(&self) -> usize {
        self.best.interpolant.gates()
    }

    /// Moves on to the next pass that applies, unless the rounds have stopped paying.
    fn next_pass(&mut self, means: Means) -> Option<Pass> {
        let found = &self.best.interpolant;
        // A formula that reads each atom once has no smaller circuit of the same function.
        let is_minimal = means.sides.is_none() && found.roots.len() == 1 && found.is_read_once();
        if is_minimal || !(1..=MAX_GATES).contains(&found.gates()) {
            return None;
        }
        loop {
            match ROUND.get(self.position) {
                // The diagram depends on the function, which changes little.
                Some(Pass::Collapse) if !self.is_first_round => {}
                Some(&pass) if pass.applies(found, means) => return Some(pass),
                Some(_) => {}
                None => {
                    let saved = (self.gates_before - found.gates()) as u64;
                    if saved <= scaled(self.gates_before as u64, MIN_GAIN) {
                        return None;
                    }
                    (self.position, self.is_first_round, self.gates_before) =
                        (0, false, found.gates());
                    continue;
                }
            }
            self.position += 1;
        }
    }

    /// The work that any pass takes.
    fn copying(&self) -> u64 {
        COPY_PER_GATE * self.gates() as u64
    }

    /// Applies the [next pass](Self::next_pass) within about `work`; returns what it spent.
    fn apply(&mut self, pass: Pass, work: u64, means: Means) -> u64 {
        let (copying, mut steps) = (self.copying(), [Vec::new(), Vec::new()]);
        let (new, spent) =
            pass.apply(&self.best, work, self.evidence.is_some().then_some(&mut steps), means);
        // Resynthesis keeps to the atoms below a gate, but it may give one a new polarity.
        if new.gates() <= self.gates()
            && self.best.allowed.violation(&new.circuit, &new.roots).is_none()
        {
            self.best.interpolant = new;
            self.evidence = self.evidence.take().map(|earlier| {
                Evidence::new(|side| {
                    [&steps[side.index()][..], &[Step::Earlier(Arc::clone(&earlier))]].concat()
                })
            });
        }
        self.position += 1;
        spent + copying
    }
}

/// The rate of compaction's budget, unless that is switched off.
pub(crate) fn rate(parameters: &Parameters) -> Option<Rate> {
    let Parameters { compaction: share, compaction_floor: floor, compaction_price: price, .. } =
        *parameters;
    (share > 0.0).then_some(Rate { floor, share, price })
}

/// What compaction typically leaves of so many `gates`.
fn expected_gates(gates: usize) -> usize {
    gates - gates / 5
}

/// Repeats the passes while they help and the effort allows. The functions stay.
pub(crate) fn compact(found: Confined, run: &mut Run) -> Interpolant {
    compact_within(run.ledger, found, &mut None, run)
}

/// Like [`compact`], and adds the passes to the `evidence`.
pub(crate) fn compact_with(
    found: Confined,
    evidence: &mut Option<Arc<Evidence>>,
    run: &mut Run,
) -> Interpolant {
    compact_within(run.ledger, found, evidence, run)
}

/// Like [`compact`], where `ledger` says what the result took to find.
fn compact_within(
    ledger: Ledger,
    found: Confined,
    evidence: &mut Option<Arc<Evidence>>,
    run: &mut Run,
) -> Interpolant {
    let means = Means {
        sides: None,
        is_redundant: false,
        parameters: run.parameters(),
        interrupt: run.interrupt(),
    };
    let Some(rate) = rate(means.parameters).filter(|_| run.settings.effort != Effort::Fast) else {
        return found.interpolant;
    };
    run.offer(&found.interpolant);
    let gates = found.interpolant.gates();
    let budget = ledger.budget(rate, Some(gates), (expected_gates(gates), 1.0), means.parameters);
    let mut work = budget.min(run.ledger.left());
    let mut compactor = Compactor::new(found, evidence.take());
    while work >= compactor.copying()
        && !means.interrupt.is_raised()
        && let Some(pass) = compactor.next_pass(means)
    {
        let spent =
            run.stage(pass.name(), |_| compactor.apply(pass, work - compactor.copying(), means));
        work = work.saturating_sub(spent);
        run.charge(spent);
        run.note_gates(compactor.gates());
    }
    *evidence = compactor.evidence;
    run.statistics.cut_short |= means.interrupt.is_raised();
    compactor.best.interpolant
}

/// Compacts a result that was made without a solver. As there is no solving to measure the budget
/// by, it follows the number of gates.
pub(crate) fn compact_by_size(
    found: Confined,
    evidence: &mut Option<Arc<Evidence>>,
    run: &mut Run,
) -> Interpolant {
    let (gates, parameters) = (found.interpolant.gates(), run.parameters());
    run.note_gates(gates);
    let work = parameters.compaction_unsolved_per_gate.saturating_mul(gates as u64);
    compact_within(
        Ledger::solved_in(work.min(parameters.compaction_max_unsolved)),
        found,
        evidence,
        run,
    )
}

/// Like [`compact_by_size`] for one formula, which keeps to its own atoms.
pub(crate) fn compact_alone(
    found: Interpolant,
    keep_polarities: bool,
    run: &mut Run,
) -> Interpolant {
    compact_alone_with(found, keep_polarities, &mut None, run)
}

/// Like [`compact_alone`], and adds the passes to the `evidence`.
pub(crate) fn compact_alone_with(
    found: Interpolant,
    keep_polarities: bool,
    evidence: &mut Option<Arc<Evidence>>,
    run: &mut Run,
) -> Interpolant {
    let allowed = &Allowed::only(found.circuit.literals(&found.roots), keep_polarities);
    compact_by_size(Confined { interpolant: found, allowed }, evidence, run)
}

//! The result whose atoms cost least. Avoiding atoms and preferring some are such costs.
//!
//! The parts are interpolated as they are first, which bounds the cost. A search for supports then lowers
//! it step by step, and the parts are interpolated over its best one from time to time. So a limit finds a
//! result whose atoms are about as cheap as the search has got.

use craig_logic::{Cnf, Var};

use super::{Separate, attempt, budget};
use crate::engines::equivalences::equivalences;
use crate::engines::evidence::Step;
use crate::engines::support::{Copies, Event, SupportSearch};
use crate::problem::{Partition, Tree};
use crate::run::{Cost, Halt, Run};
use crate::shapes::Found;

/// The search works at least this long between two results, about ten milliseconds.
const MIN_STRIDE: u64 = 1_000_000;

/// What `separate` gives for the cheapest set of atoms that is seen to suffice for all cuts.
pub(super) fn cheapest(
    partition: Partition,
    tree: &Tree,
    run: &mut Run,
    separate: Separate,
) -> Result<Found, Halt> {
    let hints = &run.settings.hints;
    if hints.costs.is_empty() {
        return separate(partition, run);
    }
    let cost = |found: &Found| {
        found.interpolant.support().into_iter().map(|var| hints.cost(var)).sum::<Cost>()
    };
    let first = separate(partition.clone(), run)?;
    if cost(&first) == 0 {
        run.statistics.is_cost_least = true;
        return Ok(first);
    }
    let shared = partition.shared(tree, 0..partition.cnf().len());
    let is_shared =
        |var: &Var| shared.outputs_of(var.positive()).is_some_and(|cuts| !cuts.is_empty());
    let dear: Vec<Var> = hints.costs.iter().map(|&(var, _)| var).filter(is_shared).collect();
    let over = |support: &[Var], run: &mut Run| {
        let unshared: Vec<Var> =
            dear.iter().copied().filter(|var| support.binary_search(var).is_err()).collect();
        let (restricted, copies) = partition.with_copies(&unshared);
        let merged = |found: Found| Found {
            evidence: found.evidence.map(|evidence| evidence.after(&Step::Merge(copies.into()))),
            ..found
        };
        attempt(run, |run| separate(restricted, run).map(merged))
    };
    // Some engines need no search to do without all of them, as for a parity.
    let has_free_atoms =
        Var::range(partition.cnf().var_count()).filter(is_shared).count() > dear.len();
    if has_free_atoms && let Some(found) = over(&[], run)? {
        run.statistics.is_cost_least = true;
        return Ok(found);
    }
    let mut search = run.stage("costs", |run| start(&partition, &dear, cost(&first), run));
    run.charge(search.1);
    let (search, mut best, mut is_least) = (&mut search.0, first, true);
    // The latest support that has no result yet, and the work that the latest result took.
    let (mut pending, mut stride) = (None, run.ledger.solving());
    loop {
        // The search leaves enough for a last result, and waits for one no longer than that takes.
        let (before, left) = (search.work(), run.ledger.left().saturating_sub(2 * stride));
        let limit = before + stride.max(MIN_STRIDE).min(left);
        let is_exhausted = run.stage("costs", |_| {
            loop {
                match search.advance(limit) {
                    Event::Cheaper(support) => pending = Some(support),
                    Event::Paused => break false,
                    Event::Exhausted => break true,
                }
            }
        });
        run.charge(search.work() - before);
        if let Some(support) = pending.take() {
            let before = run.ledger.spent();
            let cheaper = over(&support, run)?;
            stride = (run.ledger.spent() - before).max(2 * stride);
            is_least = cheaper.is_some();
            best = cheaper.unwrap_or(best);
        }
        if is_exhausted || left == 0 || run.interrupt().is_raised() {
            run.statistics.is_cost_least = is_least && is_exhausted;
            run.statistics.cut_short |= run.interrupt().is_raised();
            return Ok(best);
        }
    }
}

/// A search for a support among `vars` that costs less than `bound`, and the work of setting it up.
fn start(partition: &Partition, vars: &[Var], bound: Cost, run: &Run) -> (SupportSearch, u64) {
    // Sweeping the parts one by one costs little, and pays wherever a part compares two netlists.
    let share = budget(run) / 2 / partition.part_count() as u64;
    let merged = |part: usize| {
        let mut cnf: Cnf = partition.part(part).collect();
        let (equal, work) = equivalences(&cnf, share, run.parameters(), run.interrupt());
        cnf.append(&equal);
        (cnf, work)
    };
    let parts =
        run.workers.map(partition.cnf().len(), (0..partition.part_count()).collect(), merged);
    let partition = parts.iter().map(|(cnf, _)| cnf).collect();
    let mut copies = Copies::new(&partition, vars, run.settings, run.interrupt());
    copies.simplify(run.parameters().side_simplifications + 1, budget(run) / 4);
    let costs = vars.iter().map(|&var| run.settings.hints.cost(var)).collect();
    let search = SupportSearch::new(copies, costs, bound);
    let work = search.work() + parts.iter().map(|(_, work)| work).sum::<u64>();
    (search, work)
}

//! Replaying a pruned proof, and merging steps that derive the same clause.
//!
//! Pruning changes clauses, so a link may no longer clash with the resolvent. One of the two then
//! stands for both. Every new clause has only safe literals, so the root stays empty.

use craig_logic::{Cnf, Interrupt, Interrupted};
use rustc_hash::FxHashMap;

use super::lower_units::Units;
use super::recycle_pivots::Pruning;
use crate::clauses::{Clauses, fingerprint};
use crate::{ClauseId, Link, ProofLog, Refutation, Resolver};

/// The new proof, and which of its steps derive units.
pub(super) fn rebuild(
    proof: &Refutation,
    Pruning(kept): &Pruning,
    inputs: &Cnf,
    interrupt: &Interrupt,
) -> Result<(Refutation, Units), Interrupted> {
    let (mut log, mut clauses) = (ProofLog::new(), Clauses::new(inputs));
    let mut resolver = Resolver::new(inputs.var_count());
    let mut by_fingerprint: FxHashMap<u64, ClauseId> = FxHashMap::default();
    let mut new_ids = vec![ClauseId::default(); proof.step_count()];
    let renamed = |id: ClauseId, ids: &[ClauseId]| if id.is_input() { id } else { ids[id.index()] };
    let (mut links, mut resolvent, mut position) = (Vec::new(), Vec::new(), 0);
    for (index, chain) in proof.chains().enumerate() {
        interrupt.poll(index)?;
        let mut first = kept.contains(position).then(|| renamed(chain.first, &new_ids));
        position += 1;
        if let Some(first) = first {
            resolver.add(&clauses[first]);
        }
        links.clear();
        for Link { pivot, clause } in chain {
            position += 1;
            if !kept.contains(position - 1) {
                continue;
            }
            let clause = renamed(clause, &new_ids);
            let antecedent = &clauses[clause];
            if first.is_some() && (!resolver.contains(!pivot) || antecedent.contains(&!pivot)) {
                continue;
            }
            if first.is_some() && antecedent.contains(&pivot) && !resolver.contains(pivot) {
                resolver.resolve(pivot, antecedent);
                links.push(Link { pivot, clause });
            } else {
                resolver.finish(&mut resolvent);
                resolver.add(antecedent);
                links.clear();
                first = Some(clause);
            }
        }
        let Some(first) = first else { continue };
        resolver.finish(&mut resolvent);
        new_ids[index] = first;
        if !links.is_empty() {
            resolvent.sort_unstable();
            let key = fingerprint(&resolvent);
            let equal =
                by_fingerprint.get(&key).copied().filter(|&id| clauses[id] == resolvent[..]);
            new_ids[index] = equal.unwrap_or_else(|| {
                let id = log.derive(first, &links);
                clauses.derived.push(&resolvent);
                by_fingerprint.insert(key, id);
                id
            });
        }
    }
    let root = renamed(proof.root(), &new_ids);
    let (proof, renumbering) = Refutation::trim(log, root);
    let mut units = Units::default();
    for (index, clause) in clauses.derived.iter().enumerate() {
        // A step that was dropped has no new id among the steps.
        let id = renumbering.get(ClauseId::step(index));
        if clause.len() == 1 && !id.is_input() {
            units.0.grow_and_insert(id.index());
        }
    }
    Ok((proof, units))
}

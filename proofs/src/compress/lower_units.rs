//! LowerUnits, after Fontaine, Merz and Woltzenlogel Paleo: a unit that is resolved with many
//! times is resolved with once, at the root.
//!
//! The unit's complement then stays in every clause below its former uses. Lowering every unit
//! would make clauses thousands of literals wide, so only those that pay for the width are taken.
//! A unit also qualifies only if, from its first use on, its variable is resolved with it alone.
//! The complement then meets no other pivot, and no clause needs recomputing.

use std::cmp::Reverse;

use craig_logic::{Cnf, Interrupt, Interrupted, Lit, Var};
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use crate::{Chain, ClauseId, Link, ProofLog, Refutation};

/// How many clauses may gain a literal for each resolution that is saved.
const WIDENED_PER_SAVING: usize = 16;

/// The steps that derive a clause of one literal.
#[derive(Default)]
pub(super) struct Units(pub(super) FixedBitSet);

/// The first unit that a variable is resolved with.
struct Candidate {
    unit: Link,
    uses: usize,
    is_sole_partner: bool,
}

pub(super) fn lower(
    proof: Refutation,
    units: &Units,
    inputs: &Cnf,
    interrupt: &Interrupt,
) -> Result<Refutation, Interrupted> {
    let candidates = most_used(&proof, units, inputs, interrupt)?;
    let widened = widened_counts(&proof, &candidates, interrupt)?;
    let worthwhile = candidates
        .iter()
        .zip(widened)
        .filter(|(candidate, widened)| *widened <= WIDENED_PER_SAVING * (candidate.uses - 1));
    let mut lowered: Vec<Link> = worthwhile.map(|(candidate, _)| candidate.unit).collect();
    if lowered.is_empty() {
        return Ok(proof);
    }
    // A unit's own clause gains the complements of earlier units, so those come after it.
    lowered.sort_unstable_by_key(|unit| (unit.clause.is_input(), Reverse(unit.clause)));
    let mut is_lowered = FixedBitSet::new();
    for unit in &lowered {
        is_lowered.grow_and_insert(unit.clause.code() as usize);
    }
    let stays = |id: ClauseId| !is_lowered.contains(id.code() as usize);
    let (mut log, mut links) = (ProofLog::new(), Vec::new());
    let mut new_ids = Vec::with_capacity(proof.step_count());
    let renamed = |id: ClauseId, ids: &[ClauseId]| if id.is_input() { id } else { ids[id.index()] };
    let relinked =
        |link: Link, ids: &[ClauseId]| Link { clause: renamed(link.clause, ids), ..link };
    for (index, mut chain) in proof.chains().enumerate() {
        interrupt.poll(index)?;
        let mut first = chain.first;
        if !stays(first) {
            first = chain.next().expect("a step has a link").clause;
        }
        links.clear();
        links.extend(chain.filter(|link| stays(link.clause)).map(|link| relinked(link, &new_ids)));
        new_ids.push(log.derive(renamed(first, &new_ids), &links));
    }
    let last_links: Vec<Link> = lowered.iter().map(|&unit| relinked(unit, &new_ids)).collect();
    let root = log.derive(renamed(proof.root(), &new_ids), &last_links);
    Ok(Refutation::new(log, root))
}

/// Each resolution of `chain`, with the premises that are whole clauses and their pivots.
fn resolutions(chain: Chain) -> impl Iterator<Item = (Link, Option<Link>)> {
    let mut first = Some(chain.first);
    chain.map(move |link| (link, first.take().map(|clause| Link { pivot: !link.pivot, clause })))
}

/// The qualified units with the most uses, as many as fit in a mask.
fn most_used(
    proof: &Refutation,
    Units(unit_steps): &Units,
    inputs: &Cnf,
    interrupt: &Interrupt,
) -> Result<Vec<Candidate>, Interrupted> {
    let is_unit = |premise: &Link| {
        let index = premise.clause.index();
        let is_pivot = |&lit: &Lit| lit == premise.pivot;
        if premise.clause.is_input() {
            inputs[index].iter().all(is_pivot)
        } else {
            unit_steps.contains(index)
        }
    };
    let mut by_var: FxHashMap<Var, Candidate> = FxHashMap::default();
    for (index, chain) in proof.chains().enumerate() {
        interrupt.poll(index)?;
        for (link, first) in resolutions(chain) {
            if let Some(candidate) = by_var.get_mut(&link.pivot.var()) {
                candidate.uses += 1;
                candidate.is_sole_partner &=
                    candidate.unit == link || Some(candidate.unit) == first;
            } else if let Some(unit) = [link].into_iter().chain(first).find(is_unit) {
                by_var.insert(link.pivot.var(), Candidate { unit, uses: 1, is_sole_partner: true });
            }
        }
    }
    let qualifies = |candidate: &Candidate| candidate.is_sole_partner && candidate.uses > 1;
    let mut candidates: Vec<Candidate> = by_var.into_values().filter(qualifies).collect();
    candidates.sort_unstable_by_key(|candidate| (Reverse(candidate.uses), candidate.unit.pivot));
    candidates.truncate(u128::BITS as usize);
    Ok(candidates)
}

/// For each candidate, how many steps depend on it.
fn widened_counts(
    proof: &Refutation,
    candidates: &[Candidate],
    interrupt: &Interrupt,
) -> Result<Vec<usize>, Interrupted> {
    let bits: FxHashMap<ClauseId, u128> =
        candidates.iter().enumerate().map(|(bit, each)| (each.unit.clause, 1 << bit)).collect();
    let mut masks: Vec<u128> = Vec::with_capacity(proof.step_count());
    let mut counts = vec![0; candidates.len()];
    for (index, chain) in proof.chains().enumerate() {
        interrupt.poll(index)?;
        let mask = chain.antecedents().fold(0, |mask, id| {
            let inherited = if id.is_input() { 0 } else { masks[id.index()] };
            mask | inherited | bits.get(&id).unwrap_or(&0)
        });
        for (bit, count) in counts.iter_mut().enumerate() {
            *count += (mask >> bit & 1) as usize;
        }
        masks.push(mask);
    }
    Ok(counts)
}

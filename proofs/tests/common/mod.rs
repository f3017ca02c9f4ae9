//! Random refutations, and an oracle that shares no code with the crate.

#![allow(dead_code)]

use std::collections::BTreeSet;

use craig_logic::{Cnf, Lit, Var};
use craig_proofs::{ClauseId, Link, ProofLog, Refutation};
use fastrand::Rng;

pub type Clause = BTreeSet<Lit>;

pub fn link(pivot: i32, clause: ClauseId) -> Link {
    Link { pivot: Lit::from_dimacs(pivot), clause }
}

/// The clause of each step by the textbook rule. Panics unless the proof is a refutation.
pub fn replay(proof: &Refutation, inputs: &Cnf) -> Vec<Clause> {
    let mut derived: Vec<Clause> = Vec::new();
    let clause = |id: ClauseId, derived: &[Clause]| -> Clause {
        if id.is_input() {
            inputs[id.index()].iter().copied().collect()
        } else {
            derived[id.index()].clone()
        }
    };
    for chain in proof.chains() {
        let mut resolvent = clause(chain.first, &derived);
        for link in chain {
            let mut other = clause(link.clause, &derived);
            assert!(resolvent.remove(&!link.pivot) && other.remove(&link.pivot));
            resolvent.append(&mut other);
        }
        derived.push(resolvent);
    }
    assert!(clause(proof.root(), &derived).is_empty());
    assert_eq!(proof.check(inputs).map(|clauses| clauses.len()), Ok(derived.len()));
    derived
}

/// A formula with repeated literals and tautologies, and a refutation from resolving at random:
/// irregular, with shared steps, equal steps and reused units.
pub fn random_refutation(rng: &mut Rng) -> (Cnf, Refutation) {
    loop {
        let vars = rng.usize(2..=7);
        let mut inputs = Cnf::new();
        for _ in 0..rng.usize(3 * vars..8 * vars) {
            let width = if rng.u8(..20) == 0 { 1 } else { rng.usize(2..=4) };
            inputs.push_iter((0..width).map(|_| Var::new(rng.usize(..vars)).lit(rng.bool())));
        }
        if let Some(refutation) = resolve_at_random(rng, &inputs) {
            return (inputs, refutation);
        }
    }
}

fn resolve_at_random(rng: &mut Rng, inputs: &Cnf) -> Option<Refutation> {
    let mut pool: Vec<(ClauseId, Clause)> = (inputs.iter().enumerate())
        .map(|(index, clause)| (ClauseId::input(index), clause.iter().copied().collect()))
        .filter(|(_, clause): &(_, Clause)| clause.iter().all(|&lit| !clause.contains(&!lit)))
        .collect();
    let mut log = ProofLog::new();
    for _ in 0..400 {
        let (first, mut resolvent) = rng.choice(&pool)?.clone();
        let mut links = Vec::new();
        for _ in 0..rng.usize(1..16) {
            let (id, other) = &pool[rng.usize(..pool.len()).max(rng.usize(..pool.len()))];
            let mut clashes = other.iter().filter(|&&lit| resolvent.contains(&!lit));
            if let (Some(&pivot), None) = (clashes.next(), clashes.next()) {
                resolvent.extend(other);
                resolvent.retain(|lit| lit.var() != pivot.var());
                links.push(Link { pivot, clause: *id });
            }
        }
        let id = log.derive(first, &links);
        if resolvent.is_empty() {
            return Some(Refutation::new(log, id));
        } else if !links.is_empty() && resolvent.len() <= 3 {
            pool.push((id, resolvent));
        }
    }
    None
}

pub fn shape(proof: &Refutation) -> Vec<(ClauseId, Vec<Link>)> {
    proof.chains().map(|chain| (chain.first, chain.collect())).collect()
}

/// The implications `1`, `1 -> 2`, ..., `-length`, refuted by a step for each.
pub fn deep_refutation(length: i32) -> (Cnf, Refutation) {
    let middle = (1..length).map(|var| vec![-var, var + 1]);
    let inputs = Cnf::from_dimacs([vec![1]].into_iter().chain(middle).chain([vec![-length]]));
    let mut log = ProofLog::new();
    let root = (1..=length).fold(ClauseId::input(0), |unit, var| {
        log.derive(unit, &[link(-var, ClauseId::input(var as usize))])
    });
    (inputs, Refutation::new(log, root))
}

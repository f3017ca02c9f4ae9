//! Algebraic factoring of a clause set, which keeps the polarity of every literal.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Circuit, Edge, Lit};

type Clauses = Vec<Vec<Lit>>;

enum Task {
    Factor(Clauses),
    /// Combines the last three results into (divisor or quotient) and remainder.
    Combine,
}

/// The conjunction of `clauses`, with common parts taken out.
pub fn factor(mut clauses: Clauses, circuit: &mut Circuit) -> Edge {
    for clause in &mut clauses {
        clause.sort_unstable();
    }
    clauses.sort_unstable();
    clauses.dedup();
    let (mut tasks, mut results) = (vec![Task::Factor(clauses)], Vec::new());
    while let Some(task) = tasks.pop() {
        let result = match task {
            Task::Combine => {
                let parts = results.split_off(results.len() - 3);
                let product = circuit.or(parts[0], parts[1]);
                circuit.and(product, parts[2])
            }
            Task::Factor(clauses) => {
                if let Some(lit) = most_frequent(&clauses) {
                    tasks.push(Task::Combine);
                    tasks.extend(divide(clauses, lit).into_iter().rev().map(Task::Factor));
                    continue;
                }
                let mut plain: Vec<Edge> =
                    clauses.iter().map(|c| disjunction(c, circuit)).collect();
                plain.sort_unstable();
                circuit.and_all(plain)
            }
        };
        results.push(result);
    }
    results[0]
}

fn disjunction(clause: &[Lit], circuit: &mut Circuit) -> Edge {
    let lits: Vec<Edge> = clause.iter().map(|&lit| circuit.literal(lit)).collect();
    circuit.or_all(lits)
}

/// The most frequent literal, if any occurs twice.
fn most_frequent(clauses: &Clauses) -> Option<Lit> {
    let mut counts: FxHashMap<Lit, usize> = FxHashMap::default();
    clauses.iter().flatten().for_each(|&lit| *counts.entry(lit).or_default() += 1);
    let (lit, count) = counts.into_iter().max_by_key(|&(lit, count)| (count, Reverse(lit)))?;
    (count > 1).then_some(lit)
}

/// Splits `clauses` into a divisor, the quotient by `lit`, and a remainder. The divisor has every
/// clause whose product with the whole quotient is present.
fn divide(clauses: Clauses, lit: Lit) -> [Clauses; 3] {
    let (mut quotient, mut remainder): (Clauses, Clauses) =
        clauses.into_iter().partition(|clause| clause.binary_search(&lit).is_ok());
    let mut common = quotient[0].clone();
    common.retain(|lit| quotient.iter().all(|clause| clause.binary_search(lit).is_ok()));
    for clause in &mut quotient {
        *clause = without(clause, &common);
    }
    let mut divisor = vec![common];
    let mut left: FxHashSet<&[Lit]> = remainder.iter().map(Vec::as_slice).collect();
    for clause in &remainder {
        if quotient[0].iter().all(|lit| clause.binary_search(lit).is_ok()) {
            let candidate = without(clause, &quotient[0]);
            let products = quotient.iter().map(|factor| union(factor, &candidate));
            if products.clone().all(|product| left.contains(product.as_slice())) {
                products.for_each(|product| _ = left.remove(product.as_slice()));
                divisor.push(candidate);
            }
        }
    }
    let stays: Vec<bool> = remainder.iter().map(|clause| left.contains(&clause[..])).collect();
    let mut stays = stays.into_iter();
    remainder.retain(|_| stays.next() == Some(true));
    [divisor, quotient, remainder]
}

fn without(clause: &[Lit], dropped: &[Lit]) -> Vec<Lit> {
    clause.iter().copied().filter(|lit| dropped.binary_search(lit).is_err()).collect()
}

fn union(first: &[Lit], second: &[Lit]) -> Vec<Lit> {
    let mut lits = [first, second].concat();
    lits.sort_unstable();
    lits.dedup();
    lits
}

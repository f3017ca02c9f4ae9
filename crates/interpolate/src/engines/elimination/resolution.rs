//! Forgetting by resolution: each variable's clauses give way to their resolvents, and the
//! variable that promises the fewest goes first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::ControlFlow;

use craig_logic::{Cnf, Lit, Var, for_each_gate};
use fixedbitset::FixedBitSet;

use super::clause_set::{Clause, ClauseSet};
use crate::run::{Allowance, Limited};

/// Clauses that say the same as `cnf` about the variables that are not `dropped`. `cnf` has no
/// tautology or repeated literal, and `dropped` has a flag for each variable.
pub(super) fn eliminate(
    cnf: &Cnf,
    dropped: &FixedBitSet,
    allowance: &mut Allowance,
) -> Limited<Cnf> {
    let mut set = ClauseSet::new(cnf, dropped.len(), allowance)?;
    let mut marks = vec![false; 2 * dropped.len()];
    // Every cost that a variable has had; only its current one counts.
    let mut queue = BinaryHeap::new();
    loop {
        let mut touched: Vec<Var> = set.touched.drain(..).map(Lit::var).collect();
        touched.retain(|var| dropped[var.index()]);
        touched.sort_unstable();
        touched.dedup();
        queue.extend(touched.into_iter().filter_map(|var| Some(Reverse((cost(&set, var)?, var)))));
        let is_current = |&Reverse((known, var)): &_| cost(&set, var) == Some(known);
        let Some(Reverse((_, var))) = std::iter::from_fn(|| queue.pop()).find(is_current) else {
            return Ok(set.to_cnf());
        };
        let sides = [var.positive(), var.negative()].map(|lit| set.take(lit));
        let gate = defining_clauses(var, &sides, &mut marks);
        for (i, first) in sides[0].iter().enumerate() {
            allowance.spend(sides[1].len() as u64)?;
            for (j, second) in sides[1].iter().enumerate() {
                // Given a gate, the resolvents of its clauses with the others imply the rest.
                if gate.as_ref().is_some_and(|gate| gate[0][i] == gate[1][j]) {
                    continue;
                }
                allowance.spend((first.len() + second.len()) as u64)?;
                if let Some(resolvent) = resolve(first, second, var) {
                    allowance.make(resolvent.len())?;
                    set.insert(resolvent, allowance)?;
                }
            }
        }
    }
}

/// The most clauses that eliminating `var` adds, if it occurs.
fn cost(set: &ClauseSet, var: Var) -> Option<i64> {
    let [p, n] = [var.positive(), var.negative()].map(|lit| set.count(lit) as i64);
    (p + n > 0).then_some(p * n - p - n)
}

/// Flags the positive and the negative clauses of `var` that define it as a gate, if some do.
fn defining_clauses(
    var: Var,
    sides: &[Vec<Clause>; 2],
    marks: &mut [bool],
) -> Option<[Vec<bool>; 2]> {
    let containing = |lit: Lit| {
        let side = usize::from(lit.is_negative());
        sides[side].iter().enumerate().map(move |(index, clause)| ((side, index), &clause[..]))
    };
    let mut found = None;
    for_each_gate(var, containing, marks, |gate| {
        let flags = found.insert(sides.each_ref().map(|side| vec![false; side.len()]));
        gate.clauses.into_iter().for_each(|(side, index)| flags[side][index] = true);
        ControlFlow::Break(())
    });
    found
}

/// The resolvent upon `var`, unless it is a tautology.
fn resolve(first: &[Lit], second: &[Lit], var: Var) -> Option<Clause> {
    let mut lits: Clause = first.iter().chain(second).copied().filter(|l| l.var() != var).collect();
    lits.sort_unstable();
    lits.dedup();
    (!lits.windows(2).any(|pair| pair[0] == !pair[1])).then_some(lits)
}

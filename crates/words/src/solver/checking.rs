//! Checking interpolants that are given as terms, with fresh solvers.

use craig::{Options, Result};

use super::{Outcome, Solver};
use crate::blast::Naming;
use crate::search::TermTree;
use crate::term::Term;

/// Each link gets this much work in bits alone, about a fifth of a second, so that most checks do not
/// depend on the rules that made the answer.
const PLAIN_WORK: u64 = 20_000_000;

/// What is wrong with `claimed` as the interpolants of `parts` in the tree that `parents` form.
/// A word is shared as a whole, whichever of its bits occur.
pub fn check_interpolants(
    parts: &[Term],
    parents: &[Option<usize>],
    claimed: &[Term],
    options: &Options,
) -> Result<Option<String>> {
    let tree = TermTree::new(parts.to_vec(), parents.to_vec());
    if claimed.len() + 1 != parts.len() {
        return Ok(Some(format!(
            "there are {} interpolants for {} parts",
            claimed.len(),
            parts.len()
        )));
    }
    let mut by_node = vec![Term::truth(false); parts.len()];
    for ((number, node), term) in (1..).zip(tree.cuts()).zip(claimed) {
        if let Some(variable) = term.variables().iter().find(|v| !tree.shared[node].contains(v)) {
            return Ok(Some(format!("interpolant {number} has {variable}, which is not shared")));
        }
        by_node[node] = term.clone();
    }
    for (node, part) in parts.iter().enumerate() {
        let mut solver = Solver::new(Naming::Numbers, options);
        let premises = tree.children[node].iter().map(|&child| by_node[child].clone());
        solver.assert(&Term::all(premises.chain([part.clone(), by_node[node].negated()])), 0, true);
        solver.allow(Some(PLAIN_WORK));
        let has_model = match solver.decide_in_bits(PLAIN_WORK, &mut 0) {
            Ok(Outcome::RefutedInBits(_)) => false,
            Ok(Outcome::ModelInBits(_)) => true,
            _ => solver.check(&[], None)? != Some(false),
        };
        if has_model {
            return Ok(Some(format!("the entailment at part {} does not hold", node + 1)));
        }
    }
    Ok(None)
}

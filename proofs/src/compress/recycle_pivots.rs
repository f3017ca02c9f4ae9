//! RecyclePivotsWithIntersection, after Fontaine, Merz and Woltzenlogel Paleo.
//!
//! A literal is safe at a clause if every path from there to the root resolves it away. A
//! resolution that removes a safe literal is wasted: the premise with that literal can stand for
//! the resolvent.

use craig_logic::{Interrupt, Interrupted, Lit};
use fixedbitset::FixedBitSet;

use crate::{ClauseId, Link, Refutation};

/// Any subset of the safe literals is sound, and a bound keeps deep proofs linear.
const MAX_SAFE: usize = 256;

/// The antecedents that stay, numbered through all chains in order, each `first` among them.
/// The earliest that stays in a chain is its new `first`.
pub(super) struct Pruning(pub(super) FixedBitSet);

/// The safe literals at one point of a chain, those resolved nearest to it last.
struct Path {
    is_safe: Vec<bool>,
    literals: Vec<Lit>,
}

impl Path {
    fn push(&mut self, lit: Lit) {
        self.is_safe[lit.index()] = true;
        self.literals.push(lit);
    }

    fn truncate(&mut self, len: usize) {
        for lit in self.literals.drain(len..) {
            self.is_safe[lit.index()] = false;
        }
    }

    /// Narrows the safe literals of an antecedent to those of this path.
    fn reach(&self, antecedent: ClauseId, safe: &mut [Option<Vec<Lit>>]) {
        if antecedent.is_input() {
            return;
        }
        match &mut safe[antecedent.index()] {
            Some(literals) => {
                literals.retain(|lit| self.is_safe[lit.index()]);
                if literals.len() < literals.capacity() / 2 {
                    literals.shrink_to_fit();
                }
            }
            unreached => {
                let nearest = self.literals.len().saturating_sub(MAX_SAFE);
                *unreached = Some(self.literals[nearest..].to_vec());
            }
        }
    }
}

pub(super) fn prune(
    proof: &Refutation,
    var_count: usize,
    interrupt: &Interrupt,
) -> Result<Pruning, Interrupted> {
    let mut safe = vec![None; proof.step_count()];
    let mut path = Path { is_safe: vec![false; 2 * var_count], literals: Vec::new() };
    path.reach(proof.root(), &mut safe);
    let (mut kept, mut links) = (FixedBitSet::new(), Vec::<Link>::new());
    let mut start = proof.resolution_count() as usize + proof.step_count();
    for (index, chain) in proof.chains().enumerate().rev() {
        interrupt.poll(index)?;
        start -= chain.len() + 1;
        let Some(literals) = safe[index].take() else { continue };
        for lit in literals {
            path.push(lit);
        }
        let mut first = (start, chain.first);
        links.clear();
        links.extend(chain);
        for (position, link) in links.iter().enumerate().rev() {
            if path.is_safe[link.pivot.index()] {
                first = (start + 1 + position, link.clause);
                break;
            } else if !path.is_safe[(!link.pivot).index()] {
                kept.grow_and_insert(start + 1 + position);
                path.push(link.pivot);
                path.reach(link.clause, &mut safe);
                path.truncate(path.literals.len() - 1);
                path.push(!link.pivot);
            }
        }
        kept.grow_and_insert(first.0);
        path.reach(first.1, &mut safe);
        path.truncate(0);
    }
    Ok(Pruning(kept))
}

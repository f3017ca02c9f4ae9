//! Interpolants over words, chosen among candidates and proved link by link.
//!
//! The candidates at a cut are what projection gives from either side, the problem's own predicates
//! on the variables of the cut, and relations that are guessed from samples. An interpolant is a
//! conjunction of a few of them or, if the search runs from the other end, the negation of one.

mod affine;
mod chain;
mod cut;
mod families;
mod guesses;
mod hitting_set;
mod premises;
mod projection;
mod sampling;
mod steps;
mod templates;
mod tree;

use self::chain::Chain;
pub(crate) use self::steps::Steps;
pub(crate) use self::tree::TermTree;
use crate::decide::Prover;
use crate::term::{Term, polish};

/// One run of the search.
struct Pass {
    is_reversed: bool,
    guesses_eagerly: bool,
    /// It is skipped if the best answer has no more parentheses than this for each cut.
    enough_per_cut: usize,
    /// If there is an answer already, it may take this fraction of the work that that took.
    share_of_first: (u64, u64),
}

const PASSES: [Pass; 3] = [
    Pass { is_reversed: false, guesses_eagerly: false, enough_per_cut: 0, share_of_first: (0, 1) },
    Pass { is_reversed: true, guesses_eagerly: false, enough_per_cut: 2, share_of_first: (1, 2) },
    Pass { is_reversed: false, guesses_eagerly: true, enough_per_cut: 2, share_of_first: (1, 1) },
];

/// The first pass may take this fraction of the search's work,
const FIRST_SHARE: (u64, u64) = (2, 3);
/// and one question this fraction.
const QUERY_SHARE: (u64, u64) = (1, 4);
/// A pass that looks for a shorter answer gets this much more for each parenthesis that it might save,
/// and for each cut.
const WORK_PER_CUT: u64 = 200_000;
const WORK_PER_PARENTHESIS: u64 = 30_000;

/// Whether the search ends with its first answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Aim {
    Any,
    Shortest,
}

#[derive(Debug, Default)]
pub(crate) struct Outcome {
    pub(crate) found: Option<Vec<Term>>,
    /// Whether more work might find more.
    pub(crate) is_cut_short: bool,
}

/// The latest answer of a first pass. A check that is decided step by step leaves it for the request.
#[derive(Debug)]
pub(crate) struct Remembered {
    tree: TermTree,
    by_node: Vec<Term>,
    work: u64,
}

/// The opening parentheses of an answer.
pub(crate) fn size(terms: &[Term]) -> usize {
    terms.iter().map(Term::size).sum()
}

/// Searches with about so much `work` for the interpolants at the `wanted` positions among the cuts of
/// `tree`, which has no quantifier. Each answer is given to `on_found` at once.
pub(crate) fn search(
    prover: &mut Prover,
    remembered: &mut Option<Remembered>,
    tree: &TermTree,
    wanted: &[usize],
    aim: Aim,
    work: u64,
    on_found: &dyn Fn(&[Term]),
) -> Outcome {
    let (reversed, start, cut_count) = (tree.reversed(), prover.budget().spent(), wanted.len());
    let cuts: Vec<usize> = tree.cuts().collect();
    let (mut outcome, mut best_size, mut first_work) = (Outcome::default(), usize::MAX, None);
    for (number, pass) in PASSES.iter().enumerate() {
        let known = remembered.as_ref().filter(|known| number == 0 && known.tree == *tree);
        if best_size <= pass.enough_per_cut * cut_count
            || (known.is_none() && prover.budget().options().is_interrupted())
        {
            continue;
        }
        // Eager guesses only make an answer shorter, as the first pass guesses wherever it fails.
        if pass.guesses_eagerly && first_work.is_none() {
            continue;
        }
        let left = work.saturating_sub(prover.budget().spent() - start);
        let share = if number == 0 { left / FIRST_SHARE.1 * FIRST_SHARE.0 } else { left };
        let worth = first_work.map(|first: u64| {
            let (savable, (numerator, denominator)) =
                (best_size.saturating_sub(cut_count), pass.share_of_first);
            first / denominator * numerator
                + WORK_PER_PARENTHESIS * savable as u64
                + WORK_PER_CUT * cut_count as u64
        });
        let allowed = share.min(worth.unwrap_or(u64::MAX));
        prover.budget().allow(allowed);
        let query_work = (work / QUERY_SHARE.1 * QUERY_SHARE.0).min(allowed / 2);
        let mut chain = Chain::new(
            prover,
            if pass.is_reversed { &reversed } else { tree },
            pass.guesses_eagerly,
            query_work,
        );
        // A cut that is far longer than all of the best answer's is not going to be part of a better one.
        if let Some(longest) =
            outcome.found.iter().flatten().map(Term::size).max().filter(|_| cut_count == cuts.len())
        {
            chain.limit_size(2 * longest);
        }
        let result = known.map_or_else(|| chain.run(), |known| Ok(Some(known.by_node.clone())));
        outcome.is_cut_short |= result.is_err() || chain.has_given_up;
        let spent = known.map_or(prover.budget().spent() - start, |known| known.work);
        let Ok(Some(by_node)) = result else {
            log::debug!("words: pass {number} has no answer after {spent} work");
            continue;
        };
        if number == 0 {
            *remembered =
                Some(Remembered { tree: tree.clone(), by_node: by_node.clone(), work: spent });
        }
        let by_node =
            if pass.is_reversed { tree.turned_back(&reversed, &by_node) } else { by_node };
        let found: Vec<Term> = wanted.iter().map(|&at| polish(&by_node[cuts[at]])).collect();
        log::debug!("words: pass {number} has {} parentheses after {spent} work", size(&found));
        on_found(&found);
        first_work.get_or_insert(spent);
        if size(&found) < best_size {
            (best_size, outcome.found) = (size(&found), Some(found));
        }
        if aim == Aim::Any {
            break;
        }
    }
    outcome
}

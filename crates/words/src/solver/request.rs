//! A request for interpolants, and the search over words for it.

use std::cell::Cell;

use craig::{Effort, Options, Shape};

use super::profile::Profile;
use super::{Candidate, Demand, Draft};
use crate::budget::WORK_PER_GATE;
use crate::decide::Prover;
use crate::search::{Aim, Outcome, Remembered, Steps, TermTree, search, size};
use crate::term::{Term, TermSet};

/// The work that words get for each step of a program, at fast, normal and high effort.
const WORK_PER_STEP: [u64; 3] = [2_000_000, 6_000_000, 60_000_000];
/// The work that a second search may take for each parenthesis that it might save, likewise.
const WORK_PER_PARENTHESIS: [u64; 3] = [2_000, 20_000, 1_000_000];
/// An answer with at most this many parentheses for each cut is not sought again step by step, nor is
/// one whose parts are mostly single steps already.
const SHORT_PER_CUT: usize = 4;

pub(super) struct Request<'a> {
    pub(super) tree: TermTree,
    /// The same tree over the parts of the session.
    pub(super) shape: Shape,
    pub(super) options: &'a Options,
    pub(super) profile: Profile,
    steps: Option<Steps>,
    on_draft: Option<&'a dyn Fn(Draft)>,
    /// The unwanted atoms and the parentheses of the latest draft.
    draft_rank: Cell<(usize, usize)>,
}

impl<'a> Request<'a> {
    /// The request for the members' `terms`.
    pub(super) fn new(terms: Vec<Term>, demand: Demand<'a>, shape: Shape) -> Self {
        let Demand { node_of_member, parents, options, on_draft, .. } = demand;
        let assertions: &[(Term, usize)] =
            &terms.into_iter().zip(node_of_member.iter().copied()).collect::<Vec<_>>();
        let mut conjuncts = vec![Vec::new(); parents.len()];
        for (term, node) in assertions {
            conjuncts[*node].push(term.clone());
        }
        let tree = TermTree::new(conjuncts.into_iter().map(Term::all).collect(), parents.to_vec());
        let profile = Profile::of(&tree.parts, |_| false);
        let steps = profile.is_program(assertions.len()).then(|| Steps::new(assertions, parents));
        let draft_rank = Cell::new((usize::MAX, 0));
        Self { tree, shape, options, profile, steps: steps.flatten(), on_draft, draft_rank }
    }

    /// Hands out a draft, if its `rank` is the least so far.
    pub(super) fn offer(
        &self,
        rank: impl FnOnce() -> (usize, usize),
        draft: impl FnOnce() -> Draft,
    ) {
        let Some(on_draft) = self.on_draft else { return };
        let rank = rank();
        if rank < self.draft_rank.get() {
            self.draft_rank.set(rank);
            on_draft(draft());
        }
    }

    pub(super) fn offer_candidate(&self, candidate: &Candidate) {
        let owned = candidate.clone();
        self.offer(|| candidate.rank(), || Box::new(move || owned));
    }

    fn for_effort(&self, values: [u64; 3]) -> u64 {
        match self.options.chosen_effort() {
            Effort::Fast => values[0],
            Effort::Normal => values[1],
            _ => values[2],
        }
    }

    pub(super) fn step_count(&self) -> usize {
        self.steps.as_ref().map_or(&self.tree, |steps| &steps.tree).parts.len()
    }

    /// The work of the first turn of words, which includes what blasting would take.
    pub(super) fn first_turn(&self) -> u64 {
        self.for_effort(WORK_PER_STEP) * self.step_count() as u64
            + WORK_PER_GATE * self.profile.arithmetic_gates
    }

    /// The work that is worth spending to find something shorter than `best`.
    pub(super) fn worth(&self, best: &[Term]) -> u64 {
        self.for_effort(WORK_PER_PARENTHESIS) * size(best).saturating_sub(best.len()) as u64
    }

    /// Searches with about so much `work` for an answer without the `avoided` variables, first in the
    /// tree as it is and then step by step. Each of the two gets work in proportion to its nodes.
    pub(super) fn search(
        &self,
        prover: &mut Prover,
        remembered: &mut Option<Remembered>,
        avoided: &TermSet,
        work: u64,
        on_found: &dyn Fn(&[Term]),
    ) -> Outcome {
        let aim =
            if self.options.chosen_effort() == Effort::Fast { Aim::Any } else { Aim::Shortest };
        let share = work / self.step_count() as u64 * self.tree.parts.len() as u64;
        let cuts: Vec<usize> = (0..self.tree.parts.len() - 1).collect();
        let mut search = |tree: &TermTree, cuts: &[usize], work| {
            search(prover, remembered, &tree.without(avoided, cuts), cuts, aim, work, on_found)
        };
        let coarse = search(&self.tree, &cuts, share);
        let is_done = |found: &Vec<Term>| {
            aim == Aim::Any
                || self.step_count() < 2 * self.tree.parts.len()
                || size(found) <= SHORT_PER_CUT * found.len()
        };
        let Some(Steps { tree, positions }) =
            self.steps.as_ref().filter(|_| !coarse.found.as_ref().is_some_and(is_done))
        else {
            return coarse;
        };
        let fine = search(tree, positions, work);
        Outcome {
            found: coarse.found.into_iter().chain(fine.found).min_by_key(|found| size(found)),
            is_cut_short: coarse.is_cut_short || fine.is_cut_short,
        }
    }
}

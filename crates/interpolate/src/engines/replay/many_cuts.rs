//! Replaying one proof at every cut of a tree, without reading all of it for each.
//!
//! A clause is inert at some cuts if none of them shares a variable of its leaves. Its partial
//! interpolant is then the constant that resolving with it leaves unchanged. So the cuts are halved
//! recursively, and each half goes on with the proof less its inert clauses.

use std::ops::Range;

use craig_logic::{Interrupt, Interrupted, Lit, Var};
use craig_proofs::{ClauseId, Link, ProofLog, Refutation};

use super::{Labelling, Replayed, Rules};
use crate::problem::{Allowed, Cut, IndexMap, Interpolant, Partition, Tree};
use crate::run::tuning::cost::REPLAY_PER_CUT;
use crate::run::tuning::replay::MAX_TRACED_CUTS;
use crate::run::{Run, Workers};

/// The input clauses of a proof, and the parts that they belong to.
pub trait Leaves: Sync {
    /// One more than the largest variable index.
    fn var_count(&self) -> usize;

    /// The input clause at `position`.
    fn clause(&self, position: usize) -> &[Lit];

    /// Its part. One that has none is in B at every cut.
    fn part(&self, position: usize) -> Option<usize>;
}

impl Leaves for Partition {
    fn var_count(&self) -> usize {
        self.cnf().var_count()
    }

    fn clause(&self, position: usize) -> &[Lit] {
        &self.cnf()[position]
    }

    fn part(&self, position: usize) -> Option<usize> {
        Some(self.part_at(position))
    }
}

struct Halving<'a, L> {
    inputs: &'a L,
    tree: &'a Tree,
    shared: &'a Allowed,
    rules: Rules,
    workers: &'a Workers,
    interrupt: &'a Interrupt,
}

/// A proof, or what some cuts need of it.
#[derive(Clone, Copy)]
struct Excerpt<'a> {
    proof: &'a Refutation,
    /// Inputs, in ascending order, that include its leaves and mention all its pivots.
    leaves: &'a [usize],
    /// The position in the problem of each of its inputs, unless they are the problem's own.
    positions: Option<&'a [usize]>,
}

impl Excerpt<'_> {
    fn position(&self, input: usize) -> usize {
        self.positions.map_or(input, |positions| positions[input])
    }
}

/// The interpolants of `tree`, where `shared` tells the cuts that share each variable of `proof`.
pub(crate) fn replay_tree(
    proof: &Refutation,
    leaves: &[usize],
    inputs: &impl Leaves,
    (tree, shared): (&Tree, &Allowed),
    rules: Rules,
    run: &Run,
) -> Result<Replayed, Interrupted> {
    let (workers, interrupt) = (&*run.workers, run.interrupt());
    let halving = Halving { inputs, tree, shared, rules, workers, interrupt };
    let whole = Excerpt { proof, leaves, positions: None };
    let mut by_rank: Vec<Option<Replayed>> =
        halving.replay(whole, 0..tree.node_count() as u32 - 1)?.into_iter().map(Some).collect();
    let size_bound = by_rank.iter().flatten().map(|cut| cut.size_bound).sum();
    // Halving reads each excerpt about as often as the cuts do.
    let work = by_rank.iter().flatten().map(|cut| 2 * cut.work + REPLAY_PER_CUT).sum();
    let in_order = tree.cuts().filter_map(|node| by_rank[tree.rank(node) as usize].take());
    let interpolant = Interpolant::concat(in_order.map(|cut| cut.interpolant).collect());
    Ok(Replayed { interpolant, size_bound, work })
}

impl<L: Leaves> Halving<'_, L> {
    /// The interpolants of the cuts with these `ranks`.
    fn replay(&self, excerpt: Excerpt, ranks: Range<u32>) -> Result<Vec<Replayed>, Interrupted> {
        if ranks.len() == 1 {
            let cut = ExcerptCut { halving: self, excerpt, rank: ranks.start };
            return Ok(vec![self.rules.replay(
                excerpt.proof,
                excerpt.leaves,
                &cut,
                self.interrupt,
            )?]);
        }
        // Inert links change the gates of HKPYM, though not its function, and a certificate that is
        // read off the proof needs the very gates.
        let is_traceable =
            self.rules.labelling == Labelling::Hkpym && self.tree.node_count() <= MAX_TRACED_CUTS;
        let half = |ranks: Range<u32>| {
            if ranks.len() == 1 || is_traceable {
                return self.replay(excerpt, ranks);
            }
            let (proof, positions) = self.without_inert(excerpt, &ranks)?;
            let leaves: Vec<usize> = (0..positions.len()).collect();
            self.replay(
                Excerpt { proof: &proof, leaves: &leaves, positions: Some(&positions) },
                ranks,
            )
        };
        let middle = ranks.start.midpoint(ranks.end);
        let (first, second) = self.workers.join(
            excerpt.proof.step_count(),
            || half(ranks.start..middle),
            || half(middle..ranks.end),
        );
        Ok(first?.into_iter().chain(second?).collect())
    }

    /// What the cuts with these `ranks` need of `excerpt`, and the positions of its inputs.
    fn without_inert(
        &self,
        excerpt: Excerpt,
        ranks: &Range<u32>,
    ) -> Result<(Refutation, Vec<usize>), Interrupted> {
        let is_shared = |lit: &Lit| {
            self.shared.outputs_of(lit.var().positive()).is_some_and(|at| at.meets(ranks))
        };
        let mut positions = Vec::new();
        let mut of_inputs = vec![None; excerpt.leaves.last().map_or(0, |last| last + 1)];
        for &input in excerpt.leaves {
            if self.inputs.clause(excerpt.position(input)).iter().any(is_shared) {
                of_inputs[input] = Some(ClauseId::input(positions.len()));
                positions.push(excerpt.position(input));
            }
        }
        let kept = |of_steps: &[Option<ClauseId>], id: ClauseId| {
            if id.is_input() { of_inputs[id.index()] } else { of_steps[id.index()] }
        };
        let (mut log, mut of_steps, mut links) = (ProofLog::new(), Vec::new(), Vec::new());
        let mut is_pivot = IndexMap::new(excerpt.leaves.len(), self.inputs.var_count());
        for (index, chain) in excerpt.proof.chains().enumerate() {
            self.interrupt.poll(index)?;
            let first = kept(&of_steps, chain.first);
            links.clear();
            links.extend(
                chain.filter_map(|l| Some(Link { clause: kept(&of_steps, l.clause)?, ..l })),
            );
            for link in &links {
                *is_pivot.entry(link.pivot.var().index()) = true;
            }
            of_steps.push(match (first, &links[..]) {
                (Some(first), links) => Some(log.derive(first, links)),
                (None, [first, links @ ..]) => Some(log.derive(first.clause, links)),
                (None, []) => None,
            });
        }
        // An inert proof gives the same constants as the leaf that it starts from.
        let root = kept(&of_steps, excerpt.proof.root()).unwrap_or_else(|| {
            let mut first = excerpt.proof.root();
            while !first.is_input() {
                first = excerpt.proof.chain(first.index()).first;
            }
            positions.push(excerpt.position(first.index()));
            ClauseId::input(0)
        });
        // A pivot is labelled by the side of its leaves, so one of them stays even if it is inert.
        for &input in excerpt.leaves.iter().filter(|&&input| of_inputs[input].is_none()) {
            let vars = self.inputs.clause(excerpt.position(input)).iter().map(|l| l.var().index());
            if vars.filter(|&var| std::mem::take(is_pivot.entry(var))).count() > 0 {
                positions.push(excerpt.position(input));
            }
        }
        Ok((Refutation::new(log, root), positions))
    }
}

/// The inputs of an excerpt, divided at the cut with one rank.
struct ExcerptCut<'a, L> {
    halving: &'a Halving<'a, L>,
    excerpt: Excerpt<'a>,
    rank: u32,
}

impl<L: Leaves> Cut for ExcerptCut<'_, L> {
    fn var_count(&self) -> usize {
        self.halving.inputs.var_count()
    }

    fn clause(&self, input: usize) -> &[Lit] {
        self.halving.inputs.clause(self.excerpt.position(input))
    }

    fn in_a(&self, input: usize) -> bool {
        let Halving { inputs, tree, .. } = self.halving;
        let node = tree.bottom_up()[self.rank as usize];
        inputs.part(self.excerpt.position(input)).is_some_and(|part| tree.is_below(part, node))
    }

    fn is_shared(&self, var: Var) -> bool {
        self.halving.shared.outputs_of(var.positive()).is_some_and(|at| at.contains(self.rank))
    }
}

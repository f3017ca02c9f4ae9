//! What a request for interpolants consists of, and what it gets.

use craig::{Interpolants, Options};

use super::Solver;
use crate::lift::unlifted;
use crate::search::size;
use crate::term::Term;

/// A message names at most this many of the unwanted atoms that have stayed.
const MAX_NAMED: usize = 8;

/// Valid interpolants, which any thread can turn into terms without the solver.
pub type Draft = Box<dyn FnOnce() -> Candidate + Send>;

/// A request for the interpolants of the latest refutation.
#[derive(Clone, Copy)]
pub struct Demand<'a> {
    /// The node of each member in the tree that `parents` form.
    pub node_of_member: &'a [usize],
    /// The parent of each node.
    pub parents: &'a [Option<usize>],
    /// How to interpolate.
    pub options: &'a Options,
    /// The work after which the best answer so far is given. Without one, the request fails as if it
    /// had been interrupted.
    pub work_limit: Option<u64>,
    /// Is given each answer that is better than all before it.
    pub on_draft: Option<&'a dyn Fn(Draft)>,
}

/// The atoms that an answer has although they were avoided or not preferred.
#[derive(Clone, Debug, Default)]
pub struct Unwanted {
    /// Variables, and bits such as `x[3]`.
    pub names: Vec<String>,
    /// Why they have stayed.
    pub reason: &'static str,
}

impl Unwanted {
    pub(super) const NEEDED: &str = "no interpolant has fewer of them";
    pub(super) const CUT_SHORT: &str = "a limit ended the search";
    pub(super) const OVER_BUDGET: &str = "the search for fewer used up the work of this effort";
    pub(super) const TOO_HARD: &str =
        "words have no answer without them, and the bits are too hard to steer";

    /// What to tell the user, if any atom has stayed.
    pub fn message(&self) -> Option<String> {
        let (named, others) = self.names.split_at(self.names.len().min(MAX_NAMED));
        let more =
            if others.is_empty() { String::new() } else { format!(" and {} more", others.len()) };
        let (named, reason) = (named.join(", "), self.reason);
        (!self.names.is_empty())
            .then(|| format!("unwanted atoms stay in the answer ({named}{more}): {reason}"))
    }
}

/// Interpolants over words.
#[derive(Clone, Debug)]
pub struct Candidate {
    /// One for each cut.
    pub terms: Vec<Term>,
    /// What they have against the wishes.
    pub unwanted: Unwanted,
}

impl Candidate {
    /// Terms that have no unwanted atom.
    pub(super) fn clean(terms: Vec<Term>) -> Self {
        Self { terms, unwanted: Unwanted::default() }
    }

    /// The one with fewer unwanted atoms, or else the shorter one.
    pub(super) fn or_better(self, other: Self) -> Self {
        if other.rank() < self.rank() { other } else { self }
    }

    pub(super) fn rank(&self) -> (usize, usize) {
        (self.unwanted.names.len(), size(&self.terms))
    }
}

impl Solver {
    /// The draft that spells `found` gate by gate.
    pub(super) fn draft(&self, found: &Interpolants, unwanted: Unwanted) -> Draft {
        let terms = unlifted(found, &self.blaster);
        Box::new(move || Candidate { terms: terms(), unwanted })
    }

    /// The atoms of `found` that `options` ask to do without.
    pub fn unwanted(&self, found: &Interpolants, options: &Options) -> Unwanted {
        if !options.ranks_atoms() {
            return Unwanted::default();
        }
        let atoms = found.iter().flat_map(craig::Formula::atoms);
        let mut bits: Vec<_> =
            atoms.filter(|a| options.avoids(a)).filter_map(|a| self.blaster.owner(&a)).collect();
        bits.sort_by_key(|&(variable, index)| (variable.name(), index));
        bits.dedup();
        let name = |(variable, index): (&Term, usize)| {
            let name = variable.name().unwrap_or_default();
            if variable.is_boolean() { name.to_owned() } else { format!("{name}[{index}]") }
        };
        let reason = match found.statistics() {
            statistics if statistics.is_cost_least => Unwanted::NEEDED,
            statistics if statistics.cut_short => Unwanted::CUT_SHORT,
            _ => Unwanted::OVER_BUDGET,
        };
        Unwanted { names: bits.into_iter().map(name).collect(), reason }
    }
}

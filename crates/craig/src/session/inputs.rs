//! The inputs of a query's proof, as the engines see them.

use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::sync::OnceLock;

use craig_interpolate::{Allowed, Leaves, Place, Scoped, Seen, Tree};
use craig_logic::{Lit, Var};
use craig_proofs::Refutation;
use rustc_hash::FxHasher;

use super::Session;

/// The solver's clauses, and after them a unit for each literal of its core.
pub(super) struct Inputs<'a> {
    pub(super) session: &'a Session,
    /// For each literal of the core its assumption; a scope's selector has none.
    pub(super) core: &'a [Option<usize>],
    pub(super) proof: &'a OnceLock<Refutation>,
}

/// What an input is.
pub(super) enum Source {
    /// The live clause at this position.
    Clause(usize),
    /// The assumption at this position.
    Assumption(usize),
    /// The unit of a selector. It is in no part and so local to B, where resolving on it changes
    /// nothing.
    Selector,
}

impl Inputs<'_> {
    /// The proof, if one was recorded.
    pub(super) fn recorded_proof(&self) -> Option<&Refutation> {
        self.session.database.records_proofs().then(|| self.proof())
    }

    pub(super) fn source(&self, input: usize) -> Source {
        let database = &self.session.database;
        match input.checked_sub(database.solver.input_count()) {
            Some(index) => self.core[index].map_or(Source::Selector, Source::Assumption),
            None => Source::Clause(database.live_position(input)),
        }
    }
}

impl Leaves for Inputs<'_> {
    fn var_count(&self) -> usize {
        self.session.database.solver.var_count()
    }

    fn clause(&self, position: usize) -> &[Lit] {
        let database = &self.session.database;
        match position.checked_sub(database.solver.input_count()) {
            Some(index) => &database.solver.core()[index..=index],
            None => &database.clauses[database.live_position(position)],
        }
    }

    fn part(&self, position: usize) -> Option<usize> {
        match self.source(position) {
            Source::Clause(position) => Some(self.session.database.owners[position]),
            Source::Assumption(position) => Some(self.session.assumptions[position].0),
            Source::Selector => None,
        }
    }
}

impl Scoped for Inputs<'_> {
    fn place(&self, position: usize) -> Option<Place> {
        let Source::Clause(position) = self.source(position) else { return None };
        Some(self.session.database.place(position))
    }

    fn is_open(&self, scope: u64) -> bool {
        self.session.database.is_open(scope)
    }

    fn work(&self) -> u64 {
        self.session.database.search_work()
    }

    fn proof(&self) -> &Refutation {
        self.proof.get_or_init(|| self.session.database.solver.refutation())
    }

    fn unseen_leaves(&self, seen: &mut Seen) -> Vec<usize> {
        let database = &self.session.database;
        let numbering = (database.replacements, database.solver.statistics().reclaimed);
        if seen.numbering != numbering {
            *seen = Seen { numbering, ..Seen::default() };
        }
        database.solver.unseen_leaves(&mut seen.steps)
    }

    fn number(&self) -> u64 {
        self.session.question
    }

    fn scopes(&self) -> Vec<(u64, Range<usize>)> {
        self.session.database.scope_ranges()
    }

    fn stored(&self, index: usize) -> (usize, &[Lit]) {
        (self.session.database.owners[index], &self.session.database.clauses[index])
    }

    fn assumptions(&self) -> &[(usize, Lit)] {
        &self.session.assumptions
    }

    fn fingerprint(&self, is_member: &dyn Fn(usize) -> bool) -> u64 {
        let Session { additions, assumptions, compound, part_count, .. } = self.session;
        let mut hasher = FxHasher::default();
        (0..*part_count)
            .zip(additions)
            .filter(|&(part, _)| is_member(part))
            .for_each(|count| count.hash(&mut hasher));
        for (at, (_, lit)) in
            assumptions.iter().enumerate().filter(|(_, (part, _))| is_member(*part))
        {
            // The literal of a compound assumption is new in each query.
            match compound.binary_search_by_key(&at, |&(at, _)| at) {
                Ok(found) => compound[found].1.hash(&mut hasher),
                Err(_) => lit.hash(&mut hasher),
            }
        }
        hasher.finish()
    }

    fn allowed(&self, tree: &Tree, mut vars: Vec<Var>) -> Allowed {
        let Session { database, assumptions, .. } = self.session;
        vars.sort_unstable();
        vars.dedup();
        let assumed = assumptions.iter().filter(|(_, lit)| vars.binary_search(&lit.var()).is_ok());
        let stated =
            vars.iter().flat_map(|&v| database.parts_of(v).map(move |p| (p, v.positive())));
        let occurrences =
            stated.chain(assumed.copied()).map(|(part, lit)| (lit, tree.node_of(part)));
        Allowed::at_cuts(tree, false, occurrences)
    }
}

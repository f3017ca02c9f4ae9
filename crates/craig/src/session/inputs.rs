//! The inputs of a query's proof, as the engines see them.

use std::sync::OnceLock;

use craig_interpolate::{Allowed, Leaves, Place, Scoped, Tree};
use craig_logic::{Lit, Var};
use craig_proofs::Refutation;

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

impl<'a> Inputs<'a> {
    /// The proof, if one was recorded.
    pub(super) fn proof(&self) -> Option<&'a Refutation> {
        let database = &self.session.database;
        database.records_proofs().then(|| self.proof.get_or_init(|| database.solver.refutation()))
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

    fn everything(&self) -> Vec<(Place, usize, &[Lit])> {
        let d = &self.session.database;
        (0..d.clauses.len()).map(|at| (d.place(at), d.owners[at], &d.clauses[at])).collect()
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

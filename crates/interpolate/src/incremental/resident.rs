//! A solver for each side that stays from query to query.
//!
//! A clause of a scope carries the negation of a selector, which every query assumes while the scope
//! is open. So closing it drops its clauses and what was learned from them, and nothing else.

use std::collections::BTreeMap;

use craig_logic::{ClauseSink, Cnf, Lit, Polarity, Signature, Var};
use craig_solvers::{Cdcl, Config};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Place, Scoped, side_of};
use crate::engines::sides::{Shared, SideSolver, Sides};
use crate::problem::{Side, Tree};
use crate::run::{Settings, scaled};

/// The solvers are never renewed for fewer popped clauses and selectors than this.
const MIN_DEAD: usize = 2000;
/// A side is simplified again when it has grown by this fraction, as that reads all of it.
const SIMPLIFY_GROWTH: f64 = 0.25;

/// The loaded clauses of one scope.
#[derive(Debug, Default)]
struct Scope {
    selector: Option<Lit>,
    indices: FxHashSet<usize>,
    /// [`Resident::load_all_of_a`] has seen the indices below this.
    seen: usize,
    /// By side, over the caller's variables.
    clauses: [Cnf; 2],
}

#[derive(Debug, Default)]
pub(super) struct Resident {
    /// Absent at first, and while they are lent.
    solvers: Option<[Cdcl; 2]>,
    /// By side: the literals that it has had, which its solver may have forgotten.
    signatures: [Signature; 2],
    /// By side: the clauses that its solver held when it last simplified, and those added since.
    loads: [(usize, usize); 2],
    /// The solvers' variable for each of the caller's, and the reverse; a selector has none.
    inner: FxHashMap<Var, Var>,
    outer: Vec<Option<Var>>,
    scopes: BTreeMap<u64, Scope>,
    /// The clauses and selectors of closed scopes that the solvers still hold.
    dead: usize,
}

impl Resident {
    pub(super) fn var_count(&self) -> usize {
        self.outer.len()
    }

    /// The solvers' literal for one of the caller's.
    pub(super) fn inner(&mut self, lit: Lit) -> Lit {
        lit.with_var(*self.inner.entry(lit.var()).or_insert_with(|| {
            self.outer.push(Some(lit.var()));
            Var::new(self.outer.len() - 1)
        }))
    }

    /// The caller's variable for one of the solvers' that is no selector.
    pub(super) fn outer(&self, var: Var) -> Var {
        self.outer[var.index()].expect("a selector is not shared")
    }

    /// Like [`inner`](Self::inner), for a literal that `side` has.
    pub(super) fn mention(&mut self, side: Side, lit: Lit) -> Lit {
        let lit = self.inner(lit);
        self.signatures[side.index()].add(lit.var(), Polarity::of(lit));
        lit
    }

    /// Those of the caller's `clauses` whose variables the solvers know, over their own.
    pub(super) fn known_clauses(
        &self,
        clauses: impl IntoIterator<Item = impl AsRef<[Lit]>>,
    ) -> Cnf {
        let inner = |lit: &Lit| Some(lit.with_var(*self.inner.get(&lit.var())?));
        clauses
            .into_iter()
            .filter_map(|clause| clause.as_ref().iter().map(inner).collect::<Option<Vec<_>>>())
            .collect()
    }

    /// The caller's clauses for some over the solvers' variables.
    pub(super) fn outer_clauses(&self, clauses: &Cnf) -> Cnf {
        clauses.map_literals(|lit| Some(lit.with_var(self.outer(lit.var()))))
    }

    /// The loaded clauses of the open scopes.
    pub(super) fn clause_count(&self) -> usize {
        self.scopes.values().map(|scope| scope.indices.len()).sum()
    }

    /// A literal that no clause has yet.
    pub(super) fn selector(&mut self) -> Lit {
        self.dead += 1;
        self.outer.push(None);
        Var::new(self.outer.len() - 1).positive()
    }

    /// Drops the scopes that are no longer open, and starts afresh if they were most of it all.
    pub(super) fn close_scopes(&mut self, is_open: impl Fn(u64) -> bool, settings: &Settings) {
        for (_, scope) in self.scopes.extract_if(.., |&scope, _| !is_open(scope)) {
            self.dead += scope.indices.len() + 1;
            for solver in self.solvers.iter_mut().flatten() {
                solver.add_clause(scope.selector.map(|selector| !selector).as_slice());
            }
        }
        if self.solvers.is_some() && self.dead <= MIN_DEAD + self.clause_count() {
            return;
        }
        let scopes = std::mem::take(self).scopes;
        let config = Config { seed: settings.seed, ..Config::for_short_calls() };
        self.solvers = Some([(); 2].map(|()| Cdcl::new(config.clone())));
        for (number, Scope { indices, seen, clauses, .. }) in scopes {
            let scope = self.scope(number);
            (scope.indices, scope.seen) = (indices, seen);
            for side in [Side::A, Side::B] {
                clauses[side.index()].iter().for_each(|clause| self.add(number, side, clause));
            }
        }
    }

    /// Adds the caller's `clause` to `side`, unless it is there already.
    pub(super) fn load(&mut self, place: Place, side: Side, clause: &[Lit]) {
        if self.scope(place.scope).indices.insert(place.index) {
            self.add(place.scope, side, clause);
        }
    }

    /// Loads all clauses of A, the latest scopes first, but for scopes that would have it look at
    /// more than `limit` new ones in all.
    pub(super) fn load_all_of_a(&mut self, inputs: &impl Scoped, tree: &Tree, mut limit: usize) {
        for (scope, indices) in
            inputs.scopes().into_iter().rev().filter(|(_, indices)| !indices.is_empty())
        {
            let start = self.scope(scope).seen.max(indices.start);
            if indices.end - start > limit {
                continue;
            }
            (self.scope(scope).seen, limit) = (indices.end, limit - (indices.end - start));
            for index in start..indices.end {
                let (part, clause) = inputs.stored(index);
                if side_of(tree, part) == Side::A {
                    self.load(Place { scope, index }, Side::A, clause);
                }
            }
        }
    }

    fn scope(&mut self, number: u64) -> &mut Scope {
        self.scopes.entry(number).or_insert_with(|| {
            let selector = (number != 0).then(|| {
                self.outer.push(None);
                Var::new(self.outer.len() - 1).positive()
            });
            Scope { selector, ..Scope::default() }
        })
    }

    fn add(&mut self, scope: u64, side: Side, clause: &[Lit]) {
        let mut guarded: Vec<Lit> = clause.iter().map(|&lit| self.mention(side, lit)).collect();
        let scope = self.scope(scope);
        scope.clauses[side.index()].push(clause);
        guarded.extend(scope.selector.map(|selector| !selector));
        self.loads[side.index()].1 += 1;
        if let Some(solvers) = &mut self.solvers {
            solvers[side.index()].add_clause(&guarded);
        }
    }

    /// The sides under the `assumptions` of each, and their solvers.
    pub(super) fn lend(
        &mut self,
        assumptions: [Vec<Lit>; 2],
        inputs: &impl Scoped,
        tree: &Tree,
        settings: &Settings,
    ) -> (Sides, [Cdcl; 2]) {
        let (interrupt, parameters) = (&settings.interrupt, settings.parameters());
        let [a, b] = &self.signatures;
        let mut shared: Vec<Var> = a.vars().filter(|&var| b.contains(var)).collect();
        let allowed = inputs.allowed(tree, shared.iter().map(|&var| self.outer(var)).collect());
        shared.retain(|&var| allowed.allows(0, self.outer(var).positive()));
        let selectors: Vec<Lit> = self.scopes.values().filter_map(|scope| scope.selector).collect();
        let mut solvers =
            self.solvers.take().expect("closing scopes makes them").into_iter().zip(assumptions);
        let [(a, of_a), (b, of_b)] = std::array::from_fn(|side| {
            let (mut solver, own) = solvers.next().expect("there are two");
            let assumptions = [&selectors[..], &own].concat();
            solver.set_interrupt(interrupt);
            solver.reserve_vars(self.outer.len());
            shared
                .iter()
                .copied()
                .chain(assumptions.iter().map(|lit| lit.var()))
                .for_each(|var| solver.freeze(var));
            let (simplified, added) = self.loads[side];
            if added as u64 > scaled(simplified as u64, SIMPLIFY_GROWTH) {
                (0..=parameters.side_simplifications).for_each(|_| solver.simplify());
                self.loads[side] = (simplified + added, 0);
            }
            (SideSolver::described(assumptions, self.signatures[side].clone()), solver)
        });
        (Sides { shared: Shared::new(shared.clone(), shared), solvers: [a, b] }, [of_a, of_b])
    }

    pub(super) fn take_back(&mut self, solvers: [Cdcl; 2]) {
        self.solvers = Some(solvers);
    }
}

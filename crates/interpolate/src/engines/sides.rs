//! A solver for each side of a cut alone, for engines that ask many questions about the shared
//! variables.

use std::sync::Arc;

use craig_logic::{ClauseSink, Cnf, Interrupt, Lit, Signature, Var};
use craig_proofs::ClauseId;
use craig_solvers::Cdcl;

use super::evidence::{Derivation, Step};
use crate::problem::Side;

/// The shared variables of a cut. Every solver of its sides has the same variable for a shared one,
/// and keeps it frozen.
pub(crate) struct Shared {
    /// The problem's variables and the solvers' for them, both in ascending order.
    pub(crate) outer: Vec<Var>,
    pub(crate) inner: Vec<Var>,
    /// By variable of the solvers: its position in those lists.
    positions: Vec<u32>,
}

impl Shared {
    pub(crate) fn new(outer: Vec<Var>, inner: Vec<Var>) -> Arc<Self> {
        debug_assert!(outer.is_sorted() && inner.is_sorted() && outer.len() == inner.len());
        let mut positions = vec![0; inner.last().map_or(0, |last| last.index() + 1)];
        (0..).zip(&inner).for_each(|(position, var)| positions[var.index()] = position);
        Arc::new(Self { outer, inner, positions })
    }

    /// The problem's variables `outer`, which the solvers number from zero.
    pub(crate) fn dense(outer: Vec<Var>) -> Arc<Self> {
        let inner = Var::range(outer.len()).collect();
        Self::new(outer, inner)
    }

    /// Just those of the problem's variables that are in `support`.
    pub(crate) fn restricted(&self, support: &[Var]) -> Arc<Self> {
        Self::new(support.to_vec(), support.iter().filter_map(|&var| self.to_inner(var)).collect())
    }

    pub(crate) fn len(&self) -> usize {
        self.inner.len()
    }

    /// The position in [`inner`](Self::inner) of one of its variables.
    #[inline]
    pub(crate) fn position(&self, var: Var) -> usize {
        self.positions[var.index()] as usize
    }

    /// The problem's variable for a shared one of the solvers.
    pub(crate) fn to_outer(&self, var: Var) -> Var {
        self.outer[self.position(var)]
    }

    /// The solvers' variable for one of the problem, if it is shared.
    pub(crate) fn to_inner(&self, var: Var) -> Option<Var> {
        Some(self.inner[self.outer.binary_search(&var).ok()?])
    }

    /// The clauses of the problem that `clauses` of the solvers' shared variables stand for.
    pub(crate) fn outer_clauses(&self, clauses: &Cnf) -> Cnf {
        clauses.map_literals(|lit| Some(lit.with_var(self.to_outer(lit.var()))))
    }
}

/// One side's clauses, with most local variables eliminated.
#[derive(Default)]
pub(crate) struct SideSolver {
    pub(crate) solver: Cdcl,
    /// The literals under which the solver's clauses are the side.
    pub(crate) assumptions: Vec<Lit>,
    /// At least the shared literals that the solver's clauses have.
    pub(crate) signature: Signature,
    /// The work of making a copy.
    pub(crate) copying: u64,
    /// If evidence is wanted: how the solver's clauses follow from the side's, and the cut's variable for
    /// each of its own.
    pub(super) origin: Option<(Vec<Step>, Vec<Var>)>,
}

impl SideSolver {
    /// A side whose solver the caller keeps to itself.
    pub(crate) fn described(assumptions: Vec<Lit>, signature: Signature) -> Arc<Self> {
        Arc::new(Self { assumptions, signature, ..Self::default() })
    }

    /// The steps that derive the solver's clauses.
    pub(crate) fn origin(&self) -> Vec<Step> {
        self.origin.as_ref().map(|origin| origin.0.clone()).unwrap_or_default()
    }

    /// The step that derives `roots` as a copy of the solver has, if evidence is wanted.
    pub(crate) fn derivation(&self, copy: &Cdcl, roots: Vec<ClauseId>) -> Option<Step> {
        Some(Derivation::of(copy, roots, &self.origin.as_ref()?.1).into_step())
    }

    /// A copy of the solver that holds the side and needs no assumption.
    pub(crate) fn copy(&self, interrupt: &Interrupt) -> Cdcl {
        let mut solver = self.solver.clone();
        solver.set_interrupt(interrupt);
        self.assumptions.iter().for_each(|&lit| solver.add_clause(&[lit]));
        solver
    }
}

/// The solvers of both sides.
#[derive(Clone)]
pub(crate) struct Sides {
    pub(crate) shared: Arc<Shared>,
    pub(crate) solvers: [Arc<SideSolver>; 2],
}

impl Sides {
    pub(crate) fn get(&self, side: Side) -> &SideSolver {
        &self.solvers[side.index()]
    }
}

//! The search for a support with few atoms, as an engine of the portfolio.

use craig_logic::Var;

use super::{Copies, Event, SupportSearch};
use crate::engines::equivalences::is_narrow;
use crate::engines::sides::Sides;
use crate::engines::{Bid, Board, Context, Engine, Finding, Report, Scope, Support, Turn};
use crate::problem::{Partition, Side};
use crate::run::tuning::cost::SCAN_PER_LITERAL;
use crate::run::{Cost, scaled};

/// The first differences need an atom each in any case, so this many are added to their number.
const PRIOR_DIFFERENCES: usize = 12;
/// A redundant cut is expected to have a support of so many atoms, until the search knows better.
const PRIOR_ATOMS: usize = 4;

/// The gates that an interpolant over so many `atoms` is expected to have, given the best so far.
pub(crate) fn gates_over(atoms: usize, board: &Board) -> Option<usize> {
    let best = board.best.as_ref()?;
    Some((best.gates() * atoms / best.interpolant.atom_count().max(1)).min(atoms * atoms))
}

pub(crate) struct SupportEngine<'a> {
    context: Context<'a>,
    phase: Phase,
}

enum Phase {
    /// It is not known yet whether the cut is redundant.
    Looking,
    Preparing,
    /// With the atoms of a hitting set, while that looks like staying small.
    Searching(Box<SupportSearch>, Option<usize>),
}

impl<'a> SupportEngine<'a> {
    pub(crate) fn new(context: Context<'a>) -> Self {
        let is_narrow =
            is_narrow(context.literal_count() as usize, context.shared.len(), context.parameters());
        Self { context, phase: if is_narrow { Phase::Preparing } else { Phase::Looking } }
    }

    /// A search on the simplified clauses of `sides`.
    fn start(&self, sides: &Sides) -> SupportSearch {
        let Context { settings, interrupt, .. } = &self.context;
        let [a, b] =
            [Side::A, Side::B].map(|side| sides.get(side).copy(interrupt).simplified_clauses());
        // The two solvers use the same numbers for different local variables.
        let apart = |var: Var| {
            if sides.shared.inner.binary_search(&var).is_ok() {
                var
            } else {
                Var::new(a.var_count() + var.index())
            }
        };
        let b = b.map_literals(|lit| Some(lit.with_var(apart(lit.var()))));
        let copies = Copies::new(
            &[&a, &b].into_iter().collect::<Partition>(),
            &sides.shared.inner,
            settings,
            interrupt,
        );
        SupportSearch::new(copies, vec![1; sides.shared.len()], Cost::MAX)
    }
}

impl Engine for SupportEngine<'_> {
    fn bid(&self, board: &Board) -> Option<Bid> {
        let is_small =
            self.context.literal_count() <= self.context.parameters().support_small_literals;
        let atoms = match self.phase {
            _ if !board.is_refuted => return None,
            Phase::Looking => {
                let work = scaled(4 * self.context.literal_count(), SCAN_PER_LITERAL);
                return Some(Bid::expecting(gates_over(PRIOR_ATOMS, board)?).at_once(work));
            }
            Phase::Preparing => Some(PRIOR_ATOMS),
            Phase::Searching(_, atoms) => atoms,
        };
        // Without a sign of a small support, only a small problem is worth the search.
        let gates = match atoms.filter(|_| self.context.is_redundant()) {
            Some(atoms) => gates_over(atoms.max(1), board)?,
            None => board.gates().filter(|_| is_small)?,
        };
        Some(Bid { solvers: [Some(Scope::Whole); 2], ..Bid::expecting(gates) })
    }

    fn advance(&mut self, turn: Turn, board: &Board) -> Report {
        let parameters = self.context.parameters();
        let (mut search, before) = match std::mem::replace(&mut self.phase, Phase::Preparing) {
            Phase::Looking => {
                self.context.is_redundant();
                return Report::running(turn.slice, []);
            }
            Phase::Preparing => {
                let sides = board.sides([Scope::Whole; 2], &self.context);
                (Box::new(self.start(&sides.expect("the bid asks for them"))), 0)
            }
            Phase::Searching(search, _) => {
                let before = search.work();
                (search, before)
            }
        };
        if let Some(best) = &board.best {
            let atoms = best.interpolant.atom_count() as u64;
            let wanted = (scaled(atoms, parameters.support_gain) + 1).min(atoms);
            search.bound = search.bound.min(wanted.into());
        }
        let event = search.advance(search.work() + turn.slice);
        let (size, count) =
            (search.differences.greedy().map_or(0, |atoms| atoms.len()), search.differences.len());
        // Where the shared atoms are not redundant, nearly every difference needs one more.
        let is_saturating =
            size as f64 <= parameters.support_saturation * (count + PRIOR_DIFFERENCES) as f64;
        let is_promising = is_saturating && size <= parameters.support_max_atoms;
        let total = search.work();
        self.phase = Phase::Searching(search, is_promising.then_some(size));
        match event {
            Event::Paused => Report::running(total - before, []),
            Event::Exhausted => Report::over(total - before, []),
            Event::Cheaper(vars) => {
                let vars = vars.into_iter().map(|var| self.context.shared.to_outer(var)).collect();
                Report::running(total - before, [Finding::Support(Support { vars, work: total })])
            }
        }
    }
}

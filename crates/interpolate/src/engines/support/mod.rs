//! Finding few shared atoms that suffice for an interpolant: a support.
//!
//! Each part gets its own copy of an atom, and a selector makes the copies equal. A set of atoms is a
//! support if the parts are contradictory under its selectors. A model shows a *difference*, a set of
//! atoms on which the copies disagree, and every support has an atom of every difference. So the
//! cheapest support is an implicit hitting set (Davies and Bacchus, 2011), which is also how ABC's
//! `runeco` chooses the divisors of a patch (Dao and others, 2018).

mod copies;
mod engine;
mod hitting_set;

use craig_logic::Var;
use craig_solvers::{Budget, Status};

pub(crate) use self::copies::Copies;
pub(crate) use self::engine::{SupportEngine, gates_over};
use self::hitting_set::{Exact, Family};
use crate::run::{Cost, scaled};

/// The conflict limit for making one difference smaller.
const DIFFERENCE_CONFLICTS: u64 = 1000;
/// After so many conflicts, an extension of a hitting set is given up for a new hitting set.
const EXTENSION_CONFLICTS: u64 = 300;
/// The conflict limit for one attempt to delete an atom from a support.
const DELETION_CONFLICTS: u64 = 2000;
/// One exact hitting set may take this fraction of the search's work so far.
const EXACT_FRACTION: f64 = 0.3;

/// The search for a cheapest support. Atoms are known by their positions in [`Copies`].
pub(crate) struct SupportSearch {
    copies: Copies,
    differences: Family,
    /// Only a support that costs less than this is wanted.
    bound: Cost,
    phase: Phase,
}

enum Phase {
    /// A hitting set of the differences is to be chosen.
    Choosing,
    /// These atoms are tried, and extended by one of each new difference while they are no support.
    Extending(Vec<usize>, Origin),
    /// These atoms are a support, and so many from the front could not be deleted.
    Shrinking(Vec<usize>, usize),
}

/// Where a set of atoms comes from, which says how much it is worth.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Origin {
    /// It is a cheap hitting set, and is decided whatever that takes.
    Chosen,
    /// It extends such a set, and is given up when it is hard to decide or costs too much. The next
    /// hitting set is smaller, and so mostly easier.
    Extended,
    /// No cheap hitting set was found. A dearer one still leads to new differences, and may shrink to
    /// a cheaper support, so it is extended until it is one.
    LastResort,
}

/// Why a search has stopped.
pub(crate) enum Event {
    /// The work ran out or the interrupt was raised.
    Paused,
    /// This support, in ascending order, is cheaper than the bound was, and is the bound from now on.
    Cheaper(Vec<Var>),
    /// No support is cheaper than the bound.
    Exhausted,
}

impl SupportSearch {
    /// A search among the atoms of `copies`, with these `costs`, for a support below `bound`.
    pub(crate) fn new(copies: Copies, costs: Vec<Cost>, bound: Cost) -> Self {
        Self { copies, differences: Family::new(costs), bound, phase: Phase::Choosing }
    }

    pub(crate) fn work(&self) -> u64 {
        self.copies.work() + self.differences.work()
    }

    /// Searches until there is news, or the [`work`](Self::work) has reached `limit`.
    pub(crate) fn advance(&mut self, limit: u64) -> Event {
        while self.work() < limit {
            let event = match std::mem::replace(&mut self.phase, Phase::Choosing) {
                Phase::Choosing => self.choose(),
                Phase::Extending(atoms, origin) => self.extend(atoms, origin, limit),
                Phase::Shrinking(atoms, needed) => self.shrink(atoms, needed),
            };
            if let Some(event) = event {
                return event;
            }
        }
        Event::Paused
    }

    fn choose(&mut self) -> Option<Event> {
        let greedy = self.differences.greedy();
        let budget = scaled(self.work(), EXACT_FRACTION);
        self.phase = match greedy {
            None => return Some(Event::Exhausted),
            Some(atoms) if self.differences.cost(&atoms) < self.bound => {
                Phase::Extending(atoms, Origin::Chosen)
            }
            Some(atoms) => match self.differences.below(self.bound, budget) {
                Exact::Found(atoms) => Phase::Extending(atoms, Origin::Chosen),
                Exact::None => return Some(Event::Exhausted),
                Exact::Unknown => Phase::Extending(atoms, Origin::LastResort),
            },
        };
        None
    }

    fn extend(&mut self, mut atoms: Vec<usize>, origin: Origin, limit: u64) -> Option<Event> {
        let budget = match origin {
            Origin::Extended => Budget::conflicts(EXTENSION_CONFLICTS),
            Origin::Chosen | Origin::LastResort => Budget::work(limit - self.work()),
        };
        match self.copies.solve(&atoms, budget) {
            Status::Unknown if origin == Origin::Extended => {}
            Status::Unknown => {
                self.phase = Phase::Extending(atoms, origin);
                return Some(Event::Paused);
            }
            Status::Unsatisfiable => {
                self.copies.keep_core(&mut atoms);
                // The dearest come last, and are deleted first.
                atoms.sort_by_key(|&atom| self.differences.cost(&[atom]));
                self.phase = Phase::Shrinking(atoms, 0);
            }
            Status::Satisfiable => {
                atoms.push(self.learn_difference(&atoms)?);
                if origin == Origin::LastResort {
                    self.phase = Phase::Extending(atoms, origin);
                } else if self.differences.cost(&atoms) < self.bound {
                    self.phase = Phase::Extending(atoms, Origin::Extended);
                }
            }
        }
        None
    }

    fn shrink(&mut self, mut atoms: Vec<usize>, mut needed: usize) -> Option<Event> {
        if needed == atoms.len() {
            let cost = self.differences.cost(&atoms);
            return (cost < self.bound).then(|| {
                self.bound = cost;
                Event::Cheaper(self.copies.vars(&atoms))
            });
        }
        let rest = &atoms[..atoms.len() - 1];
        let status = if self.differences.is_hit_by(rest) {
            self.copies.solve(rest, Budget::conflicts(DELETION_CONFLICTS))
        } else {
            Status::Unknown
        };
        if status == Status::Unsatisfiable {
            let mut kept = atoms[..needed].to_vec();
            self.copies.keep_core(&mut kept);
            self.copies.keep_core(&mut atoms);
            needed = kept.len();
        } else {
            if status == Status::Satisfiable {
                self.learn_difference(rest);
            }
            atoms[needed..].rotate_right(1);
            needed += 1;
        }
        self.phase = Phase::Shrinking(atoms, needed);
        None
    }

    /// Records a small difference near the latest model, in which the atoms `equal` agree. Returns
    /// its most useful member.
    fn learn_difference(&mut self, equal: &[usize]) -> Option<usize> {
        let order = self.differences.by_usefulness();
        let budget = Budget::conflicts(DIFFERENCE_CONFLICTS);
        let difference = self.copies.small_difference(equal, &order, budget);
        let best = order.into_iter().rfind(|atom| difference.binary_search(atom).is_ok());
        log::trace!("{} atoms are no support: {} others differ", equal.len(), difference.len());
        self.differences.add(difference);
        best
    }
}

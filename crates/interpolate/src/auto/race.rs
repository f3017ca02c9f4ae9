//! The solver and the two cube enumerations, advancing in rounds of counted work.

use craig_proofs::Refutation;
use craig_solvers::{Budget, Cdcl, Status};

use crate::cubes::{Enumeration, Progress};
use crate::pipeline::Halt;
use crate::run::Run;
use crate::sides::Sides;
use crate::{Effort, Side};

const FIRST_SLICE: u64 = 100_000;
/// Pruning and factoring rarely shrink an enumeration by more than this.
const LITERALS_PER_GATE: usize = 16;

/// The work that the enumerations may spend once a proof has given a result.
pub(super) fn enumeration_budget(run: &Run) -> u64 {
    run.budget(1.5, 8.0)
}

pub(super) struct Race {
    /// The search for a proof, and its latest status.
    solver: Option<(Status, Cdcl)>,
    /// The more promising direction first.
    enumerations: Vec<Enumeration>,
    started: bool,
    /// The work given to the leading enumeration so far.
    spent: u64,
    /// What had been spent when an enumeration first completed.
    first_finish: Option<u64>,
}

impl Race {
    pub(super) fn new(solver: Option<(Status, Cdcl)>) -> Self {
        Self { solver, enumerations: Vec::new(), started: false, spent: 0, first_finish: None }
    }

    pub(super) fn start_enumerations(&mut self, sides: &Sides) {
        self.enumerations = [Side::A, Side::B].map(|side| Enumeration::new(sides, side)).into();
        self.started = true;
    }

    pub(super) fn is_solving(&self) -> bool {
        self.solver.is_some()
    }

    /// The most promising enumeration, unless one has completed.
    pub(super) fn leader(&self) -> Option<&Enumeration> {
        self.enumerations.first().filter(|_| self.first_finish.is_none())
    }

    /// One round: the leader on one thread, and the solver and the other direction on a second.
    /// Returns the work handed out.
    pub(super) fn advance(&mut self, run: &Run) -> u64 {
        let slice = FIRST_SLICE.max(self.spent / 8);
        self.spent += slice;
        let leading = self.enumerations.len().min(1);
        let (leader, trailer) = self.enumerations.split_at_mut(leading);
        let solver = &mut self.solver;
        let trailing = if solver.is_some() { slice / 4 } else { slice };
        let solving = if trailer.is_empty() { slice } else { slice - trailing };
        run.workers.join(
            (self.spent / 200) as usize,
            || leader.iter_mut().for_each(|enumeration| enumeration.advance(slice)),
            || {
                for enumeration in trailer.iter_mut() {
                    enumeration.advance(trailing);
                }
                if let Some((status, solver)) = solver {
                    *status = solver.solve(&[], Budget::work(solving));
                }
            },
        );
        // Short clauses exclude most, so their direction is likely to end first.
        self.enumerations.sort_by_key(|enumeration| {
            let clauses = enumeration.clauses();
            16 * (clauses.literals().len() + 100) / (clauses.len() + 1)
        });
        2 * slice
    }

    /// The proof, once the solver has it. Sets `work` to what the solver has spent.
    pub(super) fn take_proof(&mut self, work: &mut u64) -> Result<Option<Refutation>, Halt> {
        if let Some((_, solver)) = &self.solver {
            *work = solver.work().max(if self.started { *work } else { 0 });
        }
        match self.solver.take_if(|(status, _)| *status != Status::Unknown) {
            Some((Status::Satisfiable, solver)) => Err(Halt::Satisfiable(Some(solver.model()))),
            finished => Ok(finished.map(|(_, solver)| solver.into_refutation())),
        }
    }

    pub(super) fn take_finished(&mut self) -> Result<Vec<Enumeration>, Halt> {
        if self.enumerations.iter().any(|e| e.progress() == Progress::Satisfiable) {
            return Err(Halt::Satisfiable(None));
        }
        let complete = |enumeration: &mut Enumeration| enumeration.progress() == Progress::Complete;
        let finished: Vec<Enumeration> = self.enumerations.extract_if(.., complete).collect();
        if !finished.is_empty() {
            self.first_finish.get_or_insert(self.spent);
        }
        Ok(finished)
    }

    /// Drops the enumerations with more than `literals`; returns whether any is left.
    pub(super) fn drop_larger_than(&mut self, literals: usize) -> bool {
        self.enumerations.retain(|enumeration| enumeration.clauses().literals().len() <= literals);
        !self.enumerations.is_empty()
    }

    /// Drops what cannot beat a result of `best` gates; returns whether the race goes on.
    pub(super) fn prune(&mut self, best: Option<usize>, run: &Run) -> bool {
        let literals = best.map_or(usize::MAX, |gates| LITERALS_PER_GATE * (gates + 8));
        let enumerating = self.drop_larger_than(literals.min(run.settings.size_limit));
        let deadline = match (self.first_finish, best) {
            (_, None) => u64::MAX,
            (_, Some(0)) => 0,
            (Some(spent), _) if run.settings.effort == Effort::High => 2 * spent + 10 * FIRST_SLICE,
            (Some(spent), _) => spent + FIRST_SLICE,
            (None, _) => enumeration_budget(run),
        };
        self.spent < deadline && (enumerating || self.is_solving() || !self.started)
    }
}

//! The `auto` system on one cut: several engines side by side, and the smallest result delivered.
//!
//! Every decision depends on counted work alone, so the result is the same on any number of
//! threads and under any load.

mod candidates;
mod race;

use std::borrow::Cow;
use std::cell::OnceCell;

use craig_proofs::Refutation;
use craig_solvers::{Budget, Native};

use self::candidates::Candidates;
use self::race::Race;
use super::plan;
use crate::compact::compact;
use crate::engines::sides::Sides;
use crate::problem::{Confined, Interpolant, PartitionCut};
use crate::run::tuning::cost;
use crate::run::tuning::race::{ENGINES, HEAD_START};
use crate::run::{Effort, Error, Halt, Run, Solver, estimate_work, refute};

/// The smallest interpolant that can be found for `cut`.
pub(super) fn smallest(
    cut: &PartitionCut,
    given: Option<&Refutation>,
    run: &mut Run,
) -> Result<Interpolant, Halt> {
    let sides = OnceCell::new();
    let mut contest = Contest::start(cut, &sides, given, run)?;
    contest.race(u64::MAX, run)?;
    contest.refine(run)?;
    contest.into_winner(run)
}

/// The `cubes` system: the interpolant of whichever direction completes first.
pub(super) fn first_enumeration(cut: &PartitionCut, run: &mut Run) -> Result<Interpolant, Halt> {
    let sides = OnceCell::new();
    let mut contest = Contest::new(cut, &sides, run);
    contest.enter_engines(run);
    while contest.candidates.best_gates().is_none() {
        run.interrupt().check()?;
        if !contest.race.drop_larger_than(run.settings.size_limit) {
            return Err(Halt::Failed(Error::SizeLimit(format!(
                "cube enumeration passed the size limit of {} literals; the system mcmillan may do better",
                run.settings.size_limit
            ))));
        }
        run.statistics.work += run.stage("race", |run| contest.race.advance(run));
        for engine in contest.race.take_finished()? {
            run.work = engine.work();
            contest.candidates.add_finished(engine, run);
        }
    }
    let (interpolant, allowed) = contest.candidates.into_best(run).ok_or(Halt::OverBudget)?;
    Ok(compact(Confined { interpolant, allowed: &allowed }, None, run))
}

/// The solver and the engines at work on one cut, and the best that they have found.
pub(super) struct Contest<'a> {
    cut: &'a PartitionCut<'a>,
    /// Filled when the engines start, which borrow it.
    sides: &'a OnceCell<Sides>,
    race: Race<'a>,
    candidates: Candidates<'a>,
    proof: Option<Cow<'a, Refutation>>,
}

impl<'a> Contest<'a> {
    fn new(cut: &'a PartitionCut<'a>, sides: &'a OnceCell<Sides>, run: &Run) -> Self {
        let candidates = Candidates::new(cut, run.settings.lyndon);
        Self { cut, sides, race: Race::default(), candidates, proof: None }
    }

    /// Gives the native solver its head start, or takes another's proof.
    pub(super) fn start(
        cut: &'a PartitionCut<'a>,
        sides: &'a OnceCell<Sides>,
        given: Option<&'a Refutation>,
        run: &mut Run,
    ) -> Result<Self, Halt> {
        let mut contest = Self::new(cut, sides, run);
        let proof = match given {
            Some(proof) => Cow::Borrowed(proof),
            None if run.settings.solver == Solver::Native => {
                contest.race.enter_solver(run.stage("solve", |run| {
                    let mut solver = Native::prepare(cut.cnf(), &run.request(&cut.group_ends()));
                    (solver.solve(&[], Budget::work(HEAD_START)), solver)
                }));
                return Ok(contest);
            }
            None => Cow::Owned(refute(cut.cnf(), &cut.group_ends(), run)?),
        };
        run.work = estimate_work(cut.cnf().literals().len(), &proof);
        contest.add_proof(proof, run);
        Ok(contest)
    }

    /// Lets all take turns while one may still win, and the solver has spent at most `limit`.
    pub(super) fn race(&mut self, limit: u64, run: &mut Run) -> Result<(), Halt> {
        self.take_turns(limit, run).map_err(|halt| match self.candidates.best_gates() {
            Some(_) => halt.after_proof(),
            None => halt,
        })
    }

    fn take_turns(&mut self, limit: u64, run: &mut Run) -> Result<(), Halt> {
        loop {
            if let Some(proof) = self.race.take_proof(&mut run.work)? {
                self.add_proof(Cow::Owned(proof), run);
            }
            let is_stopped = run.interrupt().is_raised() || run.work > limit;
            if is_stopped || !self.race.prune(self.candidates.best_gates(), run) {
                return Ok(());
            }
            if self.sides.get().is_none() {
                // Preparing the sides reads every clause, which an easy proof does not pay for.
                if !self.race.is_solving() && run.budget(ENGINES) <= self.preparation() {
                    return Ok(());
                }
                self.enter_engines(run);
            }
            run.statistics.work += run.stage("race", |run| self.race.advance(run));
            for engine in self.race.take_finished()? {
                // The solver would have had about half of the rounds that this took.
                run.work = run.work.max(if self.race.is_solving() { engine.work() / 2 } else { 0 });
                self.candidates.add_finished(engine, run);
            }
        }
    }

    /// Gets more out of the proof and of unfinished engines, where that might still win.
    pub(super) fn refine(&mut self, run: &mut Run) -> Result<(), Halt> {
        match &self.proof {
            Some(proof) => self.candidates.refine_proof(proof, run),
            None => self.candidates.add_projections(None, run),
        }
        if run.settings.effort == Effort::High
            && let Some((side, lemmas)) = self.race.leader().and_then(|engine| engine.lemmas())
        {
            self.candidates.add_remainder(side, &lemmas, run)?;
        }
        Ok(())
    }

    /// The best result, compacted.
    pub(super) fn into_winner(self, run: &mut Run) -> Result<Interpolant, Halt> {
        drop((self.race, self.proof));
        let Some((interpolant, allowed)) = self.candidates.into_best(run) else {
            run.interrupt().check()?;
            return Err(Halt::OverBudget);
        };
        Ok(compact(Confined { interpolant, allowed: &allowed }, self.sides.get(), run))
    }

    fn add_proof(&mut self, proof: Cow<'a, Refutation>, run: &mut Run) {
        self.candidates.add_proof(&proof, run);
        self.proof = Some(proof);
    }

    fn preparation(&self) -> u64 {
        cost::PREPARE_PER_LITERAL * self.cut.cnf().literals().len() as u64
    }

    fn enter_engines(&mut self, run: &mut Run) {
        let sides =
            self.sides.get_or_init(|| run.stage("prepare", |run| Sides::new(self.cut, run)));
        run.statistics.work += self.preparation();
        self.race.enter_engines(plan::entrants(sides));
    }
}

//! What all stages of a run share: settings, budgets, threads, statistics, and why a run halts.

mod allowance;
mod choices;
mod error;
mod hints;
mod ledger;
mod parameter;
mod parameters;
mod settings;
mod solving;
mod statistics;
pub(crate) mod tuning;
mod workers;

use std::sync::Arc;
use std::time::Instant;

use craig_logic::{Cnf, Interrupt, Interrupted};
use craig_proofs::Refutation;

pub(crate) use self::allowance::{Allowance, Limited, stopped};
pub use self::choices::{
    Effort, ForgetMethod, Form, Retention, Solver, Strength, System, UnknownName,
};
pub use self::error::Error;
pub(crate) use self::error::Halt;
pub use self::hints::{Cost, Hints};
pub(crate) use self::ledger::{Ledger, Rate, scaled};
pub use self::parameter::Parameter;
pub(crate) use self::parameters::Parameters;
pub use self::settings::{Draft, DraftObserver, Observer, Settings, Tuning};
pub use self::solving::solve;
pub(crate) use self::solving::{
    estimate_work, is_satisfiable, prove_equal, refute, shrink_core, solver_for,
};
pub use self::statistics::{Stage, Statistics};
use self::tuning::replay::GRACE;
pub(crate) use self::workers::Workers;
use crate::problem::Interpolant;

/// The state that all stages of a run share.
pub(crate) struct Run<'a> {
    pub(crate) settings: &'a Settings,
    pub(crate) workers: Arc<Workers>,
    pub(crate) statistics: Statistics,
    pub(crate) ledger: Ledger,
    /// The clauses of A that the result of a single cut was made from.
    pub(crate) clauses: Option<Cnf>,
    /// Hears of this run's results as they improve, if they are results of the whole call.
    pub(crate) on_draft: DraftObserver,
    /// Whether this is one of many small runs, whose stages nobody hears of.
    is_inner: bool,
}

impl<'a> Run<'a> {
    pub(crate) fn new(settings: &'a Settings) -> Self {
        let ledger = Ledger::new(settings.bound(), settings.work_limit);
        Self {
            is_inner: false,
            ..Self::on(settings, Arc::new(Workers::new(settings.threads)), ledger)
        }
    }

    /// A run for a piece of a task, on the threads of `workers`.
    pub(crate) fn on(settings: &'a Settings, workers: Arc<Workers>, ledger: Ledger) -> Self {
        Self {
            settings,
            workers,
            statistics: Statistics::default(),
            ledger,
            clauses: None,
            on_draft: DraftObserver::default(),
            is_inner: true,
        }
    }

    /// A run for a piece of this one's task, which gets a `fraction` of the work that is left.
    pub(crate) fn piece(&self, fraction: f64) -> Self {
        Self::on(self.settings, Arc::clone(&self.workers), self.ledger.portion(fraction))
    }

    /// A run for a piece of the task that has to be done whatever it takes.
    pub(crate) fn unbounded(&self) -> Self {
        let ledger = Ledger::new(self.settings.bound(), u64::MAX);
        Self::on(self.settings, Arc::clone(&self.workers), ledger)
    }

    /// A run for a second attempt at the same task, with all the work that is left.
    pub(crate) fn attempt(&self) -> Self {
        Self { is_inner: self.is_inner, ..self.piece(1.0) }
    }

    /// Runs `job` with a ledger of its own, so that what it finds does not count as the call's answer.
    pub(crate) fn apart<T>(&mut self, job: impl FnOnce(&mut Self) -> T) -> T {
        let mut own = self.ledger;
        self.ledger = own.portion(1.0);
        let result = job(self);
        own.charge(self.ledger.spent());
        self.ledger = own;
        result
    }

    /// Like [`apart`](Self::apart), where `job` may spend no more than `work`.
    pub(crate) fn within<T>(&mut self, work: u64, job: impl FnOnce(&mut Self) -> T) -> T {
        self.apart(|run| {
            run.ledger = run.ledger.capped(work);
            job(run)
        })
    }

    /// Counts the stages and the work of an [`attempt`](Self::attempt). If it `has_won`, the result is its own.
    pub(crate) fn absorb(&mut self, attempt: Run, has_won: bool) {
        let Run { mut statistics, ledger, .. } = attempt;
        self.statistics.stages.append(&mut statistics.stages);
        self.ledger.charge(ledger.spent());
        if has_won {
            self.statistics =
                Statistics { stages: std::mem::take(&mut self.statistics.stages), ..statistics };
        }
        self.statistics.cut_short |= !has_won && self.interrupt().is_raised();
    }

    pub(crate) fn is_inner(&self) -> bool {
        self.is_inner
    }

    /// The statistics, with the work that the ledger has counted.
    pub(crate) fn finish(self) -> Statistics {
        let (first_work, first_gates) = (self.ledger.solving(), self.ledger.first_gates());
        Statistics { work: self.ledger.spent(), first_work, first_gates, ..self.statistics }
    }

    /// How prominent this run's lines are in the log.
    pub(crate) fn log_level(&self) -> log::Level {
        if self.is_inner { log::Level::Trace } else { log::Level::Info }
    }

    pub(crate) fn interrupt(&self) -> &'a Interrupt {
        &self.settings.interrupt
    }

    pub(crate) fn parameters(&self) -> &'a Parameters {
        self.settings.parameters()
    }

    /// Runs `job`, which turns what has been found into a result. If the interrupt stops it, it gets
    /// a short time more, so that the finding is not lost.
    pub(crate) fn despite_interrupt<T>(
        &mut self,
        job: impl Fn(&Run) -> Result<T, Interrupted>,
    ) -> Result<T, Interrupted> {
        self.stage("replay", |run| job(run)).or_else(|Interrupted| {
            let settings = Settings {
                interrupt: Interrupt::new().with_time_limit(GRACE),
                ..self.settings.clone()
            };
            self.statistics.cut_short = true;
            self.stage("replay", |run| {
                job(&Run::on(&settings, Arc::clone(&run.workers), run.ledger))
            })
        })
    }

    /// Runs and times `job`. Consecutive stages of one name count as one.
    pub(crate) fn stage<T>(&mut self, name: &'static str, job: impl FnOnce(&Self) -> T) -> T {
        if !self.is_inner {
            self.settings.on_stage.notify(name);
        }
        if self.statistics.stages.last().is_none_or(|last| last.name != name) {
            log::log!(self.log_level(), "stage {name}");
        }
        let start = Instant::now();
        let result = job(self);
        let stages = &mut self.statistics.stages;
        match stages.last_mut() {
            Some(last) if last.name == name => last.duration += start.elapsed(),
            last => {
                let gates = last.and_then(|last| last.gates);
                stages.push(Stage { duration: start.elapsed(), ..Stage::new(name, gates) });
            }
        }
        result
    }

    /// Notes the size of the best result after the latest stage.
    pub(crate) fn note_gates(&mut self, gates: usize) {
        let level = self.log_level();
        if let Some(stage) = self.statistics.stages.last_mut() {
            log::log!(level, "{gates} gates after {}", stage.name);
            stage.gates = Some(gates);
        }
    }

    pub(crate) fn note_proof(&mut self, proof: &Refutation) {
        let (steps, resolutions) = (proof.step_count(), proof.resolution_count());
        log::log!(self.log_level(), "the proof has {steps} steps and {resolutions} resolutions");
        *self.statistics.proof_steps.get_or_insert(0) += steps as u64;
        *self.statistics.resolutions.get_or_insert(0) += resolutions;
    }

    /// Tells the observer of `found`, a result that this run is about to improve on.
    pub(crate) fn offer(&self, found: &Interpolant) {
        self.on_draft.notify(|| Arc::new(found.clone()));
    }

    /// Charges `work` to the ledger and to the latest stage.
    pub(crate) fn charge(&mut self, work: u64) {
        self.ledger.charge(work);
        if let Some(stage) = self.statistics.stages.last_mut() {
            stage.work += work;
        }
    }

    /// The work for a stage with this `rate` that expects to bring the `best` gates down to `estimate`.
    pub(crate) fn budget(&self, rate: Rate, best: usize, estimate: usize) -> u64 {
        self.ledger
            .budget(rate, Some(best), (estimate, 1.0), self.parameters())
            .min(self.ledger.left())
    }

    /// The work for a stage with this `share` whose aim is not to save gates.
    pub(crate) fn share(&self, share: f64) -> u64 {
        let rate = Rate::new(share, 0, self.parameters());
        self.ledger.budget(rate, None, (0, 1.0), self.parameters()).min(self.ledger.left())
    }
}

//! The settings of one run, and the record of its stages.

use std::fmt;
use std::num::NonZeroUsize;
use std::sync::Arc;
use std::time::{Duration, Instant};

use craig_logic::Interrupt;
use craig_proofs::Refutation;
use craig_solvers::Request;

use crate::workers::Workers;
use crate::{Effort, Labelling, Solver, System, Tree};

/// A callback that takes a line of text, or none.
#[derive(Clone, Default)]
pub struct Observer(Option<Arc<Callback>>);

type Callback = dyn Fn(&str) + Send + Sync;

impl Observer {
    /// An observer that calls `callback`.
    pub fn new(callback: impl Fn(&str) + Send + Sync + 'static) -> Self {
        Self(Some(Arc::new(callback)))
    }

    /// Passes `text` on.
    pub fn notify(&self, text: &str) {
        if let Some(callback) = &self.0 {
            callback(text);
        }
    }
}

impl fmt::Debug for Observer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Observer").finish_non_exhaustive()
    }
}

/// Everything that steers a run.
#[derive(Clone, Debug)]
pub struct Settings {
    /// How interpolants are made.
    pub system: System,
    /// How hard they are shrunk.
    pub effort: Effort,
    /// Who finds refutations.
    pub solver: Solver,
    /// Whether atoms may occur only with the polarities that both sides allow.
    pub lyndon: bool,
    /// Whether the answer includes a refutation of the encoded parts.
    pub keep_proof: bool,
    /// Seeds the solvers.
    pub seed: u64,
    /// The most threads to use; by default one for each core.
    pub threads: Option<NonZeroUsize>,
    /// The most gates or literals that a method which can be exponential may make.
    pub size_limit: usize,
    /// Stops the run.
    pub interrupt: Interrupt,
    /// Hears the name of each stage as it begins.
    pub on_stage: Observer,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            system: System::default(),
            effort: Effort::default(),
            solver: Solver::default(),
            lyndon: false,
            keep_proof: false,
            seed: 0,
            threads: None,
            size_limit: 10_000_000,
            interrupt: Interrupt::new(),
            on_stage: Observer::default(),
        }
    }
}

impl Settings {
    /// The labelling by which one refutation gives all the interpolants of `tree`, if that is
    /// what the settings ask for. The dual and proof-sensitive labels chain along a path but not
    /// across branches.
    pub fn replay_labelling(&self, tree: &Tree) -> Option<Labelling> {
        let plain = self.system == System::Auto && self.effort == Effort::Fast;
        let labelling = Labelling::of(self.system).or(plain.then_some(Labelling::McMillan))?;
        (tree.is_path() || matches!(labelling, Labelling::McMillan | Labelling::Hkpym))
            .then_some(labelling)
    }

    /// Whether the system can make the interpolants of `tree` from a given refutation.
    pub fn uses_proof(&self, tree: &Tree) -> bool {
        self.system == System::Auto || self.replay_labelling(tree).is_some()
    }

    pub(crate) fn request(&self, record_proof: bool, group_ends: &[usize]) -> Request {
        let interrupt = self.interrupt.clone();
        Request { record_proof, seed: self.seed, interrupt, group_ends: group_ends.to_vec() }
    }
}

/// One step on the way to a result.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stage {
    /// What was done, such as `solve`, `replay` or `rewrite`; the names may change.
    pub name: &'static str,
    /// How long it took by the clock.
    pub duration: Duration,
    /// The AND gates of the best result after it, if there was one yet.
    pub gates: Option<usize>,
}

/// How a result came about.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Statistics {
    /// The engine whose result was delivered, such as `mcmillan`, `cubes-a` or `projection-b`.
    /// Later releases may have others.
    pub engine: &'static str,
    /// The stages in order.
    pub stages: Vec<Stage>,
    /// The derived clauses of the trimmed refutation, if one was completed.
    pub proof_steps: Option<u64>,
    /// Its binary resolutions.
    pub resolutions: Option<u64>,
    /// The most gates that replaying it can give, if the result is a plain replay or smaller.
    pub size_bound: Option<u64>,
    /// An estimate of the work spent, in units that do not depend on the clock or the threads;
    /// roughly a hundred million make a second.
    pub work: u64,
    /// Whether an interrupt ended the search for a smaller result. The result is valid anyway.
    pub cut_short: bool,
}

/// The state that all stages of a run share.
pub(crate) struct Run<'a> {
    pub(crate) settings: &'a Settings,
    pub(crate) workers: Workers,
    pub(crate) statistics: Statistics,
    /// The solving so far, which the budgets of later stages are multiples of.
    pub(crate) work: u64,
}

impl<'a> Run<'a> {
    pub(crate) fn new(settings: &'a Settings) -> Self {
        let workers = Workers::new(settings.threads);
        Self { settings, workers, statistics: Statistics::default(), work: 0 }
    }

    pub(crate) fn interrupt(&self) -> &'a Interrupt {
        &self.settings.interrupt
    }

    /// Runs and times `job`. Consecutive stages of one name count as one.
    pub(crate) fn stage<T>(&mut self, name: &'static str, job: impl FnOnce(&Self) -> T) -> T {
        self.settings.on_stage.notify(name);
        let start = Instant::now();
        let result = job(self);
        let stages = &mut self.statistics.stages;
        match stages.last_mut() {
            Some(last) if last.name == name => last.duration += start.elapsed(),
            last => {
                let gates = last.and_then(|last| last.gates);
                stages.push(Stage { name, duration: start.elapsed(), gates });
            }
        }
        result
    }

    /// Notes the size of the best result after the latest stage.
    pub(crate) fn note_gates(&mut self, gates: usize) {
        if let Some(stage) = self.statistics.stages.last_mut() {
            stage.gates = Some(gates);
        }
    }

    pub(crate) fn note_proof(&mut self, proof: &Refutation) {
        *self.statistics.proof_steps.get_or_insert(0) += proof.step_count() as u64;
        *self.statistics.resolutions.get_or_insert(0) += proof.resolution_count();
        self.statistics.work += 10 * proof.resolution_count();
    }

    /// The work that one stage may spend, given its multiples of the solving at normal and at high
    /// effort. The floors are a few milliseconds and a few tenths of a second.
    pub(crate) fn budget(&self, normal: f64, high: f64) -> u64 {
        match self.settings.effort {
            Effort::Fast => 0,
            Effort::Normal => (normal * (self.work + 200_000) as f64) as u64,
            Effort::High => (high * (self.work + 3_000_000) as f64) as u64,
        }
    }
}

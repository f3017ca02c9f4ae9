//! Everything that steers a run.

use std::fmt;
use std::num::NonZeroUsize;
use std::sync::Arc;

use craig_logic::Interrupt;
use craig_solvers::{Config, Request};

use super::{
    Effort, Error, Form, Hints, Parameter, Parameters, Rate, Retention, Solver, Strength, System,
};
use crate::problem::Interpolant;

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

/// A valid result that a call may yet improve on.
pub type Draft = Arc<dyn AsRef<Interpolant> + Send + Sync>;

/// A callback that hears of each better [`Draft`], or none.
#[derive(Clone, Default)]
pub struct DraftObserver(pub(crate) Option<Arc<dyn Fn(Draft) + Send + Sync>>);

impl DraftObserver {
    /// An observer that calls `callback`.
    pub fn new(callback: impl Fn(Draft) + Send + Sync + 'static) -> Self {
        Self(Some(Arc::new(callback)))
    }

    /// Passes on the draft that `make` gives, unless nobody listens.
    pub(crate) fn notify(&self, make: impl FnOnce() -> Draft) {
        if let Some(callback) = &self.0 {
            callback(make());
        }
    }
}

impl fmt::Debug for DraftObserver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DraftObserver").finish_non_exhaustive()
    }
}

/// The parameters at normal and at high effort, if any differs from its default.
#[derive(Clone, Debug, Default)]
pub struct Tuning(Option<Arc<[Parameters; 2]>>);

static DEFAULT_PARAMETERS: [Parameters; 2] = Parameters::DEFAULTS;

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
    /// Whether the result is moved toward one side.
    pub strength: Strength,
    /// Its structure.
    pub form: Form,
    /// What it should be made of, in the variables of the task at hand.
    pub hints: Hints,
    /// When a session's result keeps the clauses of earlier ones.
    pub retention: Retention,
    /// Whether the answer includes a refutation of the encoded parts.
    pub keep_proof: bool,
    /// Whether interpolants come with the evidence for their certificate.
    pub keep_evidence: bool,
    /// Seeds the solvers.
    pub seed: u64,
    /// The most threads to use; by default one for each core.
    pub threads: Option<NonZeroUsize>,
    /// The most gates or literals that a method which can be exponential may make.
    pub size_limit: usize,
    /// The work after which a run stops. If it has no answer, it fails as if it had been interrupted.
    pub work_limit: u64,
    /// The parameters that have been [set](Self::set).
    pub tuning: Tuning,
    /// Stops the run.
    pub interrupt: Interrupt,
    /// Hears the name of each stage as it begins.
    pub on_stage: Observer,
    /// Hears of results that could be delivered if the call had to end at once.
    pub on_draft: DraftObserver,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            system: System::default(),
            effort: Effort::default(),
            solver: Solver::default(),
            lyndon: false,
            strength: Strength::default(),
            form: Form::default(),
            hints: Hints::default(),
            retention: Retention::default(),
            keep_proof: false,
            keep_evidence: false,
            seed: 0,
            threads: None,
            size_limit: 10_000_000,
            work_limit: u64::MAX,
            tuning: Tuning::default(),
            interrupt: Interrupt::new(),
            on_stage: Observer::default(),
            on_draft: DraftObserver::default(),
        }
    }
}

impl Settings {
    /// Gives the parameter called `name` this `value`, at every effort.
    pub fn set(&mut self, name: &str, value: f64) -> Result<(), Error> {
        let parameter = Parameter::accepting(name, value)?;
        let both = self.tuning.0.get_or_insert_with(|| Arc::new(Parameters::DEFAULTS));
        for parameters in Arc::make_mut(both) {
            parameters.set(parameter, value);
        }
        Ok(())
    }

    /// The parameters at the effort of these settings.
    pub(crate) fn parameters(&self) -> &Parameters {
        &self.tuning.0.as_deref().unwrap_or(&DEFAULT_PARAMETERS)
            [usize::from(self.effort == Effort::High)]
    }

    /// The bound on the work of a whole call.
    pub(crate) fn bound(&self) -> Rate {
        let parameters = self.parameters();
        let is_steered = !self.hints.is_empty() || self.strength != Strength::Any;
        let factor = if is_steered { parameters.steering_factor } else { 1 };
        Rate {
            floor: factor * parameters.call_floor,
            share: factor as f64 * parameters.call_share,
            price: factor * parameters.call_price,
        }
    }

    /// The same settings for a search whose work must be bounded, which only the native solver can do.
    pub(crate) fn with_native_solver(self) -> Self {
        Self { solver: Solver::Native, ..self }
    }

    /// What to ask of a solver. One that `is_inner` is
    /// one of many, which have the threads between them already.
    pub(crate) fn request(
        &self,
        record_proof: bool,
        expects_refutation: bool,
        is_inner: bool,
    ) -> Request {
        Request {
            record_proof,
            seed: self.seed,
            interrupt: self.interrupt.clone(),
            expects_refutation,
            is_quiet: is_inner,
            has_second_thread: !is_inner && self.threads.is_none_or(|threads| threads.get() > 1),
            config: Config::default(),
        }
    }
}

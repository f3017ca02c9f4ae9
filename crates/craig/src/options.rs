//! The choices and limits of a call.

use std::num::NonZeroUsize;
use std::time::Duration;

use craig_formats::ReadOptions;
use craig_interpolate::{Observer, Settings};

use crate::drafts::Listener;
use crate::steering::Wishes;
use crate::{Effort, Error, Result, Retention, Solver, System};

/// Stops calls from another thread, or after some time. Clones share one flag.
///
/// A call that has a valid result by then returns it, with
/// [`Statistics::cut_short`](crate::Statistics::cut_short) set. Any other fails with
/// [`Error::Interrupted`](crate::Error::Interrupted).
#[derive(Clone, Debug, Default)]
pub struct Interrupt(pub(crate) craig_logic::Interrupt);

impl Interrupt {
    /// An interrupt that has not been raised.
    pub fn new() -> Self {
        Self::default()
    }

    /// An interrupt that passes so many of the library's checks and is raised from then on, for
    /// tests that must not depend on the clock.
    #[doc(hidden)]
    pub fn after_checks(checks: u64) -> Self {
        Self(craig_logic::Interrupt::after_checks(checks))
    }

    /// A clone that also counts as raised once `limit` has passed from now.
    pub fn with_time_limit(&self, limit: Duration) -> Self {
        Self(self.0.with_time_limit(limit))
    }

    /// Asks every call that uses a clone to stop.
    pub fn raise(&self) {
        self.0.raise();
    }

    /// Withdraws the request, so that later calls run. A time limit stays. Use it only between
    /// calls: one that has seen the request cannot go on.
    pub fn clear(&self) {
        self.0.clear();
    }

    /// Whether the interrupt was raised or its time limit has passed.
    pub fn is_raised(&self) -> bool {
        self.0.is_raised()
    }
}

/// How to read, solve and interpolate. A call ignores the options that do not concern it.
///
/// ```
/// use craig::{Effort, Options, System};
///
/// let options = Options::new().system(System::McMillan).effort(Effort::Fast);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) settings: Settings,
    allow_truncated: bool,
    pub(crate) matrix_only: bool,
    definition_budget: Option<u64>,
    pub(crate) on_warning: Observer,
    pub(crate) on_draft: Option<Listener>,
    pub(crate) wishes: Wishes,
}

impl Options {
    /// The `auto` system at normal effort with the native solver, and no limit on time.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets how interpolants are made.
    pub fn system(mut self, system: System) -> Self {
        self.settings.system = system;
        self
    }

    /// Sets how much time is spent on a smaller circuit.
    pub fn effort(mut self, effort: Effort) -> Self {
        self.settings.effort = effort;
        self
    }

    /// Sets the SAT solver that finds refutations and checks results.
    pub fn solver(mut self, solver: Solver) -> Self {
        self.settings.solver = solver;
        self
    }

    /// Makes and checks Craig-Lyndon interpolants: an atom occurs in one only with a polarity that
    /// it has in A, and whose opposite it has in B.
    pub fn lyndon(mut self, lyndon: bool) -> Self {
        self.settings.lyndon = lyndon;
        self
    }

    /// Keeps the refutation of a [`Problem`](crate::Problem) with the result.
    pub fn keep_proof(mut self, keep: bool) -> Self {
        self.settings.keep_proof = keep;
        self
    }

    /// Sets when the results of a [`Session`](crate::Session) keep the clauses of earlier ones. That
    /// concerns single interpolants of the system `auto` above fast effort, with no steering.
    pub fn retention(mut self, retention: Retention) -> Self {
        self.settings.retention = retention;
        self
    }

    /// Keeps with the interpolants of a [`Problem`](crate::Problem) the reasons that the engines
    /// had, so that [certifying](crate::Problem::certify) or [checking](crate::Problem::check_result)
    /// them does not solve the problem again. That takes memory, and never changes the result.
    pub fn keep_evidence(mut self, keep: bool) -> Self {
        self.settings.keep_evidence = keep;
        self
    }

    /// Seeds the solvers; another seed may give another result.
    pub fn seed(mut self, seed: u64) -> Self {
        self.settings.seed = seed;
        self
    }

    /// Sets the most threads to use; zero, the default, is one for each core.
    pub fn threads(mut self, threads: usize) -> Self {
        self.settings.threads = NonZeroUsize::new(threads);
        self
    }

    /// The most threads that a call will use.
    pub fn thread_count(&self) -> usize {
        self.settings
            .threads
            .or_else(|| std::thread::available_parallelism().ok())
            .map_or(1, NonZeroUsize::get)
    }

    /// Sets the most gates or literals that a method which can be exponential may make.
    /// The default is ten million.
    pub fn size_limit(mut self, size: usize) -> Self {
        self.settings.size_limit = size;
        self
    }

    /// Sets the solver conflicts after which [`Problem::define_all`](crate::Problem::define_all)
    /// leaves an atom undecided. The default is ten thousand.
    pub fn definition_budget(mut self, conflicts: u64) -> Self {
        self.definition_budget = Some(conflicts);
        self
    }

    /// Gives a [`Parameter`](crate::Parameter) another value, at every effort. Their names are not part
    /// of the stable interface. An unknown name, or a value out of range, is an
    /// [`Error::InvalidArgument`].
    ///
    /// ```
    /// let options = craig::Options::new().set("cubes", 0.0)?.set("compaction", 2.5)?;
    /// assert!(options.set("cubes", -1.0).is_err());
    /// # Ok::<(), craig::Error>(())
    /// ```
    pub fn set(mut self, name: &str, value: f64) -> Result<Self> {
        self.settings.set(name, value).map_err(|error| Error::invalid(error.to_string()))?;
        Ok(self)
    }

    /// Stops interpolation after so much work. Without an answer by then, it fails as if interrupted.
    #[doc(hidden)]
    pub fn work_limit(mut self, work: u64) -> Self {
        self.settings.work_limit = work;
        self
    }

    /// Lets `interrupt` stop calls.
    pub fn interrupt(mut self, interrupt: &Interrupt) -> Self {
        self.settings.interrupt = interrupt.0.clone();
        self
    }

    /// Reads what there is of an input that seems cut short, with a warning instead of an error.
    pub fn allow_truncated(mut self, allow: bool) -> Self {
        self.allow_truncated = allow;
        self
    }

    /// Ignores the quantifier prefix of QDIMACS input, so that all its variables are free atoms.
    pub fn matrix_only(mut self, only: bool) -> Self {
        self.matrix_only = only;
        self
    }

    /// Calls `callback` with each oddity of an input that does not stop the reading.
    pub fn on_warning(mut self, callback: impl Fn(&str) + Send + Sync + 'static) -> Self {
        self.on_warning = Observer::new(callback);
        self
    }

    /// Calls `callback` with the name of each [`Stage`](crate::Stage) as it begins.
    pub fn on_stage(mut self, callback: impl Fn(&str) + Send + Sync + 'static) -> Self {
        self.settings.on_stage = Observer::new(callback);
        self
    }

    pub(crate) fn conflicts_per_definition(&self) -> u64 {
        self.definition_budget.unwrap_or(10_000)
    }

    pub(crate) fn reading(&self) -> ReadOptions {
        ReadOptions {
            allow_truncated: self.allow_truncated,
            size_limit: self.settings.size_limit,
            interrupt: self.settings.interrupt.clone(),
        }
    }
}

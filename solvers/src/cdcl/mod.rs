//! The native solver: incremental CDCL in which every technique records its resolution chain.
//!
//! No technique adds a variable or a clause that is not a resolvent, so every refutation can be
//! interpolated.

mod analyze;
mod arena;
mod assume;
mod averages;
mod collect;
mod cones;
mod config;
mod congruence;
mod decide;
mod eliminate;
mod equivalences;
mod extension;
mod heap;
mod input;
mod invariants;
mod lemmas;
mod minimize;
mod model;
mod modes;
mod occurrences;
mod probe;
mod propagate;
mod queue;
mod recorder;
mod reduce;
mod restart;
mod search;
mod statistics;
mod strengthen;
mod subsume;
mod sweep;
mod tandem;
mod tiers;
mod trail;
mod vivify;

use std::sync::Arc;

use craig_logic::{Assignment, ClauseSink, Cnf, Interrupt, Lit, Var};
use craig_proofs::{ClauseId, Link, Refutation};
use fixedbitset::FixedBitSet;
use smallvec::SmallVec;

pub use config::Config;
pub use model::PartialModel;
pub use statistics::Statistics;
pub use tandem::Tandem;

use crate::{Backend, Request, SolveError, Verdict};

/// The outcome of one call to [`Cdcl::solve`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// The clauses and assumptions have a model.
    Satisfiable,
    /// They have none.
    Unsatisfiable,
    /// The budget ran out or the interrupt was raised; a further call resumes the search.
    Unknown,
}

/// How much one call may do. The same calls with the same budgets give the same results.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Budget {
    /// In the units of [`Cdcl::work`].
    pub work: u64,
    /// The conflicts after which the search stops.
    pub conflicts: u64,
}

impl Budget {
    /// No limit.
    pub const UNLIMITED: Self = Self { work: u64::MAX, conflicts: u64::MAX };

    /// A limit on work alone.
    pub const fn work(work: u64) -> Self {
        Self { work, ..Self::UNLIMITED }
    }

    /// A limit on conflicts alone.
    pub const fn conflicts(conflicts: u64) -> Self {
        Self { conflicts, ..Self::UNLIMITED }
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct VarState {
    frozen: bool,
    eliminated: bool,
    /// Whether its clauses changed since elimination last tried it.
    touched: bool,
}

/// An incremental SAT solver that records resolution proofs.
#[derive(Clone, Debug, Default)]
pub struct Cdcl {
    config: Config,
    interrupt: Interrupt,
    arena: arena::Arena,
    /// By literal: the clauses that watch it, or during elimination all that contain it.
    watches: Vec<Vec<propagate::Watch>>,
    trail: trail::Trail,
    states: Vec<VarState>,
    brancher: decide::Brancher,
    analysis: analyze::Analysis,
    recorder: recorder::Recorder,
    /// Shared with the models that have not been completed yet.
    extension: Arc<extension::Extension>,
    cones: cones::Cones,
    /// The latest learned clauses, until the arena is compacted.
    recent: SmallVec<[arena::ClauseRef; config::learning::RECENT_CLAUSES]>,
    restarts: restart::Restarts,
    modes: modes::Modes,
    tiers: tiers::Tiers,
    schedule: search::Schedule,
    /// The assumptions of the latest call; the one at position `i` owns decision level `i + 1`.
    assumptions: Vec<Lit>,
    core: Vec<Lit>,
    /// The clause that negates the core; absent if the core is a literal and its complement.
    core_clause: Option<ClauseId>,
    empty_clause: Option<ClauseId>,
    input_count: usize,
    /// The learned clauses of at most so many literals that the caller has not taken yet.
    exports: (usize, Cnf),
    /// By literal, scratch marks that are clear between techniques.
    marks: Vec<bool>,
    scratch: Vec<Lit>,
    work: u64,
    statistics: Statistics,
    /// Empty unless invariants are checked.
    given: invariants::Given,
}

impl Cdcl {
    /// A solver with no clause.
    pub fn new(config: Config) -> Self {
        Self {
            recorder: recorder::Recorder::new(&config),
            brancher: decide::Brancher::new(&config),
            schedule: search::Schedule::new(&config),
            config,
            ..Self::default()
        }
    }

    /// A solver that holds `cnf`.
    pub fn with_clauses(config: Config, cnf: &Cnf, interrupt: &Interrupt) -> Self {
        let mut solver = Self::new(config);
        solver.set_interrupt(interrupt);
        solver.add_clauses(cnf);
        solver
    }

    /// Makes every later call stop once `interrupt` is raised.
    pub fn set_interrupt(&mut self, interrupt: &Interrupt) {
        self.interrupt = interrupt.clone();
    }

    /// The number of variables.
    pub fn var_count(&self) -> usize {
        self.states.len()
    }

    /// The number of clauses added, which is the position that proofs give the next one.
    pub fn input_count(&self) -> usize {
        self.input_count
    }

    /// A count of memory accesses that grows with time but does not depend on the clock.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// What the solver has done so far.
    pub fn statistics(&self) -> Statistics {
        self.statistics
    }

    /// After a satisfiable call, whether `lit` is true. Its variable must be
    /// [frozen](Self::freeze) or elimination off; [`model`](Self::model) has the others.
    #[inline]
    pub fn holds(&self, lit: Lit) -> bool {
        let VarState { frozen, eliminated, .. } = self.states[lit.var().index()];
        debug_assert!(frozen || !eliminated);
        // A frozen variable that no clause has is left unassigned, and counts as false.
        self.trail.is_true(lit.var().positive()) == lit.is_positive()
    }

    /// Keeps a copy of each clause of at most `max_len` literals that the search learns from now on.
    pub fn export_learned(&mut self, max_len: usize) {
        self.exports.0 = max_len;
    }

    /// Those copies, since the last time.
    pub fn take_exports(&mut self) -> Cnf {
        std::mem::take(&mut self.exports.1)
    }

    /// Whether an unsatisfiable call leaves a refutation.
    pub fn is_recording(&self) -> bool {
        self.recorder.enabled
    }

    /// Whether the clauses are known to imply `lit`.
    pub fn is_fixed(&self, lit: Lit) -> bool {
        self.trail.is_true(lit) && self.trail.level_of(lit.var()) == 0
    }

    /// After a satisfiable call, the model.
    pub fn model(&self) -> Assignment {
        self.partial_model().complete()
    }

    /// After an unsatisfiable call, assumptions that contradict the clauses.
    pub fn core(&self) -> &[Lit] {
        &self.core
    }

    /// After an unsatisfiable call, the id of the clause that negates the core, unless the core is a
    /// literal and its complement.
    pub fn core_clause(&self) -> Option<ClauseId> {
        self.core_clause
    }

    /// The steps that have been recorded.
    pub fn proof_log(&self) -> &craig_proofs::ProofLog {
        self.recorder.log()
    }

    /// The clauses that were added, if the configuration [keeps](Config::keep_inputs) them.
    pub fn inputs(&self) -> &Cnf {
        &self.given.clauses
    }

    /// After an unsatisfiable call of a recording solver, the refutation. The unit clause of
    /// `core()[i]` is the input at position `input_count() + i`.
    pub fn refutation(&self) -> Refutation {
        let mut links: Vec<Link> = (self.input_count..)
            .zip(&self.core)
            .map(|(position, &pivot)| Link { pivot, clause: ClauseId::input(position) })
            .collect();
        let root = self.core_clause.unwrap_or_else(|| links.remove(0).clause);
        Refutation::extract(self.recorder.log(), root, &links)
    }

    /// The positions of the added clauses that the [refutation](Self::refutation) uses
    /// less those that it reaches through steps already `seen`. It marks the steps that it
    /// sees, and the marks are void once [`Statistics::reclaimed`] changes.
    pub fn unseen_leaves(&self, seen: &mut FixedBitSet) -> Vec<usize> {
        let (log, mut leaves) = (self.recorder.log(), FixedBitSet::with_capacity(self.input_count));
        seen.grow(log.step_count());
        let mut pending: Vec<ClauseId> = self.core_clause.into_iter().collect();
        while let Some(id) = pending.pop() {
            if id.is_input() {
                leaves.insert(id.index());
            } else if !seen.put(id.index()) {
                pending.extend(log.chain(id.index()).antecedents());
            }
        }
        leaves.ones().collect()
    }

    /// Like [`refutation`](Self::refutation), but frees the solver first and copies nothing.
    pub fn into_refutation(mut self) -> Refutation {
        let Some(root) = self.empty_clause else { return self.refutation() };
        let log = self.recorder.take_log();
        drop(self);
        Refutation::new(log, root)
    }
}

impl ClauseSink for Cdcl {
    fn fresh_var(&mut self) -> Var {
        self.reserve_vars(self.var_count() + 1);
        Var::new(self.var_count() - 1)
    }

    fn add_clause(&mut self, clause: &[Lit]) {
        self.add_input(clause);
    }
}

/// The native solver as a [`Backend`].
#[derive(Clone, Copy, Debug)]
pub struct Native;

impl Native {
    /// The solver that [`Backend::solve`] runs, for callers that ration its work.
    pub fn prepare(cnf: &Cnf, request: &Request) -> Cdcl {
        let config = Config {
            record_proof: request.record_proof,
            seed: request.seed,
            expects_refutation: request.expects_refutation,
            log_progress: !request.is_quiet,
            ..request.config.clone()
        };
        let mut solver = Cdcl::with_clauses(config, cnf, &request.interrupt);
        // Encoders number the inputs of a circuit before its gates, and early frames before late ones.
        // Deciding those first, and as false, takes a third less work on unrollings.
        if request.expects_refutation {
            solver
                .suggest(&Var::range(cnf.var_count()).rev().map(Var::negative).collect::<Vec<_>>());
        }
        solver
    }

    /// Like [`Backend::solve`], but it counts as interrupted after about `work` on each thread.
    pub fn solve_within(cnf: &Cnf, request: &Request, work: u64) -> Result<Verdict, SolveError> {
        let mut tandem = Tandem::new(Self::prepare(cnf, request), request.has_second_thread);
        let status = tandem.solve(work);
        tandem.into_verdict(status)
    }
}

impl Backend for Native {
    fn solve(&self, cnf: &Cnf, request: &Request) -> Result<Verdict, SolveError> {
        Self::solve_within(cnf, request, u64::MAX)
    }
}

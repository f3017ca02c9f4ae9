//! Every number that steers the model checker.
//!
//! Work is in the units of [`craig::Session::work`], of which about 10⁸ take a second.

/// The work of one turn: short enough that no engine keeps another waiting, and long enough that
/// starting a search again costs little.
pub(crate) const SLICE: u64 = 2_000_000;

/// The work between two progress lines, about a second for all engines together.
pub(crate) const PROGRESS_INTERVAL: u64 = 15 * SLICE;

/// Checking several properties.
pub(crate) mod rounds {
    /// The work that each engine gets for a property at first, which settles the easy ones.
    pub(crate) const FIRST: u64 = 5 * super::SLICE;
    /// Each round starts afresh with this many times the work, so the earlier ones add a third.
    pub(crate) const GROWTH: u64 = 4;
}

/// Finding equivalent latches.
pub(crate) mod equivalences {
    /// The work after which the guess is given up, since the engines can do without it.
    pub(crate) const BUDGET: u64 = 100 * super::SLICE;
    /// The work of rebuilding the question for each gate, which no session counts.
    pub(crate) const WORK_PER_GATE: u64 = 20;
    /// The same for each latch, which also has its class and its simulation.
    pub(crate) const WORK_PER_LATCH: u64 = 100;
    /// The steps simulated from one counterexample to induction; each may save a solver call.
    pub(crate) const MAX_SIMULATED_STEPS: u64 = 32;
    /// After this many steps in a row that split no class, the solver is the better source.
    pub(crate) const MAX_IDLE_STEPS: u32 = 3;
}

/// Bounded model checking.
pub(crate) mod bounded {
    /// The work of copying one gate into a new frame, which no session counts.
    pub(crate) const WORK_PER_GATE: u64 = 10;
    /// A frame costs as much as this many more gates, so that a tiny circuit is not unrolled for free.
    pub(crate) const GATES_PER_FRAME: u64 = 100;
}

/// McMillan's fixed point.
pub(crate) mod reachability {
    /// The work of one turn at an image query, which spans the whole bound and is seldom quick.
    pub(crate) const IMAGE_SLICE: u64 = 10 * super::SLICE;
    /// The reported work of an interpolation counts this many times: it leaves out the setting up,
    /// which costs as much on these small problems.
    pub(crate) const INTERPOLATION_WEIGHT: u64 = 2;
}

/// IC3.
pub(crate) mod ic3 {
    /// It settles most models, so it gets this many times the work of another engine.
    pub(crate) const SHARES: u64 = 2;
    /// Generalization ends after this many literals in a row could not be dropped. They are tried
    /// from the least used up, so the rest are even less likely to go.
    pub(crate) const MAX_FAILED_DROPS: usize = 6;
    /// The work of one query apart from its search: its scope, assumptions and answer.
    pub(crate) const WORK_PER_QUERY: u64 = 500;
    /// The further work of one query for each latch and input, whose values a model has.
    pub(crate) const WORK_PER_ATOM: u64 = 2;
}

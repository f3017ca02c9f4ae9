//! The solver's switches and intervals.

/// Which techniques run, and how often. Tests shorten the intervals to make them fire.
#[derive(Clone, Debug)]
pub struct Config {
    /// Whether resolution chains are recorded.
    pub record_proof: bool,
    /// Zero keeps the variables in input order; any other value shuffles ties.
    pub seed: u64,
    /// Whether the search alternates with the stable mode or stays focused.
    pub stable_mode: bool,
    /// The value that a variable is first tried with.
    pub initial_phase: bool,
    /// Whether variables are eliminated, by resolution and by equivalence.
    pub eliminate: bool,
    /// Whether elimination is preceded by congruence closure and sweeping.
    pub sweep: bool,
    /// Whether clauses are vivified.
    pub vivify: bool,
    /// The conflicts of the first focused phase.
    pub mode_interval: u64,
    /// The conflicts after which learned clauses are shrunk to one literal a level where possible.
    /// That pays in long searches, but it lengthens the chains and so the interpolants.
    pub shrink_delay: u64,
    /// Scales the conflicts between two reductions of the learned clauses.
    pub reduce_interval: u64,
    /// Scales the conflicts between two rounds of simplification.
    pub simplify_interval: u64,
    /// The search work for each word of clause memory before the first simplification.
    pub simplify_delay: u64,
    /// The proof size in bytes below which nothing is reclaimed.
    pub reclaim_threshold: usize,
}

impl Default for Config {
    fn default() -> Self {
        Self {
            record_proof: false,
            seed: 0,
            stable_mode: true,
            initial_phase: true,
            eliminate: true,
            sweep: true,
            vivify: true,
            mode_interval: 20_000,
            shrink_delay: 40_000,
            reduce_interval: 25,
            simplify_interval: 2000,
            simplify_delay: 2,
            reclaim_threshold: 4 << 20,
        }
    }
}

impl Config {
    /// For an unknown mix of calls with clauses added in between.
    pub fn for_sessions() -> Self {
        Self { initial_phase: false, mode_interval: 1000, simplify_delay: 50, ..Self::default() }
    }

    /// For many short calls, most of them satisfiable: the focused mode's queue is cheaper to
    /// restore after a model than the stable mode's heap.
    pub fn for_short_calls() -> Self {
        Self { stable_mode: false, sweep: false, ..Self::default() }
    }
}

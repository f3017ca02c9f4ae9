//! Every number that steers the model checker.
//!
//! Work is in the units of [`craig::Session::work`], of which about 10⁸ take a second.

/// The work of one step of a long search: short enough that no engine keeps another waiting, and
/// long enough that taking the search up again costs little.
pub(crate) const SLICE: u64 = 2_000_000;

/// The work that each query of an invariant's check may still do after an interrupt. It is enough
/// for most invariants, and the four queries together end well within a second.
pub(crate) const CHECK_AFTER_INTERRUPT: u64 = 10_000_000;

/// The most values of inputs and latches in the witnesses of one check. Each takes a byte.
pub(crate) const MAX_WITNESS_VALUES: usize = 1 << 28;

/// Measured costs, in work, of steps that no session counts.
pub(crate) mod cost {
    /// Simulating one node, and comparing it with its class.
    pub(crate) const SIMULATE_PER_NODE: u64 = 1;
    /// A step of a simulation apart from its nodes.
    pub(crate) const SIMULATE_STEP: u64 = 20;
    /// Copying one gate between graphs.
    pub(crate) const COPY_PER_GATE: u64 = 4;
    /// Turning one gate into a session's clauses.
    pub(crate) const DEFINE_PER_GATE: u64 = 100;
    /// Copying one node into a new frame, and encoding it.
    pub(crate) const UNROLL_PER_NODE: u64 = 20;
    /// A frame apart from its nodes, so that a tiny circuit is not unrolled for free.
    pub(crate) const FRAME: u64 = 1000;
    /// Cloning a session, for each node of its circuit.
    pub(crate) const CLONE_PER_NODE: u64 = 10;
    /// A query apart from its search: its scope, assumptions and answer.
    pub(crate) const QUERY: u64 = 150;
    /// Reading one value of a model.
    pub(crate) const READ_VALUE: u64 = 3;
    /// Evaluating and justifying one node.
    pub(crate) const LIFT_PER_NODE: u64 = 3;
    /// An interpolation apart from the work that it reports.
    pub(crate) const INTERPOLATION: u64 = 10_000;
}

/// How the engines divide the time. An engine with `n` shares does `n` times the work given here.
pub(crate) mod race {
    use crate::Engine;

    /// The length of the first rounds, a few milliseconds for all engines together.
    pub(crate) const FIRST_ROUND: u64 = 50_000;
    /// The length of a later round, as a fraction of all rounds before it. This bounds how long the
    /// winner waits for the others.
    pub(crate) const ROUND_FRACTION: f64 = 1.0 / 16.0;
    /// The work between two progress lines, about a second for all engines together.
    pub(crate) const PROGRESS_INTERVAL: u64 = 4_000_000;

    /// The shares of `engine` when it runs among `entrants` on so many `properties` as one. They
    /// follow the number of benchmark models that it is the first to decide.
    pub(crate) fn share(engine: Engine, entrants: &[Engine], properties: usize) -> u64 {
        match engine {
            // Designers add assertions until all of them together are inductive.
            Engine::KInduction if properties > 1 => 10,
            Engine::Ic3 => 20,
            Engine::FixedPoint if !entrants.contains(&Engine::Ic3) => 20,
            Engine::FixedPoint => 5,
            Engine::Bmc | Engine::Avy | Engine::KInduction | Engine::Simulation => 1,
        }
    }

    /// The further shares of an engine until it has used up its head start. They begin after the
    /// first round, which must stay short because it settles small models.
    pub(crate) const HEAD_START_SHARES: u64 = 20;

    /// The work that `engine` gets early on beyond its shares. These engines succeed soon if at all.
    pub(crate) fn head_start(engine: Engine) -> u64 {
        match engine {
            // A shallow bug thus gets its shortest counterexample, and not a random one.
            Engine::Bmc => 1_000_000,
            Engine::Simulation => 20_000_000,
            Engine::KInduction => 30_000_000,
            Engine::Ic3 | Engine::FixedPoint | Engine::Avy => 0,
        }
    }
}

/// What an unrolling counts against the size limit.
pub(crate) mod unrolling {
    /// Up to this depth nothing counts, since the memory still follows the size of the model.
    pub(crate) const FREE_FRAMES: usize = 200;
    /// A gate counts for its variable and its three clauses. The default limit then allows about a
    /// gigabyte.
    pub(crate) const SIZE_PER_NODE: usize = 4;
    /// A frame takes as much memory as this many gates, even if constants leave it none.
    pub(crate) const FRAME_NODES: usize = 2;
}

/// Random simulation.
pub(crate) mod simulation {
    /// The steps of the shortest runs. Longer ones double that.
    pub(crate) const SHORTEST_RUN: usize = 64;
    /// The most steps of a run times the nodes of the circuit, which bounds a counterexample's size.
    pub(crate) const MAX_RUN_NODES: usize = 1 << 24;
}

/// Checking several properties.
pub(crate) mod properties {
    /// The work for each share that a property gets in the first round, enough for the easy ones.
    pub(crate) const FIRST_BUDGET: u64 = 2_000_000;
    /// Each round starts afresh with this many times the work, so all earlier rounds together waste
    /// only a third of the last.
    pub(crate) const GROWTH: u64 = 4;
}

/// Signal correspondence and SAT sweeping.
pub(crate) mod simplification {
    /// The work after which a search is given up, since the engines can do without it.
    pub(crate) const BUDGET: u64 = 20_000_000;
    /// The budget for latch correspondence, which is larger because merged latches matter most.
    pub(crate) const LATCH_BUDGET: u64 = 150_000_000;
    /// The most conflicts for proving two signals equal; harder pairs are left unmerged.
    pub(crate) const MAX_CONFLICTS: u64 = 500;
    /// The first simulation ends after this many steps in a row that split no class.
    pub(crate) const FIRST_IDLE_STEPS: usize = 32;
    /// The same limit for a simulation from a counterexample. It is low because by then the solver
    /// splits classes faster than random steps do.
    pub(crate) const IDLE_STEPS: usize = 2;
}

/// McMillan's fixed point.
pub(crate) mod fixed_point {
    /// The largest fraction by which a restart raises the bound. The iterations before it may
    /// justify more, but every later query pays for the whole bound.
    pub(crate) const BOUND_GROWTH: f64 = 0.5;

    /// The work that repairs of coarse frontiers may do: a fixed amount plus a multiple of the
    /// engine's other work.
    struct RepairBudget {
        fixed: u64,
        multiple: f64,
    }

    /// Early on, repairs may dominate, since they are cheap while the bound is small and decide
    /// models that would otherwise need a very deep bound.
    const EARLY_REPAIRS: RepairBudget = RepairBudget { fixed: 5_000_000, multiple: 4.0 };
    /// In a long run they get only a fraction, since they delay the models that need the deep bound.
    const LATE_REPAIRS: RepairBudget = RepairBudget { fixed: 150_000_000, multiple: 1.0 / 3.0 };

    /// The work that all repairs together may do once the engine has done `other` work.
    pub(crate) fn repair_budget(other: u64) -> u64 {
        let [early, late] = [EARLY_REPAIRS, LATE_REPAIRS]
            .map(|budget| budget.fixed + (budget.multiple * other as f64) as u64);
        early.min(late)
    }
}

/// IC3.
pub(crate) mod ic3 {
    /// The most circuit nodes in the solvers of all frames together, which take about a gigabyte.
    pub(crate) const MAX_LOADED_NODES: usize = 5_000_000;
    /// A solver takes as much memory as one for this many nodes, however small its circuit is.
    pub(crate) const MIN_SOLVER_NODES: usize = 2000;
    /// A solver is rebuilt to drop its subsumed lemmas only once it has at least this many.
    pub(crate) const MIN_STALE_LEMMAS: usize = 500;
    /// The factor by which each lemma outweighs the one before in the activity of its latches, so
    /// that about the last hundred lemmas count.
    pub(crate) const ACTIVITY_GROWTH: f32 = 1.01;
    /// Activities are rescaled at this value, far below where floats overflow.
    pub(crate) const MAX_ACTIVITY: f32 = 1e20;
    /// The number of successors of a proof obligation whose failures measure its difficulty.
    pub(crate) const ANCESTORS: usize = 3;
    /// The counterexamples to generalization (CTGs) that may always be blocked in a row to drop one
    /// literal. With none, the hard models take three times as long.
    pub(crate) const MIN_CTGS: u32 = 3;
    /// One more CTG may be blocked for each this many failures of the obligation's successors.
    pub(crate) const FAILURES_PER_CTG: u32 = 10;
    /// The most CTGs in a row; more rarely lead to dropping the literal.
    pub(crate) const MAX_CTGS: u32 = 5;
    /// Once `MAX_CTGS` applies, the most cubes that are examined to block one CTG, counting itself
    /// and its predecessors.
    pub(crate) const MAX_CTG_CUBES: u32 = 5;
}

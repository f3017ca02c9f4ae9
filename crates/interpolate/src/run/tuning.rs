//! The numbers that are no [parameters](super::Parameter): measured costs, and limits that shape a
//! format or a data structure.

/// Measured costs, in work, of steps that do not count their own.
pub(crate) mod cost {
    /// Finding one resolution of a trimmed proof.
    pub(crate) const SEARCH_PER_RESOLUTION: u64 = 100;
    /// Loading and simplifying one literal for that search.
    pub(crate) const SEARCH_PER_LITERAL: u64 = 50;
    /// A search for a short proof never looks at more literals than this for each resolution.
    pub(crate) const LITERALS_PER_RESOLUTION: u64 = 40;
    /// Replaying one resolution.
    pub(crate) const REPLAY_PER_RESOLUTION: u64 = 5;
    /// Setting up the replay at one cut of a tree.
    pub(crate) const REPLAY_PER_CUT: u64 = 300;
    /// Handing out one turn, and reading its report.
    pub(crate) const TURN: u64 = 500;
    /// One look at a literal of a clause set.
    pub(crate) const SCAN_PER_LITERAL: f64 = 0.5;
    /// Setting up a search and freeing it, for each literal, beyond what the solver counts.
    pub(crate) const SETUP_PER_LITERAL: u64 = 3;
    /// Renumbering one literal and loading it into a solver.
    pub(crate) const LOAD_PER_LITERAL: u64 = 6;
    /// One round of simplifying a side, typically, for each literal.
    pub(crate) const SIMPLIFY_PER_LITERAL: u64 = 25;
    /// Copying a solver, for each literal.
    pub(crate) const COPY_PER_LITERAL: u64 = 2;
    /// Making the two halves of a segment, and the same for each of its literals.
    pub(crate) const DIVIDE: u64 = 3000;
    pub(crate) const DIVIDE_PER_LITERAL: u64 = 2;
    /// Separating the easiest of cuts in a bisection.
    pub(crate) const MIN_CUT: u64 = 15_000;
    /// Recovering the gates of one side, for each of its literals.
    pub(crate) const RECOVER_PER_LITERAL: u64 = 12;
    /// Recovering a side's parity constraints, for each of its literals.
    pub(crate) const PARITIES_PER_LITERAL: u64 = 22;
    /// Recovering a side as a whole circuit, for each of its literals.
    pub(crate) const CIRCUIT_PER_LITERAL: u64 = 28;
    /// Making one gate by Shannon expansion.
    pub(crate) const EXPAND_PER_GATE: u64 = 100;
    /// One step of a conjunction of decision diagrams.
    pub(crate) const DIAGRAM_STEP: u64 = 10;
    /// Copying one gate, which every compaction pass does.
    pub(crate) const COPY_PER_GATE: u64 = 30;
    /// Finding and evaluating the small cuts of one gate.
    pub(crate) const REFACTOR_PER_GATE: u64 = 80;
    /// Decomposing one function of such a cut.
    pub(crate) const DECOMPOSE_PER_FUNCTION: u64 = 100;
    /// Regrouping one gate.
    pub(crate) const REGROUP_PER_GATE: u64 = 50;
    /// Rewriting one gate, and about as much for sweeping it.
    pub(crate) const REWRITE_PER_GATE: u64 = 250;
    /// Trying to resubstitute one gate, typically.
    pub(crate) const RESUBSTITUTE_PER_GATE: u64 = 20_000;
}

/// Replay of a proof.
pub(crate) mod replay {
    use std::time::Duration;

    /// An interpolant from no more resolutions is for people to read, and checking it is instant.
    pub(crate) const MAX_SMALL_PROOF: u64 = 2000;
    /// A certificate is read off the proof only up to this many cuts, as that replays all of it for
    /// each cut.
    pub(crate) const MAX_TRACED_CUTS: usize = 256;
    /// A proof is still replayed for this long after an interrupt, so that there is a result.
    pub(crate) const GRACE: Duration = Duration::from_millis(500);
}

/// Methods that can be exponential.
pub(crate) mod exponential {
    /// Steps: a search can be exponential while it makes nothing, so it gets this many for each
    /// gate or literal that it may make.
    pub(crate) const STEPS_PER_UNIT: u64 = 30;
    /// Gates or literals: so few that making them is never noticed.
    pub(crate) const FREE_SIZE: usize = 10_000;
    /// Steps between two looks at the interrupt, well under a millisecond.
    pub(crate) const POLL_INTERVAL: u64 = 1 << 16;
    /// The first round of forgetting may make this many gates for each of the input's.
    pub(crate) const FIRST_ROUND_PER_GATE: usize = 4;
    /// Each further round may make this many times more, so that failed ones cost little.
    pub(crate) const GROWTH: usize = 16;
    /// Literals: the allowance of subsumption, which only tidies.
    pub(crate) const SUBSUMPTION: usize = 1_000_000;
    /// Literals: more are not factored, which is quadratic at worst.
    pub(crate) const MAX_FACTORED: usize = 100_000;
    /// Operands: a tableau counts wider disjunctions as equally wide, to keep its agenda short.
    pub(crate) const WIDEST_SPLIT: usize = 7;
}

/// Threads.
pub(crate) mod threads {
    /// A job on fewer clauses or gates is not worth a thread's start.
    pub(crate) const MIN_SIZE: usize = 2000;
    /// A portfolio counts as one clause for this much work that it has done.
    pub(crate) const WORK_PER_CLAUSE: u64 = 200;
    /// No stage has more independent jobs than a long sequence has cuts.
    pub(crate) const MAX_THREADS: usize = 64;
}

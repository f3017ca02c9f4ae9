//! The table of parameters.
//!
//! Work is the solver's count of memory accesses, of which about a hundred million make a second. A budget
//! is `floor + share * work + price * gain`: the work is that until the first answer, and the gain is the
//! gates that the spender expects to save. A parameter that is named after an engine is its share, and zero
//! switches the engine off. No decision looks at the clock, so a parameter changes results and times, but
//! never validity.

// The table writes every default as a plain number, which the macro casts to the field's type.
#![allow(clippy::cast_lossless, clippy::unnecessary_cast)]

use super::parameter::{Parameter, parameters};

parameters! {
    /// The bound on a whole call: its floor.
    call_floor: u64 = 5e7 | 5e8, 0..=1e15;
    /// The bound on a whole call: its share of the work until the first answer, that work included.
    call_share: f64 = 10 | 50, 1..=1e6;
    /// The bound on a whole call: its price for each gate of the first answer.
    call_price: u64 = 300 | 5000, 0..=1e9;
    /// A call with costs, lemmas or a strength has this many times the bound.
    steering_factor: u64 = 4, 1..=1000;
    /// The floor of an engine's budget, which settles a tiny problem.
    budget_floor: u64 = 1e5 | 3e6, 0..=1e12;
    /// An engine's share also applies to this much work, so that an easy problem gets a few milliseconds.
    easy_work: u64 = 7e5 | 5e6, 0..=1e12;
    /// Before the first answer, an engine gets this fraction of its share, and no floor.
    early_fraction: f64 = 0.4 | 0.1, 0..=1000;
    /// Beyond this much work until the first answer, budgets grow only with the square root of it.
    patience: u64 = 1e8 | 1e9, 1..=1e15;
    /// The best result counts as so many gates larger in that comparison, as tiny sizes say little.
    spare_gates: usize = 2 | 30, 0..=1e6;
    /// Estimates are of results before compaction, so the best one counts with up to this many times its compacted gates.
    uncompacted_ratio: f64 = 2 | 8, 1..=1000;
    /// An engine runs beside the leading one while its work times its estimate is within this ratio of the leader's.
    rival_ratio: f64 = 2, 1..=1e6;
    /// The work of an engine's first turns, which just pays for waking a thread.
    first_slice: u64 = 5e4, 1000..=1e12;
    /// A later turn is this fraction of the engine's work so far. It bounds what a winner waits.
    slice_fraction: f64 = 0.12, 0.001..=1;

    /// Run the search for a proof.
    solver: bool = 1, 0..=1;
    /// Work for each gate of a projection after which the search stops recording. Its proof would use
    /// nearly all of the side, and so leave nothing out of the projection.
    recording_per_gate: u64 = 20_000, 0..=1e12;
    /// It also records for this much work for each literal, as a short search in a large problem leaves
    /// much of it out.
    recording_per_literal: u64 = 1000, 0..=1e9;
    /// Replay the proof by McMillan's system at once. If nothing else gives a result, that is done anyway.
    replay: bool = 1, 0..=1;
    /// Enumerate on the proof's core before the whole cut.
    core: bool = 1, 0..=1;
    /// A core with more than this fraction of the literals is not worth solvers of its own.
    core_max_fraction: f64 = 0.8, 0..=1;
    /// Rounds of variable elimination for the solver of a side. A redundant cut gets one more.
    side_simplifications: usize = 1 | 2, 0..=10;

    /// The share of each enumeration of the clauses that one side implies.
    cubes: f64 = 2 | 8, 0..=1000;
    /// The price that an enumeration gets for each gate that it expects to save.
    cubes_price: u64 = 1200 | 5000, 0..=1e9;
    /// An enumeration expects this many gates for each literal that it has found.
    cubes_per_literal: f64 = 0.3, 0..=1000;
    /// An enumeration expects this many further gates for each shared atom, times the square of its mean clause length.
    cubes_per_atom: f64 = 0.2 | 0.05, 0..=1000;
    /// An enumeration that takes this much work for each clause gets half of the turns that it would otherwise.
    cubes_per_clause: u64 = 1.5e5, 1..=1e15;
    /// The share of choosing among the clauses of the core's result against all of the other side.
    cube_choice: f64 = 1.2 | 8, 0..=1000;
    /// An enumeration that chooses among the core's clauses expects to keep this fraction of their gates.
    cube_choice_fraction: f64 = 0.5, 0..=1;
    /// Work for dropping needless clauses, as a fraction of the enumeration's.
    pruning_fraction: f64 = 0.25, 0..=100;
    /// Dropping needless clauses gets this much work in any case.
    pruning_floor: u64 = 1e5, 0..=1e12;

    /// The share of each projection, which quantifies the local variables of a side away.
    projection: f64 = 0.6 | 4, 0..=1000;
    /// The price that a projection gets for each gate that it expects to save.
    projection_price: u64 = 50, 0..=1e9;
    /// Gates that expansion may make for each gate of the best result, as most are discarded.
    projection_gates_per_gate: usize = 4, 0..=1e6;
    /// The share of choosing the needed conjuncts of a projection anew.
    selection: f64 = 0.5 | 4, 0..=1000;
    /// The price that selection gets for each gate that it expects to save.
    selection_price: u64 = 12000, 0..=1e9;
    /// Selection expects to keep this many times the fraction of the clauses that the proof uses.
    selection_per_used: f64 = 2, 0..=1000;
    /// The share of adding up parity constraints by Gaussian elimination.
    gauss: f64 = 0.25 | 1, 0..=1000;

    /// The share of rebuilding a side's circuit on the shared variables.
    reconstruction: f64 = 5 | 20, 0..=1000;
    /// The price that reconstruction gets for each gate that it expects to save.
    reconstruction_price: u64 = 5e4 | 2e5, 0..=1e9;
    /// The chance that reconstruction applies, until samples have shown that it does.
    reconstruction_chance: f64 = 0.01, 0..=1;
    /// Until then, reconstruction also expects at least one gate for this many literals of the side.
    reconstruction_literals_per_gate: usize = 200, 1..=1e9;
    /// A side counts as a circuit if at most this fraction of its clauses is outside its gates.
    reconstruction_condition_fraction: f64 = 0.034, 0..=1;
    /// Fraction of the best result's gates that a new one must stay below, as checking it can cost
    /// as much as solving did.
    reconstruction_gain: f64 = 0.75, 0..=1;

    /// The share of looking for few shared variables that suffice.
    support: f64 = 6 | 24, 0..=1000;
    /// A cut with no more literals is searched for a support even if it is not redundant.
    support_small_literals: u64 = 3000 | 1e5, 0..=1e12;
    /// The share of interpolating over such a support.
    restriction: f64 = 4 | 16, 0..=1000;
    /// The price that both get for each gate that they expect to save.
    support_price: u64 = 1e5 | 1e6, 0..=1e9;
    /// A cut with more literals than this for each shared atom is not redundant, as it shares too few signals.
    redundant_literals_per_atom: usize = 400, 1..=1e9;
    /// A cut is redundant if both sides compute this fraction of the shared atoms by gates, as two
    /// copies of a netlist do. Only then is a small support likely. Latches rarely are.
    redundant_fraction: f64 = 0.1, 0..=2;
    /// Work for each gate that may go into merging the equal signals of each side of such a cut.
    equivalences_per_gate: u64 = 10_000, 0..=1e9;
    /// The search for a support expects a gain only while a hitting set has at most this many atoms.
    support_max_atoms: usize = 32 | 200, 0..=1e9;
    /// The search for a support expects a gain only while a hitting set has at most this many atoms for each difference.
    support_saturation: f64 = 0.4, 0..=1;
    /// A support is worth having if it has at most this fraction of the best result's atoms.
    support_gain: f64 = 0.8 | 1, 0..=1;

    /// The share of all compaction passes together.
    compaction: f64 = 1 | 10, 0..=1000;
    /// The floor of compaction, which suffices to finish a result that is small enough for people to read.
    compaction_floor: u64 = 3e5 | 1e7, 0..=1e12;
    /// The price that compaction gets for each gate that it expects to save.
    compaction_price: u64 = 200 | 5000, 0..=1e9;
    /// Compaction pass: replace the gates above a small cut by a decomposition of their function.
    refactor: bool = 1, 0..=1;
    /// Compaction pass: flatten trees of one operator and share their common pairs.
    regroup: bool = 1, 0..=1;
    /// Compaction pass: cut rewriting.
    rewrite: bool = 1, 0..=1;
    /// Compaction pass: cut rewriting that also takes changes which save nothing.
    reshape: bool = 1, 0..=1;
    /// Compaction pass: SAT sweeping.
    sweep: bool = 1, 0..=1;
    /// Compaction pass: rebuild the result from its decision diagram.
    collapse: bool = 1, 0..=1;
    /// Compaction pass: resubstitution with the don't-cares between A and not-B.
    dont_cares: bool = 1, 0..=1;
    /// Work that each gate counts for as solving, in a result that was made without a solver.
    compaction_unsolved_per_gate: u64 = 15_000, 0..=1e9;
    /// The most that all its gates count for.
    compaction_max_unsolved: u64 = 4.5e7, 0..=1e12;
    /// It also stops when it has saved nothing for this much work, which is the rule in arithmetic.
    dont_cares_patience: u64 = 5e5 | 3e6, 0..=1e12;
    /// Fraction of its budget that is added to that work.
    dont_cares_patience_fraction: f64 = 0.02 | 0.1, 0..=1;

    /// The share of improving all cuts of a sequence or a tree by bisection.
    bisection: f64 = 6 | 40, 0..=1000;
    /// The price that bisection gets for each gate of the first answer.
    bisection_price: u64 = 100 | 5000, 0..=1e9;
    /// The share of weakening the results of bisection against the whole parts.
    weakening: f64 = 3 | 40, 0..=1000;
    /// The price that weakening gets for each gate that it expects to save.
    weakening_price: u64 = 2e4 | 5e4, 0..=1e9;
    /// The whole problem is bisected after its core if this many times the expected work of that is left.
    bisection_whole_margin: f64 = 4 | 1, 0..=1000;
    /// Compaction rarely shrinks a replay of all cuts by more than this factor, so a larger one has lost.
    bisection_replay_slack: usize = 2, 1..=1000;

    /// A session's proof with no more resolutions is replayed before anything else is set up.
    session_short_proof: u64 = 1000, 0..=1e12;
    /// If that gives no more gates than this, no engine could win back what starting it costs.
    session_tiny_gates: usize = 12, 0..=1e9;
    /// The share of adding clauses in a fixed-point loop, before a replay has to do the rest.
    retention: f64 = 3 | 12, 0..=1000;
    /// In such a loop A is loaded whole, unless that means reading this many clauses for each that
    /// proofs have used.
    retention_unused_per_loaded: usize = 200, 0..=1e6;
    /// Lemmas kept for each side. Each costs a solver call in every query.
    session_max_lemmas: usize = 5000, 0..=1e9;

    /// Work for each literal after which a check, or a certificate without evidence, sweeps its clauses.
    check_work_per_literal: u64 = 500, 0..=1e12;
    /// Work that it may spend on adding up parity constraints before that.
    check_gauss_work: u64 = 5e7, 0..=1e15;
    /// A part with no more literals is first solved afresh, which needs no extension variable.
    certificate_plain_literals: usize = 10_000, 0..=1e12;
    /// Work after which its evidence is used instead, a few milliseconds.
    certificate_plain_work: u64 = 3e5, 0..=1e15;
    /// A lemma of the evidence is left to the last search unless it is this easy. Engines give theirs far less.
    certificate_lemma_conflicts: u64 = 20_000, 0..=1e15;

    /// The share of making the results stronger or weaker, at any effort.
    strength: f64 = 1 | 4, 0..=1000;
    /// Work that each cut gets for that anyway, which finishes a small one.
    strength_floor: u64 = 1e5, 0..=1e12;
    /// Work for dropping the caller's needless lemmas, beyond as much as refuting them took.
    lemmas_floor: u64 = 2e6, 0..=1e12;
}

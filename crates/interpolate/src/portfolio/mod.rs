//! The `auto` system on one cut: prove first, then improve.
//!
//! The [`schedule`] is a table of the engines, each with the three numbers of its budget. The
//! [`auction`] says which of them get a turn, and the [`timeline`] is the one loop that takes the turns.
//!
//! 1. The solver runs until there is a proof, whose replay is the first answer. Other engines get a small
//!    part of their budgets meanwhile, which is enough where resolution is far slower than they are.
//! 2. Then each engine bids the gates that it expects to end with, and the lowest bids run first. Those on
//!    the proof's core mostly bid least, so the whole cut gets what they leave.
//! 3. The call ends when no engine can afford a turn, or when the ledger's bound is reached.

mod auction;
mod restriction;
mod schedule;
mod timeline;

use std::sync::{Arc, OnceLock};

use craig_proofs::Refutation;

pub(crate) use self::schedule::{
    ALL, ENUMERATIONS, NORMAL_FORMS, PROVERS, SEGMENT, Schedule, WEAKENING,
};
use self::timeline::Timeline;
use crate::engines::evidence::{Contradiction, KeptCut};
use crate::engines::replay::replayed;
use crate::engines::sides::{Shared, Sides};
use crate::engines::{Board, Candidate, Context, Proof, Scope};
use crate::problem::PartitionCut;
use crate::run::{DraftObserver, Halt, Run, Settings, Solver, refute};

/// One cut, the engines to run on it, and what is known beforehand.
pub(crate) struct Portfolio<'a> {
    pub(crate) cut: &'a PartitionCut<'a>,
    pub(crate) schedule: Schedule,
    /// A refutation of the cut's clauses, which the ledger knows of.
    pub(crate) proof: Option<Arc<Refutation>>,
    /// Solvers for the whole sides, which may share fewer variables than they have in common.
    pub(crate) sides: Option<Sides>,
    /// The gates of a result that the caller has already.
    pub(crate) to_beat: Option<usize>,
    /// Whether the caller wants only a proof, if the solver is the first to end.
    pub(crate) only_proves: bool,
    /// Hears of each better result.
    pub(crate) on_draft: DraftObserver,
    /// Whether the caller has no use for evidence, whatever the settings say.
    pub(crate) skips_evidence: bool,
}

/// What a portfolio has found.
pub(crate) struct Outcome {
    /// The smallest interpolant, unless there was none within the limits or before the interrupt.
    pub(crate) best: Option<Candidate>,
    pub(crate) proof: Option<Arc<Refutation>>,
    /// The gates of that proof's first replay, if it was replayed.
    pub(crate) replayed: Option<usize>,
}

impl Outcome {
    /// The smallest interpolant, or why there is none.
    pub(crate) fn into_best(self, run: &Run) -> Result<Candidate, Halt> {
        self.best
            .ok_or_else(|| run.interrupt().check().map_or_else(Halt::from, |()| Halt::OverBudget))
    }
}

impl<'a> Portfolio<'a> {
    /// A portfolio that knows nothing beforehand.
    pub(crate) fn new(cut: &'a PartitionCut<'a>, schedule: Schedule) -> Self {
        Self {
            cut,
            schedule,
            proof: None,
            sides: None,
            to_beat: None,
            only_proves: false,
            on_draft: DraftObserver::default(),
            skips_evidence: false,
        }
    }

    /// Runs the schedule until no engine has anything left to do.
    pub(crate) fn run(self, run: &mut Run) -> Result<Outcome, Halt> {
        let Self {
            cut,
            schedule,
            mut proof,
            sides,
            to_beat,
            only_proves,
            on_draft,
            skips_evidence,
        } = self;
        let plain = (skips_evidence && run.settings.keep_evidence)
            .then(|| Settings { keep_evidence: false, ..run.settings.clone() });
        let settings = plain.as_ref().unwrap_or(run.settings);
        // Only the native solver can take turns.
        if proof.is_none() && settings.solver != Solver::Native && schedule::solves(schedule) {
            proof = Some(refute(cut.cnf(), run)?);
        }
        let contradiction =
            proof.clone().map(Contradiction::Proof).map_or_else(OnceLock::new, OnceLock::from);
        let mut board = Board::new(proof, run.ledger);
        board.to_beat = to_beat;
        let shared = match sides {
            Some(Sides { shared, solvers }) => {
                board.solvers[Scope::Whole as usize] = solvers.map(Some);
                shared
            }
            None => Shared::dense(cut.shared()),
        };
        let (workers, kept) =
            (Arc::clone(&run.workers), settings.keep_evidence.then(|| KeptCut::new(cut)));
        let context = Context {
            cut,
            shared: &shared,
            allowed: &cut.allowing(&shared.outer),
            redundancy: &OnceLock::new(),
            settings,
            kept: kept.as_ref(),
            contradiction: &Arc::new(contradiction),
            workers: &workers,
            on_draft: &on_draft,
            is_inner: run.is_inner(),
            interrupt: run.interrupt().clone(),
        };
        let (board, stages, halt) =
            Timeline::new(context.clone(), schedule, only_proves, board).run();
        run.statistics.stages.extend(stages);
        run.ledger = board.ledger;
        match halt {
            Some(halt) if board.is_refuted => Err(halt.after_proof()),
            Some(halt) => Err(halt),
            None => Ok(conclude(board, only_proves, &context, run)),
        }
    }
}

/// Takes the result off the final `board`, and notes how it came about.
fn conclude(board: Board, only_proves: bool, context: &Context, run: &mut Run) -> Outcome {
    let Board { proof, is_refuted, best, raw, replayed: replayed_gates, .. } = board;
    drop(raw);
    let (mut best, cut) = (best.filter(|_| is_refuted).map(Arc::unwrap_or_clone), context.cut);
    if let Some(whole @ Proof { refutation, leaves }) = proof.as_deref().filter(|_| !only_proves) {
        run.note_proof(refutation);
        if best.is_none() {
            let replay = |run: &Run| replayed(whole, cut, context.kept, run.interrupt());
            best = run.despite_interrupt(replay).ok();
        }
        let literals = leaves.iter().flat_map(|&leaf| &cut.cnf()[leaf]);
        let shared = literals.filter(|&&lit| context.allowed.allows(0, lit)).count() as u64;
        *run.statistics.size_bound.get_or_insert(0) += refutation.resolution_count() + shared;
    }
    if let Some(best) = &best {
        run.statistics.engine = best.engine;
        run.statistics.cut_short |= run.interrupt().is_raised();
    }
    let proof = proof.map(|proof| Arc::clone(&proof.refutation));
    Outcome { best, proof, replayed: replayed_gates }
}

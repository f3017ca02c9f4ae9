//! What the engines on one cut are given, and what they have found so far.

use std::sync::{Arc, OnceLock};

use craig_logic::{Cnf, Interrupt, Var};
use craig_proofs::Refutation;

use super::Finding;
use super::core::Core;
use super::equivalences::is_redundant;
use super::evidence::{Contradiction, Evidence, KeptCut};
use super::sides::{Shared, SideSolver, Sides};
use crate::problem::{Allowed, Interpolant, PartitionCut, Side};
use crate::run::{DraftObserver, Halt, Ledger, Parameters, Settings, Workers};

/// What an engine is given when it starts.
#[derive(Clone)]
pub(crate) struct Context<'a> {
    pub(crate) cut: &'a PartitionCut<'a>,
    pub(crate) shared: &'a Arc<Shared>,
    /// The literals that a result may use.
    pub(crate) allowed: &'a Allowed,
    /// Filled when an engine first asks [whether the cut is redundant](Self::is_redundant).
    pub(crate) redundancy: &'a OnceLock<bool>,
    pub(crate) settings: &'a Settings,
    /// A copy of the cut for the evidence of candidates, if that is wanted.
    pub(crate) kept: Option<&'a Arc<KeptCut>>,
    /// Filled, if evidence is wanted, by the first finding that refutes the sides.
    pub(crate) contradiction: &'a Arc<OnceLock<Contradiction>>,
    pub(crate) workers: &'a Arc<Workers>,
    /// Hears of each better result.
    pub(crate) on_draft: &'a DraftObserver,
    /// Whether the cut is one of many, which share the threads between them.
    pub(crate) is_inner: bool,
    /// Raised with the run's interrupt, and also when this engine is no longer wanted.
    pub(crate) interrupt: Interrupt,
}

impl<'a> Context<'a> {
    pub(crate) fn parameters(&self) -> &'a Parameters {
        self.settings.parameters()
    }

    /// The literals of both sides.
    pub(crate) fn literal_count(&self) -> u64 {
        self.cut.cnf().literals().len() as u64
    }

    /// The literals that `side` has in `scope`, which reading it costs in proportion to.
    pub(crate) fn literals_of(&self, side: Side, scope: Scope, board: &Board) -> usize {
        let core = board.core.as_ref().filter(|_| scope == Scope::Core);
        core.map_or(self.cut.literal_count(side), |core| core.literals[side.index()])
    }

    /// Whether both sides compute many of the shared variables, so that few may decide the others.
    pub(crate) fn is_redundant(&self) -> bool {
        *self.redundancy.get_or_init(|| is_redundant(self.cut, self.parameters()))
    }
}

/// Which clauses of a side an engine works on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    /// Those of the [`Core`].
    Core,
    Whole,
}

/// What is known at one moment. An engine sees the board as it was when its turn began, so what it
/// does cannot depend on the threads.
#[derive(Clone)]
pub(crate) struct Board {
    pub(crate) proof: Option<Arc<Proof>>,
    pub(crate) core: Option<Arc<Core>>,
    /// By scope and side.
    pub(crate) solvers: [[Option<Arc<SideSolver>>; 2]; 2],
    /// Whether the sides are known to be contradictory. No candidate is an interpolant before that.
    pub(crate) is_refuted: bool,
    /// The smallest candidate.
    pub(crate) best: Option<Arc<Candidate>>,
    /// The smallest candidate that has yet to be compacted, as its engine made it.
    pub(crate) raw: Option<Arc<Candidate>>,
    /// The gates of the proof's first replay.
    pub(crate) replayed: Option<usize>,
    /// By side.
    seeds: [Option<Arc<Seeds>>; 2],
    pub(crate) support: Option<Arc<Support>>,
    /// The gates of a result that the caller has already.
    pub(crate) to_beat: Option<usize>,
    pub(crate) ledger: Ledger,
}

impl Board {
    /// A board on which nothing is known but the `proof`, if there is one.
    pub(crate) fn new(proof: Option<Arc<Refutation>>, ledger: Ledger) -> Self {
        Self {
            is_refuted: proof.is_some(),
            proof: proof.map(|proof| Arc::new(Proof::new(proof))),
            core: None,
            solvers: Default::default(),
            best: None,
            raw: None,
            replayed: None,
            seeds: Default::default(),
            support: None,
            to_beat: None,
            ledger,
        }
    }

    /// The gates of the smallest candidate, or of the caller's result if that is smaller.
    pub(crate) fn gates(&self) -> Option<usize> {
        self.best.iter().map(|best| best.gates()).chain(self.to_beat).min()
    }

    pub(crate) fn seeds(&self, side: Side) -> Option<&Arc<Seeds>> {
        self.seeds[side.index()].as_ref()
    }

    /// The solver of each side for its scope, if both have been prepared.
    pub(crate) fn sides(&self, scopes: [Scope; 2], context: &Context) -> Option<Sides> {
        let [a, b] = [0, 1].map(|side| self.solvers[scopes[side] as usize][side].clone());
        Some(Sides { shared: Arc::clone(context.shared), solvers: [a?, b?] })
    }

    /// The solver of each side that has the most clauses, if each side has one.
    pub(crate) fn fullest_sides(&self, context: &Context) -> Option<Sides> {
        let has_whole = |side: usize| self.solvers[Scope::Whole as usize][side].is_some();
        self.sides(
            [0, 1].map(|side| if has_whole(side) { Scope::Whole } else { Scope::Core }),
            context,
        )
    }

    /// Takes in the `findings` of a turn that has ended at the time `clock`.
    pub(crate) fn post(
        &mut self,
        findings: Vec<Finding>,
        clock: u64,
        context: &Context,
    ) -> Result<(), Halt> {
        let (was_refuted, old_gates) = (self.is_refuted, self.gates());
        if context.kept.is_some() && !was_refuted {
            keep_contradiction(&findings, context);
        }
        for finding in findings {
            match finding {
                Finding::Raw(candidate) => self.consider(candidate, true, context),
                Finding::Ready(candidate) => self.consider(candidate, false, context),
                Finding::Refuted | Finding::SilentProof(_) => self.is_refuted = true,
                Finding::Proof(proof) => {
                    (self.is_refuted, self.proof) = (true, Some(Arc::new(proof)));
                }
                Finding::Core(core) => self.core = Some(Arc::new(core)),
                Finding::Solver(side, scope, solver) => {
                    self.solvers[scope as usize][side.index()] = Some(solver.into());
                }
                Finding::Seeds(seeds) => {
                    let side = seeds.lemmas.side.index();
                    self.seeds[side] = Some(Arc::new(seeds));
                }
                Finding::Support(support) => self.support = Some(Arc::new(support)),
                Finding::Halt(halt) => return Err(halt),
            }
        }
        match (was_refuted, self.is_refuted) {
            (false, false) => self.ledger.note_progress(clock),
            (false, true) => self.ledger.note_refuted(clock),
            (true, _) => {}
        }
        let is_news = self.is_refuted && (!was_refuted || self.gates() != old_gates);
        if let Some(best) = self.best.as_ref().filter(|_| is_news) {
            self.ledger.note_answer(best.gates());
            context.on_draft.notify(|| Arc::clone(best) as _);
        }
        Ok(())
    }

    /// Keeps `candidate` if it is the smallest so far, or the smallest that `is_raw`.
    fn consider(&mut self, candidate: Candidate, is_raw: bool, context: &Context) {
        let (gates, found) = (candidate.gates(), &candidate.interpolant);
        if is_raw && candidate.is_replay() {
            self.replayed.get_or_insert(gates);
        }
        let beats = |other: &Option<Arc<Candidate>>| {
            other.as_ref().is_none_or(|other| gates < other.gates())
        };
        let (is_best, is_best_raw) = (beats(&self.best), is_raw && beats(&self.raw));
        // Not every engine keeps the polarities that Lyndon's condition asks for.
        if !is_best && !is_best_raw
            || context.settings.lyndon
                && context.allowed.violation(&found.circuit, &found.roots).is_some()
        {
            return;
        }
        let level = if context.is_inner { log::Level::Trace } else { log::Level::Info };
        let refined = if is_raw { "" } else { ", refined" };
        log::log!(level, "{gates} gates by {}{refined}", candidate.engine);
        let candidate = Arc::new(candidate);
        if is_best_raw {
            self.raw = Some(Arc::clone(&candidate));
        }
        if is_best {
            self.best = Some(candidate);
        }
    }
}

/// Keeps the reason why `findings` refute the sides, if they do, for the evidence of projections.
fn keep_contradiction(findings: &[Finding], context: &Context) {
    let contradiction = match findings {
        [Finding::Proof(Proof { refutation, .. }) | Finding::SilentProof(refutation)] => {
            Contradiction::Proof(Arc::clone(refutation))
        }
        [Finding::Refuted, Finding::Raw(found) | Finding::Ready(found)] => {
            let Some(evidence) = found.evidence.clone() else { return };
            Contradiction::Interpolant(found.interpolant.clone(), evidence)
        }
        _ => return,
    };
    context.contradiction.get_or_init(|| contradiction);
}

/// The clauses of an interpolant of the core, some of which may suffice against all of the other side.
pub(crate) struct Seeds {
    pub(crate) lemmas: Lemmas,
    /// The gates of that interpolant.
    pub(crate) gates: usize,
}

/// A refutation of the cut's clauses.
pub(crate) struct Proof {
    pub(crate) refutation: Arc<Refutation>,
    /// The positions of the clauses that it uses, in ascending order.
    pub(crate) leaves: Vec<usize>,
}

impl Proof {
    pub(crate) fn new(refutation: Arc<Refutation>) -> Self {
        Self { leaves: refutation.leaves(), refutation }
    }
}

/// Few shared variables under which alone the sides are contradictory.
pub(crate) struct Support {
    /// In ascending order.
    pub(crate) vars: Vec<Var>,
    /// What finding them took.
    pub(crate) work: u64,
}

/// A formula that is an interpolant if the sides are contradictory.
#[derive(Clone)]
pub(crate) struct Candidate {
    /// The engine that made it, as statistics call it.
    pub(crate) engine: &'static str,
    pub(crate) origin: Origin,
    pub(crate) interpolant: Interpolant,
    /// Why it is one, if evidence is wanted.
    pub(crate) evidence: Option<Arc<Evidence>>,
}

impl Candidate {
    pub(crate) fn gates(&self) -> usize {
        self.interpolant.gates()
    }

    pub(crate) fn is_replay(&self) -> bool {
        matches!(self.origin, Origin::Replay)
    }

    pub(crate) fn is_projection(&self) -> bool {
        matches!(self.origin, Origin::Projection)
    }

    /// The clauses that it was made from, if it is an enumeration's.
    pub(crate) fn lemmas(&self) -> Option<&Lemmas> {
        match &self.origin {
            Origin::Enumeration(lemmas) => Some(lemmas),
            _ => None,
        }
    }
}

impl AsRef<Interpolant> for Candidate {
    fn as_ref(&self) -> &Interpolant {
        &self.interpolant
    }
}

/// The kind of a candidate, which says how hard it is to beat.
#[derive(Clone)]
pub(crate) enum Origin {
    Replay,
    Projection,
    Enumeration(Arc<Lemmas>),
    Other,
}

/// Clauses over the shared variables that one side implies.
#[derive(Clone, Debug)]
pub(crate) struct Lemmas {
    pub(crate) side: Side,
    pub(crate) clauses: Cnf,
}

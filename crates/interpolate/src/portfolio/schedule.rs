//! The table of engines: what each works on, and the rate of its budget. To add an engine, give it a
//! row here.

use std::sync::Arc;

use super::restriction::Restriction;
use crate::compact::{self, Compaction};
use crate::engines::Scope::{Core, Whole};
use crate::engines::core::CoreExtraction;
use crate::engines::cubes::Enumeration;
use crate::engines::gauss::Gauss;
use crate::engines::preparation::Preparation;
use crate::engines::projection::Projection;
use crate::engines::reconstruction::Reconstruction;
use crate::engines::replay::FirstReplay;
use crate::engines::selection::Selection;
use crate::engines::solver::Search;
use crate::engines::support::SupportEngine;
use crate::engines::{Board, Context, Engine, Scope};
use crate::problem::Side::{A, B};
use crate::run::{Parameters, Rate};

/// The engines for one purpose. Where two candidates tie, the one that came first stays.
pub(crate) type Schedule = &'static [Row];

/// An engine, and its budget.
pub(crate) struct Row {
    /// The name of its stage in statistics. The rows of one stage have one budget between them.
    pub(super) name: &'static str,
    pub(super) start: for<'a> fn(Context<'a>) -> Box<dyn Engine + 'a>,
    pub(super) input: Input,
    /// The factor on its work in the auction, for a row that wins less often than its estimate suggests.
    pub(super) handicap: f64,
    /// The rate of its budget, unless it is switched off.
    pub(super) rate: fn(&Parameters) -> Option<Rate>,
}

/// What an engine works on. When that is replaced, the engine starts afresh.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Input {
    Cut,
    /// The question whether the sides are contradictory.
    OpenQuestion,
    Proof,
    RawCandidate,
    Support,
}

impl Input {
    /// Whether this differs between two boards.
    pub(super) fn differs(self, old: &Board, new: &Board) -> bool {
        fn differ<T>(old: Option<&Arc<T>>, new: Option<&Arc<T>>) -> bool {
            old.map(Arc::as_ptr) != new.map(Arc::as_ptr)
        }
        match self {
            Self::Cut => false,
            Self::OpenQuestion => old.is_refuted != new.is_refuted,
            Self::Proof => differ(old.proof.as_ref(), new.proof.as_ref()),
            Self::RawCandidate => differ(old.raw.as_ref(), new.raw.as_ref()),
            Self::Support => differ(old.support.as_ref(), new.support.as_ref()),
        }
    }
}

/// Declares a row for each line `CONSTANT: name, input, rate, handicap, engine`.
macro_rules! rows {
    ($($row:ident: $name:literal, $input:expr, $rate:expr, $handicap:literal, |$context:ident| $engine:expr;)*) => {
        $(const $row: Row = Row {
            name: $name,
            input: $input,
            rate: $rate,
            handicap: $handicap,
            start: |$context| Box::new($engine),
        };)*
    };
}

// Clauses of A win far more often than those of B, and the core is far cheaper than the whole.
rows! {
    SOLVER: "solve", Input::OpenQuestion, |p| free(p.solver), 1.0, |c| Search::new(c);
    REPLAY: "replay", Input::Cut, |p| free(p.replay), 1.0, |c| FirstReplay(c);
    CORE: "core", Input::Cut, |p| free(p.core), 1.0, |c| CoreExtraction(c);
    CORE_CUBES_A: "cubes", Input::Cut, cubes, 1.0, |c| Enumeration::new(c, A, Core);
    CORE_CUBES_B: "cubes", Input::Cut, cubes, 6.0, |c| Enumeration::new(c, B, Core);
    CUBES_A: "cubes", Input::Cut, cubes, 30.0, |c| Enumeration::new(c, A, Whole);
    CUBES_B: "cubes", Input::Cut, cubes, 100.0, |c| Enumeration::new(c, B, Whole);
    CHOICE_A: "choose", Input::Cut, choice, 1.0, |c| Enumeration::choosing(c, A);
    CHOICE_B: "choose", Input::Cut, choice, 1.0, |c| Enumeration::choosing(c, B);
    GAUSS: "gauss", Input::Cut, |p| paid(p.gauss, 0, p), 30.0, |c| Gauss::new(c);
    PROJECTION_A: "project", Input::Proof, projection, 1.0, |c| Projection::new(c, A);
    PROJECTION_B: "project", Input::Proof, projection, 1.0, |c| Projection::new(c, B);
    RECONSTRUCTION_A: "reconstruct", Input::Cut, reconstruction, 1.0, |c| Reconstruction::new(c, A);
    RECONSTRUCTION_B: "reconstruct", Input::Cut, reconstruction, 6.0, |c| Reconstruction::new(c, B);
    SELECTION: "select", Input::RawCandidate, selection, 1.0, |c| Selection::new(c);
    SUPPORT: "support", Input::Cut, support, 1.0, |c| SupportEngine::new(c);
    RESTRICTION: "restrict", Input::Support, restriction, 1.0, |c| Restriction(c);
    COMPACTION: "compact", Input::RawCandidate, compact::rate, 1.0, |c| Compaction::new(c);
    CLAUSES_A: "cubes", Input::Cut, |_| free(true), 1.0, |c| Enumeration::new(c, A, Whole);
    CLAUSES_B: "cubes", Input::Cut, |_| free(true), 1.0, |c| Enumeration::new(c, B, Whole);
    DRAFT_A: "cubes", Input::Cut, |p| free(p.cubes > 0.0), 1.0, |c| Enumeration::new(c, A, Whole).pruning(0.0);
    DRAFT_B: "cubes", Input::Cut, |p| free(p.cubes > 0.0), 30.0, |c| Enumeration::new(c, B, Whole).pruning(0.0);
    TIGHT_A: "weaken", Input::Cut, |_| free(true), 1.0, |c| Enumeration::new(c, A, Whole).pruning(6.0);
    PREPARE_CORE_A: "prepare", Input::Cut, |_| free(true), 1.0, |c| Preparation::new(c, A, Core);
    PREPARE_CORE_B: "prepare", Input::Cut, |_| free(true), 1.0, |c| Preparation::new(c, B, Core);
    PREPARE_A: "prepare", Input::Cut, |_| free(true), 1.0, |c| Preparation::new(c, A, Whole);
    PREPARE_B: "prepare", Input::Cut, |_| free(true), 1.0, |c| Preparation::new(c, B, Whole);
}

/// The rate of an engine that needs no budget, as it works toward the first answer.
fn free(is_on: bool) -> Option<Rate> {
    is_on.then(Rate::default)
}

/// The rate of an engine that a share of zero switches off.
fn paid(share: f64, price: u64, parameters: &Parameters) -> Option<Rate> {
    (share > 0.0).then(|| Rate::new(share, price, parameters))
}

fn cubes(parameters: &Parameters) -> Option<Rate> {
    paid(parameters.cubes, parameters.cubes_price, parameters)
}

fn choice(parameters: &Parameters) -> Option<Rate> {
    paid(parameters.cube_choice, parameters.cubes_price, parameters)
}

fn projection(parameters: &Parameters) -> Option<Rate> {
    paid(parameters.projection, parameters.projection_price, parameters)
}

fn reconstruction(parameters: &Parameters) -> Option<Rate> {
    paid(parameters.reconstruction, parameters.reconstruction_price, parameters)
}

fn selection(parameters: &Parameters) -> Option<Rate> {
    paid(parameters.selection, parameters.selection_price, parameters)
}

fn support(parameters: &Parameters) -> Option<Rate> {
    paid(parameters.support, parameters.support_price, parameters)
}

fn restriction(parameters: &Parameters) -> Option<Rate> {
    paid(parameters.restriction, parameters.support_price, parameters)
}

/// Every engine, for the smallest interpolant of one cut.
pub(crate) const ALL: Schedule = &[
    SOLVER,
    REPLAY,
    CORE,
    CORE_CUBES_A,
    CORE_CUBES_B,
    CHOICE_A,
    CHOICE_B,
    CUBES_A,
    CUBES_B,
    GAUSS,
    PROJECTION_A,
    PROJECTION_B,
    RECONSTRUCTION_A,
    RECONSTRUCTION_B,
    SELECTION,
    SUPPORT,
    RESTRICTION,
    COMPACTION,
];

/// The solver, and the engines that can end a search which resolution cannot.
pub(crate) const PROVERS: Schedule =
    &[SOLVER, CUBES_A, CUBES_B, GAUSS, RECONSTRUCTION_A, RECONSTRUCTION_B, COMPACTION];

/// For a cut of which only a support is shared. The outer portfolio compacts the result.
pub(super) const RESTRICTED: Schedule = &[
    SOLVER,
    REPLAY,
    CUBES_A,
    CUBES_B,
    PROJECTION_A,
    PROJECTION_B,
    RECONSTRUCTION_A,
    RECONSTRUCTION_B,
];

/// For a cut of a bisection, whose result is yet to be weakened.
pub(crate) const SEGMENT: Schedule = &[DRAFT_A, DRAFT_B];

/// For weakening such a result.
pub(crate) const WEAKENING: Schedule = &[TIGHT_A];

/// For the system `cubes`: the first enumeration to finish.
pub(crate) const ENUMERATIONS: Schedule = &[CLAUSES_A, CLAUSES_B];

/// By side: for the clauses that it implies.
pub(crate) const NORMAL_FORMS: [Schedule; 2] = [&[CLAUSES_A], &[CLAUSES_B]];

/// Whether `schedule` searches for a proof.
pub(super) fn solves(schedule: Schedule) -> bool {
    schedule.iter().any(|row| row.input == Input::OpenQuestion)
}

/// The rows that every schedule has besides its own. They run only for engines that wait for them.
pub(super) const PREPARATIONS: Schedule = &[PREPARE_CORE_A, PREPARE_CORE_B, PREPARE_A, PREPARE_B];

/// The position in [`PREPARATIONS`] of the row that makes one solver.
pub(super) fn preparation_of(side: usize, scope: Scope) -> usize {
    2 * scope as usize + side
}

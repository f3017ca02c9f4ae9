//! What the engines have in common, and how they take turns.

use std::collections::BTreeSet;
use std::fmt::Display;

use craig::{Atom, Formula, Result};

use crate::tuning::PROGRESS_INTERVAL;

/// A way to a verdict that can be run in small steps. It displays as its name and statistics.
pub(crate) trait Engine: Display {
    /// The work so far; the engine that has done least goes next.
    fn work(&self) -> u64;

    /// Takes one step.
    fn advance(&mut self) -> Result<Option<Conclusion>>;
}

/// An engine's claim, which is checked before anyone sees it.
pub(crate) enum Conclusion {
    Invariant(Formula),
    /// The inputs and latches that are true in each step.
    BadRun(Vec<BTreeSet<Atom>>),
}

/// The first conclusion of any engine, unless each has done `budget` work without one.
pub(crate) fn race(
    engines: &mut [&mut dyn Engine],
    budget: Option<u64>,
) -> Result<Option<Conclusion>> {
    let mut report_at = PROGRESS_INTERVAL;
    let ending = loop {
        let engine = engines.iter_mut().min_by_key(|engine| engine.work()).expect("an engine");
        let work = engine.work();
        if budget.is_some_and(|budget| work >= budget) {
            break Ok(None);
        }
        match engine.advance() {
            Ok(None) => {}
            Ok(conclusion) => {
                log::info!("decided by {engine}");
                break Ok(conclusion);
            }
            error => break error,
        }
        if work >= report_at {
            report_at = work.saturating_add(PROGRESS_INTERVAL);
            for engine in &*engines {
                log::info!("{engine}");
            }
        }
    };
    for engine in engines {
        log::info!("in total, {engine}");
    }
    ending
}

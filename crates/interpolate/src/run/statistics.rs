//! The record of a run.

use std::time::Duration;

/// One step on the way to a result.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stage {
    /// What was done, such as `solve`, `replay` or `rewrite`; the names may change.
    pub name: &'static str,
    /// How long it took by the clock. Stages can run side by side, so these may add up to more than
    /// the whole.
    pub duration: Duration,
    /// The AND gates of the best result after it, if there was one yet.
    pub gates: Option<usize>,
    /// Its part of the [work](Statistics::work), where that is counted stage by stage.
    pub work: u64,
}

impl Stage {
    pub(crate) fn new(name: &'static str, gates: Option<usize>) -> Self {
        Self { name, duration: Duration::ZERO, gates, work: 0 }
    }

    /// Adds a further turn, after which the best result has so many `gates`.
    pub(crate) fn extend(&mut self, duration: Duration, work: u64, gates: Option<usize>) {
        (self.duration, self.work, self.gates) =
            (self.duration + duration, self.work + work, gates);
    }
}

/// How a result came about.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Statistics {
    /// The engine whose result was delivered, such as `mcmillan`, `cubes-a` or `projection-b`.
    /// Later releases may have others.
    pub engine: &'static str,
    /// The stages in order.
    pub stages: Vec<Stage>,
    /// The derived clauses of the trimmed refutation, if one was completed.
    pub proof_steps: Option<u64>,
    /// Its binary resolutions.
    pub resolutions: Option<u64>,
    /// The most gates that replaying it can give, if the result is a plain replay or smaller.
    pub size_bound: Option<u64>,
    /// An estimate of the work spent, in units that do not depend on the clock or the threads;
    /// roughly a hundred million make a second.
    pub work: u64,
    /// The work until the parts were known to be contradictory.
    pub first_work: u64,
    /// The gates of the first answer, which is mostly the plain replay.
    pub first_gates: Option<usize>,
    /// Whether an interrupt ended the search for a smaller result. The result is valid anyway.
    pub cut_short: bool,
    /// The total cost of the atoms used, if costs were given.
    pub cost: Option<u64>,
    /// Whether it was proved that no result has cheaper atoms, by the costs and the wishes to avoid
    /// or prefer some. Without any of those it is false.
    pub is_cost_least: bool,
}

impl Statistics {
    /// Adds the `stages` of a piece of the task to those of the same name.
    pub(crate) fn merge_stages(&mut self, stages: &[Stage]) {
        for stage in stages {
            match self.stages.iter_mut().find(|own| own.name == stage.name) {
                Some(own) => own.extend(stage.duration, stage.work, own.gates),
                None => self.stages.push(Stage { gates: None, ..stage.clone() }),
            }
        }
    }
}

//! The portfolio: engines side by side, in rounds of counted work.
//!
//! The winner is the first engine, in their order, to conclude in the earliest round. That depends
//! neither on the threads nor on the clock.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

use craig::{Error, Result};

use crate::Engine;
use crate::engines::{self, Conclusion, Request, Search};
use crate::goal::Goal;
use crate::tuning::race::{
    FIRST_ROUND, HEAD_START_SHARES, PROGRESS_INTERVAL, ROUND_FRACTION, head_start, share,
};

pub(crate) struct Race<'a> {
    pub(crate) goal: &'a Goal<'a>,
    request: Request,
    threads: usize,
    entrants: Vec<Entrant<'a>>,
    /// The work that an engine may have done for each of its shares.
    allowance: u64,
    /// The most steps within which an engine has shown that no bad state is reached.
    safe_steps: Option<usize>,
}

struct Entrant<'a> {
    engine: Engine,
    share: u64,
    /// Made on the first turn for which there is enough work.
    search: Option<Box<dyn Search + 'a>>,
    ending: Option<Result<Conclusion>>,
}

impl<'a> Race<'a> {
    pub(crate) fn new(engines: &[Engine], goal: &'a Goal<'a>, request: &Request) -> Self {
        let entrant = |&engine| Entrant {
            engine,
            share: share(engine, engines, goal.properties.len()),
            search: None,
            ending: None,
        };
        let mut request = request.clone();
        let threads = request.options.thread_count().min(engines.len());
        if engines.len() > 1 {
            request.options = request.options.threads(1);
        }
        Self {
            goal,
            request,
            threads,
            entrants: engines.iter().map(entrant).collect(),
            allowance: 0,
            safe_steps: None,
        }
    }

    /// The next engine to conclude, which leaves the race, unless each share has had `budget` work.
    /// `on_depth` hears of each larger number of steps within which no bad state is reached.
    pub(crate) fn next(
        &mut self,
        budget: Option<u64>,
        on_depth: impl Fn(usize),
    ) -> Result<Option<(Engine, Conclusion)>> {
        let mut report_at = self.allowance + PROGRESS_INTERVAL;
        loop {
            // A proof says more than a bound, and a limit must not hide another engine's conclusion.
            let rank = |entrant: &Entrant| {
                entrant.ending.as_ref().map(|ending| match ending {
                    Err(Error::Interrupted | Error::SizeLimit(_)) => 2,
                    Ok(Conclusion::Bounded(_)) => 1,
                    _ => 0,
                })
            };
            let ranks = self
                .entrants
                .iter()
                .enumerate()
                .filter_map(|(at, entrant)| Some((rank(entrant)?, at)));
            if let Some((_, at)) = ranks.min() {
                self.report("in total, ");
                let Entrant { engine, ending, .. } = self.entrants.remove(at);
                // The size limit ends only the engine that has passed it, if another can still prove.
                if matches!(ending, Some(Err(Error::SizeLimit(_)))) && self.can_conclude() {
                    log::info!("{engine} has passed the size limit");
                    continue;
                }
                return ending.map(|ending| Ok((engine, ending?))).transpose();
            } else if budget.is_some_and(|budget| self.allowance >= budget) {
                return Ok(None);
            }
            self.round();
            let searches = self.entrants.iter().filter_map(|entrant| entrant.search.as_ref());
            let safe_steps = searches.filter_map(|search| search.safe_steps()).max();
            if let Some(steps) = safe_steps.filter(|_| safe_steps > self.safe_steps) {
                self.safe_steps = safe_steps;
                on_depth(steps);
            }
            if self.allowance >= report_at {
                report_at = self.allowance + PROGRESS_INTERVAL;
                self.report("");
            }
        }
    }

    /// Whether the engines that are left can also end the check of a property that holds.
    fn can_conclude(&self) -> bool {
        let is_bounded = self.request.max_depth.is_some();
        self.entrants.iter().any(|e| e.engine.can_prove() || e.engine == Engine::Bmc && is_bounded)
    }

    fn round(&mut self) {
        self.share_lemmas();
        // The first round settles small models in less time than starting a thread takes.
        let helpers = if self.allowance == 0 { 0 } else { self.threads - 1 };
        self.allowance += FIRST_ROUND.max((self.allowance as f64 * ROUND_FRACTION) as u64);
        let Self { goal, ref request, allowance, .. } = *self;
        let (queue, winner) =
            (Mutex::new(self.entrants.iter_mut().enumerate()), AtomicUsize::new(usize::MAX));
        let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
        let serve = || {
            while let Some((position, entrant)) = next() {
                // Under a depth bound a conclusion may be set aside, so all must finish the round.
                let has_lost =
                    || request.max_depth.is_none() && winner.load(Ordering::Relaxed) < position;
                let engine = entrant.engine;
                let start = || engines::start(engine, goal.circuit(engine), request);
                let extra = (allowance - FIRST_ROUND)
                    .saturating_mul(HEAD_START_SHARES)
                    .min(head_start(engine));
                let work = allowance.saturating_mul(entrant.share).saturating_add(extra);
                entrant.ending = take_turn(&mut entrant.search, start, work, has_lost).transpose();
                if matches!(entrant.ending, Some(Ok(_))) {
                    winner.fetch_min(position, Ordering::Relaxed);
                }
            }
        };
        std::thread::scope(|scope| {
            // Where no thread can be had, this one does it all.
            (0..helpers).for_each(|_| drop(std::thread::Builder::new().spawn_scoped(scope, serve)));
            serve();
        });
    }

    fn share_lemmas(&mut self) {
        let mut searches: Vec<_> =
            self.entrants.iter_mut().filter_map(|e| e.search.as_mut()).collect();
        let Some(at) = searches.iter().position(|search| search.frames().is_some()) else { return };
        let giver = searches.swap_remove(at);
        if let Some(frames) = giver.frames() {
            for search in &mut searches {
                search.adopt(frames);
            }
        }
    }

    fn report(&self, prefix: &str) {
        for Entrant { engine, search, .. } in &self.entrants {
            if let Some(search) = search {
                log::info!("{prefix}{engine}: {search}, {} work", search.work());
            }
        }
    }
}

/// Advances `search` until it has done `work` in all.
fn take_turn<'a>(
    search: &mut Option<Box<dyn Search + 'a>>,
    start: impl FnOnce() -> Result<Box<dyn Search + 'a>>,
    work: u64,
    has_lost: impl Fn() -> bool,
) -> Result<Option<Conclusion>> {
    let search = match search {
        Some(search) => search,
        None if has_lost() => return Ok(None),
        None => search.insert(start()?),
    };
    while search.work() < work && !has_lost() {
        if let Some(conclusion) = search.advance()? {
            return Ok(Some(conclusion));
        }
    }
    Ok(None)
}

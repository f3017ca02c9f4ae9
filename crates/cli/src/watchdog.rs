//! The thread that enforces the limits on time and memory, and answers signals.
//!
//! It first raises the library's interrupt, which lets the run deliver its best result. A step that
//! does not heed the interrupt must not cost that result, so a run [offers](offer) each one as it
//! comes. If the run does not end soon, the watchdog delivers the latest offer and ends the process.

use std::cell::Cell;
use std::io::{IsTerminal, Write};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use craig::Interrupt;

use crate::console::{end_progress, note, spin, warn};
use crate::exit::{self, Exit, Failure, Result};

/// How long a run has to heed the interrupt, so that it ends within a second of its limit.
const GRACE: Duration = Duration::from_millis(800);
/// The multiple of the memory limit at which there is no more grace.
const MEMORY_GRACE: f64 = 1.5;
/// Signals within this time count as one, as `timeout` signals both the process and its group.
const ECHO: Duration = Duration::from_millis(100);
/// A run that is over sooner shows no progress line.
const QUIET_START: Duration = Duration::from_secs(1);

/// Delivers a result, and gives the status that goes with it.
type Offer = Box<dyn FnOnce() -> Result + Send>;

/// When the first signal came.
static SIGNALLED_AT: OnceLock<Instant> = OnceLock::new();
/// The best result so far.
static OFFER: Mutex<Option<Offer>> = Mutex::new(None);
/// Whether the run is delivering a result, which only a second signal cuts short. The watchdog keeps
/// this lock while it ends the process, so that the run cannot deliver a second result.
static IS_DELIVERING: Mutex<bool> = Mutex::new(false);
/// Held while a file is written, so that no exit leaves its temporary behind.
static WRITING: Mutex<()> = Mutex::new(());

thread_local! {
    static IS_WATCHDOG: Cell<bool> = const { Cell::new(false) };
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Ends the process as soon as no file is half written.
fn end(status: Exit) -> ! {
    let _no_file = lock(&WRITING);
    std::process::exit(status as i32)
}

pub struct Watchdog {
    pub start: Instant,
    pub time_limit: Option<Duration>,
    pub memory_limit: Option<u64>,
    pub interrupt: Interrupt,
    /// The output and the status of a run that has to be ended before it has offered a result.
    pub farewell: Box<dyn Fn() -> (String, Exit) + Send>,
}

impl Watchdog {
    /// Starts the thread. The process ends here if a limit was given and cannot be enforced.
    pub fn spawn(self) {
        let refuse = |cause: String| end(Failure::new(Exit::BadInput, cause).report());
        let on_signal = || {
            if SIGNALLED_AT.get_or_init(Instant::now).elapsed() > ECHO {
                end(Failure::new(Exit::Limit, "interrupted").report());
            }
        };
        if let Err(error) = ctrlc::set_handler(on_signal) {
            warn(format_args!("a signal will end the run without a result: {error}"));
        }
        if self.memory_limit.is_some() && memory_stats::memory_stats().is_none() {
            refuse("--memory-limit cannot be enforced: this system does not tell the use".into());
        }
        if let Err(error) = std::thread::Builder::new().spawn(move || self.watch()) {
            refuse(format!("the thread that enforces the limits cannot be started: {error}"));
        }
    }

    fn watch(&self) {
        IS_WATCHDOG.set(true);
        let period = Duration::from_millis(if self.memory_limit.is_some() { 2 } else { 25 });
        let (mut raised_at, on_terminal) = (None, std::io::stderr().is_terminal());
        loop {
            let memory_use = self.memory_use();
            if let Some(reason) = self.exceeded(memory_use) {
                exit::set_reason(reason);
                self.interrupt.raise();
                raised_at.get_or_insert_with(Instant::now);
            }
            if raised_at.is_some_and(|at| at.elapsed() > GRACE) || memory_use > MEMORY_GRACE {
                let is_delivering = lock(&IS_DELIVERING);
                if !*is_delivering {
                    end(take_offer().map_or_else(|| self.give_up(), accept));
                }
            }
            if on_terminal && self.start.elapsed() > QUIET_START {
                spin(self.start);
            }
            std::thread::sleep(period);
        }
    }

    fn give_up(&self) -> Exit {
        note(format_args!("error: {}", exit::reason()));
        let (farewell, status) = (self.farewell)();
        let _ = std::io::stdout().write_all(farewell.as_bytes());
        status
    }

    /// The share of the memory limit that is in use.
    fn memory_use(&self) -> f64 {
        let share = |limit: u64| {
            Some(memory_stats::memory_stats()?.physical_mem as f64 / (limit as f64 * 1_048_576.0))
        };
        self.memory_limit.and_then(share).unwrap_or(0.0)
    }

    fn exceeded(&self, memory_use: f64) -> Option<String> {
        match (self.time_limit, self.memory_limit) {
            _ if SIGNALLED_AT.get().is_some() => Some("interrupted".to_owned()),
            (Some(limit), _) if self.start.elapsed() >= limit => {
                Some(format!("the time limit of {} s was reached", limit.as_secs_f64()))
            }
            (_, Some(limit)) if memory_use > 1.0 => {
                Some(format!("the memory limit of {limit} MB was reached"))
            }
            _ => None,
        }
    }
}

/// Keeps `deliver` as the best result so far, in place of any earlier one.
///
/// It is called at most once, if a limit or a signal ends the run before that has delivered a result
/// of its own. It writes as the run would, through [`crate::output`], and returns the status. The run
/// may be stuck meanwhile, so `deliver` must own its data and take no lock that the run can hold.
pub fn offer(deliver: impl FnOnce() -> Result + Send + 'static) {
    let _earlier = lock(&OFFER).replace(Box::new(deliver));
}

/// Whether a result is kept for a limit.
pub fn has_offer() -> bool {
    lock(&OFFER).is_some()
}

/// Takes back what was offered.
pub fn withdraw() {
    take_offer();
}

fn take_offer() -> Option<Offer> {
    lock(&OFFER).take()
}

fn accept(offer: Offer) -> Exit {
    offer().unwrap_or_else(Failure::report)
}

/// The status of a run that has ended with `result`. If a limit has failed it, its offer is delivered.
pub fn conclude(result: Result) -> Exit {
    set_delivering(true);
    match (result, take_offer()) {
        (Err(Failure { exit: Exit::Limit, .. }), Some(offer)) => accept(offer),
        (result, _) => result.unwrap_or_else(Failure::report),
    }
}

/// Returns the earlier value. It never returns to the run once the watchdog is ending the process.
fn set_delivering(is_delivering: bool) -> bool {
    IS_WATCHDOG.get() || std::mem::replace(&mut lock(&IS_DELIVERING), is_delivering)
}

/// Runs `write`, which delivers the command's result; from here on no limit ends the process.
pub fn deliver<T>(to_file: bool, write: impl FnOnce() -> T) -> T {
    end_progress();
    set_delivering(true);
    withdraw();
    let _held = to_file.then(|| lock(&WRITING));
    write()
}

/// Runs `write`, which prints one of the command's several results. No limit cuts that short. The
/// offer stays, so `write` must withdraw or replace one that it makes redundant.
pub fn deliver_part<T>(write: impl FnOnce() -> T) -> T {
    let was_delivering = set_delivering(true);
    let result = write();
    set_delivering(was_delivering);
    result
}

/// Runs `write`, which has temporary files and obeys the interrupt, without ending the process.
pub fn while_writing<T>(write: impl FnOnce() -> T) -> T {
    deliver_part(|| {
        let _held = lock(&WRITING);
        write()
    })
}

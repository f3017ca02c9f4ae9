//! Limits on time and memory, signals, and progress: all that watches a run from the side.
//!
//! The watchdog first raises the library's interrupt, which lets the best result so far be
//! delivered. If the run does not end soon after, the watchdog ends the process itself.

use std::io::{IsTerminal, Write};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use craig::{Interrupt, Options};
use indicatif::{ProgressBar, ProgressStyle};

use crate::exit::Exit;
use crate::output::note;

const GRACE: Duration = Duration::from_millis(800);
/// The multiple of the memory limit at which there is no more grace.
const MEMORY_GRACE: f64 = 1.5;
const QUIET_START: Duration = Duration::from_secs(1);

static REASON: OnceLock<String> = OnceLock::new();
static SIGNALS: AtomicUsize = AtomicUsize::new(0);
/// Set while a result goes out; only a second signal cuts that short.
static DELIVERING: AtomicBool = AtomicBool::new(false);
/// Held while a file is written, so that no exit leaves its temporary behind.
static WRITING: Mutex<()> = Mutex::new(());
static PROGRESS: Mutex<Progress> =
    Mutex::new(Progress { stage: String::new(), spinner: None, ended: false });

struct Progress {
    stage: String,
    spinner: Option<ProgressBar>,
    ended: bool,
}

/// The flags that every long-running subcommand has.
#[derive(clap::Args)]
#[command(next_help_heading = "Limits and resources")]
pub struct Limits {
    /// Stop after this long, with the best result so far if there is one
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    time_limit: Option<Duration>,
    /// Stop likewise when the process holds more memory than this
    #[arg(long, value_name = "MB", value_parser = clap::value_parser!(u64).range(1..))]
    memory_limit: Option<u64>,
    /// The most gates or literals for methods that can be exponential
    #[arg(long, value_name = "N", default_value_t = 10_000_000)]
    size_limit: usize,
    /// The most threads to use; results do not depend on it [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
    /// Seeds the solvers
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Read what there is of an input that seems cut short
    #[arg(long)]
    allow_truncated: bool,
    /// Ignore the quantifier prefix of QDIMACS input, so that all its variables are free
    #[arg(long)]
    matrix_only: bool,
}

fn parse_seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or_else(|| "expected a number of seconds, such as 10 or 0.5".to_owned())
}

impl Limits {
    /// Starts the watchdog, and returns the options that obey it.
    pub fn start(&self) -> Options {
        self.start_with_farewell(|| (String::new(), Exit::Limit))
    }

    /// Like [`start`](Self::start), where `farewell` gives the output and the status of a run that
    /// does not heed the interrupt in time.
    pub fn start_with_farewell(
        &self,
        farewell: impl Fn() -> (String, Exit) + Send + 'static,
    ) -> Options {
        let interrupt = Interrupt::new();
        let watchdog = Watchdog {
            start: Instant::now(),
            time_limit: self.time_limit,
            memory_limit: self.memory_limit,
            interrupt: interrupt.clone(),
            farewell: Box::new(farewell),
        };
        if let Err(error) = ctrlc::set_handler(|| _ = SIGNALS.fetch_add(1, Ordering::Relaxed)) {
            note(format_args!("warning: a signal will end the run without a result: {error}"));
        }
        if self.memory_limit.is_some() && memory_stats::memory_stats().is_none() {
            note("warning: --memory-limit is not enforced: this system does not tell the use");
        }
        if let Err(error) = std::thread::Builder::new().spawn(move || watchdog.watch()) {
            note(format_args!("warning: limits are not enforced: {error}"));
        }
        Options::new()
            .interrupt(&interrupt)
            .size_limit(self.size_limit)
            .threads(self.threads.unwrap_or(0))
            .seed(self.seed)
            .allow_truncated(self.allow_truncated)
            .matrix_only(self.matrix_only)
            .on_warning(|warning| note(format_args!("warning: {warning}")))
            .on_stage(show_stage)
    }
}

struct Watchdog {
    start: Instant,
    time_limit: Option<Duration>,
    memory_limit: Option<u64>,
    interrupt: Interrupt,
    farewell: Box<dyn Fn() -> (String, Exit) + Send>,
}

impl Watchdog {
    fn watch(&self) {
        let period = Duration::from_millis(if self.memory_limit.is_some() { 2 } else { 25 });
        let (mut raised_at, on_terminal) = (None, std::io::stderr().is_terminal());
        loop {
            let (signals, memory_use) = (SIGNALS.load(Ordering::Relaxed), self.memory_use());
            if let Some(reason) = self.exceeded(signals, memory_use) {
                REASON.get_or_init(|| reason);
                self.interrupt.raise();
                raised_at.get_or_insert_with(Instant::now);
            }
            let overdue =
                raised_at.is_some_and(|at| at.elapsed() > GRACE) || memory_use > MEMORY_GRACE;
            if signals > 1 || overdue {
                let _no_file = WRITING.lock();
                if signals > 1 || !DELIVERING.load(Ordering::SeqCst) {
                    note(format_args!("error: {}", reason()));
                    let (farewell, exit) = (self.farewell)();
                    if !farewell.is_empty() && !DELIVERING.load(Ordering::SeqCst) {
                        let _ = std::io::stdout().write_all(farewell.as_bytes());
                    }
                    std::process::exit(exit as i32);
                }
            }
            if on_terminal && self.start.elapsed() > QUIET_START {
                spin(self.start);
            }
            std::thread::sleep(period);
        }
    }

    /// The share of the memory limit that is in use.
    fn memory_use(&self) -> f64 {
        let share = |limit: u64| {
            Some(memory_stats::memory_stats()?.physical_mem as f64 / (limit as f64 * 1_048_576.0))
        };
        self.memory_limit.and_then(share).unwrap_or(0.0)
    }

    fn exceeded(&self, signals: usize, memory_use: f64) -> Option<String> {
        match (self.time_limit, self.memory_limit) {
            _ if signals > 0 => Some("interrupted".to_owned()),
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

/// Why the run was interrupted.
pub fn reason() -> &'static str {
    REASON.get().map_or("interrupted", String::as_str)
}

/// Runs `write`, which delivers the command's result; from here on no limit ends the process.
pub fn deliver<T>(to_file: bool, write: impl FnOnce() -> T) -> T {
    end_progress();
    let guard = WRITING.lock();
    DELIVERING.store(true, Ordering::SeqCst);
    let _held = to_file.then_some(guard);
    write()
}

/// Runs `write`, which has temporary files and obeys the interrupt, without ending the process.
pub fn while_writing<T>(write: impl FnOnce() -> T) -> T {
    let _held = WRITING.lock();
    write()
}

fn progress() -> std::sync::MutexGuard<'static, Progress> {
    PROGRESS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Names what the run is doing, for the progress line.
pub fn show_stage(stage: &str) {
    stage.clone_into(&mut progress().stage);
}

/// Takes the progress line off the terminal until the watchdog draws it again.
pub fn hide_progress() {
    if let Some(spinner) = progress().spinner.take() {
        spinner.finish_and_clear();
    }
}

/// Takes the progress line off the terminal for good.
pub fn end_progress() {
    progress().ended = true;
    hide_progress();
}

fn spin(start: Instant) {
    let Progress { stage, spinner, ended: false } = &mut *progress() else { return };
    let style = || ProgressStyle::default_spinner().tick_chars("|/-\\ ");
    let spinner = spinner.get_or_insert_with(|| ProgressBar::new_spinner().with_style(style()));
    let stage = if stage.is_empty() { "read" } else { stage };
    spinner.set_message(format!("{stage} ({} s)", start.elapsed().as_secs()));
    spinner.tick();
}

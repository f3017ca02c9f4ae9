//! Standard error: notes, the lines of `-v`, and on a terminal the progress line.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use indicatif::{ProgressBar, ProgressStyle};

static PROGRESS: Mutex<Progress> =
    Mutex::new(Progress { stage: String::new(), spinner: None, ended: false });

static IS_MUTED: AtomicBool = AtomicBool::new(false);

struct Progress {
    stage: String,
    spinner: Option<ProgressBar>,
    ended: bool,
}

fn progress() -> MutexGuard<'static, Progress> {
    PROGRESS.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Progress {
    /// Takes the line off the terminal until the next [`spin`].
    fn hide(&mut self) {
        if let Some(spinner) = self.spinner.take() {
            spinner.finish_and_clear();
        }
    }
}

/// Prints a line, if anyone is listening.
pub fn note(message: impl Display) {
    // The lock keeps the spinner from coming back in the middle of the line.
    let (line, mut progress) = (format!("{message}\n"), progress());
    progress.hide();
    let _ = io::stderr().write_all(line.as_bytes());
}

/// Prints a warning, unless warnings are muted.
pub fn warn(message: impl Display) {
    if !IS_MUTED.load(Ordering::Relaxed) {
        note(format_args!("warning: {message}"));
    }
}

/// Mutes warnings unless they go to a terminal, for clients that read them among the answers.
pub fn mute_warnings_on_pipe() {
    IS_MUTED.store(!io::stderr().is_terminal(), Ordering::Relaxed);
}

/// Names what the run is doing, for the progress line.
pub fn show_stage(stage: &str) {
    stage.clone_into(&mut progress().stage);
}

/// Takes the progress line off the terminal for good.
pub fn end_progress() {
    let mut progress = progress();
    progress.ended = true;
    progress.hide();
}

/// Draws the progress line of a run that began at `start`.
pub fn spin(start: Instant) {
    let Progress { stage, spinner, ended: false } = &mut *progress() else { return };
    let style = || ProgressStyle::default_spinner().tick_chars("|/-\\ ");
    let spinner = spinner.get_or_insert_with(|| ProgressBar::new_spinner().with_style(style()));
    let stage = if stage.is_empty() { "read" } else { stage };
    spinner.set_message(format!("{stage} ({} s)", start.elapsed().as_secs()));
    spinner.tick();
}

//! The lines of `-v`: what the library logs, with the time since the start.

use std::time::Instant;

use log::{LevelFilter, Log, Metadata, Record};

use crate::console::note;

struct Logger {
    start: Instant,
}

/// Shows more for each `-v`.
pub fn install(verbosity: u8) {
    log::set_max_level(match verbosity {
        0 => return,
        1 => LevelFilter::Info,
        2 => LevelFilter::Debug,
        _ => LevelFilter::Trace,
    });
    log::set_boxed_logger(Box::new(Logger { start: Instant::now() })).expect("the only logger");
}

impl Log for Logger {
    /// Foreign solvers log too, in their own terms.
    fn enabled(&self, metadata: &Metadata) -> bool {
        metadata.target().starts_with("craig")
    }

    fn log(&self, record: &Record) {
        if self.enabled(record.metadata()) {
            note(format_args!("[{:8.3} s] {}", self.start.elapsed().as_secs_f64(), record.args()));
        }
    }

    fn flush(&self) {}
}

//! The flags that every long-running subcommand has, and the options that they give.

use std::time::{Duration, Instant};

use craig::{Interrupt, Options};

use crate::console::{show_stage, warn};
use crate::exit::Exit;
use crate::watchdog::Watchdog;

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
    /// Change a tuning number or a switch; `craig parameters` lists them. Their names are not stable
    #[arg(long, value_name = "NAME=VALUE", value_parser = parse_setting)]
    set: Vec<(String, f64)>,
    /// Read what there is of an input that seems cut short
    #[arg(long)]
    allow_truncated: bool,
    /// Ignore the quantifier prefix of QDIMACS input, so that all its variables are free
    #[arg(long)]
    matrix_only: bool,
}

pub fn parse_seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or_else(|| "expected a number of seconds, such as 10 or 0.5".to_owned())
}

fn parse_setting(text: &str) -> Result<(String, f64), String> {
    let (name, value) = text.split_once('=').ok_or("expected NAME=VALUE, such as cubes=0")?;
    let number = match value {
        "true" | "on" => 1.0,
        "false" | "off" => 0.0,
        _ => value.parse().map_err(|_| format!("`{value}` is not a number"))?,
    };
    match Options::new().set(name, number) {
        Ok(_) => Ok((name.to_owned(), number)),
        Err(error) => Err(format!("{error}; `craig parameters` lists them all")),
    }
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
        watchdog.spawn();
        let set = |options: Options, (name, value): &(String, f64)| {
            options.set(name, *value).expect("it was parsed")
        };
        self.set
            .iter()
            .fold(Options::new(), set)
            .interrupt(&interrupt)
            .size_limit(self.size_limit)
            .threads(self.threads.unwrap_or(0))
            .seed(self.seed)
            .allow_truncated(self.allow_truncated)
            .matrix_only(self.matrix_only)
            .on_warning(|warning| warn(warning))
            .on_stage(show_stage)
    }
}

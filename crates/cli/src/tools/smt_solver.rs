//! What the stand-ins for SMT solvers share.

use clap::Parser;
use craig::Options;

use crate::exit::{Exit, Result};
use crate::limits::Limits;
use crate::output;

/// Prints the `version` of the solver whose interface this is. Clients compare it with the oldest
/// that they accept, and Kind 2 reads only numbers of one digit.
pub fn print_version(version: &str) -> Result {
    output::print(|out| writeln!(out, "{version} (craig {})", env!("CARGO_PKG_VERSION")))?;
    Ok(Exit::Success)
}

/// Starts a run with a time limit in milliseconds, where zero is no limit.
pub fn start(milliseconds: Option<u64>, seed: Option<u64>) -> Options {
    /// The solvers' own flags have the names of craig's but other units, so they are translated.
    #[derive(Parser)]
    struct Translated {
        #[command(flatten)]
        limits: Limits,
    }
    let seconds = milliseconds.filter(|&limit| limit > 0).map(|limit| limit as f64 / 1000.0);
    let flags = [
        seconds.map(|limit| format!("--time-limit={limit}")),
        seed.map(|seed| format!("--seed={seed}")),
    ];
    Translated::parse_from(["craig".to_owned()].into_iter().chain(flags.into_iter().flatten()))
        .limits
        .start()
}

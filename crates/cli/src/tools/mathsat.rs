//! `craig as mathsat`. Its flags start with one dash, and take their values after `=`.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::Parser;
use craig_smt::{Dialect, Settings};

use super::smt_solver;
use crate::commands::smt::run_script;
use crate::console::mute_warnings_on_pipe;
use crate::exit::Result;
use crate::logger;

/// Run an SMT-LIB script over Booleans and bit-vectors, or answer commands on a pipe. Each flag may
/// also start with one dash
#[derive(Parser)]
#[command(name = "mathsat")]
struct Args {
    /// The script [default: standard input]
    script: Option<PathBuf>,
    /// Print the version of MathSAT whose interface this is
    #[arg(long)]
    version: bool,
    /// The language of the script
    #[arg(long, value_parser = ["smt2"])]
    input: Option<String>,
    /// Stop after this many milliseconds, as Kind 2 asks
    #[arg(long, alias = "tlimit", value_name = "MS")]
    timeout: Option<u64>,
    /// The same in seconds
    #[arg(long, value_name = "SECONDS", conflicts_with = "timeout")]
    time: Option<u64>,
    /// Seeds the solvers
    #[arg(long = "random_seed", value_name = "N")]
    seed: Option<u64>,
    /// Print the model after each `sat`
    #[arg(long)]
    model: bool,
    /// From 1 on, show progress
    #[arg(long, value_name = "LEVEL", default_value_t = 0)]
    verbosity: u8,
}

/// Whether `flag` only tunes MathSAT's search, or turns on what is always on. Clients always pass
/// some of these and may read errors from the same pipe as answers, so they get no warning.
fn is_idle(flag: &str) -> bool {
    let families = ["theory.", "dpll.", "preprocessor."];
    let others = "shallow_incrementality allow_bool_function_args model_generation interpolation \
                  unsat_core_generation bool_model_generation proof_generation";
    families.iter().any(|family| flag.starts_with(family)) || others.split(' ').any(|f| f == flag)
}

pub fn run(command_line: Vec<OsString>) -> Result {
    mute_warnings_on_pipe();
    let respelled = command_line.into_iter().filter_map(|word| {
        let Some(flag) = word.to_str().filter(|w| w.len() > 2 && w.starts_with('-')) else {
            return Some(word);
        };
        let flag = flag.trim_start_matches('-');
        (!flag.split('=').next().is_some_and(is_idle)).then(|| format!("--{flag}").into())
    });
    let args = Args::parse_from(respelled);
    if args.version {
        return smt_solver::print_version("MathSAT5 version 5.6.9");
    }
    logger::install(args.verbosity, true);
    let limit = args.timeout.or(args.time.map(|seconds| seconds.saturating_mul(1000)));
    let settings = Settings {
        dialect: Dialect::MathSat,
        options: smt_solver::start(limit, args.seed),
        prints_models: args.model,
        ..Settings::default()
    };
    run_script(args.script.as_deref(), settings)
}

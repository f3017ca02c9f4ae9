//! `craig as bitwuzla`.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use clap::Parser;
use craig_smt::{Dialect, Settings};

use super::{smt_solver, without_tuning};
use crate::commands::smt::run_script;
use crate::console::mute_warnings_on_pipe;
use crate::exit::Result;
use crate::logger;

/// Run an SMT-LIB script over Booleans and bit-vectors, or answer commands on a pipe
#[derive(Parser)]
#[command(name = "bitwuzla")]
struct Args {
    /// The script [default: standard input]
    script: Option<PathBuf>,
    /// Print the version of Bitwuzla whose interface this is
    #[arg(short = 'V', long)]
    version: bool,
    /// The language of the script
    #[arg(long, value_parser = ["smt2"])]
    lang: Option<String>,
    /// Stop after this many milliseconds
    #[arg(short, long, value_name = "MS")]
    time_limit: Option<u64>,
    /// The same in seconds, as Kind 2 gives it
    #[arg(long, value_name = "SECONDS", conflicts_with = "time_limit")]
    time: Option<u64>,
    /// Give each check and each request for interpolants this many milliseconds, and then go on
    #[arg(short = 'T', long, value_name = "MS")]
    time_limit_per: Option<u64>,
    /// Seeds the solvers
    #[arg(short, long, value_name = "N")]
    seed: Option<u64>,
    /// Print the model after each `sat`
    #[arg(long)]
    print_model: bool,
    /// Values are printed in binary
    #[arg(long, value_parser = ["2"], value_name = "BASE")]
    bv_output_format: Option<String>,
    /// Show progress
    #[arg(short, long, action = clap::ArgAction::Count)]
    verbosity: u8,
}

/// Whether `word` turns on what is always on, as older versions and most clients do.
fn is_always_on(word: &OsString) -> bool {
    let flags = "--smt2 -i --incremental -m --produce-models --produce-unsat-cores \
                 --produce-unsat-assumptions --produce-interpolants";
    let word = word.to_string_lossy();
    flags.split(' ').any(|flag| matches!(word.strip_prefix(flag), Some("" | "=true" | "=1")))
}

fn is_tuning(flag: &str) -> bool {
    let families = ["--abstraction", "--pp-", "--prop-", "--interpolants-"];
    let others = "--bv-solver --sat-solver -S --rewrite-level -rwl --preprocess --nthreads -j";
    families.iter().any(|family| flag.starts_with(family)) || others.split(' ').any(|f| f == flag)
}

pub fn run(mut command_line: Vec<OsString>) -> Result {
    mute_warnings_on_pipe();
    command_line.retain(|word| !is_always_on(word));
    // These two take a name, which would otherwise pass for the script.
    let takes_name =
        |word: &OsString| ["--bv-solver", "--sat-solver", "-S"].iter().any(|f| word == f);
    while let Some(at) = command_line[..command_line.len() - 1].iter().position(takes_name) {
        let name = command_line.remove(at + 1);
        command_line[at].extend(["=".into(), name]);
    }
    let args = Args::parse_from(without_tuning(command_line, is_tuning));
    if args.version {
        return smt_solver::print_version("0.9.1");
    }
    logger::install(args.verbosity, true);
    let limit = args.time_limit.or(args.time.map(|seconds| seconds.saturating_mul(1000)));
    let options = smt_solver::start(limit, args.seed);
    let settings = Settings {
        dialect: Dialect::Bitwuzla,
        options,
        prints_models: args.print_model,
        time_limit_per: args.time_limit_per.filter(|&limit| limit > 0).map(Duration::from_millis),
        ..Settings::default()
    };
    run_script(args.script.as_deref(), settings)
}

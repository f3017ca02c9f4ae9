//! `craig as opensmt`.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::Parser;
use craig_smt::{Dialect, Settings};

use super::smt_solver;
use crate::commands::smt::run_script;
use crate::console::mute_warnings_on_pipe;
use crate::exit::Result;

/// Run an SMT-LIB script over Booleans and bit-vectors, or answer commands on a pipe
#[derive(Parser)]
#[command(name = "opensmt")]
struct Args {
    /// The script [default: standard input]
    script: Option<PathBuf>,
    /// Print the version of OpenSMT whose interface this is
    #[arg(short = 'V', long)]
    version: bool,
    /// Seeds the solvers
    #[arg(short, long, value_name = "N")]
    random_seed: Option<u64>,
    /// Read commands from standard input
    #[arg(short, long, conflicts_with = "script")]
    pipe: bool,
    /// Allow requests for interpolants, which is always so
    #[arg(short = 'i', long)]
    produce_interpolants: bool,
}

pub fn run(command_line: Vec<OsString>) -> Result {
    mute_warnings_on_pipe();
    let args = Args::parse_from(command_line);
    if args.version {
        return smt_solver::print_version("OpenSMT 2.9.2");
    }
    let settings = Settings {
        dialect: Dialect::OpenSmt,
        options: smt_solver::start(None, args.random_seed),
        ..Settings::default()
    };
    run_script(args.script.as_deref(), settings)
}

//! The `craig` command: arguments in, a library call, text out.

mod commands;
mod console;
mod exit;
mod guard;
mod idle_flags;
mod inputs;
mod limits;
mod logger;
mod output;
mod report;
mod steering;
mod tools;
mod watchdog;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{ArgAction, CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::exit::Result;

/// Small, checkable Craig interpolants for propositional logic
#[derive(Parser)]
#[command(
    name = "craig",
    version,
    after_help = "\
Exit status: 0 a result; 10 none exists; 30 a limit or interrupt; 1 bad input or I/O; 2 usage;
3 a check failed.

Example:
  craig interpolate -e 'p & (p -> q)' -e '!q & r'"
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Show progress and final statistics on standard error; twice, show more
    #[arg(short, long, global = true, action = ArgAction::Count, display_order = 100)]
    verbose: u8,
}

#[derive(Subcommand)]
#[allow(clippy::large_enum_variant)]
enum Command {
    Interpolate(commands::interpolate::Args),
    Check(commands::check::Args),
    Solve(commands::solve::Args),
    #[command(subcommand)]
    Proof(commands::proof::Command),
    Forget(commands::forget::Args),
    Define(commands::define::Args),
    Decompose(commands::decompose::Args),
    Smt(commands::smt::Args),
    Mc(commands::mc::Args),
    As(tools::Args),
    #[cfg(feature = "harness")]
    Bench(commands::bench::Args),
    Parameters(commands::parameters::Args),
    Completions(commands::completions::Args),
}

fn main() -> ExitCode {
    let command_line: Vec<OsString> = std::env::args_os().collect();
    let result = match tools::invoked(&command_line) {
        Some((tool, arguments)) => tool.run(arguments),
        None => run(&command_line),
    };
    let exit = watchdog::conclude(result);
    log::info!("exit status {}", exit as u8);
    ExitCode::from(exit as u8)
}

fn run(command_line: &[OsString]) -> Result {
    let matches = Cli::command().get_matches_from(command_line);
    let Cli { command, verbose } = Cli::from_arg_matches(&matches).unwrap_or_else(|e| e.exit());
    logger::install(verbose, matches!(command, Command::Mc(_) | Command::As(_)));
    idle_flags::warn(&matches);
    match command {
        Command::Interpolate(args) => commands::interpolate::run(&args),
        Command::Check(args) => commands::check::run(&args),
        Command::Solve(args) => commands::solve::run(&args),
        Command::Proof(command) => commands::proof::run(&command),
        Command::Forget(args) => commands::forget::run(&args),
        Command::Define(args) => commands::define::run(&args),
        Command::Decompose(args) => commands::decompose::run(&args),
        Command::Smt(args) => commands::smt::run(&args),
        Command::Mc(args) => commands::mc::run(args),
        Command::As(args) => tools::run(&args),
        #[cfg(feature = "harness")]
        Command::Bench(args) => commands::bench::run(&args),
        Command::Parameters(args) => commands::parameters::run(&args),
        Command::Completions(args) => commands::completions::run(&args),
    }
}

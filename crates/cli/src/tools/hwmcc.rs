//! `craig as hwmcc`, the call of the Hardware Model Checking Competition of 2025.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::Parser;
use craig_mc::{Engine, Verdict};

use super::safety::Check;
use crate::exit::{Exit, Result};
use crate::limits::Limits;

/// Check all safety properties of an AIGER model; prints sat, unsat or unknown, and exits 10, 20 or 0
#[derive(Parser)]
#[command(name = "hwmcc", version)]
struct Args {
    /// The model
    model: PathBuf,
    /// If a property fails, the file for its AIGER witness
    counterexample: PathBuf,
    /// If all hold, the file for the witness circuit, which is ASCII if the name ends in .aag
    certificate: PathBuf,
    #[command(flatten)]
    limits: Limits,
}

pub fn run(command_line: Vec<OsString>) -> Result {
    let args = Args::parse_from(command_line);
    let check = Check {
        model: &args.model,
        property: None,
        engines: Engine::ALL,
        max_depth: None,
        seed: None,
        limits: &args.limits,
        counterexample: Some(&args.counterexample),
        certificate: Some(&args.certificate),
    };
    check.run(|verdict| match verdict {
        Some(Verdict::Unsafe(_)) => ("sat\n".into(), Exit::Satisfiable),
        Some(verdict) if verdict.holds() => ("unsat\n".into(), Exit::Unsatisfiable),
        _ => ("unknown\n".into(), Exit::Success),
    })
}

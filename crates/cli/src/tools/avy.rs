//! `craig as avy`.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::Parser;
use craig_mc::{Engine, Verdict};

use super::safety::Check;
use super::without_tuning;
use crate::exit::{Exit, Result};
use crate::limits::Limits;
use crate::logger;

/// Avy exits with the status of its witness, so 1 and 2 have a second meaning here.
const FAILS: Exit = Exit::BadInput;
const UNKNOWN: Exit = Exit::Usage;
/// An error must not look like a verdict.
const ERROR: Exit = Exit::CheckFailed;

/// Check all safety properties of an AIGER model; exits 0 if all hold, 1 if one fails, 2 if
/// that is unknown, and 3 on an error
#[derive(Parser)]
#[command(name = "avy", version)]
struct Args {
    /// The model
    model: PathBuf,
    /// Save the counterexample in this file, or with `-` print it
    #[arg(long, value_name = "FILE")]
    cex: Option<PathBuf>,
    /// If all properties hold, save the witness circuit in this file
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// Give up if no bad state is reached within N steps
    #[arg(long, value_name = "N")]
    max_frame: Option<usize>,
    /// From 1 on, show progress
    #[arg(short, long, value_name = "LEVEL", default_value_t = 0)]
    verbose: u8,
    #[command(flatten)]
    limits: Limits,
}

fn is_tuning(flag: &str) -> bool {
    let families = ["--itp", "--min", "--glucose", "--cadical", "--muser", "--sat"];
    let others = "--reset-cover --shallow-push --lemma-abs --incr --coi --abstraction -a --tr0 --pdr \
                  --kstep -k --gen-conf-limit --proof-reorder --opt-bmc --quip --kind-policy \
                  --commitAbs --kthr --suffixSA --reverseSA --extra-frames --stick-error";
    families.iter().any(|family| flag.starts_with(family)) || others.split(' ').any(|f| f == flag)
}

pub fn run(command_line: Vec<OsString>) -> Result {
    let args = Args::parse_from(without_tuning(command_line, is_tuning));
    logger::install(args.verbose, true);
    let is_printed = args.cex.as_deref() == Some(Path::new("-"));
    let check = Check {
        model: &args.model,
        property: None,
        engines: Engine::ALL,
        max_depth: args.max_frame,
        seed: None,
        limits: &args.limits,
        counterexample: args.cex.as_deref().filter(|_| !is_printed),
        certificate: args.certificate.as_deref(),
    };
    let result = check.run(move |verdict| match verdict {
        Some(Verdict::Unsafe(witness)) if is_printed => (witness.to_string(), FAILS),
        Some(Verdict::Unsafe(witness)) => (format!("1\nb{}\n.\n", witness.property), FAILS),
        Some(verdict) if verdict.holds() => ("0\nb0\n.\n".into(), Exit::Success),
        _ => ("2\nb0\n.\n".into(), UNKNOWN),
    });
    result.map_err(|failure| failure.reclassify(Exit::BadInput, ERROR))
}

//! `craig as rIC3`, with both of its command lines: `rIC3 MODEL`, and `rIC3 check MODEL ENGINE`.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::{Parser, ValueEnum};
use craig_mc::{Engine, Verdict};

use super::safety::Check;
use super::without_tuning;
use crate::exit::{Exit, Failure, Result};
use crate::limits::Limits;
use crate::logger;

/// Check all safety properties of an AIGER model; exits 10 if one fails, 20 if all hold, else 30
#[derive(Parser)]
#[command(name = "rIC3", version, after_help = "`rIC3 check --help` has the newer call.")]
struct Args {
    /// The model
    model: PathBuf,
    /// Save the witness or the witness circuit in this file
    certificate: Option<PathBuf>,
    /// The engine
    #[arg(short, long, value_enum, ignore_case = true, default_value_t = Choice::Portfolio)]
    engine: Choice,
    /// Also print the status as 0, 1 or 2, and after 1 the rest of the AIGER witness
    #[arg(long)]
    witness: bool,
    /// At 0, leave out the line with the result; from 2 on, show progress
    #[arg(short, value_name = "LEVEL", default_value_t = 1)]
    verbose: u8,
    #[command(flatten)]
    search: Search,
}

/// Check all safety properties of an AIGER model; prints SAT, UNSAT or UNKNOWN, and exits 0
#[derive(Parser)]
#[command(name = "rIC3 check", bin_name = "rIC3 check", version)]
struct CheckArgs {
    /// The model
    model: PathBuf,
    /// The engine
    #[arg(value_enum, ignore_case = true)]
    engine: Choice,
    /// Save the witness or the witness circuit in this file
    #[arg(long, value_name = "FILE")]
    cert: Option<PathBuf>,
    /// Also print the status as 0, 1 or 2, and after 1 the rest of the AIGER witness
    #[arg(long)]
    cex: bool,
    /// With false, show progress as lines
    #[arg(long, value_name = "BOOL")]
    ui: Option<bool>,
    #[command(flatten)]
    search: Search,
}

/// The flags of both calls.
#[derive(clap::Args)]
struct Search {
    /// Check only this property, counting from 0
    #[arg(long, value_name = "N")]
    prop: Option<usize>,
    /// Look only for bad states within N steps of an initial one
    #[arg(long, value_name = "N", alias = "bmc-max-k")]
    end: Option<usize>,
    /// The first bound, which must be 0
    #[arg(long, value_name = "N", default_value_t = 0)]
    start: usize,
    /// The distance between bounds, which must be 1
    #[arg(long, value_name = "N", default_value_t = 1)]
    step: usize,
    /// Seeds the solvers
    #[arg(long, value_name = "N", conflicts_with = "seed")]
    rseed: Option<u64>,
    #[command(flatten)]
    limits: Limits,
}

#[derive(Clone, Copy, ValueEnum)]
enum Choice {
    Ic3,
    Kind,
    Bmc,
    Portfolio,
}

fn is_tuning(flag: &str) -> bool {
    let families = "--ic3- --kind- --frts --scorr --preproc --pworker- --ctg --mab --abs-";
    let others = "--bmc-kissat --bmc-dyn-step --no-abc --interrupt-statistic --bve --dynamic --ctp \
                  --inn --drop-po --parent-lemma --pred-prop --share-lemma --simple-path --kissat \
                  --dyn-step";
    // Without the base case, k-induction means something else.
    flag != "--kind-no-bmc" && families.split(' ').any(|family| flag.starts_with(family))
        || others.split(' ').any(|other| other == flag)
}

pub fn run(command_line: Vec<OsString>) -> Result {
    let words = without_tuning(command_line, is_tuning);
    if words.get(1).is_some_and(|word| word == "check") {
        let args = CheckArgs::parse_from(&words[1..]);
        logger::install(u8::from(args.ui == Some(false)), true);
        let style = Style { prefix: Some(""), has_status: args.cex, has_exit: false };
        return args.search.run(&args.model, args.engine, args.cert.as_deref(), style);
    }
    let args = Args::parse_from(words);
    logger::install(args.verbose.saturating_sub(1), true);
    let prefix = (args.verbose > 0).then_some("RESULT: ");
    let style = Style { prefix, has_status: args.witness, has_exit: true };
    args.search.run(&args.model, args.engine, args.certificate.as_deref(), style)
}

/// How a call tells its verdict.
#[derive(Clone, Copy)]
struct Style {
    /// The start of the line with the result, if there is that line.
    prefix: Option<&'static str>,
    /// Whether the status of the AIGER witness follows.
    has_status: bool,
    /// Whether the exit status tells the verdict too.
    has_exit: bool,
}

impl Search {
    fn run(&self, model: &Path, engine: Choice, evidence: Option<&Path>, style: Style) -> Result {
        if (self.start, self.step) != (0, 1) {
            return Err(Failure::usage(
                "every bound is checked, so --start must be 0 and --step 1",
            ));
        }
        let check = Check {
            model,
            property: self.prop,
            engines: match engine {
                Choice::Ic3 => &[Engine::Ic3],
                Choice::Kind => &[Engine::KInduction],
                Choice::Bmc => &[Engine::Bmc],
                Choice::Portfolio => Engine::ALL,
            },
            max_depth: self.end,
            seed: self.rseed,
            limits: &self.limits,
            counterexample: evidence,
            certificate: evidence,
        };
        let is_bounded = self.end.is_some();
        check.run(move |verdict| {
            let (result, status, exit) = match verdict {
                Some(Verdict::Unsafe(witness)) => ("SAT", witness.to_string(), Exit::Satisfiable),
                Some(verdict) if verdict.holds() => ("UNSAT", "0\n".into(), Exit::Unsatisfiable),
                // SymbiYosys reads the status 2 of a bounded check as a pass.
                None if is_bounded => ("UNKNOWN", String::new(), Exit::Limit),
                _ => ("UNKNOWN", "2\n".into(), Exit::Limit),
            };
            let line = style.prefix.map(|prefix| format!("{prefix}{result}\n"));
            let text = line.unwrap_or_default() + if style.has_status { &status } else { "" };
            (text, if style.has_exit { exit } else { Exit::Success })
        })
    }
}

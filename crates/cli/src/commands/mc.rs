//! `craig mc`.

use std::collections::HashMap;
use std::path::PathBuf;

use craig::{Atom, Effort, Error, Formula, Outputs, System, TransitionSystem};
use craig_mc::{Checker, Verdict};

use crate::exit::{Exit, Failure, Result};
use crate::inputs::{choice, source};
use crate::limits::Limits;
use crate::output::{self, Destination};

/// Check a safety property of an AIGER model, and print the AIGER witness
#[derive(clap::Args)]
#[command(after_help = "\
Exits 0 if the model is safe, 10 if it is not, and 30 at a limit. With -o, the inductive invariant
of a safe model is saved; its atom lK is latch K.

Examples:
  craig mc model.aig -o invariant.aig
  craig mc model.aig --property 2 --time-limit 60")]
pub struct Args {
    /// The model, as binary or ASCII AIGER 1.9
    model: PathBuf,
    /// Which bad-state property, or which output if there are none, counting from 0
    #[arg(long, value_name = "N", default_value_t = 0)]
    property: usize,
    /// How interpolants are made
    #[arg(long, default_value_t, value_parser = choice(System::ALL, System::name))]
    system: System,
    /// How much time is spent on smaller interpolants
    #[arg(long, default_value_t, value_parser = choice(Effort::ALL, Effort::name))]
    effort: Effort,
    /// Prove safety by McMillan's fixed point alone, without the sequence of clause interpolants
    #[arg(long)]
    fixed_point_only: bool,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    limits: Limits,
}

pub fn run(args: &Args) -> Result {
    args.destination.require_writable()?;
    let status = |status: u8| format!("{status}\nb{}\n.\n", args.property);
    let options = args.limits.start_with_farewell(status(2), Exit::Limit);
    let options = options.system(args.system).effort(args.effort);
    let verdict = TransitionSystem::read(source(&args.model), &options).and_then(|system| {
        if system.justice_count > 0 && !system.bad.is_empty() {
            output::note("warning: the model's justice (liveness) properties are not checked");
        }
        let checker = Checker::new(&system).property(args.property).options(&options);
        Ok((checker.fixed_point_only(args.fixed_point_only).check()?, system))
    });
    match verdict {
        Ok((Verdict::Safe(invariant), system)) => {
            let invariant = [with_latch_names(&invariant, &system)];
            let deliver = || {
                args.destination.deliver(&invariant, &Outputs::new(&invariant).named(["invariant"]))
            };
            args.destination.path().map(|_| deliver()).transpose()?;
            output::print(|out| out.write_all(status(0).as_bytes()))?;
            args.destination.is_named_stdout().then(deliver).transpose()?;
            Ok(Exit::Success)
        }
        Ok((Verdict::Unsafe(witness), _)) => {
            output::print(|out| write!(out, "{witness}"))?;
            Ok(Exit::Satisfiable)
        }
        Ok(_) => Err(Failure::new(Exit::Limit, "the check came to no verdict")),
        Err(error @ (Error::Interrupted | Error::SizeLimit(_))) => {
            output::print(|out| out.write_all(status(2).as_bytes()))?;
            Err(error.into())
        }
        Err(Error::Unsupported(cause) | Error::InvalidArgument(cause)) => {
            Err(Failure::new(Exit::BadInput, format!("{}: {cause}", args.model.display())))
        }
        Err(error) => Err(error.into()),
    }
}

/// Symbol tables may repeat or omit names, so latches go by their position, as in AIGER itself.
fn with_latch_names(invariant: &Formula, system: &TransitionSystem) -> Formula {
    let positions: HashMap<&Atom, usize> =
        system.latches.iter().map(|latch| &latch.atom).zip(0..).collect();
    invariant.rename(|atom| format!("l{}", positions[atom]).into())
}

//! `craig check`.

use std::path::PathBuf;

use craig::{Solver, Store, Violation};

use crate::exit::{Exit, Result};
use crate::inputs::{Parts, choice, source};
use crate::limits::{self, Limits};
use crate::output;

/// Check anyone's interpolants: their vocabulary and every entailment
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  craig check a.cnf b.cnf --interpolant interpolant.aig
  craig check problem.gcnf --tree 3,3,0 --interpolant interpolants.txt")]
pub struct Args {
    #[command(flatten)]
    parts: Parts,
    /// The interpolants, as formula text, AIGER or CNF
    #[arg(long, value_name = "FILE")]
    interpolant: PathBuf,
    /// Also check the polarity of each atom
    #[arg(long)]
    lyndon: bool,
    /// The SAT solver that decides the entailments
    #[arg(long, default_value_t, value_parser = choice(Solver::ALL, Solver::name))]
    solver: Solver,
    #[command(flatten)]
    limits: Limits,
}

pub fn run(args: &Args) -> Result {
    let options = args.limits.start().solver(args.solver).lyndon(args.lyndon);
    let problem = args.parts.read(&options)?;
    let claimed = Store::new().read(source(&args.interpolant), &options)?;
    limits::show_stage("check");
    let violation = problem.check(&claimed, &options)?;
    output::print(|out| match &violation {
        None => writeln!(out, "valid"),
        Some(violation) => {
            writeln!(out, "invalid: {violation}")?;
            violation.counterexample().map_or(Ok(()), |model| output::write_model(out, model))
        }
    })?;
    Ok(if violation.is_some() { Exit::CheckFailed } else { Exit::Success })
}

/// The message for a result of our own that fails its check.
pub fn describe(violation: &Violation) -> String {
    let witness = violation.counterexample().map(|model| format!("\ncounterexample: {model}"));
    format!(
        "the result failed its check, which is a bug: {violation}{}",
        witness.unwrap_or_default()
    )
}

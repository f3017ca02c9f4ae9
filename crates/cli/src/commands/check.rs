//! `craig check`.

use std::path::PathBuf;

use craig::{Format, Formula, Options, Outputs, Solver, Source, Store, Violation};

use crate::console::show_stage;
use crate::exit::{Exit, Result};
use crate::inputs::{Parts, choice, source};
use crate::limits::Limits;
use crate::output;

/// Check anyone's interpolants: their vocabulary and every entailment
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  craig check a.cnf b.cnf --interpolant interpolant.aig
  craig check problem.gcnf --interpolant interpolant.aig --certificate evidence
  craig check problem.gcnf --tree 3,3,0 --interpolant interpolants.txt")]
pub struct Args {
    #[command(flatten)]
    parts: Parts,
    /// The interpolants, as formula text, AIGER or CNF
    #[arg(long, value_name = "FILE", required_unless_present = "certificate")]
    interpolant: Option<PathBuf>,
    /// Verify the certificate in this directory instead of calling a solver; without
    /// --interpolant, for the interpolants that it contains
    #[arg(long, value_name = "DIR")]
    certificate: Option<PathBuf>,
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
    let certified = args.certificate.as_ref().map(|folder| folder.join("interpolant.aag"));
    // In one store, comparing two formulas does not depend on their size.
    let store = Store::new();
    let read = |path: &PathBuf| store.read(source(path), &options);
    let claimed = args.interpolant.as_ref().or(certified.as_ref()).map_or(Ok(Vec::new()), read)?;
    show_stage("check");
    let violation = match &args.certificate {
        None => problem.check(&claimed, &options)?,
        Some(folder) => {
            // Formula text keeps a circuit's meaning but not its gates.
            let certified =
                certified.as_ref().filter(|path| path.exists()).map(read).transpose()?;
            let twin = certified.filter(|certified| {
                *certified != claimed && same_text(certified, &claimed, &store)
            });
            problem.check_certificate(twin.as_ref().unwrap_or(&claimed), folder, &options)?
        }
    };
    output::print(|out| match &violation {
        None => writeln!(out, "valid"),
        Some(violation) => {
            writeln!(out, "invalid: {violation}")?;
            violation.counterexample().map_or(Ok(()), |model| output::write_model(out, model))
        }
    })?;
    Ok(if violation.is_some() { Exit::CheckFailed } else { Exit::Success })
}

/// Whether `claimed` is what reading back the text of `certified` gives.
fn same_text(certified: &[Formula], claimed: &[Formula], store: &Store) -> bool {
    let mut text = Vec::new();
    let read_back = |text: &[u8]| store.read(Source::bytes("", text), &Options::new());
    Outputs::new(certified).write(&mut text, Format::Text).is_ok()
        && read_back(&text).is_ok_and(|again| again == claimed)
}

/// The message for a result of our own that fails its check.
pub fn describe(violation: &Violation) -> String {
    let witness = violation.counterexample().map(|model| format!("\ncounterexample: {model}"));
    format!(
        "the result failed its check, which is a bug: {violation}{}",
        witness.unwrap_or_default()
    )
}

//! `craig solve`, by the conventions of the SAT competition.

use std::io::{self, Write};

use craig::{Model, Solver, Verdict};

use crate::exit::{Exit, Failure, Result};
use crate::guard::Files;
use crate::inputs::{Inputs, choice};
use crate::limits::Limits;
use crate::output::{self, ProofDestination};

const UNKNOWN: &str = "s UNKNOWN\n";

/// Decide satisfiability; exits 10 if satisfiable, 20 if not, and 0 at a limit
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  craig solve problem.cnf.xz
  craig solve problem.cnf --proof-out proof.lrat")]
pub struct Args {
    #[command(flatten)]
    inputs: Inputs,
    /// The SAT solver
    #[arg(long, default_value_t, value_parser = choice(Solver::ALL, Solver::name))]
    solver: Solver,
    #[command(flatten)]
    proof_destination: ProofDestination,
    #[command(flatten)]
    limits: Limits,
}

pub fn run(args: &Args) -> Result {
    match solve(args) {
        Err(failure @ Failure { exit: Exit::Limit, .. }) => {
            failure.report();
            output::print(|out| out.write_all(UNKNOWN.as_bytes()))?;
            Ok(Exit::Success)
        }
        result => result,
    }
}

fn solve(args: &Args) -> Result {
    Files::reading(args.inputs.paths()).writing(args.proof_destination.paths()).guard()?;
    let options = args.limits.start_with_farewell(|| (UNKNOWN.to_owned(), Exit::Success));
    let options = options.solver(args.solver).keep_proof(args.proof_destination.is_wanted());
    let problem = args.inputs.read(&options)?;
    match problem.solve(&options)? {
        Verdict::Satisfiable(model) => {
            output::print(|out| write_solution(out, &model, problem.declared_variables()))?;
            Ok(Exit::Satisfiable)
        }
        Verdict::Unsatisfiable(proof) => {
            args.proof_destination.deliver(proof.as_ref())?;
            output::print(|out| writeln!(out, "s UNSATISFIABLE"))?;
            Ok(Exit::Unsatisfiable)
        }
    }
}

/// Gives the declared variables that no clause uses a value too, unless they are a multitude.
fn write_solution(out: &mut dyn Write, model: &Model, declared: u32) -> io::Result<()> {
    writeln!(out, "s SATISFIABLE")?;
    let values = model.values();
    let in_range = |(atom, _): &(craig::Atom, bool)| atom.number().is_some_and(|n| n <= declared);
    if declared as usize > 10 * values.len() + 100_000 || !values.iter().all(in_range) {
        return output::write_model(out, model);
    }
    let mut literals: Vec<String> = (1..=declared).map(|number| format!("-{number}")).collect();
    for number in values.iter().filter_map(|(atom, value)| atom.number().filter(|_| *value)) {
        literals[number as usize - 1].remove(0);
    }
    output::write_values(out, literals.iter().map(String::as_str).chain(["0"]))
}

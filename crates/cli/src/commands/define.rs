//! `craig define`.

use std::path::PathBuf;

use clap::ArgGroup;
use craig::{
    Atom, Definability, Definitions, Effort, Formula, Options, Outputs, Problem, Source, Store,
    System, Verdict,
};

use super::forget::conclude;
use crate::console::{note, show_stage};
use crate::exit::{Exit, Failure, Result};
use crate::guard::Files;
use crate::inputs::{AtomList, Inputs, choice};
use crate::limits::Limits;
use crate::output::{self, Destination};
use crate::steering::with_costs;
use crate::watchdog;

/// Find explicit definitions of what a theory defines implicitly
#[derive(clap::Args)]
#[command(
    group = ArgGroup::new("target").required(true),
    after_help = "\
Examples:
  craig define -e '(p -> q & r) & (q & s -> p) & (r -> s)' --atom p --using q,r
  craig define theory.txt --atom 'p | q' --using r,s,t
  craig define problem.qdimacs --all --check -o definitions.aig"
)]
pub struct Args {
    #[command(flatten)]
    inputs: Inputs,
    /// The atom or formula to define
    #[arg(long, value_name = "P", group = "target", allow_hyphen_values = true)]
    atom: Option<String>,
    /// The atoms that the definition may use, such as p,q or 1-64,70 [default: all that P lacks]
    #[arg(long, value_name = "ATOMS", conflicts_with = "all")]
    using: Option<AtomList>,
    /// Define P by the atoms of least total cost. Each line is ATOM COST; others cost 1
    #[arg(long, value_name = "FILE", conflicts_with = "all")]
    costs: Option<PathBuf>,
    /// How the definition of P, an interpolant, is made
    #[arg(long, default_value_t, conflicts_with = "all", value_parser = choice(System::ALL, System::name))]
    system: System,
    /// Define every atom that the others determine, as far as a QDIMACS prefix allows
    #[arg(long, group = "target")]
    all: bool,
    /// With --all, the solver conflicts after which an atom is left undecided [default: 10000]
    #[arg(long, value_name = "CONFLICTS", conflicts_with = "atom")]
    budget: Option<u64>,
    /// How much time is spent on a smaller circuit
    #[arg(long, default_value_t, value_parser = choice(Effort::ALL, Effort::name))]
    effort: Effort,
    /// Check the definitions before delivering them
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    limits: Limits,
}

pub fn run(args: &Args) -> Result {
    args.destination.guard(Files::reading(args.inputs.paths().chain(args.costs.as_deref())))?;
    let options = args.limits.start().system(args.system).effort(args.effort);
    let problem = args.inputs.read(&options)?;
    match (&args.atom, args.budget) {
        (Some(target), _) => {
            let options = with_costs(args.costs.as_deref(), &problem, &options)?;
            define(args, target, problem, &options)
        }
        (None, Some(budget)) => define_all(args, &problem, &options.definition_budget(budget)),
        (None, None) => define_all(args, &problem, &options),
    }
}

fn define(args: &Args, target: &str, mut problem: Problem, options: &Options) -> Result {
    // An atom such as `bus[0]` needs no quotes here.
    let target: Formula = match &problem.resolve_atom(&target.into())[..] {
        [atom] if problem.knows(atom) => Store::new().atom(atom),
        [_] => Store::new().read(Source::formula("<atom>", target), options)?.remove(0),
        _ => Store::new().atom(target),
    };
    let using: Vec<Atom> = match &args.using {
        Some(list) => list.among(&problem)?,
        None => problem.atoms_outside(&target),
    };
    let (destination, plain) = (args.destination.clone(), options.clone());
    let offering = options.clone().on_draft(move |draft| {
        let (destination, options) = (destination.clone(), plain.clone());
        watchdog::offer(move || {
            delivery(&destination, &options, draft().to_vec(), Vec::new(), Vec::new())()
        });
    });
    // A result that is to be checked is not delivered without its check.
    let definition = match problem.define(
        &target,
        &using,
        if args.check { options } else { &offering },
    )? {
        Definability::Defined(definition) => definition,
        Definability::Undefined(models) => {
            note(format_args!(
                "there is no definition: these two models agree on the given atoms and differ on \
                 {target}"
            ));
            output::print(|out| {
                writeln!(out, "s SATISFIABLE")?;
                models.iter().try_for_each(|model| output::write_model(out, model))
            })?;
            return Ok(Exit::Satisfiable);
        }
    };
    if args.check {
        problem.add_formula(&(&target ^ &definition));
        if definition.atoms().iter().any(|atom| !using.contains(atom))
            || matches!(problem.solve(&options.clone().matrix_only(true))?, Verdict::Satisfiable(_))
        {
            return Err(failed_check(&target));
        }
    }
    delivery(&args.destination, options, vec![definition], Vec::new(), Vec::new())()
}

fn define_all(args: &Args, problem: &Problem, options: &Options) -> Result {
    let total = problem.atoms().len();
    let delivery = |found: Definitions| {
        let checked = if args.check { " and checked" } else { "" };
        let mut notes =
            vec![format!("{} of {total} atoms are defined{checked}", found.atoms.len())];
        if let count @ 1.. = found.undecided.len() {
            notes.push(format!(
                "note: {count} more were not decided within --budget and the limits"
            ));
        }
        let names = found.atoms.iter().map(|atom| args.destination.name_of(atom, problem));
        delivery(&args.destination, options, found.formulas, names.collect(), notes)
    };
    let offer = |found| watchdog::offer(delivery(found));
    let found = problem.define_all_offering(options, (!args.check).then_some(&offer))?;
    if args.check {
        show_stage("check");
        if let Some(atom) = problem.check_definitions(&found, options)? {
            return Err(failed_check(&atom));
        }
    }
    delivery(found)()
}

/// What delivers `formulas` after some `notes`, on this thread or on that of the watchdog.
fn delivery(
    destination: &Destination,
    options: &Options,
    formulas: Vec<Formula>,
    names: Vec<String>,
    notes: Vec<String>,
) -> impl FnOnce() -> Result + use<> {
    let (destination, options) = (destination.clone(), options.clone());
    move || {
        conclude(&options, || {
            notes.into_iter().for_each(note);
            destination.deliver(&formulas, &Outputs::new(&formulas).named(names))
        })
    }
}

fn failed_check(target: &impl std::fmt::Display) -> Failure {
    let message = format!("the definition of {target} failed its check, which is a bug");
    Failure::new(Exit::CheckFailed, message)
}

//! `craig forget`.

use clap::ArgGroup;
use craig::{
    Effort, Forget, ForgetMethod, Form, Format, Options, Outputs, Problem, UniformInterpolant,
};

use crate::console::note;
use crate::exit::{Exit, Result, reason};
use crate::guard::Files;
use crate::inputs::{AtomList, Inputs, choice};
use crate::limits::Limits;
use crate::output::{self, Destination};
use crate::watchdog;

/// Compute a uniform interpolant: all that a formula says without some atoms
#[derive(clap::Args)]
#[command(
    group = ArgGroup::new("atoms"),
    after_help = "\
Without --keep or --drop, a QDIMACS prefix is eliminated, and the variables of `c p show` or `c ind`
lines are kept.

Examples:
  craig forget -e '(p -> q) & (q -> r)' --drop q
  craig forget circuit.cnf --keep 1-64 -o circuit.aig
  craig forget features.dimacs --drop cache,logging --form clauses -o slice.dimacs
  craig forget -e '(p -> q & r) & (p | q) & (q -> r)' --inessential"
)]
pub struct Args {
    #[command(flatten)]
    inputs: Inputs,
    /// Forget all atoms but these, such as p,q or 1-64,70
    #[arg(long, value_name = "ATOMS", group = "atoms")]
    keep: Option<AtomList>,
    /// Forget these atoms
    #[arg(long, value_name = "ATOMS", group = "atoms")]
    drop: Option<AtomList>,
    /// Forget the atoms that the formula does not depend on
    #[arg(long, group = "atoms", conflicts_with_all = ["left", "method"])]
    inessential: bool,
    /// Give the weakest formula that implies the input, not the strongest that follows from it
    #[arg(long)]
    left: bool,
    /// How atoms are forgotten; resolution turns DIMACS into plain DIMACS
    #[arg(long, default_value_t, value_parser = choice(ForgetMethod::ALL, ForgetMethod::name))]
    method: ForgetMethod,
    /// Ask for plain clauses over the kept atoms, or for a disjunction of cubes
    #[arg(long, default_value_t, value_parser = choice(Form::ALL, Form::name))]
    form: Form,
    /// How much time is spent on a smaller circuit
    #[arg(long, default_value_t, value_parser = choice(Effort::ALL, Effort::name))]
    effort: Effort,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    limits: Limits,
}

pub fn run(args: &Args) -> Result {
    args.destination.guard(Files::reading(args.inputs.paths()))?;
    let options = args.limits.start().effort(args.effort).form(args.form);
    let problem = args.inputs.read(&options)?;
    let forget = match (&args.keep, &args.drop) {
        (Some(kept), _) => Forget::all_but(kept.among(&problem)?),
        (_, Some(dropped)) => Forget::atoms(dropped.among(&problem)?),
        _ if args.inessential => Forget::inessential(),
        _ => Forget::declared(),
    };
    let forget = forget.left(args.left).method(args.method);
    let delivery = |found| delivery(args, &problem, &options, found);
    let offer = |found| watchdog::offer(delivery(found));
    delivery(problem.forget_offering(&forget, &options, Some(&offer))?)()
}

/// What delivers `found`, on this thread or on that of the watchdog.
fn delivery(
    args: &Args,
    problem: &Problem,
    options: &Options,
    found: UniformInterpolant,
) -> impl FnOnce() -> Result + use<> {
    let (destination, options, form) = (args.destination.clone(), options.clone(), args.form);
    let is_cnf = (0..problem.part_count()).all(|part| problem.clause_count(part).is_some());
    let is_chosen = destination.has_named_format()
        || destination.path().and_then(Format::from_extension).is_some();
    let asks_for_clauses =
        form == Form::Clauses || form == Form::default() && args.method == ForgetMethod::Resolution;
    let wants_cnf = destination.format() == Format::Cnf
        || !is_chosen && is_cnf && !destination.wants_names() && asks_for_clauses;
    move || {
        conclude(&options, || match destination.path() {
            _ if !wants_cnf || !found.has_clauses() => {
                if wants_cnf {
                    note("note: these clauses define a circuit; --form clauses gives plain ones");
                }
                let formulas = std::slice::from_ref(found.formula());
                destination.deliver(formulas, &Outputs::new(formulas).form(form))
            }
            Some(path) => Ok(watchdog::deliver(true, || found.save(path, Format::Cnf))?),
            None => output::print(|out| found.write(out, Format::Cnf)),
        })
    }
}

/// Delivers a result by `write`, and tells the user if a limit has come before that.
pub fn conclude(options: &Options, write: impl FnOnce() -> Result<()>) -> Result {
    // The run and the watchdog may both get here, and only one of them may print its notes.
    watchdog::deliver(false, || {
        if options.is_interrupted() {
            let reason = reason();
            note(format_args!("note: {reason}; the result is right, but may not be the smallest"));
        }
        write().map(|()| Exit::Success)
    })
}

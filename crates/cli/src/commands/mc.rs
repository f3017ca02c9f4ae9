//! `craig mc`.

use std::collections::HashMap;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use craig::{Atom, Effort, Error, Formula, Options, Outputs, System, TransitionSystem};
use craig_mc::{Checker, Verdict};

use crate::console::note;
use crate::exit::{Exit, Failure, Result};
use crate::guard::Files;
use crate::inputs::{choice, source};
use crate::limits::Limits;
use crate::output::{self, Destination};

/// Check the safety properties of an AIGER model, and print an AIGER witness for each
#[derive(clap::Args)]
#[command(after_help = "\
Exits 10 if a property fails, 0 if all hold, and otherwise 30 at a limit. With -o, the inductive
invariant of a safe model is saved; its atom lK is latch K.

Examples:
  craig mc model.aig -o invariant.aig
  craig mc model.aig --property 2 --time-limit 60")]
pub struct Args {
    /// The model, as binary or ASCII AIGER 1.9
    model: PathBuf,
    /// Only this bad-state property, or this output if there are none, counting from 0
    #[arg(long, value_name = "N")]
    property: Option<usize>,
    /// How interpolants are made
    #[arg(long, default_value_t, value_parser = choice(System::ALL, System::name))]
    system: System,
    /// How much time is spent on smaller interpolants
    #[arg(long, default_value_t, value_parser = choice(Effort::ALL, Effort::name))]
    effort: Effort,
    /// Prove safety by McMillan's fixed point alone, without IC3
    #[arg(long)]
    fixed_point_only: bool,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    limits: Limits,
}

/// The verdicts so far on the properties that were asked for.
#[derive(Clone)]
struct Verdicts {
    properties: Range<usize>,
    known: HashMap<usize, Verdict>,
}

impl Verdicts {
    /// One block of the witness format for each property, in order.
    fn witnesses(&self) -> String {
        let block = |property| match self.known.get(&property) {
            Some(Verdict::Unsafe(witness)) => witness.to_string(),
            Some(Verdict::Safe(_)) => format!("0\nb{property}\n.\n"),
            _ => format!("2\nb{property}\n.\n"),
        };
        self.properties.clone().map(block).collect()
    }

    fn has_failure(&self) -> bool {
        self.known.values().any(|verdict| matches!(verdict, Verdict::Unsafe(_)))
    }

    /// The conjunction of the invariants, if every property holds.
    fn invariant(&self) -> Option<Formula> {
        let invariants = self.properties.clone().map(|property| match self.known.get(&property) {
            Some(Verdict::Safe(invariant)) => Some(invariant.clone()),
            _ => None,
        });
        invariants.reduce(|all, one| Some(all? & one?))?
    }

    /// The output and the status of a run that ends now.
    fn cut_short(&self) -> (String, Exit) {
        (self.witnesses(), if self.has_failure() { Exit::Satisfiable } else { Exit::Limit })
    }
}

/// The watchdog shares the verdicts, so that they are not lost if it has to end the process.
fn lock(verdicts: &Mutex<Verdicts>) -> MutexGuard<'_, Verdicts> {
    verdicts.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn run(args: &Args) -> Result {
    args.destination.guard(Files::reading([args.model.as_path()]))?;
    let first = args.property.unwrap_or(0);
    let properties = first..first.saturating_add(1);
    let verdicts = Arc::new(Mutex::new(Verdicts { properties, known: HashMap::new() }));
    let shared = Arc::clone(&verdicts);
    let options = args.limits.start_with_farewell(move || lock(&shared).cut_short());
    let options = options.system(args.system).effort(args.effort);
    let checked = check(args, &options, &verdicts);
    let verdicts = lock(&verdicts).clone();
    let print = || output::print(|out| out.write_all(verdicts.witnesses().as_bytes()));
    match checked {
        Ok(_) if verdicts.has_failure() => print().map(|()| Exit::Satisfiable),
        Ok(system) => {
            let no_verdict = || Failure::new(Exit::Limit, "the check came to no verdict");
            let invariant = verdicts.invariant().ok_or_else(no_verdict)?;
            let invariant = [with_positional_names(&invariant, &system)];
            let deliver = || {
                args.destination.deliver(&invariant, &Outputs::new(&invariant).named(["invariant"]))
            };
            args.destination.path().map(|_| deliver()).transpose()?;
            print()?;
            args.destination.is_named_stdout().then(deliver).transpose()?;
            Ok(Exit::Success)
        }
        Err(error @ (Error::Interrupted | Error::SizeLimit(_))) => {
            print()?;
            if !verdicts.has_failure() {
                return Err(error.into());
            }
            note(format_args!(
                "note: not every property was decided: {}",
                Failure::from(error).message()
            ));
            Ok(Exit::Satisfiable)
        }
        Err(Error::Unsupported(cause) | Error::InvalidArgument(cause)) => {
            Err(Failure::new(Exit::BadInput, format!("{}: {cause}", args.model.display())))
        }
        Err(error) => Err(error.into()),
    }
}

/// Reads the model and fills in `verdicts`, which keep what was found before an error.
fn check(
    args: &Args,
    options: &Options,
    verdicts: &Mutex<Verdicts>,
) -> craig::Result<TransitionSystem> {
    let system = TransitionSystem::read(source(&args.model), options)?;
    let checker = Checker::new(&system).options(options).fixed_point_only(args.fixed_point_only);
    let count = checker.property_count()?;
    if system.justice_count > 0 {
        note("warning: the model's justice (liveness) properties are not checked");
    }
    if system.fairness_count > 0 {
        note("warning: the model's fairness constraints are ignored, as safety is checked");
    }
    let record = |property, verdict| _ = lock(verdicts).known.insert(property, verdict);
    if let Some(property) = args.property {
        record(property, checker.property(property).check()?);
    } else {
        lock(verdicts).properties = 0..count;
        checker.check_all(record)?;
    }
    Ok(system)
}

/// Symbol tables may repeat or omit names, so signals go by their position, as in AIGER itself.
fn with_positional_names(invariant: &Formula, system: &TransitionSystem) -> Formula {
    let latches = (0..).zip(&system.latches).map(|(at, latch)| (&latch.atom, ('l', at)));
    let inputs = (0..).zip(&system.inputs).map(|(at, input)| (input, ('i', at)));
    let positions: HashMap<&Atom, (char, usize)> = latches.chain(inputs).collect();
    invariant.rename(|atom| format!("{}{}", positions[atom].0, positions[atom].1).into())
}

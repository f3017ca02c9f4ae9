//! `craig mc`.

pub mod evidence;
mod verdicts;

use std::collections::{HashMap, HashSet};
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use craig::{Atom, Effort, Error, Formula, Options, Outputs, System, TransitionSystem};
use craig_mc::{Checker, Engine, Verdict, Waveform};

use self::verdicts::Verdicts;
use crate::console::note;
use crate::exit::{Exit, Failure, Result};
use crate::guard::Files;
use crate::inputs::{choice, source};
use crate::limits::Limits;
use crate::output::{self, Destination};
use crate::watchdog;

/// Check the safety properties of an AIGER model, and print an AIGER witness for each
#[derive(clap::Args)]
#[command(after_help = "\
Exits 10 if a property fails, 0 if all hold, and otherwise 30. Liveness properties stay undecided.
With -o, an inductive invariant of a safe model is made and saved; its atom lK is latch K.

Examples:
  craig mc model.aig -o invariant.aig
  craig mc model.aig --witness-circuit proof.aig --counterexample failure.aiw
  craig mc model.aig --vcd failure.vcd --clock clk --top top
  craig mc model.aig --property 2 --engine avy --time-limit 60 --json")]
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
    /// Run only this engine, or these with commas between them [default: all]
    #[arg(long, value_delimiter = ',', value_parser = choice(Engine::ALL, Engine::name))]
    engine: Vec<Engine>,
    /// Prove safety by McMillan's fixed point alone: the same as --engine fixed-point,bmc
    #[arg(long, conflicts_with = "engine")]
    fixed_point_only: bool,
    /// Look only for bad states within N steps of an initial one, and exit 30 if that is all it shows
    #[arg(long, value_name = "N", visible_alias = "max-depth")]
    depth: Option<usize>,
    /// Print a JSON report in place of the AIGER witnesses
    #[arg(long, help_heading = "Output")]
    json: bool,
    /// If all properties hold, save their proof for Certifaiger, as ASCII AIGER if FILE is .aag
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    witness_circuit: Option<PathBuf>,
    /// If a property fails, save the counterexample of the first as an AIGER witness
    #[arg(long, value_name = "FILE", visible_alias = "cex", help_heading = "Output")]
    counterexample: Option<PathBuf>,
    /// If a property fails, save the counterexample of the first as a waveform
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    vcd: Option<PathBuf>,
    /// In the waveform, let this input rise between any two steps, or with !NAME fall
    #[arg(
        long,
        value_name = "NAME",
        requires = "vcd",
        value_delimiter = ',',
        help_heading = "Output"
    )]
    clock: Vec<String>,
    /// The outermost scope of the waveform, such as the top module [default: model]
    #[arg(long, value_name = "NAME", requires = "vcd", help_heading = "Output")]
    top: Option<String>,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    limits: Limits,
}

pub fn run(args: Args) -> Result {
    let evidence = [&args.witness_circuit, &args.counterexample, &args.vcd];
    let evidence = evidence.into_iter().flatten().map(PathBuf::as_path);
    if evidence.clone().any(|path| path == Path::new("-"))
        || args.json && args.destination.is_named_stdout()
    {
        return Err(Failure::usage("standard output has the verdicts, so name a file"));
    }
    args.destination.guard(Files::reading([args.model.as_path()]).writing(evidence))?;
    let first = args.property.unwrap_or(0);
    let [verdicts, undecided] =
        [(); 2].map(|()| Verdicts::new(first..first.saturating_add(1), args.json));
    let options = args.limits.start_with_farewell(move || (undecided.text(), Exit::Limit));
    let options = options.system(args.system).effort(args.effort);
    let system = match TransitionSystem::read(source(&args.model), &options) {
        Ok(system) => system,
        Err(error) => {
            let limit = why_undecided(error, &args.model)?;
            output::print(|out| out.write_all(verdicts.text().as_bytes()))?;
            return Err(limit);
        }
    };
    let run = Arc::new(Run { args, system, verdicts: Mutex::new(verdicts) });
    let checker = run.checker(&options).map_err(|error| refusal(error, &run.args.model))?;
    let shared = Arc::clone(&run);
    watchdog::offer(move || shared.deliver(Some(Error::Interrupted.into())));
    let limit = run.check(checker).err().map(|error| why_undecided(error, &run.args.model));
    run.deliver(limit.transpose()?)
}

/// The failure for an `error` that comes before the check of `model`.
pub fn refusal(error: Error, model: &Path) -> Failure {
    match error {
        Error::Unsupported(cause) | Error::InvalidArgument(cause) => {
            Failure::new(Exit::BadInput, format!("{}: {cause}", model.display()))
        }
        error => error.into(),
    }
}

/// The reason why `error` leaves properties of `model` undecided, unless it fails the whole run.
pub fn why_undecided(error: Error, model: &Path) -> Result<Failure> {
    match error {
        Error::Interrupted | Error::SizeLimit(_) => Ok(error.into()),
        Error::Unsupported(cause) => Ok(Failure::new(Exit::Limit, cause)),
        error => Err(refusal(error, model)),
    }
}

/// All that delivering the verdicts takes, so that the watchdog can do it at any time.
struct Run {
    args: Args,
    system: TransitionSystem,
    verdicts: Mutex<Verdicts>,
}

impl Run {
    fn verdicts(&self) -> MutexGuard<'_, Verdicts> {
        self.verdicts.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The checker that the arguments ask for, unless they do not fit the model.
    fn checker<'a>(self: &'a Arc<Self>, options: &Options) -> craig::Result<Checker<'a>> {
        let (Self { args, system, .. }, shared) = (&**self, Arc::clone(self));
        let mut checker = Checker::new(system)
            .on_depth(move |property, steps| shared.verdicts().note_depth(property, steps))
            .options(options)
            .max_depth(args.depth)
            .fixed_point_only(args.fixed_point_only);
        if !args.engine.is_empty() {
            checker = checker.engines(args.engine.iter().copied());
        }
        let count = checker.property_count()?;
        // A wrong name must not come to light only when there is a counterexample to lose.
        waveform(args, system)?;
        if let (Some(property), Some(path)) = (args.property, &args.witness_circuit)
            && property < count
            && count > 1
        {
            note(format_args!(
                "warning: {} is for the model with property {property} alone; Certifaiger will reject it \
                 against {}, which has {count} properties",
                path.display(),
                args.model.display()
            ));
        }
        if args.property.is_none() {
            let mut verdicts = self.verdicts();
            (verdicts.properties, verdicts.justice_count) = (0..count, system.justice_count);
        }
        Ok(checker)
    }

    /// Fills in the verdicts. Only then does it look for an invariant that a file needs and a proof
    /// by induction has not given, because that can take far longer.
    fn check(&self, checker: Checker) -> craig::Result<()> {
        let Args { property, destination, witness_circuit, .. } = &self.args;
        let record = |report| self.verdicts().add(report);
        let check = |checker: Checker| match *property {
            Some(property) => checker.property(property).report().map(record),
            None => checker.check_all(record),
        };
        check(checker.clone().invariants(false))?;
        let proof = self.verdicts().proof();
        let needs_invariant = proof.is_some_and(|proof| {
            matches!(proof, Verdict::Inductive(_))
                && (destination.path().is_some() || destination.is_named_stdout())
                || witness_circuit.is_some() && evidence::lacks_witness_circuit(&proof)
        });
        if needs_invariant { check(checker.max_depth(None)) } else { Ok(()) }
    }

    /// Saves the evidence that was asked for, prints the verdicts, and says what `limit` has cost.
    fn deliver(&self, limit: Option<Failure>) -> Result {
        let Self { args, system, .. } = self;
        let verdicts = watchdog::deliver(false, || self.verdicts());
        if let Some(witness) = verdicts.counterexample() {
            if let Some(path) = &args.counterexample {
                evidence::save_counterexample(path, witness)?;
            }
            if let Some(path) = &args.vcd {
                let waveform = waveform(args, system)?;
                evidence::save(path, |out| waveform.write(witness, out))?;
            }
        }
        let proof = verdicts.proof();
        if let (Some(path), Some(proof)) = (&args.witness_circuit, &proof) {
            evidence::save_witness_circuit(path, system, verdicts.properties.clone(), proof)?;
        }
        let save_invariant = || match &proof {
            Some(Verdict::Safe(invariant)) => {
                let invariant = [with_names(invariant, system, args.destination.wants_names())];
                args.destination.deliver(&invariant, &Outputs::new(&invariant).named(["invariant"]))
            }
            Some(_) => {
                evidence::note_unsaved(args.destination.path().unwrap_or("the invariant".as_ref()));
                Ok(())
            }
            None => Ok(()),
        };
        args.destination.path().map_or(Ok(()), |_| save_invariant())?;
        output::print(|out| out.write_all(verdicts.text().as_bytes()))?;
        if args.destination.is_named_stdout() {
            save_invariant()?;
        }
        match (verdicts.status(), limit) {
            (Exit::Limit, Some(limit)) => _ = limit.report(),
            (Exit::Limit, None) => {
                let steps = args.depth.unwrap_or_default();
                note(format_args!("note: no bad state is reached within {steps} steps"));
            }
            (Exit::Satisfiable, Some(limit)) => {
                note(format_args!("note: not every property was decided: {}", limit.message()));
            }
            _ => {}
        }
        if io::stdout().is_terminal() || io::stderr().is_terminal() {
            note(verdicts.summary(system));
        }
        Ok(verdicts.status())
    }
}

fn waveform<'a>(args: &Args, system: &'a TransitionSystem) -> craig::Result<Waveform<'a>> {
    let waveform = args.top.iter().try_fold(Waveform::new(system), |w, name| w.top(name))?;
    args.clock.iter().try_fold(waveform, |waveform, name| waveform.clock(name))
}

/// `invariant` over the positions of its signals, as in AIGER itself, or with `uses_symbols` over
/// their names. A name that an earlier signal has gets the position too, as in `q#l2`.
fn with_names(invariant: &Formula, system: &TransitionSystem, uses_symbols: bool) -> Formula {
    let used: HashSet<Atom> = invariant.atoms().into_iter().collect();
    let latches = (0..).zip(&system.latches).map(|(at, l)| (&l.atom, ('l', at), &l.name));
    let inputs = (0..).zip(system.inputs.iter().zip(&system.input_names));
    let inputs = inputs.map(|(at, (input, name))| (input, ('i', at), name));
    let (mut names, mut taken) = (HashMap::new(), HashSet::new());
    for (atom, (section, at), symbol) in latches.chain(inputs) {
        let position = format!("{section}{at}");
        let mut name = symbol.clone().filter(|_| uses_symbols).unwrap_or_else(|| position.clone());
        while (symbol.is_some() || used.contains(atom)) && !taken.insert(Atom::from(&*name)) {
            name = format!("{name}#{position}");
        }
        names.extend(used.contains(atom).then(|| (atom, Atom::from(name))));
    }
    invariant.rename(|atom| names[atom].clone())
}

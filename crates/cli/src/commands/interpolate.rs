//! `craig interpolate`.

use std::path::PathBuf;
use std::time::Instant;

use craig::{
    Effort, Explanation, Form, Format, Interpolants, Options, Outcome, Outputs, Problem, Solver,
    System,
};
use serde_json::json;

use crate::commands::check;
use crate::console::{note, show_stage};
use crate::exit::{self, Exit, Failure, Result};
use crate::guard::Files;
use crate::inputs::{Parts, choice, source};
use crate::limits::Limits;
use crate::output::{self, Destination, ProofDestination};
use crate::report::Report;
use crate::steering::Steering;
use crate::watchdog;

/// A warning names at most so many atoms. The report has them all.
const MAX_NAMED_ATOMS: usize = 10;

/// Compute the interpolant of two inconsistent parts, or the sequence for more
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  craig interpolate a.cnf b.cnf -o interpolant.aig
  craig interpolate problem.gcnf.xz --effort high --check -o interpolant.aig
  craig interpolate problem.cnf --split 50% --system mcmillan --effort fast --json -o i.aig
  craig interpolate problem.gcnf --form clauses --avoid 17,20-24 -o interpolant.cnf
  craig interpolate --entails -e 'p & q' -e 'r -> p'
  craig interpolate --premises 1 -e '(p | q) & a' -e 'p | b' -e 'q | c'
  craig interpolate -e 'p & q' -e '!p | !q' --system tableau --explain -o tableau.dot")]
pub struct Args {
    #[command(flatten)]
    parts: Parts,
    /// How interpolants are made
    #[arg(long, default_value_t, value_parser = choice(System::ALL, System::name))]
    system: System,
    /// How much time is spent on a smaller circuit
    #[arg(long, default_value_t, value_parser = choice(Effort::ALL, Effort::name))]
    effort: Effort,
    /// The SAT solver that finds the refutation
    #[arg(long, default_value_t, value_parser = choice(Solver::ALL, Solver::name))]
    solver: Solver,
    /// Use each atom only with the polarities that both sides allow
    #[arg(long)]
    lyndon: bool,
    /// Check the result before delivering it
    #[arg(long)]
    check: bool,
    /// Show the annotated resolution proof or tableau of a small problem instead, as text or DOT
    #[arg(long, conflicts_with_all = ["json", "check", "proof_out"])]
    explain: bool,
    /// Write evidence into this directory: a CNF and its LRAT refutation for each part
    #[arg(long, value_name = "DIR", conflicts_with_all = ["explain", "disjunctive"])]
    certificate: Option<PathBuf>,
    #[command(flatten)]
    destination: Destination,
    /// Print one JSON object with statistics, and the result in it unless there is -o
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    proof_destination: ProofDestination,
    /// Use this LRAT, FRAT, DRUP, DRAT or TraceCheck proof instead of solving
    #[arg(long, value_name = "FILE")]
    proof_in: Option<PathBuf>,
    #[command(flatten)]
    steering: Steering,
    #[command(flatten)]
    limits: Limits,
}

impl Args {
    /// Whether the result is a plain replay whose proof will save a check or certificate a search.
    fn profits_from_proof(&self) -> bool {
        let replays = matches!(
            self.system,
            System::Auto
                | System::Hkpym
                | System::McMillan
                | System::McMillanDual
                | System::ProofSensitive
        );
        let is_plain = self.effort == Effort::Fast && !self.lyndon && !self.parts.is_disjunctive();
        (self.check || self.certificate.is_some())
            && replays
            && is_plain
            && !self.steering.is_wanted()
    }
}

pub fn run(args: &Args) -> Result {
    let start = Instant::now();
    if args.json && args.destination.path().is_none() && args.destination.format() == Format::Aig {
        return Err(Failure::usage("binary AIGER does not fit into JSON; add -o FILE"));
    }
    if args.explain && !matches!(args.destination.format(), Format::Text | Format::Dot) {
        return Err(Failure::usage("--explain writes text or DOT"));
    }
    if args.explain && args.steering.is_wanted() {
        return Err(Failure::usage(
            "--explain shows a system's own result, which cannot be steered",
        ));
    }
    let others = args.proof_in.as_deref().into_iter().chain(args.steering.path());
    let files = Files::reading(args.parts.paths().chain(others))
        .writing(args.proof_destination.paths())
        .certifying(args.certificate.as_deref());
    args.destination.guard(files)?;
    let mut report = Report::new();
    report.set("system", args.system.name());
    report.set("effort", args.effort.name());
    report.set("solver", args.solver.name());
    let farewell = if args.json { report.line() } else { String::new() };
    let ending = (farewell.clone(), Exit::Limit);
    let options = (args.limits.start_with_farewell(move || ending.clone()))
        .system(args.system)
        .effort(args.effort)
        .solver(args.solver)
        .lyndon(args.lyndon)
        .keep_evidence(args.check || args.certificate.is_some())
        .keep_proof(args.proof_destination.is_wanted() || args.profits_from_proof());
    let result = interpolate(args, &options, report, start);
    // The best result so far is delivered in place of the farewell, if there is one.
    if matches!(result, Err(Failure { exit: Exit::Limit, .. })) && !watchdog::has_offer() {
        output::print(|out| out.write_all(farewell.as_bytes()))?;
    }
    result
}

fn timed<T>(report: &mut Report, phase: &'static str, job: impl FnOnce() -> T) -> T {
    show_stage(phase);
    let start = Instant::now();
    let result = job();
    report.add_time(phase, start.elapsed());
    result
}

fn interpolate(args: &Args, options: &Options, mut report: Report, start: Instant) -> Result {
    let problem = timed(&mut report, "read", || args.parts.read(options))?;
    let options = &args.steering.apply(&problem, options)?;
    let import = |path| timed(&mut report, "import", || problem.read_proof(source(path), options));
    // Here a wrong proof is bad input; no check was asked for.
    let proof = (args.proof_in.as_deref().map(import).transpose())
        .map_err(|error| Failure::from(error).reclassify(Exit::CheckFailed, Exit::BadInput))?;
    if args.explain
        && let Some(explanation) = problem.explain(proof.as_ref(), options)?
    {
        return explain(&explanation, &args.destination);
    }
    let delivery = Delivery {
        destination: args.destination.clone(),
        form: args.steering.form,
        json: args.json,
        options: options.clone(),
        report,
        start,
    };
    let offering = &offering(args, &delivery);
    let outcome = match &proof {
        Some(proof) => Outcome::Interpolants(problem.interpolate_from(proof, offering)?),
        None => problem.interpolate(offering)?,
    };
    match outcome {
        Outcome::Interpolants(found) => confirm(args, &problem, &found, delivery),
        Outcome::Satisfiable(model) => {
            note(args.parts.why_no_interpolant());
            if args.json {
                let mut report = delivery.report;
                report.set_model(&model);
                print_report(report, start)?;
            } else {
                output::print(|out| {
                    writeln!(out, "s SATISFIABLE")?;
                    output::write_model(out, &model)
                })?;
            }
            Ok(Exit::Satisfiable)
        }
    }
}

fn explain(explanation: &Explanation, destination: &Destination) -> Result {
    match (destination.path(), destination.format()) {
        (Some(path), format) => watchdog::deliver(true, || explanation.save(path, format))?,
        (None, Format::Dot) => output::print(|out| write!(out, "{}", explanation.to_dot()))?,
        (None, _) => output::print(|out| writeln!(out, "{explanation}"))?,
    }
    Ok(Exit::Success)
}

/// The options under which each better result is kept for a limit that ends the run at once. A result that
/// is to come with a check, a certificate or a proof is not delivered without that.
fn offering(args: &Args, delivery: &Delivery) -> Options {
    if args.check || args.certificate.is_some() || args.proof_destination.is_wanted() {
        return delivery.options.clone();
    }
    let (options, delivery) = (delivery.options.clone(), delivery.clone());
    let options = options.on_draft(move |draft| {
        let delivery = delivery.clone();
        watchdog::offer(move || delivery.write(&draft()));
    });
    options.on_stage(|stage| match stage {
        Options::DELIVERY => watchdog::deliver(false, || ()),
        _ => show_stage(stage),
    })
}

/// Certifies and checks `found` as far as that is asked for, and delivers it.
fn confirm(args: &Args, problem: &Problem, found: &Interpolants, mut delivery: Delivery) -> Result {
    let (options, report) = (&delivery.options, &mut delivery.report);
    if let Some(folder) = &args.certificate {
        timed(report, "certificate", || {
            watchdog::while_writing(|| problem.certify(found, folder, options))
        })?;
    }
    if args.check {
        let check = || match &args.certificate {
            Some(folder) => problem.check_certificate(found, folder, options),
            None => problem.check_result(found, options),
        };
        if let Some(violation) = timed(report, "check", check)? {
            return Err(Failure::new(Exit::CheckFailed, check::describe(&violation)));
        }
        report.set("checked", true);
    }
    timed(report, "write", || args.proof_destination.deliver(found.proof()))?;
    delivery.write(found)
}

/// All that writing a result takes, on this thread or on that of the watchdog.
#[derive(Clone)]
struct Delivery {
    destination: Destination,
    form: Form,
    json: bool,
    options: Options,
    report: Report,
    start: Instant,
}

impl Delivery {
    fn write(mut self, found: &Interpolants) -> Result {
        // The run and the watchdog may both get here, and only one of them may print its notes.
        watchdog::deliver(false, || ());
        if found.statistics().cut_short {
            note(format_args!("note: {}; this is the best result so far", exit::reason()));
        }
        self.tell_unwanted(found);
        let Self { destination, form, json, mut report, start, .. } = self;
        let outputs = destination.spelled(&Outputs::new(found).form(form));
        if json {
            report.set_interpolants(found);
        }
        if json && destination.path().is_none() {
            let mut text = Vec::new();
            outputs.write(&mut text, destination.format())?;
            report.set("result", String::from_utf8_lossy(&text).trim_end());
        } else {
            timed(&mut report, "write", || destination.deliver(found, &outputs))?;
        }
        if json {
            print_report(report, start)?;
        }
        Ok(Exit::Success)
    }

    /// Says which atoms `found` has although they were to be avoided, and why.
    fn tell_unwanted(&mut self, found: &Interpolants) {
        let atoms = if self.options.ranks_atoms() { found.atoms() } else { Vec::new() };
        let unwanted = atoms.iter().filter(|atom| self.options.avoids(atom));
        let names: Vec<String> = unwanted.map(ToString::to_string).collect();
        if names.is_empty() {
            return;
        }
        let (reason, cause) = match found.statistics() {
            statistics if statistics.is_cost_least => ("needed", "no result has fewer of them"),
            statistics if statistics.cut_short => {
                ("limit", "a limit ended the search for one without them")
            }
            _ => (
                "budget",
                "the search for one without them ran out of work; a higher --effort gives it more",
            ),
        };
        let shown = names.iter().take(MAX_NAMED_ATOMS).cloned().collect::<Vec<_>>().join(", ");
        let more = if names.len() > MAX_NAMED_ATOMS { " and more" } else { "" };
        note(format_args!("warning: the result has unwanted atoms ({shown}{more}), as {cause}"));
        self.report.set("unwanted", json!({ "atoms": names, "reason": reason }));
    }
}

fn print_report(mut report: Report, start: Instant) -> Result<()> {
    report.add_time("total", start.elapsed());
    output::print(|out| out.write_all(report.line().as_bytes()))
}

//! Reading what a finished command has to say.

use std::collections::BTreeMap;
use std::path::Path;

use craig_formats::{Input, ReadOptions};
use serde::Deserialize;

use crate::error::{Error, Result};
use crate::process::{Ending, Finished};
use crate::record::{Check, Record, Role, Status};

/// The part of the report of `craig interpolate --json` that records keep.
#[derive(Deserialize)]
struct Report {
    gates: u64,
    engine: Option<String>,
    proof_steps: Option<u64>,
    #[serde(default)]
    seconds: BTreeMap<String, f64>,
}

/// Fills in `record` from a run that may have written the file `result`.
pub fn read_run(record: &mut Record, run: &Finished, result: &Path) -> Result {
    read_ending(record, run, |record, code| match (code, record.role) {
        (10, _) => Status::Satisfiable,
        (0, Role::Craig) => read_report(record, &run.stdout),
        (0 | 20, Role::Peer) => read_peer(record, &run.stdout, result),
        _ => Status::Crash,
    })
}

/// Fills in `record` from a run on an SMT-LIB script, whose answers are on standard output.
pub fn read_script_run(record: &mut Record, run: &Finished) -> Result {
    read_ending(record, run, |record, code| {
        let is_verdict = |line: &&str| matches!(*line, "sat" | "unsat" | "unknown");
        let lines = run.stdout.lines().map(str::trim);
        let lines = lines.filter(|line| !matches!(*line, "" | "success" | "unsupported"));
        let (verdicts, rest): (Vec<&str>, Vec<&str>) = lines.partition(is_verdict);
        let error = rest.iter().find(|line| line.starts_with("(error"));
        match (verdicts.last().copied(), error) {
            (Some("sat"), _) if !verdicts.contains(&"unsat") => Status::Satisfiable,
            (_, None) if matches!(code, 0 | 20) && !rest.is_empty() => {
                record.gates = Some(rest.iter().map(|line| line.matches('(').count() as u64).sum());
                Status::Interpolated
            }
            (verdict, error) => {
                record.detail = error.map(|line| line.chars().take(500).collect());
                if verdict == Some("unknown") { Status::GaveUp } else { Status::Crash }
            }
        }
    })
}

/// Leaves to `read_exit` the exit codes that do not speak for themselves.
fn read_ending(
    record: &mut Record,
    run: &Finished,
    read_exit: impl FnOnce(&mut Record, i32) -> Status,
) -> Result {
    let measurement = run.measurement;
    record.seconds = Some(rounded(measurement.seconds));
    record.cpu_seconds = Some(rounded(measurement.cpu_seconds));
    record.peak_bytes = Some(measurement.peak_bytes);
    record.status = match (measurement.ending, record.role) {
        (Ending::Timeout, _) => Status::Timeout,
        (Ending::Memout, _) => Status::Memout,
        (Ending::Exit(2), Role::Craig) => {
            return Err(Error::Usage(format!("{}: {}", record.contender, run.complaint())));
        }
        // The configuration has `--check`, and that failed.
        (Ending::Exit(3), Role::Craig) => {
            (record.check, record.detail) = (Some(Check::Invalid), Some(run.complaint()));
            Status::Interpolated
        }
        (Ending::Exit(30), Role::Craig) => Status::GaveUp,
        (Ending::Exit(code), _) => read_exit(record, code),
        (Ending::Signal(_), _) => Status::Crash,
    };
    if matches!(record.status, Status::Crash | Status::GaveUp) {
        record.detail.get_or_insert_with(|| run.complaint());
    }
    Ok(())
}

/// Fills in `record` from a run of `craig check` or `craig smt --check`.
pub fn read_check(record: &mut Record, check: &Finished) {
    let (verdict, detail) = match check.measurement.ending {
        Ending::Exit(0) => (Check::Valid, None),
        Ending::Exit(3) => (Check::Invalid, check.stdout.lines().next().map(str::to_owned)),
        // The result is unreadable, or is not one interpolant.
        Ending::Exit(1 | 2) => (Check::Invalid, Some(check.complaint())),
        Ending::Timeout => (Check::Undecided, None),
        _ => (Check::Undecided, Some(format!("check: {}", check.complaint()))),
    };
    (record.check, record.detail) = (Some(verdict), detail);
    record.check_seconds = Some(rounded(check.measurement.seconds));
}

fn read_report(record: &mut Record, stdout: &str) -> Status {
    let report = serde_json::from_str::<Report>(stdout);
    let report = report.inspect_err(|error| record.detail = Some(format!("its report: {error}")));
    let Ok(report) = report else { return Status::Crash };
    record.gates = Some(report.gates);
    (record.engine, record.proof_steps) = (report.engine, report.proof_steps);
    record.phases = report.seconds.into_iter().map(|(name, time)| (name, rounded(time))).collect();
    Status::Interpolated
}

fn read_peer(record: &mut Record, stdout: &str, result: &Path) -> Status {
    let line = stdout.lines().rfind(|line| line.starts_with("status ")).unwrap_or_default();
    record.gates = match line.split_whitespace().collect::<Vec<_>>()[..] {
        [_, "10", ..] => return Status::Satisfiable,
        [_, "0", ..] => return Status::GaveUp,
        _ if result.exists() => {
            let model = craig_formats::read_model(Input::Path(result), &ReadOptions::default());
            let model = model.inspect_err(|error| record.detail = Some(error.cause().to_owned()));
            model
                .ok()
                .map(|model| model.circuit.gate_count(&[model.outputs, model.bad].concat()) as u64)
        }
        [_, "20", "gates", count, ..] => count.parse().ok(),
        _ => None,
    };
    if record.gates.is_some() { Status::Interpolated } else { Status::Crash }
}

/// To microseconds, which also makes a figure read back from JSON as the same number.
fn rounded(seconds: f64) -> f64 {
    (seconds * 1e6).round() / 1e6
}

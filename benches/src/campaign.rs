//! The runs themselves: instances in parallel, and on each the contenders in turn.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::{Mutex, OnceLock};
use std::{env, fs};

use rayon::prelude::*;
use tempfile::TempDir;

use crate::child::Job;
use crate::contender::Contender;
use crate::error::{Error, Result, at};
use crate::instance::Instance;
use crate::journal::Journal;
use crate::process::{Ending, Launcher, child_arguments};
use crate::record::{Check, Record, Role, Status, VERSION};
use crate::{Args, outcome};

/// The seconds allowed for preparing one instance.
pub const PREPARATION_LIMIT: f64 = 600.0;

/// The runs that an instance still lacks, each with its record so far.
pub type Plan<'a> = (&'a Instance, Vec<(&'a Contender, Record)>);

/// What is left to do after the runs in `journal`.
pub fn plan<'a>(
    args: &Args,
    instances: &'a [Instance],
    contenders: &'a [Contender],
    journal: &mut Journal,
) -> Result<Vec<Plan<'a>>> {
    let is_final = |old: &Record| {
        let lacks_check = old.role == Role::Craig && old.is_interpolated() && old.check.is_none();
        old.status != Status::Unreadable && (args.no_check || !lacks_check)
    };
    let mut plans = Vec::new();
    for instance in instances {
        let mut runs = Vec::new();
        for repeat in 1..=args.repeats.get() {
            for contender in contenders {
                let record = Record {
                    version: VERSION,
                    directory: instance.directory.clone(),
                    instance: instance.name.clone(),
                    contender: contender.name.clone(),
                    repeat,
                    role: contender.role,
                    command: contender.description(),
                    time_limit: args.time_limit,
                    memory_limit: args.memory_limit,
                    split: args.split,
                    craig_version: env!("CARGO_PKG_VERSION").to_owned(),
                    ..Record::default()
                };
                journal.admit(&record)?;
                if !journal.get(&record.key()).is_some_and(is_final) {
                    runs.push((contender, record));
                }
            }
        }
        plans.extend((!runs.is_empty()).then_some((instance, runs)));
    }
    Ok(plans)
}

pub struct Campaign<'a> {
    args: &'a Args,
    launcher: Launcher,
}

impl<'a> Campaign<'a> {
    pub fn new(args: &'a Args) -> Result<Self> {
        Ok(Self { args, launcher: Launcher::new()? })
    }

    /// Hands each record to `deliver` as soon as it is complete.
    pub fn run(&self, plans: &[Plan], deliver: impl FnMut(Record) -> Result + Send) -> Result {
        let deliver = Mutex::new(deliver);
        self.in_parallel(plans, |plan| {
            self.run_instance(plan, |record| deliver.lock().expect("no holder panics")(record))
        })
    }

    /// Does `work` on `--jobs` items at a time, in order; the first error stops all of it.
    pub fn in_parallel<T: Sync>(&self, items: &[T], work: impl Fn(&T) -> Result + Sync) -> Result {
        let threads = self.args.jobs.get().min(items.len()).max(1);
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        let first_error = OnceLock::new();
        pool.map_err(|error| Error::Failed(error.to_string()))?.install(|| {
            _ = items.iter().par_bridge().try_for_each(|item| {
                work(item).map_err(|error| {
                    _ = first_error.set(error);
                    self.launcher.stop();
                })
            });
        });
        first_error.into_inner().map_or(Ok(()), Err)
    }

    /// Writes the instance to `target`, or says why it cannot be read. A child does that, so that
    /// no instance can exhaust the harness or make it deaf to a signal.
    pub fn prepare(
        &self,
        instance: &Instance,
        scratch: &Path,
        target: &Path,
    ) -> Result<Option<String>> {
        let source = instance.path.clone().into();
        let job = Job::Prepare { source, cut: instance.cut.clone(), target: target.into() };
        let limits = self.args.untimed_limits(PREPARATION_LIMIT);
        let run = self.launcher.run(self.launcher.craig(child_arguments(&job)), scratch, limits)?;
        Ok(match run.measurement.ending {
            Ending::Exit(0) => None,
            Ending::Exit(_) => Some(run.complaint()),
            _ => Some(format!(
                "{}: preparing it failed: {}",
                instance.path.display(),
                run.complaint()
            )),
        })
    }

    fn run_instance(&self, (instance, runs): &Plan, deliver: impl Fn(Record) -> Result) -> Result {
        let scratch = scratch_in(&env::temp_dir())?;
        let problem =
            scratch.path().join(if instance.is_script() { "problem.smt2" } else { "problem.gcnf" });
        log::info!("preparing {}", instance.name);
        if let Some(cause) = self.prepare(instance, scratch.path(), &problem)? {
            let unreadable =
                |blank: &Record| Record { detail: Some(cause.clone()), ..blank.clone() };
            return runs.iter().try_for_each(|(_, blank)| deliver(unreadable(blank)));
        }
        // Repeats give the same bytes as a rule, and those need one check.
        let mut verdicts: BTreeMap<Vec<u8>, (Option<Check>, Option<String>)> = BTreeMap::new();
        for (contender, blank) in runs {
            let (mut record, own) = (blank.clone(), scratch_in(scratch.path())?);
            let result = own.path().join("result.aig");
            let command = contender.command(&self.launcher, &problem, &result);
            log::info!("running {} on {}", contender.name, instance.name);
            let run = self.launcher.run(command.clone(), own.path(), self.args.run_limits())?;
            if instance.is_script() {
                outcome::read_script_run(&mut record, &run)?;
            } else {
                outcome::read_run(&mut record, &run, &result)?;
            }
            if record.role == Role::Craig && record.is_interpolated() && !self.args.no_check {
                let (bytes, mut check) = if instance.is_script() {
                    // The same flags give the same answers again, and this time they are checked.
                    (run.stdout.into_bytes(), command)
                } else {
                    let mut check = self.launcher.craig(["check", "--interpolant"]);
                    check.extend([result.clone().into(), problem.clone().into()]);
                    (fs::read(&result).map_err(at(&result))?, check)
                };
                if let Some(verdict) = verdicts.get(&bytes) {
                    (record.check, record.detail) = verdict.clone();
                } else {
                    if instance.is_script() && !check.contains(&"--check".into()) {
                        check.push("--check".into());
                    }
                    let limits = self.args.untimed_limits(self.args.check_limit);
                    outcome::read_check(
                        &mut record,
                        &self.launcher.run(check, own.path(), limits)?,
                    );
                    verdicts.insert(bytes, (record.check, record.detail.clone()));
                }
            }
            deliver(record)?;
        }
        Ok(())
    }
}

/// A directory that goes when it is dropped.
pub fn scratch_in(parent: &Path) -> Result<TempDir> {
    tempfile::Builder::new().prefix(".craig-bench-").tempdir_in(parent).map_err(at(parent))
}

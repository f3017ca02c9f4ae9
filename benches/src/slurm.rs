//! The Slurm job array that runs a benchmark in shards.

use std::env;
use std::ffi::OsStr;
use std::path::Path;

use crate::Args;
use crate::campaign::PREPARATION_LIMIT;
use crate::contender::Contender;
use crate::error::{Error, Result, at};
use crate::instance::parent;

/// Room for the harness and its supervisors, beside the limits of the runs.
const SPARE_MEGABYTES: u64 = 512;

/// A script for `sbatch`. Each task has its own file of records, so a second submission resumes.
pub fn script(args: &Args, instances: usize, shards: usize) -> Result<String> {
    let (contenders, shards) = (args.contenders(), shards.min(instances));
    let records = args.records.as_deref().expect("--slurm requires --records");
    if !parent(records).is_dir() {
        return Err(at(records)("its directory does not exist"));
    }
    let stem = quote(records.with_extension(""))?;
    let craig = quote(env::current_exe().map_err(at(Path::new("craig")))?)?;
    let directory = quote(env::current_dir().map_err(at(Path::new(".")))?)?;

    let checks = if args.no_check { 0 } else { contenders.len() - args.peers.len() };
    let turn = contenders.len() as f64 * args.time_limit + checks as f64 * args.check_limit;
    let rounds = instances.div_ceil(shards).div_ceil(args.jobs.get());
    let seconds = rounds as f64 * turn * args.repeats.get() as f64 + PREPARATION_LIMIT;
    let minutes = (seconds / 60.0).ceil();
    let each = u64::from(args.untimed_limits(0.0).megabytes);
    let megabytes = each.saturating_mul(args.jobs.get() as u64).saturating_add(SPARE_MEGABYTES);

    let Args { depth, split, time_limit, memory_limit, check_limit, repeats, jobs, .. } = args;
    let no_check = if args.no_check { " --no-check" } else { "" };
    let mut lines = vec![
        format!("exec {craig} bench --shard \"$SLURM_ARRAY_TASK_ID/{shards}\""),
        format!("--records={stem}.\"$SLURM_ARRAY_TASK_ID\".jsonl"),
        format!("--depth {depth} --split {split}% --repeats {repeats} --jobs {jobs}"),
        format!("--time-limit {time_limit} --memory-limit {memory_limit}"),
        format!("--check-limit {check_limit}{no_check}"),
    ];
    lines.extend(args.sequence.then(|| "--sequence".to_owned()));
    if let Some(netlists) = &args.netlists {
        lines.push(format!("--netlists={}", quote(netlists)?));
    }
    for argument in contenders.iter().map(Contender::argument) {
        lines.push(quote(argument)?);
    }
    lines.push("--".to_owned());
    for path in &args.paths {
        lines.push(quote(path)?);
    }
    Ok(format!(
        "#!/bin/sh
#SBATCH --job-name=craig-bench
#SBATCH --array=1-{shards}
#SBATCH --cpus-per-task={jobs}
#SBATCH --mem={megabytes}M
#SBATCH --time={minutes}
# When all tasks have ended: craig bench --merge {pattern}.*.jsonl
cd {directory} || exit
{command}
",
        pattern = stem.replace('\n', "?"),
        command = lines.join(" \\\n    "),
    ))
}

fn quote(word: impl AsRef<OsStr>) -> Result<String> {
    let word = word.as_ref();
    let quoted = word.to_str().and_then(|text| shlex::try_quote(text).ok()).map(String::from);
    quoted.ok_or_else(|| Error::Usage(format!("{}: a script needs UTF-8 names", word.display())))
}

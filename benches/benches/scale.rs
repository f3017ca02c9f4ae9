//! Time and peak memory outside the search, at 1 and 10 million clauses or the sizes given.
//!
//! Unit propagation refutes the problem, its proof uses every clause, and its smallest interpolant
//! grows with it. Each run is a process of its own, whose peak no other run has raised; that, and
//! the length of a run, is why Criterion does not drive this benchmark.

use std::error::Error;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use craig::{Format, Options, Outputs, Problem, Source};

type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;

/// A implies each shared atom along a chain of its own, and B denies that all of them hold.
fn generate(path: &Path, clauses: u32) -> io::Result<()> {
    let links = clauses.div_ceil(3);
    let mut out = BufWriter::new(File::create(path)?);
    let [in_a, in_b, shared] = [1, 2, 3].map(|offset| move |link: u32| 3 * link + offset);
    writeln!(out, "p gcnf {} {} 2\n{{1}} {} 0", in_b(links), 3 * links + 2, in_a(0))?;
    for link in 0..links {
        writeln!(out, "{{1}} -{} {} 0", in_a(link), shared(link))?;
        if link + 1 < links {
            writeln!(out, "{{1}} -{} {} 0", in_a(link), in_a(link + 1))?;
        }
    }
    for link in 0..links {
        writeln!(out, "{{2}} -{} -{} {} 0", in_b(link), shared(link), in_b(link + 1))?;
    }
    writeln!(out, "{{2}} {} 0\n{{2}} -{} 0", in_b(0), in_b(links))?;
    out.flush()
}

/// Only Linux tells it this way.
fn peak_megabytes() -> Option<f64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(line.split_whitespace().next()?.parse::<f64>().ok()? / 1024.0)
}

/// Reads, interpolates and writes, and prints one row.
fn measure(path: &str, effort: &str, clauses: u32) -> Result {
    let (start, options) = (Instant::now(), Options::new().effort(effort.parse()?));
    let mut problem = Problem::new();
    problem.read(Source::file(path), &options)?;
    let mut phases = vec![("read", start.elapsed())];
    let found = problem.interpolate(&options)?.interpolants().ok_or("the problem has a model")?;
    for stage in &found.statistics().stages {
        match phases.iter_mut().find(|(name, _)| *name == stage.name) {
            Some((_, total)) => *total += stage.duration,
            None => phases.push((stage.name, stage.duration)),
        }
    }
    let before_writing = Instant::now();
    Outputs::new(&found).write(io::sink(), Format::Aig)?;
    phases.push(("write", before_writing.elapsed()));
    let (seconds, megabytes) =
        (start.elapsed().as_secs_f64(), peak_megabytes().unwrap_or(f64::NAN));

    let gates = found.gate_count();
    assert!(gates + 1 >= clauses.div_ceil(3) as usize, "the interpolant needs every shared atom");
    let phases = phases.iter().map(|(name, time)| format!("{name} {:.2}", time.as_secs_f64()));
    let phases = phases.collect::<Vec<_>>().join(", ");
    println!("{effort:6}  {clauses:9}  {seconds:7.2}  {megabytes:7.0}  {gates:8}  {phases}");
    Ok(())
}

fn main() -> Result {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if let [flag, path, effort, clauses] = &arguments[..]
        && flag == "--child"
    {
        return measure(path, effort, clauses.parse()?);
    }
    let has = |flag: &str| arguments.iter().any(|argument| argument == flag);
    let words = arguments.iter().filter(|argument| !argument.starts_with('-'));
    // Any other word is a filter for the benchmarks that Criterion runs.
    let Ok(mut sizes) =
        words.map(|word| word.parse()).collect::<std::result::Result<Vec<u32>, _>>()
    else {
        return Ok(());
    };
    if has("--list") {
        return Ok(());
    }
    if sizes.is_empty() {
        let is_trial = has("--test") || !has("--bench");
        sizes = if is_trial { vec![10_000] } else { vec![1_000_000, 10_000_000] };
    }
    println!("effort    clauses  seconds  peak MB     gates  seconds by phase");
    let file = tempfile::NamedTempFile::new()?;
    for clauses in sizes {
        generate(file.path(), clauses)?;
        for effort in ["fast", "normal"] {
            let mut child = Command::new(std::env::current_exe()?);
            child.arg("--child").arg(file.path()).args([effort, &clauses.to_string()]);
            child.status()?.success().then_some(()).ok_or("a run failed")?;
        }
    }
    Ok(())
}

//! `craig proof`.

use std::path::{Path, PathBuf};

use craig::{Options, Problem, Proof, ProofFormat};

use crate::console::{note, show_stage};
use crate::exit::{Exit, Failure, Result};
use crate::guard::Files;
use crate::inputs::{choice, source};
use crate::limits::Limits;
use crate::output;
use crate::watchdog;

/// Check, measure, convert or compress a resolution proof
#[derive(clap::Subcommand)]
pub enum Command {
    /// Check that a proof refutes a problem by resolution
    #[command(after_help = "Example:\n  craig proof check problem.cnf proof.drat")]
    Check(Reading),
    /// Print the size and shape of the part of a proof that its empty clause needs
    #[command(after_help = "Example:\n  craig proof stats problem.cnf proof.lrat")]
    Stats(Reading),
    /// Write a proof, trimmed, in another format
    #[command(after_help = "Example:\n  craig proof convert problem.cnf proof.drat -o proof.lrat")]
    Convert(Rewriting),
    /// Write a proof with fewer resolutions
    #[command(after_help = "Example:\n  craig proof compress problem.cnf proof.lrat -o small.lrat")]
    Compress(Rewriting),
}

#[derive(clap::Args)]
pub struct Reading {
    /// The files whose clauses the proof refutes
    #[arg(required = true)]
    problem: Vec<PathBuf>,
    /// LRAT, FRAT, DRUP or DRAT, as text or binary, or TraceCheck
    proof: PathBuf,
    #[command(flatten)]
    limits: Limits,
}

#[derive(clap::Args)]
pub struct Rewriting {
    /// Write the proof to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The format to write [default: by the file's extension, or else lrat]
    #[arg(long, value_parser = choice(ProofFormat::ALL, ProofFormat::name))]
    format: Option<ProofFormat>,
    #[command(flatten)]
    reading: Reading,
}

pub fn run(command: &Command) -> Result {
    match command {
        Command::Check(reading) => match reading.read().and_then(|(p, _)| Ok(p.statistics()?)) {
            Ok(_) => output::print(|out| writeln!(out, "s VERIFIED"))?,
            Err(failure @ Failure { exit: Exit::CheckFailed, .. }) => {
                output::print(|out| writeln!(out, "s NOT VERIFIED"))?;
                return Err(failure);
            }
            Err(failure) => return Err(failure),
        },
        Command::Stats(reading) => print_statistics(&reading.read()?.0)?,
        Command::Convert(rewriting) => rewriting.write(&rewriting.read()?.0)?,
        Command::Compress(rewriting) => {
            let (proof, options) = rewriting.read()?;
            show_stage("compress");
            let smaller = proof.compress(&options)?;
            let (before, after) =
                (proof.statistics()?.resolutions, smaller.statistics()?.resolutions);
            rewriting.write(&smaller)?;
            note(format_args!("{after} of {before} resolutions remain"));
        }
    }
    Ok(Exit::Success)
}

fn print_statistics(proof: &Proof) -> Result<()> {
    let statistics = proof.statistics()?;
    output::print(|out| {
        writeln!(out, "steps {}", statistics.steps)?;
        writeln!(out, "resolutions {}", statistics.resolutions)?;
        writeln!(out, "leaves {}", statistics.leaves)?;
        writeln!(out, "depth {}", statistics.depth)?;
        writeln!(out, "widest-clause {}", statistics.widest_clause)?;
        writeln!(out, "longest-chain {}", statistics.longest_chain)
    })
}

impl Reading {
    fn read(&self) -> Result<(Proof, Options)> {
        let (options, mut problem) = (self.limits.start(), Problem::new());
        self.problem.iter().try_for_each(|path| problem.read(source(path), &options))?;
        Ok((problem.read_proof(source(&self.proof), &options)?, options))
    }
}

impl Rewriting {
    fn path(&self) -> Option<&Path> {
        self.output.as_deref().filter(|&path| path != Path::new("-"))
    }

    fn read(&self) -> Result<(Proof, Options)> {
        let inputs = self.reading.problem.iter().chain([&self.reading.proof]);
        Files::reading(inputs.map(PathBuf::as_path)).writing(self.path()).guard()?;
        self.reading.read()
    }

    fn write(&self, proof: &Proof) -> Result<()> {
        let format = output::proof_format(self.format, self.path().unwrap_or(Path::new("")));
        match self.path() {
            Some(path) => Ok(watchdog::deliver(true, || proof.save(path, format))?),
            None => output::print(|out| proof.write(out, format)),
        }
    }
}

//! Results to standard output or a file.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use craig::{Aig, Atom, Format, Formula, Outputs, Problem, ProofFormat};
use craig_formats::Compression;

use crate::exit::{Failure, Result};
use crate::guard::Files;
use crate::inputs::choice;
use crate::watchdog;

/// A terminal gets a summary of any result with more gates.
const TERMINAL_GATES: usize = 1000;

/// Delivers a result on standard output.
pub fn print(fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    watchdog::deliver(false, || {
        let mut out = BufWriter::new(io::stdout().lock());
        fill(&mut out)?;
        Ok(out.flush()?)
    })
}

/// Where a result goes, and in which format.
#[derive(Clone, clap::Args)]
#[command(next_help_heading = "Output")]
pub struct Destination {
    /// Write the result to this file, which is replaced whole or not at all; .gz, .xz and .bz2
    /// compress it
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The format of the result [default: by the file's extension, or else text]
    #[arg(long, value_parser = choice(Format::ALL, Format::name))]
    format: Option<Format>,
    /// Spell DIMACS variables by the names that lines such as `c 2 cache` give them, and a
    /// model's latches by its symbol table
    #[arg(long)]
    names: bool,
}

impl Destination {
    /// `outputs` with the variables spelled as was asked.
    pub fn spelled<'a>(&self, outputs: &Outputs<'a>) -> Outputs<'a> {
        outputs.clone().variable_names(self.names)
    }

    /// Likewise an `atom` of `problem` in the name of an output.
    pub fn name_of(&self, atom: &Atom, problem: &Problem) -> String {
        if self.names { problem.atom_name(atom).to_string() } else { atom.to_string() }
    }

    /// The file, unless the result goes to standard output.
    pub fn path(&self) -> Option<&Path> {
        self.output.as_deref().filter(|&path| path != Path::new("-"))
    }

    /// Whether standard output was asked for by name, with `-o -`.
    pub fn is_named_stdout(&self) -> bool {
        self.output.is_some() && self.path().is_none()
    }

    pub fn wants_names(&self) -> bool {
        self.names
    }

    pub fn has_named_format(&self) -> bool {
        self.format.is_some()
    }

    pub fn format(&self) -> Format {
        self.format.or_else(|| self.path().and_then(Format::from_extension)).unwrap_or(Format::Text)
    }

    /// Guards `files` together with this one.
    pub fn guard<'a>(&'a self, files: Files<'a>) -> Result<()> {
        let is_json = |path| Compression::strip(path).extension() == Some("json".as_ref());
        if self.format.is_none() && self.path().is_some_and(is_json) {
            let message = "results are not written as .json; use another name or --format";
            return Err(Failure::usage(message));
        }
        files.writing(self.path()).guard()
    }

    /// Delivers `outputs`, which consist of `formulas`.
    pub fn deliver(&self, formulas: &[Formula], outputs: &Outputs) -> Result<()> {
        let outputs = &self.spelled(outputs);
        if let Some(path) = self.path() {
            return Ok(watchdog::deliver(true, || outputs.save(path, self.format()))?);
        }
        if self.output.is_none() && io::stdout().is_terminal() {
            let Aig { inputs, gates, .. } = Aig::new(formulas);
            if gates.len() > TERMINAL_GATES || self.format() == Format::Aig {
                let (gates, atoms) = (gates.len(), inputs.len());
                return print(|out| {
                    writeln!(out, "The result has {gates} AND gates over {atoms} atoms.")?;
                    writeln!(out, "Save it with `-o result.aig`, or print it anyway with `-o -`.")
                });
            }
        }
        print(|out| outputs.write(out, self.format()))
    }
}

/// The named format, or the one of the file's extension, or else LRAT.
pub fn proof_format(named: Option<ProofFormat>, path: &Path) -> ProofFormat {
    let by_extension =
        || ProofFormat::from_extension(Compression::strip(path).extension()?.to_str()?);
    named.or_else(by_extension).unwrap_or(ProofFormat::Lrat)
}

/// Where a refutation goes.
#[derive(clap::Args)]
#[command(next_help_heading = "Proofs")]
pub struct ProofDestination {
    /// Write the refutation to this file
    #[arg(long, value_name = "FILE")]
    proof_out: Option<PathBuf>,
    /// Its format [default: by the file's extension, or else lrat]
    #[arg(long, value_name = "FORMAT", requires = "proof_out")]
    #[arg(value_parser = choice(ProofFormat::ALL, ProofFormat::name))]
    proof_format: Option<ProofFormat>,
    /// Also write the clauses that it refutes, as one DIMACS file for an outside checker
    #[arg(long, value_name = "FILE", requires = "proof_out")]
    cnf_out: Option<PathBuf>,
}

impl ProofDestination {
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.proof_out.iter().chain(&self.cnf_out).map(PathBuf::as_path)
    }

    pub fn is_wanted(&self) -> bool {
        self.proof_out.is_some()
    }

    pub fn deliver(&self, proof: Option<&craig::Proof>) -> Result<()> {
        let (Some(proof), Some(path)) = (proof, &self.proof_out) else { return Ok(()) };
        watchdog::deliver(true, || {
            proof.save(path, proof_format(self.proof_format, path))?;
            Ok(self.cnf_out.as_ref().map_or(Ok(()), |path| proof.save_cnf(path))?)
        })
    }
}

/// Writes `literals` as the `v` lines of the SAT competition.
pub fn write_values<'a>(
    out: &mut dyn Write,
    literals: impl Iterator<Item = &'a str>,
) -> io::Result<()> {
    let mut width = 1;
    write!(out, "v")?;
    for literal in literals {
        if width + literal.len() > 77 {
            write!(out, "\nv")?;
            width = 1;
        }
        write!(out, " {literal}")?;
        width += 1 + literal.len();
    }
    writeln!(out)
}

/// Writes `model` as `v` lines, which end in 0 if all atoms are DIMACS numbers.
pub fn write_model(out: &mut dyn Write, model: &craig::Model) -> io::Result<()> {
    if model.values().iter().all(|(atom, _)| atom.number().is_some()) {
        write_values(out, model.to_string().split_whitespace().chain(["0"]))
    } else {
        writeln!(out, "v {model}")
    }
}

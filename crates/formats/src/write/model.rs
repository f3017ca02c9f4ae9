//! Sequential circuits as AIGER 1.9.

use std::io::{self, ErrorKind, Write};

use craig_logic::{Edge, Workspace};

use super::aiger::{symbol, write_gates};
use super::{Format, Numbering, buffered};

/// The sections of a model, as edges of one workspace.
#[derive(Clone, Debug)]
pub struct SequentialCircuit<'a> {
    /// The inputs and then the latches, whose atoms must ascend.
    pub variables: Vec<Edge>,
    /// The names of the inputs, the latches, the outputs and the bad-state properties.
    pub names: [Vec<Option<&'a str>>; 4],
    /// For each latch its next value.
    pub next: Vec<Edge>,
    /// For each latch its first value, which is the latch itself if that is free.
    pub resets: Vec<Edge>,
    /// The outputs.
    pub outputs: Vec<Edge>,
    /// The bad-state properties.
    pub bad: Vec<Edge>,
    /// The invariant constraints.
    pub constraints: Vec<Edge>,
}

/// Writes `model` as binary or ASCII AIGER, and flushes.
pub fn write_model(
    out: &mut dyn Write,
    format: Format,
    workspace: &Workspace,
    model: &SequentialCircuit,
) -> io::Result<()> {
    let SequentialCircuit { variables, names, next, resets, outputs, bad, constraints } = model;
    let sections = [variables, next, resets, outputs, bad, constraints];
    let numbering = Numbering::new(workspace, sections.into_iter().flatten().copied().collect());
    let (numbered, rest) = numbering.roots.split_at(variables.len());
    let refuse = |cause| Err(io::Error::new(ErrorKind::InvalidInput, cause));
    if !matches!(format, Format::Aig | Format::Aag) {
        return refuse("a model can be written only as AIGER");
    } else if !numbered.iter().map(|edge| edge.node().index()).eq(1..=numbering.atoms.len()) {
        return refuse("the atoms of the model are not its inputs and then its latches");
    }
    let (latches, inputs, gates) =
        (next.len(), variables.len() - next.len(), numbering.gate_range().len());
    let binary = format == Format::Aig;
    buffered(out, |out| {
        let counts = [
            inputs + latches + gates,
            inputs,
            latches,
            outputs.len(),
            gates,
            bad.len(),
            constraints.len(),
        ];
        writeln!(out, "{} {}", format.name(), counts.map(|count| count.to_string()).join(" "))?;
        if !binary {
            (1..=inputs).try_for_each(|input| writeln!(out, "{}", 2 * input))?;
        }
        for latch in 0..latches {
            if !binary {
                write!(out, "{} ", numbered[inputs + latch].code())?;
            }
            writeln!(out, "{} {}", rest[latch].code(), rest[latches + latch].code())?;
        }
        rest[2 * latches..].iter().try_for_each(|root| writeln!(out, "{}", root.code()))?;
        write_gates(out, &numbering, binary)?;
        for (section, names) in ['i', 'l', 'o', 'b'].into_iter().zip(names) {
            for (at, name) in names.iter().enumerate().filter_map(|(at, name)| Some((at, (*name)?)))
            {
                writeln!(out, "{section}{at} {}", symbol(name.to_owned()))?;
            }
        }
        Ok(())
    })
}

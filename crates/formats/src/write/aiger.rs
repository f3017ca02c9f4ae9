//! Results as combinational AIGER.

use std::io::{self, Write};

use super::{Numbering, Output, Sink};
use crate::quote::{needs_quotes_as_symbol, quote};

pub(super) fn write(
    out: &mut Sink,
    numbering: &Numbering,
    outputs: &[Output],
    binary: bool,
) -> io::Result<()> {
    let format = if binary { "aig" } else { "aag" };
    let (inputs, gates) = (numbering.atoms.len(), numbering.gate_range().len());
    writeln!(out, "{format} {} {inputs} 0 {} {gates}", inputs + gates, outputs.len())?;
    if !binary {
        (1..=inputs).try_for_each(|input| writeln!(out, "{}", 2 * input))?;
    }
    for root in &numbering.roots {
        writeln!(out, "{}", root.code())?;
    }
    write_gates(out, numbering, binary)?;
    for (position, atom) in numbering.atoms.iter().enumerate() {
        writeln!(out, "i{position} {}", symbol(atom.to_string()))?;
    }
    for (position, output) in outputs.iter().enumerate() {
        if let Some(name) = &output.name {
            writeln!(out, "o{position} {}", symbol(name.clone()))?;
        }
    }
    Ok(())
}

pub(super) fn write_gates(out: &mut Sink, numbering: &Numbering, binary: bool) -> io::Result<()> {
    for (gate, [a, b]) in numbering.gates() {
        let (gate, high, low) = (gate.code(), a.max(b).code(), a.min(b).code());
        if binary {
            packed(out, gate - high)?;
            packed(out, high - low)?;
        } else {
            writeln!(out, "{gate} {} {}", a.code(), b.code())?;
        }
    }
    Ok(())
}

fn packed(out: &mut Sink, mut value: u32) -> io::Result<()> {
    while value >= 0x80 {
        out.write_all(&[value as u8 | 0x80])?;
        value >>= 7;
    }
    out.write_all(&[value as u8])
}

pub(super) fn symbol(name: String) -> String {
    if needs_quotes_as_symbol(&name) { quote(&name) } else { name }
}

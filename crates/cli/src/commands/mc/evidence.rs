//! Saving what shows a verdict: counterexamples, waveforms and witness circuits.

use std::io::{self, Write};
use std::path::Path;

use craig::{Format, TransitionSystem};
use craig_mc::{Verdict, Witness, witness_circuit};

use crate::console::note;
use crate::exit::{Exit, Failure, Result};
use crate::watchdog;

/// Replaces the file at `path` by what `fill` writes.
pub fn save(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    watchdog::deliver(true, || craig_formats::write_atomically(path, fill))
        .map_err(|error| Failure::new(Exit::BadInput, format!("{}: {error}", path.display())))
}

/// Saves `witness` in the AIGER witness format.
pub fn save_counterexample(path: &Path, witness: &Witness) -> Result<()> {
    save(path, |out| write!(out, "{witness}"))
}

/// Whether `verdict` is a proof that must be made again, as an invariant, to give a witness circuit.
pub fn lacks_witness_circuit(verdict: &Verdict) -> bool {
    matches!(verdict, Verdict::Inductive(proof) if proof.needs_simple_paths)
}

/// Says that a verdict is delivered without the proof that was to be saved at `path`.
pub fn note_unsaved(path: &Path) {
    note(format_args!(
        "note: {} was not written: the properties hold by induction, but a limit came before an \
         invariant was found",
        path.display()
    ));
}

/// Saves the proof of `properties` for Certifaiger if `verdict` is one, as ASCII AIGER if the name
/// ends in `.aag`.
pub fn save_witness_circuit(
    path: &Path,
    system: &TransitionSystem,
    properties: impl IntoIterator<Item = usize>,
    verdict: &Verdict,
) -> Result<()> {
    let circuit = match verdict {
        Verdict::Safe(invariant) => witness_circuit(system, properties, invariant)?,
        Verdict::Inductive(proof) if !proof.needs_simple_paths => {
            proof.witness_circuit(system, properties)?
        }
        Verdict::Inductive(_) => {
            note_unsaved(path);
            return Ok(());
        }
        _ => return Ok(()),
    };
    let format = Format::from_extension(path).filter(|&format| format == Format::Aag);
    save(path, |out| circuit.write(out, format.unwrap_or(Format::Aig)))
}

//! Counterexamples as waveforms, in the value change dump format of IEEE 1364.

use std::collections::BTreeMap;
use std::io::{self, Write};

use craig::TransitionSystem;
use vcd::{ReferenceIndex, TimescaleUnit, Value, VarType, Writer};

use crate::Witness;

/// A signal, or a word of them, in the waveform.
struct Wave {
    name: String,
    /// The number of its lowest bit, if its name has one.
    lowest: Option<i32>,
    /// For each bit from there upward its position among the inputs and latches.
    positions: Vec<usize>,
}

impl Witness {
    /// Writes the run of `system` as a VCD file, with one nanosecond for each step.
    ///
    /// It has the inputs and latches by their names, or as `iK` and `lK`, and the property as `bK`.
    /// Names such as `count[0]` and `count[1]` make one word.
    pub fn write_vcd(&self, system: &TransitionSystem, out: impl Write) -> io::Result<()> {
        let (moments, mut waves) = (self.moments(system).map_err(io::Error::other)?, waves(system));
        let bad = system.inputs.len() + system.latches.len();
        waves.push(Wave {
            name: format!("b{}", self.property),
            lowest: None,
            positions: vec![bad],
        });
        let (mut writer, mut codes) = (Writer::new(out), Vec::new());
        writer.timescale(1, TimescaleUnit::NS)?;
        writer.add_module("model")?;
        for Wave { name, lowest, positions } in &waves {
            let width = positions.len() as u32;
            let index = lowest.map(|lowest| match width {
                1 => ReferenceIndex::BitSelect(lowest),
                _ => ReferenceIndex::Range(lowest + (width as i32 - 1), lowest),
            });
            codes.push(writer.add_var(VarType::Wire, width, name, index)?);
        }
        writer.upscope()?;
        writer.enddefinitions()?;
        let mut before: Vec<bool> = Vec::new();
        for (time, mut moment) in (0..).zip(moments) {
            writer.timestamp(time)?;
            moment.values.push(moment.is_bad);
            let value = |&at: &usize| Value::from(moment.values[at]);
            for (Wave { positions, .. }, &code) in waves.iter().zip(&codes) {
                match &positions[..] {
                    _ if positions.iter().all(|&at| before.get(at) == Some(&moment.values[at])) => {
                    }
                    [only] => writer.change_scalar(code, value(only))?,
                    _ => writer.change_vector(code, positions.iter().rev().map(value))?,
                }
            }
            before = moment.values;
        }
        // A viewer ends at the last time, so the bad step needs one after it.
        writer.timestamp(self.inputs.len() as u64)?;
        writer.flush()
    }
}

/// The waves of the inputs and latches, by name.
fn waves(system: &TransitionSystem) -> Vec<Wave> {
    let input_name = |at: usize| system.input_names.get(at).and_then(Option::as_deref);
    let inputs = (0..system.inputs.len()).map(|at| (input_name(at), format!("i{at}")));
    let latches = (0..).zip(&system.latches).map(|(at, l)| (l.name.as_deref(), format!("l{at}")));
    let mut bits: BTreeMap<(String, Option<i32>), usize> = BTreeMap::new();
    for (position, (name, positional)) in inputs.chain(latches).enumerate() {
        // Yosys lists all names of a signal, and marks those of its negation.
        let names = name
            .into_iter()
            .flat_map(str::split_whitespace)
            .filter(|name| !name.starts_with(['!', '$']));
        let bit = names.map(split_index).find(|bit| !bits.contains_key(bit));
        let mut bit = bit.unwrap_or((positional, None));
        while bits.contains_key(&bit) {
            bit.0.push('_');
        }
        bits.insert(bit, position);
    }
    let mut waves: Vec<Wave> = Vec::new();
    for ((name, index), position) in bits {
        let next_bit = |wave: &Wave| wave.lowest?.checked_add(wave.positions.len() as i32);
        match waves.last_mut() {
            Some(wave) if wave.name == name && index.is_some() && next_bit(wave) == index => {
                wave.positions.push(position);
            }
            _ => waves.push(Wave { name, lowest: index, positions: vec![position] }),
        }
    }
    waves
}

/// `count[3]` as `count` and 3.
fn split_index(name: &str) -> (String, Option<i32>) {
    let split = name.strip_suffix(']').and_then(|name| name.rsplit_once('['));
    match split.map(|(word, index)| (word, index.parse())) {
        Some((word, Ok(index))) if !word.is_empty() => (word.to_owned(), Some(index)),
        _ => (name.to_owned(), None),
    }
}

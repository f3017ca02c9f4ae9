//! Distinct names for atoms, outputs and generated terms, where they share one namespace.

use std::fmt::Write;

use craig_logic::Atom;
use rustc_hash::FxHashSet;

use super::Output;

pub(super) struct Names {
    pub atoms: Vec<String>,
    pub outputs: Vec<String>,
    /// No other name is this followed by digits.
    pub prefix: String,
}

impl Names {
    /// `legal` turns any name into one that the format can spell, which must stay so with `_`
    /// and digits after it. Atoms that are legal already keep their names.
    pub fn new(atoms: &[Atom], outputs: &[Output], legal: impl Fn(&str) -> String) -> Self {
        let written: Vec<String> = atoms.iter().map(Atom::to_string).collect();
        let mut taken: FxHashSet<String> =
            written.iter().filter(|&name| legal(name) == *name).cloned().collect();
        let mut suffix = 0;
        let mut claim = |wanted: String| {
            let mut name = wanted.clone();
            while !taken.insert(name.clone()) {
                suffix += 1;
                name = format!("{wanted}_{suffix}");
            }
            name
        };
        let rename = |name: String| match legal(&name) {
            changed if changed != name => claim(changed),
            _ => name,
        };
        let atoms = written.into_iter().map(rename).collect();
        let outputs =
            (0..outputs.len()).map(|at| claim(legal(&output_name(outputs, at)))).collect();
        let stems: FxHashSet<&str> = taken
            .iter()
            .filter_map(|name| Some(name.split_at(name.find(char::is_numeric)?).0))
            .collect();
        let mut prefix = "t".to_owned();
        while stems.contains(prefix.as_str()) {
            prefix.push('_');
        }
        Self { atoms, outputs, prefix }
    }

    /// Applies a format's quoting, which does not change what a name means.
    pub fn spelled(mut self, spell: impl Fn(&str) -> String) -> Self {
        for name in self.atoms.iter_mut().chain(&mut self.outputs) {
            *name = spell(name);
        }
        self
    }
}

pub(super) fn output_name(outputs: &[Output], position: usize) -> String {
    match &outputs[position].name {
        Some(name) => name.clone(),
        None if outputs.len() == 1 => "I".to_owned(),
        None => format!("I{}", position + 1),
    }
}

/// `name` with `%XX` for the bytes of each character that is not `allowed`.
pub(super) fn percent_encode(name: &str, allowed: impl Fn(char) -> bool) -> String {
    let mut encoded = String::with_capacity(name.len());
    for c in name.chars() {
        if allowed(c) {
            encoded.push(c);
        } else {
            for byte in c.encode_utf8(&mut [0; 4]).bytes() {
                _ = write!(encoded, "%{byte:02X}");
            }
        }
    }
    encoded
}

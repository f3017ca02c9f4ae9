//! Turning any instance into the plain two-group GCNF that every contender reads.

use std::path::Path;

use craig_formats::{DocumentKind, Input, ReadError, ReadOptions, write_atomically, write_gcnf};
use craig_logic::{Cnf, Lit, Part, Workspace};
use serde::{Deserialize, Serialize};

use super::unroll::unroll;
use crate::error::{Error, Result, at};

/// Where A ends and B begins.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub enum Cut {
    /// After this share of the clauses, or after half of the groups if there are several.
    Percent(f64),
    /// After half of this many frames of a model.
    Frames(u32),
}

pub fn prepare(source: &Path, cut: Cut, target: &Path) -> Result {
    let sides = match cut {
        Cut::Percent(percent) => cut_clauses(source, percent)?,
        Cut::Frames(depth) => {
            let model = craig_formats::read_model(Input::Path(source), &ReadOptions::default());
            unroll(&model.map_err(|error| unreadable(&error))?, depth).map_err(at(source))?
        }
    };
    write_atomically(target, |out| write_gcnf(out, &sides)).map_err(at(target))
}

fn unreadable(error: &ReadError) -> Error {
    // The hint that may follow names a flag that the harness does not have.
    let message = error.to_string();
    Error::Failed(message.split("; pass --").next().unwrap_or_default().to_owned())
}

/// Keeps the numbers of the variables and the order of the clauses, on which solvers depend.
fn cut_clauses(source: &Path, percent: f64) -> Result<[Cnf; 2]> {
    let mut workspace = Workspace::default();
    let document =
        craig_formats::read(Input::Path(source), &mut workspace, &ReadOptions::default());
    let document = document.map_err(|error| unreadable(&error))?;
    if !matches!(document.kind, DocumentKind::Cnf | DocumentKind::Gcnf) {
        return Err(at(source)(
            "expected CNF, GCNF, or an AIGER model named .aig, .aag or FILE@DEPTH",
        ));
    }
    let groups = document.parts.iter().filter_map(|part| match part {
        Part::Clauses(group) => Some(group),
        Part::Formula(_) => None,
    });
    let groups: Vec<&Cnf> = groups.collect();
    let in_a = match groups[..] {
        [only] => (only.len() as f64 * percent / 100.0) as usize,
        _ => groups[..groups.len().div_ceil(2)].iter().map(|group| group.len()).sum(),
    };
    let original = |lit: &Lit| {
        let number = workspace.vocabulary.atom(lit.var()).number().expect("DIMACS has numbers");
        Lit::from_dimacs(if lit.is_negative() { -(number as i32) } else { number as i32 })
    };
    let mut sides = [Cnf::new(), Cnf::new()];
    for (position, clause) in groups.iter().flat_map(|group| group.iter()).enumerate() {
        sides[usize::from(position >= in_a)].push_iter(clause.iter().map(original));
    }
    Ok(sides)
}

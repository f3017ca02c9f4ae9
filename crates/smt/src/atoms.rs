//! The atoms behind declared symbols, and their names.
//!
//! Every declared bit is an odd number, so that clauses can mention it. Where a name is needed, a
//! Boolean symbol has its own, and the bits of `x` have `x|0`, `x|1` and so on, which no symbol can.

use std::collections::BTreeSet;

use craig::{Aig, Atom, Formula, Result, Store};

use crate::symbols::{Origin, Symbols};
use crate::value::Sort;

/// The atom of the declared bit at `position` among all.
pub(crate) fn numbered(position: usize) -> Atom {
    Atom::from(2 * position as u32 + 1)
}

pub(crate) fn bit_name(word: &str, index: usize) -> String {
    format!("{word}|{index}")
}

impl Symbols {
    /// The name and sort of the symbol that `atom` belongs to, and the index of its bit.
    pub(crate) fn owner(&self, atom: &Atom) -> Option<(&str, Sort, usize)> {
        let position = atom.number()? as usize / 2;
        let symbol = self.declaring(position)?;
        Some((symbol.spelling.trim_matches('|'), symbol.body.sort(), position - symbol.bits.start))
    }

    /// The declared words that have a bit in `formulas`.
    pub(crate) fn words_in(&self, formulas: &[Formula]) -> BTreeSet<&str> {
        let owners = Aig::new(formulas).inputs.into_iter().filter_map(|atom| self.owner(&atom));
        owners.filter(|&(_, sort, _)| sort != Sort::Bool).map(|(name, ..)| name).collect()
    }

    /// `formulas` over names, gate for gate, in `store`.
    pub(crate) fn with_names(&self, formulas: &[Formula], store: &Store) -> Result<Vec<Formula>> {
        let mut aig = Aig::new(formulas);
        for atom in &mut aig.inputs {
            match self.owner(atom) {
                Some((name, Sort::Bool, _)) => *atom = name.into(),
                Some((name, _, index)) => *atom = bit_name(name, index).into(),
                None => {}
            }
        }
        aig.to_formulas(store)
    }

    /// The atoms of the declared symbol `name`, or the one that it spells as `x[3]` or `x|3`.
    pub(crate) fn atoms_named(&self, name: &str) -> Vec<Atom> {
        let bits = |name: &str| {
            let declared = self.get(name).filter(|symbol| symbol.origin == Origin::Declared);
            declared.map(|symbol| symbol.bits.clone())
        };
        let one_bit = || {
            let (word, index) = name.strip_suffix(']').unwrap_or(name).rsplit_once(['[', '|'])?;
            let position = bits(word)?.nth(index.parse().ok()?)?;
            Some(position..position + 1)
        };
        bits(name).or_else(one_bit).into_iter().flatten().map(numbered).collect()
    }
}

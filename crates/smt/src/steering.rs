//! Which of the many interpolants is wanted, in terms of a script's symbols.

use craig::{Atom, Form, Formula, Options, Store, Strength};

use crate::symbols::Symbols;

/// The wishes that the library's [`Options`] have. A word's name stands for all its bits, and
/// `x[3]` for one of them.
#[derive(Clone, Debug, Default)]
pub struct Steering {
    /// The side that a result should be nearer to.
    pub strength: Strength,
    /// Whether a result is clauses or cubes.
    pub form: Form,
    /// The symbols to keep to, where that is possible.
    pub preferred: Option<Vec<String>>,
    /// The symbols to do without, where that is possible.
    pub avoided: Vec<String>,
    /// Formulas to try first.
    pub lemmas: Vec<Formula>,
}

impl Steering {
    /// Whether any interpolant will do.
    pub(crate) fn is_neutral(&self) -> bool {
        (self.strength, self.form) == Default::default()
            && self.preferred.is_none()
            && self.avoided.is_empty()
            && self.lemmas.is_empty()
    }

    pub(crate) fn apply(&self, options: Options, store: &Store, symbols: &Symbols) -> Options {
        let atoms = |names: &[String]| -> Vec<Atom> {
            names.iter().flat_map(|name| symbols.atoms_named(name)).collect()
        };
        // An atom that the script lacks must not pass for the bit that has its number.
        let lemmas = store.substitute(&self.lemmas, |atom| {
            Some(match &symbols.atoms_named(&atom.to_string())[..] {
                [known] => store.atom(known),
                _ => store.atom(format!("unknown {atom}")),
            })
        });
        let options = options.strength(self.strength).form(self.form).lemmas(&lemmas);
        match &self.preferred {
            Some(preferred) => options.prefer_atoms(atoms(preferred)),
            None => options,
        }
        .avoid_atoms(atoms(&self.avoided))
    }
}

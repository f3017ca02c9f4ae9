//! Which of the many interpolants is wanted, in terms of a script's symbols.

use std::collections::BTreeMap;

use craig::{Atom, Form, Formula, Options, Result, Store, Strength};
use craig_words::Term;
use craig_words::incremental::{Solver, split_bit};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::symbols::{Origin, Symbols};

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
    /// What each bit of some symbols costs, if the least total is wanted. Other bits cost 1.
    pub costs: Option<Vec<(String, u32)>>,
    /// Formulas to try first.
    pub lemmas: Vec<Formula>,
}

/// Finds the atoms of one solver for the names in wishes.
pub(crate) struct Resolver<'a> {
    pub(crate) solver: &'a mut Solver,
    pub(crate) symbols: &'a Symbols,
    /// The names that earlier requests have found, whose symbols may have been popped since.
    pub(crate) known: &'a mut FxHashSet<String>,
    pub(crate) options: Options,
}

impl Resolver<'_> {
    /// The atoms of the declared symbol `name`, or the one that it spells as `x[3]`.
    fn atoms(&mut self, name: &str) -> Result<Vec<Atom>> {
        let symbols = self.symbols;
        let declared =
            |name: &str| Some(&symbols.get(name).filter(|s| s.origin == Origin::Declared)?.body);
        let one_bit = || {
            let (word, index) = split_bit(name)?;
            declared(word).filter(|word| index < word.sort().width()).zip(Some(index))
        };
        let atoms = if let Some(variable) = declared(name) {
            self.solver.atoms(variable)?
        } else if let Some((word, index)) = one_bit() {
            vec![self.solver.atoms(word)?.swap_remove(index)]
        } else if self.known.contains(name) {
            Vec::new()
        } else {
            return Err(craig::Error::InvalidArgument(format!(
                "the steering names `{name}`, but the script declares no such symbol or bit"
            )));
        };
        self.known.insert(name.to_owned());
        Ok(atoms)
    }

    fn all_atoms(&mut self, names: &[String]) -> Result<Vec<Atom>> {
        Ok(names.iter().map(|name| self.atoms(name)).collect::<Result<Vec<_>>>()?.concat())
    }

    /// The cost of each listed atom. That of a single bit overrides that of its word.
    fn costs(&mut self, costs: &[(String, u32)]) -> Result<BTreeMap<Atom, u32>> {
        let resolved = costs.iter().map(|(name, cost)| Ok((self.atoms(name)?, *cost)));
        let mut resolved = resolved.collect::<Result<Vec<_>>>()?;
        resolved.sort_by_key(|(atoms, _)| atoms.len() == 1);
        Ok(resolved
            .into_iter()
            .flat_map(|(atoms, cost)| atoms.into_iter().map(move |atom| (atom, cost)))
            .collect())
    }

    /// The formulas over the solver's atoms, without those whose symbols have been popped.
    fn lemmas(&mut self, lemmas: &[Formula]) -> Result<Vec<Formula>> {
        let (store, mut bits, mut known) = (Store::new(), FxHashMap::default(), Vec::new());
        for lemma in lemmas {
            let mut is_known = true;
            for atom in lemma.atoms() {
                match &self.atoms(&atom.to_string())?[..] {
                    [bit] => _ = bits.insert(atom, store.atom(bit)),
                    [] => is_known = false,
                    _ => {
                        return Err(craig::Error::InvalidArgument(format!(
                            "a lemma has the word `{atom}` as an atom; its bits are `{atom}[0]` and so on"
                        )));
                    }
                }
            }
            known.extend(is_known.then(|| lemma.clone()));
        }
        Ok(store.substitute(&known, |atom| bits.get(atom).cloned()))
    }
}

impl Steering {
    /// The resolver's options with these wishes, and with `terms` as further lemmas.
    pub(crate) fn apply(&self, terms: &[Term], mut resolver: Resolver) -> Result<Options> {
        let mut lemmas = resolver.lemmas(&self.lemmas)?;
        for term in terms {
            lemmas.push(resolver.solver.formula(term)?);
        }
        let mut options =
            resolver.options.clone().strength(self.strength).form(self.form).lemmas(&lemmas);
        if let Some(preferred) = &self.preferred {
            options = options.prefer_atoms(resolver.all_atoms(preferred)?);
        }
        if let Some(costs) = &self.costs {
            options = options.costs(resolver.costs(costs)?);
        }
        Ok(options.avoid_atoms(resolver.all_atoms(&self.avoided)?))
    }
}

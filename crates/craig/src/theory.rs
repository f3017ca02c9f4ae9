//! The parts of a problem read as one theory: its atoms, and formulas over them.

use craig_interpolate::Interpolant;
use craig_logic::{Part, Polarity, Signature, Var, Workspace};
use rustc_hash::FxHashSet;

use crate::{Atom, Formula, Problem, Store};

/// Gets each result that is right but may still be made smaller. The command keeps it for a limit
/// that comes during a slow step.
pub(crate) type Offer<'a, T> = Option<&'a dyn Fn(T)>;

/// What the engines call to make an `offer`, where `finish` turns their result into the caller's.
pub(crate) fn offering<'a, Found: Clone, T>(
    offer: Offer<'a, T>,
    finish: &'a impl Fn(Found) -> T,
) -> impl Fn(&Found) + 'a {
    move |found| offer.into_iter().for_each(|offer| offer(finish(found.clone())))
}

impl Problem {
    /// The atoms that occur in the parts, numbers first and then names, each in ascending order.
    pub fn atoms(&self) -> Vec<Atom> {
        self.atoms_of(&self.vars())
    }

    /// The atoms of the parts that `formula` lacks, which by default may define it.
    #[doc(hidden)]
    pub fn atoms_outside(&self, formula: &Formula) -> Vec<Atom> {
        let own: FxHashSet<Atom> =
            formula.atoms().iter().flat_map(|a| self.resolve_atom(a)).collect();
        self.atoms().into_iter().filter(|atom| !own.contains(atom)).collect()
    }

    /// Their variables, in ascending order.
    pub(crate) fn vars(&self) -> Vec<Var> {
        let (mut signature, mut roots) = (Signature::default(), Vec::new());
        for part in &self.parts {
            match part {
                Part::Clauses(cnf) => {
                    cnf.literals().iter().for_each(|lit| signature.add(lit.var(), Polarity::BOTH));
                }
                Part::Formula(root) => roots.push(*root),
            }
        }
        signature.merge(&self.workspace.circuit.signature(&roots));
        signature.vars().collect()
    }

    /// The atoms of `vars`, in ascending order.
    pub(crate) fn atoms_of(&self, vars: &[Var]) -> Vec<Atom> {
        let mut atoms: Vec<Atom> =
            vars.iter().map(|&v| self.workspace.vocabulary.atom(v)).collect();
        atoms.sort_unstable();
        atoms
    }

    /// Formulas over this problem's variables, in a store of their own.
    pub(crate) fn formulas_of(&self, found: Interpolant) -> Vec<Formula> {
        let vocabulary = self.workspace.vocabulary.clone();
        let store = Store::of(Workspace { circuit: found.circuit, vocabulary }, self.declared_vars);
        store.wrap_all(&mut store.lock(), &found.roots)
    }
}

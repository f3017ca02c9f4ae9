//! What the names that a user gives mean in a problem.
//!
//! A name that the problem does not know is an error. It is most likely misspelt, and to pass over
//! it would leave in a result the very atom that was to be forgotten or avoided.

use std::borrow::Cow;

use craig_interpolate::Settings;
use craig_logic::{Circuit, Cnf, Edge, Part, Var, Workspace};

use crate::store::copy_all;
use crate::{Atom, Error, Formula, Options, Problem, Result};

impl Problem {
    /// Whether `atom` may be named in a call, such as to forget or to avoid it. That is so if
    ///
    /// - a part has it, or the [`Store`](crate::Store) of a formula that was added;
    /// - it is a number that a DIMACS header declares, or at most the largest in a list of clauses;
    /// - or a line such as `c 2 cache` gives a variable that name.
    pub fn knows(&self, atom: &Atom) -> bool {
        self.resolve_atom(atom).iter().all(|atom| self.has(atom))
    }

    /// The atoms that `atom` stands for in a list: the DIMACS variables that lines such as
    /// `c 2 cache` call so, or else itself. A number that is a variable always stands for itself.
    pub fn resolve_atom(&self, atom: &Atom) -> Vec<Atom> {
        let numbers = self.workspace.vocabulary.labels().resolve(&atom.to_string());
        if numbers.is_empty() || atom.number().is_some() && self.has(atom) {
            return vec![atom.clone()];
        }
        numbers.into_iter().map(Atom::from).collect()
    }

    /// `atom` as [`Outputs::variable_names`](crate::Outputs::variable_names) spells it.
    pub fn atom_name(&self, atom: &Atom) -> Atom {
        self.workspace.vocabulary.labelled(atom)
    }

    /// Like [`knows`](Self::knows), but the name of a variable does not count.
    #[doc(hidden)]
    pub fn has(&self, atom: &Atom) -> bool {
        self.workspace.vocabulary.find(atom).is_some()
            || atom.number().is_some_and(|number| number <= self.known_vars)
            || self.stores.iter().any(|store| store.knows(atom))
    }

    /// The variables of `atoms`, in ascending order. A known atom that no part has gives none.
    pub(crate) fn find_vars(&self, atoms: &[Atom]) -> Result<Vec<Var>> {
        let mut vars = Vec::new();
        for atom in atoms.iter().flat_map(|atom| self.resolve_atom(atom)) {
            if !self.has(&atom) {
                return Err(unknown(&atom));
            }
            vars.extend(self.workspace.vocabulary.find(&atom));
        }
        vars.sort_unstable();
        vars.dedup();
        Ok(vars)
    }

    /// The settings with the wishes of `options` over this problem's variables.
    pub(crate) fn steered<'o>(&self, options: &'o Options) -> Result<Cow<'o, Settings>> {
        let vars_of = |atom: &Atom| self.find_vars(std::slice::from_ref(atom));
        options.steered(self.workspace.vocabulary.len(), vars_of)
    }

    /// Fails if `atom` cannot stand in a formula, as it is the name of several variables.
    pub(crate) fn require_unambiguous(&self, atom: &Atom) -> Result<()> {
        match &self.resolve_atom(atom)[..] {
            [first, _, ..] => Err(Error::invalid(format!(
                "several variables are called `{atom}`; give a number, such as {first}"
            ))),
            _ => Ok(()),
        }
    }

    /// Makes each atom that is the name of a DIMACS variable that variable, in all parts.
    pub(crate) fn replace_labels(&mut self) -> Result<()> {
        let old = &self.workspace.vocabulary;
        let is_label = |name: &str| !old.labels().resolve(name).is_empty();
        if old.labels().is_empty() || !old.names().iter().any(|name| is_label(name)) {
            return Ok(());
        }
        old.names().iter().try_for_each(|name| self.require_unambiguous(&Atom::from(&**name)))?;
        // A vocabulary cannot lose an atom, and a name that stayed would get a value in each model.
        let old = std::mem::take(&mut self.workspace);
        let Workspace { circuit, vocabulary } = &mut self.workspace;
        vocabulary.labels_mut().clone_from(old.vocabulary.labels());
        let atoms = Var::range(old.vocabulary.len()).map(|var| old.vocabulary.atom(var));
        let vars: Vec<Var> =
            atoms.map(|atom| vocabulary.intern(&old.vocabulary.unlabelled(atom))).collect();
        let rename = |cnf: &mut Cnf| {
            for clause in std::mem::take(cnf).iter() {
                cnf.push_iter(clause.iter().map(|lit| lit.with_var(vars[lit.var().index()])));
            }
        };
        let mut roots = Vec::new();
        for part in &mut self.parts {
            match part {
                Part::Clauses(cnf) => rename(cnf),
                Part::Formula(root) => roots.push(root),
            }
        }
        let edges: Vec<Edge> = roots.iter().map(|root| **root).collect();
        let input = |circuit: &mut Circuit, var: Var| circuit.input(vars[var.index()]);
        let copies = circuit.import_as_written(&old.circuit, &edges, input);
        roots.into_iter().zip(copies).for_each(|(root, copy)| *root = copy);
        self.xor_parts.iter_mut().for_each(|(_, written)| rename(&mut written.lines));
        let blocks = self.binders.iter_mut().flat_map(|binder| &mut binder.blocks);
        for var in blocks.chain(&mut self.prefix).flat_map(|(_, bound)| bound) {
            *var = vars[var.index()];
        }
        Ok(())
    }
}

pub(crate) fn unknown(atom: &Atom) -> Error {
    let visible = |c: char| if c.is_control() { c.escape_debug().collect() } else { c.to_string() };
    let name: String = atom.to_string().chars().map(visible).collect();
    Error::invalid(format!("the input has no atom `{name}`"))
}

/// Copies `formulas` gate by gate into the workspace of a problem, where the name of a DIMACS
/// variable means that variable.
pub(crate) fn import(formulas: &[Formula], to: &mut Workspace) -> Vec<Edge> {
    if to.vocabulary.labels().is_empty() {
        return copy_all(formulas, to);
    }
    let (mut from, Workspace { circuit, vocabulary }) = (Workspace::default(), to);
    let roots = copy_all(formulas, &mut from);
    circuit.import_as_written(&from.circuit, &roots, |circuit, var| {
        let atom = vocabulary.unlabelled(from.vocabulary.atom(var));
        circuit.input(vocabulary.intern(&atom))
    })
}

//! Implicit definability, and the explicit definitions that go with it.

use craig_formats::Quantifier;
use craig_interpolate::Prefix;
use craig_logic::{Var, Workspace};

use crate::atoms::{import, unknown};
use crate::theory::{Offer, offering};
use crate::{Atom, Error, Formula, Model, Options, Problem, Result};

/// What [`Problem::define`] found.
#[derive(Clone, Debug)]
pub enum Definability {
    /// The theory makes the target equivalent to this formula of the given atoms.
    Defined(Formula),
    /// These models of the theory agree on the given atoms. The target is true in the first and
    /// false in the second.
    Undefined([Model; 2]),
}

impl Definability {
    /// The definition, if there is one.
    pub fn definition(self) -> Option<Formula> {
        match self {
            Self::Defined(formula) => Some(formula),
            Self::Undefined(_) => None,
        }
    }
}

/// What [`Problem::define_all`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Definitions {
    /// The defined atoms.
    pub atoms: Vec<Atom>,
    /// The definition of each, in which no defined atom occurs.
    pub formulas: Vec<Formula>,
    /// The atoms that may be defined too, but whose test ran out of budget or met a limit.
    pub undecided: Vec<Atom>,
}

impl Problem {
    /// Defines `target` by the atoms `using`, under the conjunction of all parts. The definition is
    /// an interpolant, made as `options` say, so [costs](Options::costs) choose among those atoms.
    /// A target that is one of those atoms is an error, and so is an atom that the problem does not
    /// [know](Self::knows).
    ///
    /// ```
    /// use craig::{Options, Problem};
    ///
    /// let problem = Problem::from_formulas(["(p -> q & r) & (q & s -> p) & (r -> s)"])?;
    /// let found = problem.define(&"p".parse()?, ["q", "r"], &Options::new())?;
    /// assert_eq!(found.definition(), Some("q & r".parse()?));
    /// assert!(problem.define(&"p".parse()?, ["q"], &Options::new())?.definition().is_none());
    /// # Ok::<(), craig::Error>(())
    /// ```
    pub fn define(
        &self,
        target: &Formula,
        using: impl IntoIterator<Item = impl Into<Atom>>,
        options: &Options,
    ) -> Result<Definability> {
        for atom in target.atoms() {
            self.require_unambiguous(&atom)?;
            // In a formula, a number is never the name of another variable.
            if !(self.has(&atom) || atom.number().is_none() && self.knows(&atom)) {
                return Err(unknown(&atom));
            }
        }
        let mut theory = self.clone();
        let target = import(std::slice::from_ref(target), &mut theory.workspace)[0];
        let using: Vec<Atom> = using.into_iter().map(Into::into).collect();
        let using = theory.find_vars(&using)?;
        let Workspace { circuit, vocabulary } = &theory.workspace;
        if let Some(lit) = circuit.as_literal(target).filter(|lit| using.contains(&lit.var())) {
            let atom = vocabulary.atom(lit.var());
            return Err(Error::invalid(format!("`{atom}` cannot be used to define itself")));
        }
        Ok(
            match craig_interpolate::define(
                theory.task(),
                target,
                &using,
                &theory.drafting(theory.steered(options)?, options),
            )? {
                craig_interpolate::Definability::Defined(found) => {
                    Definability::Defined(theory.formulas_of(found).swap_remove(0))
                }
                craig_interpolate::Definability::Undefined(models) => {
                    Definability::Undefined(models.map(|model| Model::of(vocabulary, &model)))
                }
            },
        )
    }

    /// Defines atoms by the others until, but for the undecided ones, none is left that the rest
    /// determine. Under a QDIMACS prefix only existential and free atoms are defined, each by atoms
    /// of its own block and outer ones. The atoms of `c ind` lines are never defined, and those of
    /// `c p show` lines only by each other. An interrupt leaves the remaining atoms undecided.
    ///
    /// ```
    /// use craig::{Atom, Options, Problem};
    ///
    /// let mut problem = Problem::new();
    /// problem.add_clauses([vec![-1, 2], vec![-1, 3], vec![1, -2, -3]])?;
    /// let found = problem.define_all(&Options::new())?;
    /// assert_eq!(found.atoms, [Atom::from(1)]);
    /// assert_eq!(found.formulas[0].to_string(), "2 & 3");
    /// assert_eq!(problem.check_definitions(&found, &Options::new())?, None);
    /// # Ok::<(), craig::Error>(())
    /// ```
    pub fn define_all(&self, options: &Options) -> Result<Definitions> {
        self.define_all_offering(options, None)
    }

    #[doc(hidden)]
    pub fn define_all_offering(
        &self,
        options: &Options,
        offer: Offer<Definitions>,
    ) -> Result<Definitions> {
        let mut candidates = self.vars();
        candidates.sort_by_cached_key(|&var| self.workspace.vocabulary.atom(var));
        let (prefix, budget) = (self.blocks(options), options.conflicts_per_definition());
        let finish = |found: craig_interpolate::Definitions| Definitions {
            atoms: found.vars.iter().map(|&var| self.workspace.vocabulary.atom(var)).collect(),
            formulas: self.formulas_of(found.formulas),
            undecided: self.atoms_of(&found.undecided),
        };
        let (task, settings, offer) = (self.task(), &options.settings, &offering(offer, &finish));
        Ok(finish(craig_interpolate::define_all(
            task,
            &candidates,
            &prefix,
            budget,
            settings,
            offer,
        )?))
    }

    /// The first atom whose definition does not follow from the parts, uses a defined atom, or goes
    /// against the quantifier prefix; `None` means that all are valid.
    pub fn check_definitions(
        &self,
        found: &Definitions,
        options: &Options,
    ) -> Result<Option<Atom>> {
        if found.atoms.len() != found.formulas.len() {
            return Err(Error::invalid("there must be one formula for each defined atom"));
        }
        if found.atoms.is_empty() {
            return Ok(None);
        }
        let mut theory = self.clone();
        let roots = import(&found.formulas, &mut theory.workspace);
        let vars: Vec<Var> =
            found.atoms.iter().map(|a| theory.workspace.vocabulary.intern(a)).collect();
        let (task, prefix) = (theory.task(), theory.blocks(options));
        let wrong =
            craig_interpolate::check_definitions(task, &prefix, &vars, &roots, &options.settings)?;
        Ok(wrong.map(|var| theory.workspace.vocabulary.atom(var)))
    }

    /// Free variables join the outermost existential block.
    fn blocks(&self, options: &Options) -> Prefix {
        let (mut blocks, mut block) = (vec![None; self.workspace.vocabulary.len()], 0_usize);
        for (quantifier, vars) in self.prefix.iter().filter(|_| !options.matrix_only) {
            block += usize::from(block.is_multiple_of(2) != (*quantifier == Quantifier::Exists));
            for var in vars {
                blocks[var.index()].get_or_insert(block);
            }
        }
        // Within an existential block, the independent atoms come first and count as universal. The
        // shown ones follow, and then the rest.
        let mut ranks = vec![4; blocks.len()];
        for (atoms, rank) in
            [(self.projection.as_deref().unwrap_or_default(), 2), (&self.independent, 1)]
        {
            let vars = atoms.iter().filter_map(|atom| self.workspace.vocabulary.find(atom));
            vars.for_each(|var| ranks[var.index()] = rank);
        }
        let refined = |(block, rank): (Option<usize>, usize)| {
            let block = block.unwrap_or_default();
            4 * block + if block.is_multiple_of(2) { rank } else { 1 }
        };
        Prefix(blocks.into_iter().zip(ranks).map(refined).collect())
    }
}

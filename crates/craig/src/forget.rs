//! Uniform interpolants.

use std::fmt;
use std::io::{self, Write};
use std::path::Path;

use craig_interpolate::Forgotten;
use craig_logic::{Cnf, Lit, Var, Vocabulary};
use rustc_hash::FxHashSet;

use crate::output::save;
use crate::theory::{Offer, offering};
use crate::{Atom, Error, ForgetMethod, Form, Format, Formula, Options, Outputs, Problem, Result};

/// The most variables that a header may declare beyond those in use, if a result is to list them.
const MAX_UNUSED_LISTED: usize = 1_000_000;

/// Which atoms [`Problem::forget`] removes, and how.
#[derive(Clone, Debug)]
pub struct Forget {
    atoms: Selection,
    left: bool,
    method: ForgetMethod,
}

#[derive(Clone, Debug)]
enum Selection {
    Drop(Vec<Atom>),
    Keep(Vec<Atom>),
    Inessential,
    Declared,
}

impl Forget {
    /// Forgets `atoms`.
    pub fn atoms(atoms: impl IntoIterator<Item = impl Into<Atom>>) -> Self {
        Self::of(Selection::Drop(atoms.into_iter().map(Into::into).collect()))
    }

    /// Forgets every atom but `atoms`.
    pub fn all_but(atoms: impl IntoIterator<Item = impl Into<Atom>>) -> Self {
        Self::of(Selection::Keep(atoms.into_iter().map(Into::into).collect()))
    }

    /// Forgets exactly the atoms that the formula does not depend on, so the result is equivalent
    /// to it. The side and the method make no difference.
    pub fn inessential() -> Self {
        Self::of(Selection::Inessential)
    }

    /// Forgets what the input files ask for: the variables that a QDIMACS prefix binds, and all
    /// that `c p show` or `c ind` lines leave out. It is an error if they ask for nothing.
    pub fn declared() -> Self {
        Self::of(Selection::Declared)
    }

    /// Asks for the left-uniform interpolant, which is the weakest formula without the atoms that
    /// implies the given one. The default is the strongest that follows from it.
    pub fn left(self, left: bool) -> Self {
        Self { left, ..self }
    }

    /// Sets the method.
    pub fn method(self, method: ForgetMethod) -> Self {
        Self { method, ..self }
    }

    fn of(atoms: Selection) -> Self {
        Self { atoms, left: false, method: ForgetMethod::default() }
    }
}

/// What [`Problem::forget`] leaves. It displays as formula text.
#[derive(Clone, Debug)]
pub struct UniformInterpolant {
    formula: Formula,
    clauses: Option<(Cnf, Vocabulary)>,
    /// The DIMACS numbers that are kept, if the clauses were asked for and all atoms are numbers.
    kept: Option<Vec<u32>>,
    declared_vars: u32,
}

impl Problem {
    /// The uniform interpolant of the conjunction of all parts. With [`Options::form`] it is
    /// clauses or cubes over the kept atoms. An atom that the problem does not
    /// [know](Self::knows) is an error.
    ///
    /// ```
    /// use craig::{Forget, ForgetMethod, Options, Problem};
    ///
    /// let problem = Problem::from_formulas(["(p -> q) & (q -> r)"])?;
    /// assert_eq!(problem.forget(&Forget::atoms(["q"]), &Options::new())?.to_string(), "p -> r");
    ///
    /// let mut problem = Problem::new();
    /// problem.add_clauses([[-1, 2], [-2, 3]])?;
    /// let forget = Forget::all_but([1, 3]).method(ForgetMethod::Resolution);
    /// assert_eq!(problem.forget(&forget, &Options::new())?.clauses(), Some(vec![vec![-1, 3]]));
    /// # Ok::<(), craig::Error>(())
    /// ```
    pub fn forget(&self, forget: &Forget, options: &Options) -> Result<UniformInterpolant> {
        self.forget_offering(forget, options, None)
    }

    #[doc(hidden)]
    pub fn forget_offering(
        &self,
        forget: &Forget,
        options: &Options,
        offer: Offer<UniformInterpolant>,
    ) -> Result<UniformInterpolant> {
        // The atoms are looked up first, so that a misspelt one does not wait for an expansion.
        let (listed, are_kept) = match (&forget.atoms, &self.projection) {
            (Selection::Drop(atoms), _) => (self.find_vars(atoms)?, false),
            (Selection::Keep(atoms), _) | (Selection::Declared, Some(atoms)) => {
                (self.find_vars(atoms)?, true)
            }
            (Selection::Declared, None) if !self.is_quantified(options) => {
                return Err(Error::invalid(
                    "no quantifier prefix, `c p show` or `c ind` line says what to forget; \
                     name atoms with --keep or --drop",
                ));
            }
            (Selection::Declared | Selection::Inessential, _) => (Vec::new(), false),
        };
        let is_inessential = matches!(forget.atoms, Selection::Inessential);
        // An outermost existential block can be forgotten with the rest, by the chosen method.
        let (problem, mut dropped) = if forget.left || is_inessential {
            (self.expanded(options)?, Vec::new())
        } else {
            self.skolemized(options)?
        };
        if are_kept {
            dropped.extend(problem.vars().iter().filter(|var| listed.binary_search(var).is_err()));
        } else {
            dropped.extend(listed);
        }
        dropped.sort_unstable();
        dropped.dedup();
        let (task, settings) = (problem.task(), &options.settings);
        let name = |var| problem.atom_name(&problem.workspace.vocabulary.atom(var)).to_string();
        let finish =
            |found| self.uniform_interpolant(&problem, found, forget, &dropped, settings.form);
        let (&Forget { left, method, .. }, offer) = (forget, &offering(offer, &finish));
        Ok(finish(if is_inessential {
            craig_interpolate::forget_inessential(task, settings, offer)?
        } else {
            craig_interpolate::forget(task, &dropped, left, method, settings, &name, offer)?
        }))
    }

    /// What was `found` for `problem`, which is this one without its quantifiers.
    fn uniform_interpolant(
        &self,
        problem: &Self,
        found: Forgotten,
        forget: &Forget,
        dropped: &[Var],
        form: Form,
    ) -> UniformInterpolant {
        let Forgotten { interpolant, clauses } = found;
        let formula = problem.formulas_of(interpolant).swap_remove(0);
        let is_kept = self.kept_numbers(&forget.atoms, problem.atoms_of(dropped), &formula);
        let mut vocabulary = problem.workspace.vocabulary.clone();
        let labels = std::mem::take(vocabulary.labels_mut());
        let labels = labels.iter().filter(|&(number, _)| is_kept(number));
        vocabulary.labels_mut().extend(labels.map(|(number, label)| (number, label.clone())));
        let (atoms, is_slice) = (self.atoms(), form == Form::Clauses);
        let declared_vars =
            atoms.iter().filter_map(Atom::number).fold(self.declared_vars, u32::max);
        // A header may claim any number of variables, and a list of them all could be huge.
        let is_listed = is_slice
            && atoms.iter().all(|atom| atom.number().is_some())
            && declared_vars as usize <= atoms.len() + MAX_UNUSED_LISTED;
        UniformInterpolant {
            formula,
            clauses: clauses.map(|clauses| (clauses, vocabulary)),
            kept: is_listed.then(|| (1..=declared_vars).filter(|&n| is_kept(n)).collect()),
            declared_vars: if is_slice { declared_vars } else { 0 },
        }
    }

    /// Whether a DIMACS number is kept. Unlike the `dropped` atoms, this also covers the variables
    /// that a header declares and no clause has, which matter to a count of models.
    fn kept_numbers(
        &self,
        selection: &Selection,
        dropped: Vec<Atom>,
        result: &Formula,
    ) -> impl Fn(u32) -> bool + use<> {
        let resolved = |atoms: &[Atom]| atoms.iter().flat_map(|a| self.resolve_atom(a)).collect();
        let (listed, are_kept): (FxHashSet<Atom>, bool) = match (selection, &self.projection) {
            (Selection::Drop(atoms), _) => (resolved(atoms), false),
            (Selection::Keep(atoms), _) | (Selection::Declared, Some(atoms)) => {
                (resolved(atoms), true)
            }
            (Selection::Inessential, _) => (result.atoms().into_iter().collect(), true),
            (Selection::Declared, None) => (FxHashSet::default(), false),
        };
        move |number| {
            let atom = Atom::from(number);
            listed.contains(&atom) == are_kept && dropped.binary_search(&atom).is_err()
        }
    }
}

impl UniformInterpolant {
    /// The interpolant.
    pub fn formula(&self) -> &Formula {
        &self.formula
    }

    /// Whether it is also known as clauses with no auxiliary. [`Form::Clauses`] always gives those,
    /// and so does resolution, except for a left-uniform interpolant of parts that are not clauses.
    pub fn has_clauses(&self) -> bool {
        self.clauses.is_some()
    }

    /// Those clauses as DIMACS literals, if there are such and all their atoms are numbers.
    pub fn clauses(&self) -> Option<Vec<Vec<i32>>> {
        let (clauses, vocabulary) = self.clauses.as_ref()?;
        let literal = |lit: &Lit| {
            let number = vocabulary.atom(lit.var()).number()? as i32;
            Some(if lit.is_negative() { -number } else { number })
        };
        clauses.iter().map(|clause| clause.iter().map(literal).collect()).collect()
    }

    /// Writes it as [`Outputs`] does, except that [`Format::Cnf`] gives the plain clauses if it
    /// [has clauses](Self::has_clauses). They come with the names of the kept variables, and after
    /// [`Form::Clauses`] with a `c p show` line of those variables, for model counters.
    pub fn write(&self, mut out: impl Write, format: Format) -> io::Result<()> {
        match &self.clauses {
            Some((clauses, vocabulary)) if format == Format::Cnf => {
                if let Some(kept) = &self.kept {
                    let numbers: Vec<String> =
                        kept.iter().chain(&[0]).map(u32::to_string).collect();
                    writeln!(out, "c p show {}", numbers.join(" "))?;
                }
                craig_formats::write_cnf(&mut out, clauses, vocabulary, self.declared_vars)
            }
            _ => Outputs::new(std::slice::from_ref(&self.formula)).write(out, format),
        }
    }

    /// Writes it to the file at `path`, which is replaced whole or not at all.
    pub fn save(&self, path: impl AsRef<Path>, format: Format) -> Result<()> {
        save(path.as_ref(), |out| self.write(out, format))
    }
}

impl fmt::Display for UniformInterpolant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.formula.fmt(f)
    }
}

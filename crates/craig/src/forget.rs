//! Uniform interpolants.

use std::fmt;
use std::io::{self, Write};
use std::path::Path;

use craig_interpolate::Forgotten;
use craig_logic::{Cnf, Lit, Var, Vocabulary};

use crate::output::save;
use crate::{Atom, Error, ForgetMethod, Format, Formula, Options, Outputs, Problem, Result};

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
}

impl Problem {
    /// The uniform interpolant of the conjunction of all parts.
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
        // An outermost existential block can be forgotten with the rest, by the chosen method.
        let (problem, bound) = if forget.left || matches!(forget.atoms, Selection::Inessential) {
            (self.expanded(options)?, Vec::new())
        } else {
            self.skolemized(options)?
        };
        let (task, settings) = (problem.task(), &options.settings);
        let without = |mut vars: Vec<Var>| {
            vars.extend(&bound);
            vars.sort_unstable();
            vars.dedup();
            craig_interpolate::forget(task, &vars, forget.left, forget.method, settings)
        };
        let all_but = |atoms: &[Atom]| {
            let (kept, mut others) = (problem.find_vars(atoms, options), problem.vars());
            others.retain(|var| kept.binary_search(var).is_err());
            others
        };
        let Forgotten { interpolant, clauses } = match (&forget.atoms, &self.projection) {
            (Selection::Drop(atoms), _) => without(problem.find_vars(atoms, options))?,
            (Selection::Keep(atoms), _) => without(all_but(atoms))?,
            (Selection::Inessential, _) => craig_interpolate::forget_inessential(task, settings)?,
            (Selection::Declared, Some(numbers)) => {
                without(all_but(&numbers.iter().copied().map(Atom::from).collect::<Vec<_>>()))?
            }
            (Selection::Declared, None) if self.is_quantified(options) => without(Vec::new())?,
            (Selection::Declared, None) => {
                return Err(Error::invalid(
                    "no quantifier prefix, `c p show` or `c ind` line says what to forget; \
                     name atoms with --keep or --drop",
                ));
            }
        };
        Ok(UniformInterpolant {
            formula: problem.formulas_of(interpolant).swap_remove(0),
            clauses: clauses.map(|clauses| (clauses, problem.workspace.vocabulary.clone())),
        })
    }
}

impl UniformInterpolant {
    /// The interpolant.
    pub fn formula(&self) -> &Formula {
        &self.formula
    }

    /// Whether it is also known as clauses with no auxiliary. Resolution always gives those, except
    /// for a left-uniform interpolant of parts that are not clauses.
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
    /// [has clauses](Self::has_clauses).
    pub fn write(&self, mut out: impl Write, format: Format) -> io::Result<()> {
        match &self.clauses {
            Some((clauses, vocabulary)) if format == Format::Cnf => {
                craig_formats::write_cnf(&mut out, clauses, vocabulary)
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

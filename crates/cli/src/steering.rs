//! The arguments that say which of the many interpolants is wanted.

use std::path::{Path, PathBuf};

use craig::{Atom, Form, Formula, Options, Problem, Store, Strength};

use crate::exit::{Failure, Result};
use crate::inputs::{AtomList, choice, source};

#[derive(clap::Args)]
#[command(next_help_heading = "Steering")]
pub struct Steering {
    /// Ask for a result nearer to A (stronger) or to B (weaker)
    #[arg(long, default_value_t, value_parser = choice(Strength::ALL, Strength::name))]
    strength: Strength,
    /// Ask for a conjunction of clauses, with no auxiliaries, or for a disjunction of cubes
    #[arg(long, default_value_t, value_parser = choice(Form::ALL, Form::name))]
    pub form: Form,
    /// Use only these atoms where that is possible
    #[arg(long, value_name = "ATOMS")]
    prefer: Option<AtomList>,
    /// Do without these atoms where that is possible
    #[arg(long, value_name = "ATOMS")]
    avoid: Option<AtomList>,
    /// Use the atoms of least total cost, and then few gates. Each line is ATOM COST; others cost 1
    #[arg(long, value_name = "FILE")]
    costs: Option<PathBuf>,
    /// Try the formulas of this file first; each clause of DIMACS is one
    #[arg(long, value_name = "FILE")]
    lemmas: Option<PathBuf>,
}

/// `options` with the costs that the file at `path`, if there is one, gives to the atoms of `problem`.
pub fn with_costs(path: Option<&Path>, problem: &Problem, options: &Options) -> Result<Options> {
    let Some(path) = path else { return Ok(options.clone()) };
    Ok(options.clone().costs(problem.read_costs(source(path), options)?))
}

impl Steering {
    /// The files that the wishes are read from.
    pub fn path(&self) -> impl Iterator<Item = &Path> {
        [&self.lemmas, &self.costs].into_iter().filter_map(Option::as_deref)
    }

    pub fn is_wanted(&self) -> bool {
        (self.strength, self.form) != Default::default()
            || self.prefer.is_some()
            || self.avoid.is_some()
            || self.lemmas.is_some()
            || self.costs.is_some()
    }

    fn read_lemmas(&self, options: &Options) -> Result<Vec<Formula>> {
        let read = |path| Store::new().read_lemmas(source(path), options);
        Ok(self.lemmas.as_deref().map(read).transpose()?.unwrap_or_default())
    }

    /// `options` with these wishes for `problem`.
    pub fn apply(&self, problem: &Problem, options: &Options) -> Result<Options> {
        let lemmas = self.read_lemmas(options)?;
        let mut options = with_costs(self.costs.as_deref(), problem, options)?
            .strength(self.strength)
            .form(self.form)
            .lemmas(&lemmas);
        if let Some(list) = &self.prefer {
            options = options.prefer_atoms(list.among(problem)?);
        }
        if let Some(list) = &self.avoid {
            options = options.avoid_atoms(list.among(problem)?);
        }
        Ok(options)
    }

    /// The wishes for a script, whose atoms are its symbols.
    pub fn for_script(&self, options: &Options) -> Result<craig_smt::Steering> {
        let read = |path| source(path).read_costs(options);
        let named = |costs: Vec<(Atom, u32)>| {
            costs.iter().map(|(atom, cost)| (atom.to_string(), *cost)).collect()
        };
        let names = |list: &AtomList| {
            list.names()
                .ok_or_else(|| Failure::usage("a script has symbols, not ranges of numbers"))
        };
        Ok(craig_smt::Steering {
            strength: self.strength,
            form: self.form,
            preferred: self.prefer.as_ref().map(names).transpose()?,
            avoided: self.avoid.as_ref().map(names).transpose()?.unwrap_or_default(),
            costs: self.costs.as_deref().map(read).transpose()?.map(named),
            lemmas: self.read_lemmas(options)?,
        })
    }
}

//! Uniform interpolants: all that a formula says about the variables that are kept.

mod clause_set;
mod enumerate;
mod inline;
mod resolution;

use craig_logic::{Circuit, Cnf, Edge, Encoding, Lit, QuantifyError, Tseitin, Var};

use self::clause_set::ClauseSet;
use crate::allowance::{Allowance, Limited, stopped};
use crate::run::Run;
use crate::theory::{Theory, flags, map_literals, normalized, spelled, tidy};
use crate::{Error, ForgetMethod, Interpolant, Settings, Task, decompose, dnf};

/// Each round of [`by_any_method`] allows this many times the size of the one before.
const GROWTH: usize = 16;

/// A formula with some variables forgotten.
#[derive(Debug)]
pub struct Forgotten {
    /// The one formula.
    pub interpolant: Interpolant,
    /// The same as clauses, if the method gives them.
    pub clauses: Option<Cnf>,
}

impl Forgotten {
    fn of_clauses(clauses: Cnf) -> Self {
        Self { interpolant: spelled(&clauses, false), clauses: Some(clauses) }
    }

    fn of_formula(interpolant: Interpolant) -> Self {
        Self { interpolant, clauses: None }
    }

    fn negated(self) -> Self {
        let Interpolant { circuit, roots, .. } = self.interpolant;
        Self::of_formula(Interpolant::new(&circuit, &[!roots[0]]))
    }

    fn tidied(self, run: &mut Run) -> Self {
        Self { interpolant: tidy(self.interpolant, run.settings.lyndon, run), ..self }
    }
}

/// The conjunction of the parts with `dropped` quantified existentially, or for a `left` uniform
/// interpolant universally.
pub fn forget(
    task: Task,
    dropped: &[Var],
    left: bool,
    method: ForgetMethod,
    settings: &Settings,
) -> Result<Forgotten, Error> {
    let (theory, mut run) = (Theory::new(task, task.parts), Run::new(settings));
    let limit = settings.size_limit;
    let found = run.stage("forget", |_| match (&theory.clauses, method) {
        // Dually to the DNF method, a universal quantifier only strikes literals from clauses.
        (Some(clauses), ForgetMethod::Auto | ForgetMethod::Resolution) if left => {
            let is_dropped = flags(dropped, theory.var_count);
            let struck = map_literals(clauses, |l| (!is_dropped[l.var().index()]).then_some(l));
            Ok(Forgotten::of_clauses(reduced(struck, settings)?))
        }
        _ if left => apply(method, &theory.clone().negated(), dropped, limit, settings)
            .map(Forgotten::negated),
        _ => apply(method, &theory, dropped, limit, settings),
    });
    let (what, better) = match method {
        ForgetMethod::Auto => {
            ("every method of forgetting", "interpolating against the other side")
        }
        ForgetMethod::Expand => ("expansion", "the method enumerate or resolution"),
        ForgetMethod::Dnf => ("the DNF", "the method expand"),
        ForgetMethod::Resolution => ("resolution", "the method expand"),
        ForgetMethod::Enumerate => ("enumeration", "the method expand or resolution"),
    };
    let found = found.map_err(|cause| stopped(cause, what, better, settings))?;
    let is_normal_form = matches!(method, ForgetMethod::Dnf | ForgetMethod::Resolution);
    Ok(if is_normal_form { found } else { found.tidied(&mut run) })
}

/// An equivalent of the conjunction of the parts with only the variables that it depends on.
pub fn forget_inessential(task: Task, settings: &Settings) -> Result<Forgotten, Error> {
    let (mut theory, mut run) = (Theory::new(task, task.parts), Run::new(settings));
    let splitting = run.stage("decompose", |_| decompose::split(task, settings))?;
    let mut is_essential = vec![false; task.var_count];
    for (block, axiom) in splitting.blocks.iter().zip(&splitting.axioms.roots) {
        for var in block {
            is_essential[var.index()] = !axiom.is_constant();
        }
    }
    // Any value will do for the others, so they are made false.
    let is_lost = |lit: &Lit| !is_essential[lit.var().index()];
    let found = if splitting.axioms.roots.contains(&Edge::FALSE) {
        let contradiction = Forgotten::of_clauses(Cnf::from_iter([[]; 1]));
        Forgotten { clauses: theory.clauses.and(contradiction.clauses), ..contradiction }
    } else if let Some(clauses) = &theory.clauses {
        let open = clauses.iter().filter(|c| !c.iter().any(|l| l.is_negative() && is_lost(l)));
        let struck = map_literals(&open.collect(), |lit| (!is_lost(&lit)).then_some(lit));
        Forgotten::of_clauses(reduced(struck, settings)?)
    } else {
        let value = |var: Var| is_lost(&var.positive()).then_some(Edge::FALSE);
        let roots = theory.circuit.substitute(&[theory.root], value);
        Forgotten::of_formula(Interpolant::new(&theory.circuit, &roots))
    };
    Ok(found.tidied(&mut run))
}

/// Tries the methods under a growing limit, and takes the smallest result of the first round that
/// has any. Clauses that are no longer than the given ones win at once.
pub(crate) fn by_any_method(
    theory: &Theory,
    dropped: &[Var],
    settings: &Settings,
) -> Limited<Forgotten> {
    let literals = theory.clauses.as_ref().map(|clauses| clauses.literals().len());
    let methods = [ForgetMethod::Resolution, ForgetMethod::Expand, ForgetMethod::Enumerate];
    let mut limit = 10_000 + 4 * theory.circuit.node_count();
    loop {
        limit = limit.min(settings.size_limit);
        let mut results = Vec::new();
        for &method in &methods[usize::from(literals.is_none())..] {
            // Once there is a result, a hard first model is not worth waiting for.
            let limit = if results.is_empty() { limit } else { limit / 2 };
            match apply(method, theory, dropped, limit, settings) {
                Ok(found)
                    if found
                        .clauses
                        .as_ref()
                        .is_some_and(|c| Some(c.literals().len()) <= literals) =>
                {
                    return Ok(found);
                }
                Ok(found) => results.push(found),
                Err(QuantifyError::Interrupted(cause)) if results.is_empty() => {
                    return Err(cause.into());
                }
                Err(_) => {}
            }
        }
        match results.into_iter().min_by_key(|found| found.interpolant.gates()) {
            Some(smallest) => return Ok(smallest),
            None if limit == settings.size_limit => return Err(QuantifyError::SizeLimit),
            None => limit = limit.saturating_mul(GROWTH),
        }
    }
}

/// No method gives a kept variable a polarity that it did not have.
fn apply(
    method: ForgetMethod,
    theory: &Theory,
    dropped: &[Var],
    limit: usize,
    settings: &Settings,
) -> Limited<Forgotten> {
    settings.interrupt.check()?;
    let mut is_dropped = flags(dropped, theory.var_count);
    let mut allowance = Allowance::new(limit, &settings.interrupt);
    Ok(match (method, &theory.clauses) {
        (ForgetMethod::Auto, _) => by_any_method(theory, dropped, settings)?,
        (ForgetMethod::Expand, _) => {
            let (mut circuit, body) = inline::inline_gates(theory, &is_dropped);
            let root = circuit.exists(body, dropped, limit, allowance.interrupt)?;
            Forgotten::of_formula(Interpolant::new(&circuit, &[root]))
        }
        (ForgetMethod::Dnf, _) => {
            let cubes = dnf::cubes(theory, |lit| !is_dropped[lit.var().index()], &mut allowance)?;
            let negation = reduced(map_literals(&cubes, |lit| Some(!lit)), settings)?;
            Forgotten::of_formula(spelled(&negation, true))
        }
        (ForgetMethod::Resolution, Some(clauses)) => {
            Forgotten::of_clauses(resolution::eliminate(clauses, &is_dropped, &mut allowance)?)
        }
        (ForgetMethod::Resolution, None) => {
            let (mut circuit, mut cnf) = (Circuit::new(), Cnf::with_vars(theory.var_count));
            let root = circuit.import(&theory.circuit, &[theory.root])[0];
            Tseitin::new(Encoding::ByPolarity).assert(&circuit, root, &mut cnf);
            is_dropped.resize(cnf.var_count(), true);
            let clauses = resolution::eliminate(&normalized(&cnf), &is_dropped, &mut allowance)?;
            Forgotten::of_clauses(clauses)
        }
        (ForgetMethod::Enumerate, _) => {
            Forgotten::of_formula(enumerate::project(theory, dropped, limit, settings)?)
        }
    })
}

/// `clauses` without those that others subsume, unless finding them takes too long.
pub(crate) fn reduced(clauses: Cnf, settings: &Settings) -> Result<Cnf, craig_logic::Interrupted> {
    let mut allowance = Allowance::new(1_000_000, &settings.interrupt);
    match ClauseSet::new(&clauses, clauses.var_count(), &mut allowance) {
        Ok(set) => Ok(set.to_cnf()),
        Err(QuantifyError::SizeLimit) => Ok(clauses),
        Err(QuantifyError::Interrupted(cause)) => Err(cause),
    }
}

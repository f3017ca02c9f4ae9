//! Eliminating existentially quantified variables, by any of several methods.

mod clause_set;
mod enumerate;
mod resolution;

use craig_logic::{Circuit, Cnf, Edge, Encoding, QuantifyError, Tseitin, Var};
use fixedbitset::FixedBitSet;

use self::clause_set::ClauseSet;
use super::dnf;
use crate::problem::{Interpolant, Theory, flags};
use crate::run::tuning::exponential::{FIRST_ROUND_PER_GATE, FREE_SIZE, GROWTH, SUBSUMPTION};
use crate::run::{Allowance, ForgetMethod, Limited, Settings};

/// A formula with some variables forgotten.
#[derive(Debug)]
pub struct Forgotten {
    /// The one formula.
    pub interpolant: Interpolant,
    /// The same as clauses, if the method gives them.
    pub clauses: Option<Cnf>,
}

impl Forgotten {
    pub(crate) fn of_clauses(clauses: Cnf) -> Self {
        Self { interpolant: Interpolant::of_clauses(&clauses, false), clauses: Some(clauses) }
    }

    pub(crate) fn of_formula(interpolant: Interpolant) -> Self {
        Self { interpolant, clauses: None }
    }

    pub(crate) fn negated(self) -> Self {
        let Interpolant { circuit, roots, .. } = self.interpolant;
        Self::of_formula(Interpolant::new(&circuit, &[!roots[0]]))
    }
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
    let mut limit = FREE_SIZE + FIRST_ROUND_PER_GATE * theory.circuit.node_count();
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
pub(crate) fn apply(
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
            let (mut circuit, body) = inline_gates(theory, &is_dropped);
            let root = circuit.exists(body, dropped, limit, allowance.interrupt)?;
            Forgotten::of_formula(Interpolant::new(&circuit, &[root]))
        }
        (ForgetMethod::Dnf, _) => {
            let cubes = dnf::cubes(theory, |lit| !is_dropped[lit.var().index()], &mut allowance)?;
            let negation = reduced(cubes.map_literals(|lit| Some(!lit)), settings)?;
            Forgotten::of_formula(Interpolant::of_clauses(&negation, true))
        }
        (ForgetMethod::Resolution, Some(clauses)) => {
            Forgotten::of_clauses(resolution::eliminate(clauses, &is_dropped, &mut allowance)?)
        }
        (ForgetMethod::Resolution, None) => {
            let (mut circuit, mut cnf) = (Circuit::new(), Cnf::with_vars(theory.var_count));
            let root = circuit.import(&theory.circuit, &[theory.root])[0];
            Tseitin::new(Encoding::ByPolarity).assert(&circuit, root, &mut cnf);
            is_dropped.grow(cnf.var_count());
            is_dropped.insert_range(theory.var_count..);
            let clauses = resolution::eliminate(&cnf.normalized(), &is_dropped, &mut allowance)?;
            Forgotten::of_clauses(clauses)
        }
        (ForgetMethod::Enumerate, _) => {
            Forgotten::of_formula(enumerate::project(theory, dropped, limit, settings)?)
        }
    })
}

/// A formula with the same projection as `theory`. If that is clauses, the formula lacks the
/// dropped variables that they define.
fn inline_gates(theory: &Theory, is_dropped: &FixedBitSet) -> (Circuit, Edge) {
    let Some(clauses) = &theory.clauses else { return (theory.circuit.clone(), theory.root) };
    let mut circuit = Circuit::new();
    let root = circuit.inline_gates(clauses, |var| is_dropped[var.index()], |_| true);
    (circuit, root)
}

/// `clauses` without those that others subsume, unless finding them takes too long.
pub(crate) fn reduced(clauses: Cnf, settings: &Settings) -> Result<Cnf, craig_logic::Interrupted> {
    let mut allowance = Allowance::new(SUBSUMPTION, &settings.interrupt);
    match ClauseSet::new(&clauses, clauses.var_count(), &mut allowance) {
        Ok(set) => Ok(set.to_cnf()),
        Err(QuantifyError::SizeLimit) => Ok(clauses),
        Err(QuantifyError::Interrupted(cause)) => Err(cause),
    }
}

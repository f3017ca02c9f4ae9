//! Eliminating existentially quantified variables, by any of several methods.

mod clause_set;
mod enumerate;
pub(crate) mod normal_form;
mod resolution;
mod slice;

use std::borrow::Cow;

use craig_logic::{Circuit, Cnf, Edge, Encoding, QuantifyError, Tseitin, Var};
use fixedbitset::FixedBitSet;

use self::clause_set::ClauseSet;
pub(crate) use self::slice::{Bottleneck, Stop};
use super::dnf;
use crate::problem::{Interpolant, Theory, flags};
use crate::run::tuning::exponential::{FIRST_ROUND_PER_GATE, FREE_SIZE, GROWTH, SUBSUMPTION};
use crate::run::{Allowance, ForgetMethod, Limited, Settings};

/// A formula with some variables forgotten.
#[derive(Clone, Debug)]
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

/// The size limits under which the methods are tried in turn, so that one that fails costs little.
fn rounds(theory: &Theory, settings: &Settings) -> impl Iterator<Item = usize> {
    let (first, last) =
        (FREE_SIZE + FIRST_ROUND_PER_GATE * theory.circuit.node_count(), settings.size_limit);
    std::iter::successors(Some(first.min(last)), move |&limit| {
        (limit < last).then(|| limit.saturating_mul(GROWTH).min(last))
    })
}

/// Tries the methods under a growing limit, and takes the smallest result of the first round that
/// has any. Clauses that are no longer than the given ones win at once.
pub(crate) fn by_any_method(
    theory: &Theory,
    dropped: &[Var],
    settings: &Settings,
) -> Limited<Forgotten> {
    by_any_method_offering(theory, dropped, settings, &|_| {})
}

/// Like [`by_any_method`], and shows `offer` each best result so far, while other methods are tried.
pub(crate) fn by_any_method_offering(
    theory: &Theory,
    dropped: &[Var],
    settings: &Settings,
    offer: &dyn Fn(&Forgotten),
) -> Limited<Forgotten> {
    let literals = theory.clauses.as_ref().map(|clauses| clauses.literals().len());
    let by = |method, limit| apply(method, theory, dropped, limit, settings);
    let gates = |found: &Forgotten| found.interpolant.gates();
    let methods: [&dyn Fn(usize) -> Limited<Forgotten>; 4] = [
        &|limit| by(ForgetMethod::Resolution, limit),
        &|limit| by_slicing(theory, dropped, limit, settings),
        &|limit| by(ForgetMethod::Expand, limit),
        &|limit| by(ForgetMethod::Enumerate, limit),
    ];
    for limit in rounds(theory, settings) {
        let mut best: Option<Forgotten> = None;
        // The first two are for clauses.
        for method in &methods[if literals.is_some() { 0 } else { 2 }..] {
            // Once there is a result, a hard first model is not worth waiting for.
            let limit = if best.is_none() { limit } else { limit / 2 };
            let is_short = |clauses: &Cnf| Some(clauses.literals().len()) <= literals;
            match method(limit) {
                Ok(found) if found.clauses.as_ref().is_some_and(is_short) => return Ok(found),
                Ok(found) if best.as_ref().is_none_or(|best| gates(&found) < gates(best)) => {
                    offer(best.insert(found));
                }
                Err(QuantifyError::Interrupted(cause)) if best.is_none() => {
                    return Err(cause.into());
                }
                _ => {}
            }
        }
        if let Some(smallest) = best {
            return Ok(smallest);
        }
    }
    Err(QuantifyError::SizeLimit)
}

/// Slicing, with no more steps than the other methods get.
fn by_slicing(
    theory: &Theory,
    dropped: &[Var],
    limit: usize,
    settings: &Settings,
) -> Limited<Forgotten> {
    let ((cnf, is_dropped), mut allowance) =
        (as_clauses(theory, dropped), Allowance::new(limit, &settings.interrupt));
    allowance.grant(cnf.literals().len());
    let limits = slice::Limits { literals: limit, steps: allowance.steps_left() };
    slice::slice(&cnf, &is_dropped, limits, settings)
        .map(Forgotten::of_clauses)
        .map_err(|stop| stop.cause)
}

/// Normalized clauses of `theory`, and a flag for each variable that is dropped or is an auxiliary.
fn as_clauses<'a>(theory: &'a Theory, dropped: &[Var]) -> (Cow<'a, Cnf>, FixedBitSet) {
    let mut is_dropped = flags(dropped, theory.var_count);
    if let Some(clauses) = &theory.clauses {
        return (Cow::Borrowed(clauses), is_dropped);
    }
    let (mut circuit, mut cnf) = (Circuit::new(), Cnf::with_vars(theory.var_count));
    let root = circuit.import(&theory.circuit, &[theory.root])[0];
    Tseitin::new(Encoding::ByPolarity).assert(&circuit, root, &mut cnf);
    is_dropped.grow(cnf.var_count());
    is_dropped.insert_range(theory.var_count..);
    (Cow::Owned(cnf.normalized()), is_dropped)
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
    let is_dropped = flags(dropped, theory.var_count);
    let mut allowance = Allowance::new(limit, &settings.interrupt);
    Ok(match method {
        ForgetMethod::Auto => by_any_method(theory, dropped, settings)?,
        ForgetMethod::Expand => {
            let (mut circuit, body) = inline_gates(theory, &is_dropped);
            let root = circuit.exists(body, dropped, limit, allowance.interrupt)?;
            Forgotten::of_formula(Interpolant::new(&circuit, &[root]))
        }
        ForgetMethod::Dnf => {
            let cubes = dnf::cubes(theory, |lit| !is_dropped[lit.var().index()], &mut allowance)?;
            let negation = reduced(cubes.map_literals(|lit| Some(!lit)), settings);
            Forgotten::of_formula(Interpolant::of_clauses(&negation, true))
        }
        ForgetMethod::Resolution => {
            let (cnf, is_dropped) = as_clauses(theory, dropped);
            Forgotten::of_clauses(resolution::eliminate(&cnf, &is_dropped, &mut allowance)?)
        }
        ForgetMethod::Enumerate => {
            Forgotten::of_formula(enumerate::project(theory, dropped, limit, settings)?)
        }
    })
}

/// A formula with the same projection as `theory`. If that is clauses, the formula lacks the
/// dropped variables that they define.
fn inline_gates(theory: &Theory, is_dropped: &FixedBitSet) -> (Circuit, Edge) {
    let Some(clauses) = &theory.clauses else { return (theory.circuit.clone(), theory.root) };
    let mut circuit = Circuit::new();
    let (root, _) = circuit.inline_gates(clauses, |var| is_dropped[var.index()], |_| true);
    (circuit, root)
}

/// `clauses` without those that others subsume, unless finding them takes too long or is interrupted.
pub(crate) fn reduced(clauses: Cnf, settings: &Settings) -> Cnf {
    let mut allowance = Allowance::new(SUBSUMPTION, &settings.interrupt);
    ClauseSet::new(&clauses, clauses.var_count(), &mut allowance)
        .map_or(clauses, |set| set.to_cnf())
}

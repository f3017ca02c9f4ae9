//! Uniform interpolants: all that a formula says about the variables that are kept.

use craig_logic::{Cnf, Edge, Lit, Var};

use super::decompose;
use crate::compact::compact_alone;
use crate::engines::elimination::{Forgotten, apply, reduced};
use crate::problem::{Interpolant, Task, Theory, flags};
use crate::run::{Error, ForgetMethod, Run, Settings, stopped};

/// `found`, compacted.
fn tidied(found: Forgotten, run: &mut Run) -> Forgotten {
    let interpolant = compact_alone(found.interpolant, run.settings.lyndon, run);
    Forgotten { interpolant, ..found }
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
            let struck = clauses.map_literals(|l| (!is_dropped[l.var().index()]).then_some(l));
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
    let found = if is_normal_form { found } else { tidied(found, &mut run) };
    let is_dropped = flags(dropped, task.var_count);
    if found.interpolant.support().iter().any(|var| is_dropped.contains(var.index())) {
        return Err(Error::stray_atom(0));
    }
    Ok(found)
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
        let struck = open.collect::<Cnf>().map_literals(|lit| (!is_lost(&lit)).then_some(lit));
        Forgotten::of_clauses(reduced(struck, settings)?)
    } else {
        let value = |var: Var| is_lost(&var.positive()).then_some(Edge::FALSE);
        let roots = theory.circuit.substitute(&[theory.root], value);
        Forgotten::of_formula(Interpolant::new(&theory.circuit, &roots))
    };
    let found = tidied(found, &mut run);
    if found.interpolant.support().iter().any(|var| !is_essential[var.index()]) {
        return Err(Error::stray_atom(0));
    }
    Ok(found)
}

//! Uniform interpolants: all that a formula says about the variables that are kept.

use craig_logic::{Cnf, Edge, Lit, QuantifyError, Var};

use super::{Offer, decompose};
use crate::compact::compact_alone;
use crate::engines::elimination::{
    Bottleneck, Forgotten, Stop, apply, by_any_method_offering, normal_form, reduced,
};
use crate::problem::{Interpolant, Task, Theory, flags};
use crate::run::{Error, ForgetMethod, Form, Run, Settings, stopped};

/// `found`, compacted.
fn tidied(found: Forgotten, run: &mut Run, offer: Offer<Forgotten>) -> Forgotten {
    offer(&found);
    let interpolant = compact_alone(found.interpolant, run.settings.lyndon, run);
    Forgotten { interpolant, ..found }
}

/// The conjunction of the parts with `dropped` quantified existentially, or for a `left` uniform
/// interpolant universally. It has the form of the settings. `name` spells a variable in a message.
pub fn forget(
    task: Task,
    dropped: &[Var],
    left: bool,
    method: ForgetMethod,
    settings: &Settings,
    name: &dyn Fn(Var) -> String,
    offer: Offer<Forgotten>,
) -> Result<Forgotten, Error> {
    let (theory, mut run) = (Theory::new(task, task.parts), Run::new(settings));
    let (is_dropped, form) = (flags(dropped, task.var_count), settings.form);
    let is_clean = |found: &Forgotten| {
        !found.interpolant.support().iter().any(|var| is_dropped.contains(var.index()))
    };
    let offer = &|found: &Forgotten| _ = is_clean(found).then(|| offer(found));
    let is_by_resolution = matches!(method, ForgetMethod::Auto | ForgetMethod::Resolution);
    let found = run.stage("forget", |_| match &theory.clauses {
        // Dually to the DNF method, a universal quantifier only strikes literals from clauses.
        Some(clauses) if left && is_by_resolution && form != Form::Cubes => {
            let struck = clauses.map_literals(|l| (!is_dropped[l.var().index()]).then_some(l));
            Ok(Forgotten::of_clauses(reduced(struck, settings)))
        }
        _ if left => project(method, &theory.clone().negated(), dropped, true, settings, offer),
        _ => project(method, &theory, dropped, false, settings, offer),
    });
    let found = found.map_err(|stop| error(stop, method, task, settings, name))?;
    let is_flat = matches!(method, ForgetMethod::Dnf | ForgetMethod::Resolution);
    let found =
        if is_flat || form != Form::Circuit { found } else { tidied(found, &mut run, offer) };
    if is_clean(&found) { Ok(found) } else { Err(Error::stray_atom(0)) }
}

/// The projection of `theory`, or if `is_negated` its negation, in the form of the settings.
fn project(
    method: ForgetMethod,
    theory: &Theory,
    dropped: &[Var],
    is_negated: bool,
    settings: &Settings,
    offer: Offer<Forgotten>,
) -> Result<Forgotten, Stop> {
    let clauses =
        |of_negation| normal_form::clauses(method, theory, dropped, of_negation, settings);
    Ok(match settings.form {
        Form::Clauses => Forgotten::of_clauses(clauses(is_negated)?),
        Form::Cubes => Forgotten::of_clauses(clauses(!is_negated)?).negated(),
        Form::Circuit => {
            let signed = |found: Forgotten| if is_negated { found.negated() } else { found };
            let offer = &|found: &Forgotten| offer(&signed(found.clone()));
            signed(match method {
                ForgetMethod::Auto => by_any_method_offering(theory, dropped, settings, offer)?,
                _ => apply(method, theory, dropped, settings.size_limit, settings)?,
            })
        }
    })
}

fn error(
    Stop { cause, bottleneck }: Stop,
    method: ForgetMethod,
    task: Task,
    settings: &Settings,
    name: &dyn Fn(Var) -> String,
) -> Error {
    if let (QuantifyError::SizeLimit, Some(bottleneck)) = (&cause, bottleneck) {
        let Bottleneck { var, clauses: [positive, negative], remaining, is_too_large } = bottleneck;
        let what = if is_too_large { "the resolvents" } else { "the work on the resolvents" };
        let (atom, advice) = if var.index() < task.var_count {
            (format!("`{}`", name(var)), "keeping that atom, or a result as a circuit,")
        } else {
            ("a subformula".into(), "a result as a circuit")
        };
        return Error::SizeLimit(format!(
            "{what} of {atom} passed the size limit of {}: it is positive in {positive} clauses and \
             negative in {negative}, and {remaining} more variables were to go; {advice} may do better",
            settings.size_limit
        ));
    }
    let (what, better) = match method {
        _ if settings.form != Form::Circuit => ("the clauses or cubes", "a result as a circuit"),
        ForgetMethod::Auto => {
            ("every method of forgetting", "interpolating against the other side")
        }
        ForgetMethod::Expand => ("expansion", "the method enumerate or resolution"),
        ForgetMethod::Dnf => ("the DNF", "the method expand"),
        ForgetMethod::Resolution => ("resolution", "the method expand"),
        ForgetMethod::Enumerate => ("enumeration", "the method expand or resolution"),
    };
    stopped(cause, what, better, settings)
}

/// An equivalent of the conjunction of the parts with only the variables that it depends on.
pub fn forget_inessential(
    task: Task,
    settings: &Settings,
    offer: Offer<Forgotten>,
) -> Result<Forgotten, Error> {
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
        Forgotten { clauses: theory.clauses.take().and(contradiction.clauses), ..contradiction }
    } else if let Some(clauses) = &theory.clauses {
        let open = clauses.iter().filter(|c| !c.iter().any(|l| l.is_negative() && is_lost(l)));
        let struck = open.collect::<Cnf>().map_literals(|lit| (!is_lost(&lit)).then_some(lit));
        Forgotten::of_clauses(reduced(struck, settings))
    } else {
        let value = |var: Var| is_lost(&var.positive()).then_some(Edge::FALSE);
        let roots = theory.circuit.substitute(&[theory.root], value);
        Forgotten::of_formula(Interpolant::new(&theory.circuit, &roots))
    };
    let found = match settings.form {
        Form::Circuit => tidied(found, &mut run, offer),
        Form::Clauses if found.clauses.is_some() => found,
        _ => {
            let Interpolant { circuit, roots, .. } = found.interpolant;
            let theory = Theory {
                circuit,
                root: roots[0],
                clauses: found.clauses,
                var_count: task.var_count,
            };
            // No atom is left to forget, so none needs a name.
            project(ForgetMethod::Auto, &theory, &[], false, settings, offer).map_err(|stop| {
                error(stop, ForgetMethod::Auto, task, settings, &|_| String::new())
            })?
        }
    };
    if found.interpolant.support().iter().any(|var| !is_essential[var.index()]) {
        return Err(Error::stray_atom(0));
    }
    Ok(found)
}

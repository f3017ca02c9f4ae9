//! Disjunctive interpolants: the parts sit in a formula of conjunctions and disjunctions, and each
//! is replaced by a consequence in the shared atoms such that the whole stays unsatisfiable.
//!
//! Each part is made to follow from a new switch, and the skeleton is read over the switches. That
//! is a star with the skeleton at its root. A leaf's interpolant holds whenever its switch is off,
//! so with the switch on it is the part's.

use std::sync::Arc;

use craig_logic::{Circuit, Edge, Part, Var};

use super::{Answer, interpolate};
use crate::problem::{Interpolant, Task, Tree};
use crate::run::{DraftObserver, Error, Hints, Settings};

/// One interpolant for each part. `skeleton` is monotone, and its variable `k` stands for part `k`.
pub fn interpolate_disjunctive(
    task: Task,
    skeleton: &Interpolant,
    settings: &Settings,
) -> Result<Answer, Error> {
    let (mut circuit, count) = (task.circuit.clone(), task.parts.len());
    let switch = |part: usize| Var::new(task.var_count + part);
    let switches: Vec<Edge> = (0..count).map(|part| circuit.input(switch(part))).collect();
    let root = Part::Formula(fill(skeleton, &switches, &mut circuit));
    let switched = task.parts.iter().enumerate().map(|(index, part)| match part {
        Part::Formula(formula) => Part::Formula(circuit.or_as_written(!switches[index], *formula)),
        Part::Clauses(cnf) => Part::Clauses(
            cnf.iter().map(|clause| [clause, &[switch(index).negative()]].concat()).collect(),
        ),
    });
    let parts: Vec<Part> = switched.chain([root]).collect();
    let star = Task { circuit: &circuit, var_count: task.var_count + count, parts: &parts };
    let (first_switch, observer) = (switch(0), settings.on_draft.clone());
    let on_draft = DraftObserver::new(move |draft| {
        observer.notify(|| Arc::new(switched_on((*draft).as_ref().clone(), first_switch)));
    });
    let settings =
        &Settings { hints: switched_hints(&settings.hints, task), on_draft, ..settings.clone() };
    let mut answer = interpolate(star, &Tree::star(count + 1, count), None, settings)?;
    if let Answer::Interpolated(found) = &mut answer {
        found.interpolant = switched_on(found.interpolant.clone(), first_switch);
        (found.labelling, found.evidence) = (None, None);
    }
    Ok(answer)
}

/// `found` with every variable from `first_switch` on made true.
fn switched_on(found: Interpolant, first_switch: Var) -> Interpolant {
    let Interpolant { mut circuit, roots, .. } = found;
    let roots = circuit.substitute(&roots, |var| (var >= first_switch).then_some(Edge::TRUE));
    Interpolant::new(&circuit, &roots)
}

/// A part implies a lemma only under its switch, so each lemma is offered once for each switch.
fn switched_hints(hints: &Hints, task: Task) -> Hints {
    let switched = |lemma: &Interpolant, part: usize| {
        let mut circuit = lemma.circuit.clone();
        let switch = circuit.input(Var::new(task.var_count + part));
        let root = circuit.or(!switch, lemma.roots[0]);
        Interpolant::new(&circuit, &[root])
    };
    let lemmas = (0..task.parts.len())
        .flat_map(|part| hints.lemmas.iter().map(move |lemma| switched(lemma, part)));
    Hints { costs: hints.costs.clone(), lemmas: lemmas.collect() }
}

/// The skeleton with a formula in the place of each part.
pub(crate) fn fill(skeleton: &Interpolant, formulas: &[Edge], circuit: &mut Circuit) -> Edge {
    circuit.import_with(&skeleton.circuit, &skeleton.roots, |_, part| formulas[part.index()])[0]
}

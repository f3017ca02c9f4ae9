//! Disjunctive interpolants: the parts sit in a formula of conjunctions and disjunctions, and each
//! is replaced by a consequence in the shared atoms such that the whole stays unsatisfiable.

use craig_logic::{Circuit, Edge, Encoding, Part};
use craig_solvers::Verdict;

use crate::{Answer, Error, Interpolant, Interpolation, Settings, Statistics, Task, Tree};

/// One interpolant for each part. `skeleton` is monotone, and its variable `k` stands for part `k`.
pub fn interpolate_disjunctive(
    task: Task,
    skeleton: &Interpolant,
    settings: &Settings,
) -> Result<Answer, Error> {
    let mut circuit = task.circuit.clone();
    let mut formulas: Vec<Edge> = task.parts.iter().map(|p| p.to_formula(&mut circuit)).collect();
    let parts = [Part::Formula(fill(skeleton, &formulas, &mut circuit))];
    let whole = Task { circuit: &circuit, parts: &parts, ..task };
    let clauses = whole.encode(Encoding::Full, &settings.interrupt)?;
    if let Verdict::Satisfiable(model) = crate::solve(clauses.cnf(), false, settings)? {
        return Ok(Answer::Satisfiable(model));
    }
    let mut statistics = Statistics::default();
    for index in 0..formulas.len() {
        // By monotonicity only the models in which the rest needs this part matter.
        let own = std::mem::replace(&mut formulas[index], Edge::TRUE);
        let parts = [own, fill(skeleton, &formulas, &mut circuit)].map(Part::Formula);
        let pair = Task { circuit: &circuit, parts: &parts, ..task };
        let Answer::Interpolated(found) =
            crate::interpolate(pair, &Tree::sequence(2), None, settings)?
        else {
            return Err(Error::Solver("the solver contradicted its earlier verdict".into()));
        };
        formulas[index] = circuit.import(&found.interpolant.circuit, &found.interpolant.roots)[0];
        statistics.engine = found.statistics.engine;
        statistics.cut_short |= found.statistics.cut_short;
        statistics.stages.extend(found.statistics.stages);
    }
    let interpolant = Interpolant::new(&circuit, &formulas);
    Ok(Answer::Interpolated(Box::new(Interpolation { interpolant, proof: None, statistics })))
}

/// The skeleton with a formula in the place of each part.
pub(crate) fn fill(skeleton: &Interpolant, formulas: &[Edge], circuit: &mut Circuit) -> Edge {
    circuit.import_with(&skeleton.circuit, &skeleton.roots, |_, part| formulas[part.index()])[0]
}
